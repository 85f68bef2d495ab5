import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, UserError } from '../support/errors.js';
import { PRIVATE_FOLDER } from './folders.js';
import { causeOf, isInside, realPath } from './paths.js';

/** The absolute path of `.posthog/`, or of a folder in it, created if need be. Git ignores all that it holds. */
export function privateFolder(root: string, subfolder = ''): string {
  const top = join(root, PRIVATE_FOLDER);
  const folder = join(top, subfolder);
  try {
    if (!isInside(top, folder) || ![top, folder].every((path) => isInside(realPath(root), realPath(path)))) {
      throw new UserError(`${folder} leads outside the workspace. If it is a link, remove it.`);
    }
    mkdirSync(folder, { recursive: true });
    ignoreInGit(join(top, '.gitignore'));
    return folder;
  } catch (error) {
    if (error instanceof UserError) throw error;
    const cause = codeOf(error) === 'ENOENT' ? 'it is a broken link' : causeOf(error);
    throw new UserError(`Cannot create ${folder}: ${cause}. It holds this workspace's backups and working files.`);
  }
}

function ignoreInGit(file: string): void {
  const existing = lstatSync(file, { throwIfNoEntry: false });
  // An empty one was left by a run that was killed before it could write.
  if (!existing || (existing.isFile() && existing.size === 0)) writeFileSync(file, '*\n');
}
