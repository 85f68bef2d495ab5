import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { kinds } from '../kinds/index.js';
import { withFolder } from '../scaffold/files.js';
import { loadConfig } from '../specs/config.js';
import { hasErrors } from '../specs/diagnostic.js';
import { isPassedOver } from '../specs/file-names.js';
import { tryFindWorkspace } from '../specs/locate.js';
import { isFolder } from '../specs/paths.js';
import type { Workspace } from '../specs/workspace-types.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { count } from '../support/words.js';
import { warn } from './output.js';
import { locator, reportProblems, type DirOption } from './workspace.js';

const SOURCE = /\.([cm]?[jt]sx?|vue|svelte|py|rb|go|rs|php|java|kt|swift|cs|dart|exs?)$/;
const ELSEWHERE = 'give the specs a folder of their own, as with --dir analytics.';

/** Runs `work` on what is there before init. Only a broken config stops it, since that may name the project. */
export function withStartingWorkspace(
  { dir }: DirOption,
  work: (workspace: Workspace) => Promise<void>,
): Promise<void> {
  return withFolder(dir, async () => {
    const root = tryFindWorkspace(dir) ?? process.cwd();
    const { diagnostics } = loadConfig(root);
    if (hasErrors(diagnostics)) reportProblems(root, diagnostics);
    const workspace = await inspectWorkspace(root, kinds);
    warnOfStrangers(workspace);
    await work(workspace);
  });
}

/** Names such as actions/ and dashboards/ are common, and whatever has one is read as specs. */
function warnOfStrangers({ root, present, diagnostics }: Workspace): void {
  const locate = locator(root);
  const holdsCode = (folder: string): boolean =>
    isFolder(folder) && readdirSync(folder).some((name) => !isPassedOver(name) && SOURCE.test(name));
  for (const { folder } of present.filter((kind) => holdsCode(join(root, kind.folder))))
    warn(`${locate(folder)}/ holds source code, but will be read as a folder of specs. To avoid that, ${ELSEWHERE}`);
  const broken = new Set(diagnostics.flatMap(({ severity, file }) => (severity === 'error' ? locate(file) : [])));
  if (broken.size === 0) return;
  warn(
    `"validate" finds problems in ${count(broken.size, 'file')} here, such as ${[...broken][0]}. ` +
      `If that is not meant as a spec, ${ELSEWHERE}`,
  );
}
