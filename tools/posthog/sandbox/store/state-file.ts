import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { messageOf, UserError } from '../../support/errors.js';
import { isObject } from '../../support/json.js';
import { emptyTables, type Project, type ProjectSettings, type Tables } from './project.js';
import type { User, World } from './world.js';

const FORMAT = 1;
const TABLES = Object.keys(emptyTables()) as (keyof Tables)[];

interface State {
  sequences: Record<string, number>;
  users: User[];
  projects: { settings: ProjectSettings; tables: Partial<Record<keyof Tables, { id: number | string }[]>> }[];
}

const checksum = (text: string): string => createHash('sha1').update(text).digest('hex');

/** Keeps a world in a file, which a served sandbox and `--sandbox` commands may take turns to change. */
export class StateFile {
  private seen: string | undefined;

  constructor(
    private readonly path: string,
    private readonly world: World,
  ) {}

  /** Reads the file if it is not the one last read or written. */
  load(): void {
    let text: string;
    let stamp: string | undefined;
    try {
      stamp = this.stamp();
      if (stamp === undefined || stamp === this.seen) return;
      text = readFileSync(this.path, 'utf8');
    } catch (error) {
      throw new UserError(`Cannot read the sandbox's state in ${this.path}: ${messageOf(error)}`);
    }
    const state = this.parse(text);
    this.world.sequences = state.sequences;
    this.world.users = new Map(state.users.map((user) => [user.id, user]));
    this.world.projects = new Map(
      state.projects.map(({ settings, tables }) => {
        const maps = TABLES.map((name) => [name, new Map(tables[name]?.map((row) => [row.id, row]))] as const);
        return [settings.id, { settings, ...Object.fromEntries(maps) } as unknown as Project];
      }),
    );
    this.seen = stamp;
  }

  save(): void {
    const { sequences, users, projects } = this.world;
    const state = JSON.stringify({
      sequences,
      users: [...users.values()],
      projects: [...projects.values()].map((project) => ({
        settings: project.settings,
        tables: Object.fromEntries(TABLES.map((name) => [name, [...project[name].values()]])),
      })),
    } satisfies State);
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      const text = `{"format":${FORMAT},"checksum":"${checksum(state)}","state":${state}}\n`;
      writeFileAtomic.sync(this.path, text, { fsync: false });
      this.seen = this.stamp();
    } catch (error) {
      throw new UserError(`Cannot save the sandbox's state in ${this.path}: ${messageOf(error)}`);
    }
  }

  private stamp(): string | undefined {
    const stats = statSync(this.path, { throwIfNoEntry: false });
    return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
  }

  private parse(text: string): State {
    const unusable = (cause: string): UserError =>
      new UserError(`The sandbox's state in ${this.path} ${cause}. Delete the file to start with an empty sandbox.`);
    let file: unknown;
    try {
      file = JSON.parse(text);
    } catch {
      throw unusable('is damaged: it is not valid JSON');
    }
    if (!isObject(file) || !isObject(file.state)) throw unusable('is damaged: it holds something else');
    if (file.format !== FORMAT) throw unusable('was written by another version of posthog-tools');
    // The checksum stands in for checking the shape of every row.
    if (file.checksum !== checksum(JSON.stringify(file.state))) throw unusable('is damaged: its checksum is wrong');
    return file.state as unknown as State;
  }
}
