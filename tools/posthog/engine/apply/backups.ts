import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { privateFolder } from '../../specs/private-folder.js';
import { messageOf, UserError } from '../../support/errors.js';
import type { Remote } from '../kind.js';
import type { Step } from '../step.js';

/** One folder for each run, made when the first object is saved. */
export class Backups {
  private readonly name = `backups/${new Date().toISOString().replace(/[:.]/g, '-')}`;
  private path?: string;

  constructor(private readonly root: string) {}

  /** Relative to the workspace; null while nothing has been saved. */
  get folder(): string | null {
    return this.path ? `.posthog/${this.name}` : null;
  }

  async save({ kind, slug }: Step, object: Remote): Promise<void> {
    try {
      this.path ??= privateFolder(this.root, this.name);
      const file = `${kind.name}-${slug.slice(0, 100)}-${encodeURIComponent(object.id)}.json`;
      await writeFile(join(this.path, file), `${JSON.stringify(object, null, 2)}\n`, { mode: 0o600 });
    } catch (error) {
      throw new UserError(
        `It was left as it is, because no backup could be saved in .posthog/backups: ${messageOf(error)}`,
      );
    }
  }
}
