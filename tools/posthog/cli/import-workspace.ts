import { existsSync, mkdirSync, readdirSync, rmdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { kinds } from '../kinds/index.js';
import { renderDiagnostics } from '../render/diagnostics.js';
import { paintFor } from '../render/terminal.js';
import { tryFindWorkspace } from '../specs/locate.js';
import { causeOf, isInside } from '../specs/paths.js';
import type { Workspace } from '../specs/workspace-types.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { UserError } from '../support/errors.js';
import { printAside } from './output.js';
import { locator, reportProblems, type DirOption } from './workspace.js';

/** Runs `work` on a workspace that may not exist yet. A folder that was made for it goes again if it stays empty. */
export async function withGrowingWorkspace(
  { dir }: DirOption,
  work: (workspace: Workspace) => Promise<void>,
): Promise<void> {
  const made = dir && !existsSync(dir) ? makeFolder(dir) : undefined;
  const root = tryFindWorkspace(dir) ?? process.cwd();
  try {
    const workspace = await inspectWorkspace(root, kinds);
    // An import can be just what mends a dangling slug. But a file that cannot be read may hold any object's spec.
    const read = new Set(workspace.entries.map(({ file }) => file));
    if (workspace.diagnostics.some(({ severity, file }) => severity === 'error' && !read.has(file)))
      reportProblems(root, workspace.diagnostics);
    await work(workspace);
  } finally {
    for (
      let folder = root;
      made && isInside(made, folder) && readdirSync(folder).length === 0;
      folder = dirname(folder)
    )
      rmdirSync(folder);
  }
}

/** The first folder that had to be made. */
function makeFolder(dir: string): string | undefined {
  try {
    return mkdirSync(resolve(dir), { recursive: true });
  } catch (error) {
    throw new UserError(`Cannot create --dir ${dir}: ${causeOf(error)}.`);
  }
}

/** What validate will say. Its errors were there before the import. */
export function showRemainingProblems({ root, diagnostics }: Workspace): void {
  const locate = locator(root);
  const located = diagnostics.map((diagnostic) => ({ ...diagnostic, file: locate(diagnostic.file) }));
  if (located.length > 0) printAside(`${renderDiagnostics(located, paintFor(process.stderr))}\n\n`);
}
