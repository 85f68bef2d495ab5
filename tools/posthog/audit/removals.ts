import { execFileSync } from 'node:child_process';
import { unique } from '../support/collections.js';
import { languageOf } from './scan/languages/index.js';
import { isSkipped } from './scan/sources/files.js';

interface FileChange {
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

function changesSince(folder: string, commit: string): FileChange[] {
  const options = '-U0 --no-color --no-ext-diff --no-textconv --no-renames --no-prefix --relative'.split(' ');
  return git(folder, 'diff', ...options, commit, '--', '.')
    .split(/^diff --git .*\n/m)
    .flatMap((section) => {
      const [header = '', ...hunks] = section.split(/^@@.*\n/m);
      const file = /^(?:---|\+\+\+) (?!\/dev\/null)([^\t\n]+)/m.exec(header)?.[1] ?? '';
      if (!languageOf(file) || isSkipped(file)) return [];
      const lines = hunks.join('').split('\n');
      // A call that was commented out has been removed too.
      const marked = (sign: string): string =>
        lines.filter((line) => line.startsWith(sign) && !/^.\s*(\/\/|\/?\*|#)/.test(line)).join('\n');
      return [{ file, removed: marked('-'), added: marked('+') }];
    });
}

/**
 * Gives the source file, relative to `folder`, from which the change at hand took a quoted name. That change is what
 * is not committed, the last commit (in a pull request's checkout, the whole merge), or the branch. Git runs on first use.
 */
export function removalsIn(folder: string): (name: string) => string | undefined {
  let diffs: FileChange[][] | undefined;
  return (name) => {
    diffs ??= unique(['HEAD', 'HEAD^1', git(folder, 'merge-base', 'HEAD', 'origin/HEAD').trim()])
      .filter(Boolean)
      .map((commit) => changesSince(folder, commit));
    const isIn = (text: string): boolean => ['"', "'", '`'].some((quote) => text.includes(quote + name + quote));
    return diffs
      .filter((changes) => !changes.some(({ added }) => isIn(added)))
      .flat()
      .find(({ removed }) => isIn(removed))?.file;
  };
}
