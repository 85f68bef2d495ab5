import { relative, resolve, sep } from 'node:path';
import { Option, type Command } from 'commander';
import type { Kind } from '../engine/kind.js';
import { githubAnnotations, renderDiagnostics } from '../render/diagnostics.js';
import { paintFor } from '../render/terminal.js';
import { hasErrors, type Diagnostic } from '../specs/diagnostic.js';
import { findWorkspace } from '../specs/locate.js';
import type { Workspace } from '../specs/workspace-types.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { UserError } from '../support/errors.js';
import { count } from '../support/words.js';
import { printAside } from './output.js';

export interface DirOption {
  dir?: string;
}

export function addDirOption(command: Command): Command {
  return command.option('--dir <folder>', 'the workspace (default: the nearest one at or above this folder)');
}

export function formatOption(...formats: string[]): Option {
  return new Option('--format <format>', 'how to print the result').choices(formats).default(formats[0]);
}

/** Turns paths in the workspace into paths from the folder that the user is in. */
export function locator(root: string): (file: string) => string {
  return (file) => relative(process.cwd(), resolve(root, file)).replaceAll(sep, '/');
}

/** Prints the problems, and throws if any is an error. */
export function reportProblems(root: string, diagnostics: Diagnostic[]): void {
  if (diagnostics.length === 0) return;
  const locate = locator(root);
  const located = diagnostics.map((diagnostic) => ({ ...diagnostic, file: locate(diagnostic.file) }));
  printAside(`${renderDiagnostics(located, paintFor(process.stderr))}\n\n`);
  // GitHub reads workflow commands from standard error too, which keeps standard output fit for a parser.
  if (process.env.GITHUB_ACTIONS === 'true') {
    const prefix = relative(process.env.GITHUB_WORKSPACE ?? process.cwd(), root).replaceAll(sep, '/');
    printAside(githubAnnotations(diagnostics, prefix));
  }
  if (!hasErrors(diagnostics)) return;
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const files = new Set(errors.map(({ file }) => file));
  throw new UserError(`${count(errors.length, 'problem')} in ${count(files.size, 'file')}.`);
}

const everyKind = async (): Promise<Kind[]> => (await import('../kinds/index.js')).kinds;

/** Finds, reads and validates the workspace. */
export async function openWorkspace(
  { dir }: DirOption,
  kindsIn: (root: string) => Promise<Kind[]> = everyKind,
): Promise<Workspace> {
  const root = findWorkspace(dir);
  const workspace = await inspectWorkspace(root, await kindsIn(root));
  reportProblems(workspace.root, workspace.diagnostics);
  return workspace;
}
