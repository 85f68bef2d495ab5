import { execFileSync } from 'node:child_process';
import { unique } from '../support/collections.js';
import { languageOf } from './scan/languages/index.js';
import { isSkipped } from './scan/sources/files.js';

/** Adjacent changed lines of a source file. */
export interface Hunk {
  file: string;
  removed: string;
  added: string;
}

function git(folder: string, ...words: string[]): string {
  // A repository's own config could otherwise name a program for git to run.
  const settings = ['-c', 'core.fsmonitor=false', '-c', 'core.quotePath=false', '--no-optional-locks'];
  try {
    return execFileSync('git', [...settings, ...words], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      stdio: 'pipe',
    });
  } catch {
    // No git, no repository or no such commit: then nothing is known to be removed.
    return '';
  }
}

/** Comments are left out, since a call that was commented out has been removed too. */
function linesOf(hunk: string, sign: '+' | '-'): string {
  return hunk
    .split('\n')
    .filter((line) => line.startsWith(sign) && !/^.\s*(\/\/|\/?\*|#)/.test(line))
    .join('\n');
}

export function quotes(text: string, name: string): boolean {
  return ['"', "'", '`'].some((quote) => text.includes(quote + name + quote));
}

function changesSince(folder: string, commit: string): Hunk[] {
  const options = '-U0 --no-color --no-ext-diff --no-textconv --no-renames --no-prefix --relative'.split(' ');
  return git(folder, 'diff', ...options, commit, '--', '.')
    .split(/^diff --git .*\n/m)
    .flatMap((section) => {
      const [header = '', ...hunks] = section.split(/^@@.*\n/m);
      const file = /^(?:---|\+\+\+) (?!\/dev\/null)([^\t\n]+)/m.exec(header)?.[1] ?? '';
      if (!languageOf(file) || isSkipped(file)) return [];
      return hunks.map((hunk) => ({ file, removed: linesOf(hunk, '-'), added: linesOf(hunk, '+') }));
    });
}

/**
 * Gives the hunk, its file relative to `folder`, in which the change at hand removed a quoted name. That change is what
 * is not committed, the last commit (in a pull request's checkout, the whole merge), or the branch. Git runs on first use.
 */
export function removalsIn(folder: string): (name: string) => Hunk | undefined {
  let diffs: Hunk[][] | undefined;
  return (name) => {
    diffs ??= unique(['HEAD', 'HEAD^1', git(folder, 'merge-base', 'HEAD', 'origin/HEAD').trim()])
      .filter(Boolean)
      .map((commit) => changesSince(folder, commit));
    return diffs
      .filter((changes) => !changes.some(({ added }) => quotes(added, name)))
      .flat()
      .find(({ removed }) => quotes(removed, name));
  };
}
