import { execFileSync } from 'node:child_process';
import ignoring from 'ignore';
import { unique } from '../support/collections.js';
import { languageOf } from './scan/languages/index.js';
import { isSkipped } from './scan/sources/files.js';

/** Adjacent changed lines of a source file. */
export interface Hunk {
  file: string;
  removed: string;
  added: string;
}

const CAPTURE = /(\.|::|->)capture(Immediate|Async)?\s*[({]/i;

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

function quotes(text: string, name: string): boolean {
  return ['"', "'", '`'].some((quote) => text.includes(quote + name + quote));
}

/** The one event that was written where the name stood. */
export function replacementIn(hunk: Hunk | undefined, sent: string[]): string | undefined {
  const written = hunk ? sent.filter((one) => quotes(hunk.added, one) && !quotes(hunk.removed, one)) : [];
  return written.length === 1 ? written[0] : undefined;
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

/** What the change at hand took out of the source code. Files are relative to the folder. */
export interface Removals {
  /** Where it removed this quoted name. */
  ofName: (name: string) => Hunk | undefined;
  /** Where it removed a call that sent events to PostHog. */
  ofCapture: () => Hunk | undefined;
}

/**
 * The change at hand is what is not committed, the last commit (in a pull request's checkout, the whole merge), or the
 * branch. Git runs on first use.
 */
export function removalsIn(folder: string, ignore: readonly string[] = []): Removals {
  const ignored = ignoring.default({ ignorecase: false }).add(ignore.map((glob) => glob.replace(/^\.\//, '/')));
  let known: Map<string, Hunk[]> | undefined;
  const diffs = (): Map<string, Hunk[]> =>
    (known ??= new Map(
      unique(['HEAD', 'HEAD^1', git(folder, 'merge-base', 'HEAD', 'origin/HEAD').trim()])
        .filter(Boolean)
        .map((commit) => [commit, changesSince(folder, commit).filter(({ file }) => !ignored.ignores(file))]),
    ));
  // Screens and payments are captured too.
  const usedPostHog = (commit: string, file: string): boolean =>
    /posthog(?!-tools)/i.test(git(folder, 'cat-file', 'blob', `${commit}:./${file}`));
  return {
    ofName: (name) =>
      [...diffs().values()]
        .filter((changes) => !changes.some(({ added }) => quotes(added, name)))
        .flat()
        .find(({ removed }) => quotes(removed, name)),
    ofCapture: () =>
      [...diffs()]
        .flatMap(([commit, changes]) => changes.map((hunk) => ({ commit, hunk })))
        .find(({ commit, hunk }) => CAPTURE.test(hunk.removed) && usedPostHog(commit, hunk.file))?.hunk,
  };
}
