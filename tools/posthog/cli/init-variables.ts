import { join } from 'node:path';
import { US_HOST } from '../api/host.js';
import { variablesOf } from '../api/variables.js';
import { oneLine } from '../render/terminal.js';
import { isTaken } from '../scaffold/files.js';
import { saveVariables, whyUnsafe } from '../scaffold/init/env-file.js';
import { HOST, KEY, PROJECT, type Project } from '../scaffold/init/project.js';
import type { Repository } from '../scaffold/repository.js';
import type { Access } from './init-connection.js';
import { print, warn } from './output.js';
import { confirm } from './prompt.js';
import { locator } from './workspace.js';

/**
 * Puts into `.env` what later commands would find nowhere else, and returns the lines that the user has to add.
 * A key is saved only after a yes, and only that yes lets an existing `.env` be added to.
 */
export async function keepVariables(
  repository: Repository,
  { project, key, typed }: Access,
  recorded: Project,
): Promise<string[]> {
  const { root } = repository;
  const lookUp = variablesOf(root, process.env);
  const lacksProject = recorded.projectId === undefined && !lookUp(PROJECT);
  const lacksHost = recorded.host === undefined && !lookUp(HOST);
  const known: Record<string, string> = {
    ...(lacksProject && project.projectId !== undefined && { [PROJECT]: String(project.projectId) }),
    ...(lacksHost && project.host !== undefined && project.host !== US_HOST && { [HOST]: project.host }),
  };
  const [file, exists] = [locator(root)('.env'), isTaken(join(root, '.env'))];
  const saveKey = key !== undefined && typed && (await agreesToSave(repository, file, exists));
  const save = saveKey || (!exists && Object.keys(known).length > 0);
  if (save) {
    await saveVariables(root, { ...(saveKey && { [KEY]: key }), ...known });
    print(oneLine(`[${exists ? 'add to' : 'create'}] ${file}`));
  } else if (exists) print(oneLine(`[keep] ${file}`));

  return [
    ...(key === undefined || (typed && !saveKey) ? [`${KEY}=phx_...`] : []),
    ...(save ? [] : Object.entries(known).map(([name, value]) => `${name}=${value}`)),
    ...(lacksProject && project.projectId === undefined
      ? [`${PROJECT}=...  # the number after /project/ in PostHog's address`]
      : []),
    ...(lacksHost && project.host === undefined
      ? [`${HOST}=${US_HOST}  # or the EU region's address, or your own`]
      : []),
  ];
}

async function agreesToSave(repository: Repository, file: string, exists: boolean): Promise<boolean> {
  const reason = whyUnsafe(repository);
  if (reason) {
    warn(`The key is not saved in ${file}, because ${reason}.`);
    return false;
  }
  const question = exists
    ? `Add the key to ${file}, which git ignores, and make that file readable by you alone?`
    : `Save the key in ${file}? Git ignores that file, and only you can read it.`;
  return confirm(oneLine(question), true);
}
