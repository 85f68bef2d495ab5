import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import ignoring from 'ignore';
import { codeOf, messageOf, UserError } from '../../../support/errors.js';
import { isManifest } from './packages.js';

const DEPENDENCIES = 'node_modules|bower_components|vendor|Pods|Carthage|venv|site-packages|__pycache__';
const TESTS = '[Tt]ests?|__tests__|__mocks__|__fixtures__|e2e|cypress|playwright|testdata|androidTest|integration_test';
const SKIPPED_FOLDER = new RegExp(
  `(^|/)(${DEPENDENCIES}|${TESTS}|\\w+Test(?=/(kotlin|java))|[\\w.]+Tests|\\.(?!server/|client/)[^/]+)/`,
);
// Deeper in a package these are ordinary words: a product may well have a page called "build".
const OUTPUT_FOLDER = /(?<=^|\/)(dist|build|out|target|obj|_build|deps|coverage|storybook-static|spec)\//g;
const SKIPPED_FILE =
  /[.-](test|spec|stories|story|cy|e2e|min)\.\w+$|\.d\.[cm]?ts$|_(test|spec)\.\w+$|(^|\/)(test_[^/]*|tests|conftest)\.py$|[a-z]Tests?\.(java|kt|swift|cs|php)$/;

/** `packageFolders` end in a slash, except the top, which is empty. */
export function isSkipped(file: string, packageFolders = new Set([''])): boolean {
  if (SKIPPED_FOLDER.test(file) || SKIPPED_FILE.test(file)) return true;
  return [...file.matchAll(OUTPUT_FOLDER)].some(({ index }) => packageFolders.has(file.slice(0, index)));
}

async function listedByGit(root: string): Promise<string[] | undefined> {
  try {
    // A repository's own config could otherwise name a program for git to run.
    const words = ['-c', 'core.fsmonitor=false', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'];
    const { stdout } = await promisify(execFile)('git', words, { cwd: root, maxBuffer: 2 ** 30 });
    // A folder that git ignores as a whole was still asked for by name.
    return stdout ? [...new Set(stdout.split('\0').filter(Boolean))] : undefined;
  } catch {
    return undefined;
  }
}

async function walk(root: string): Promise<string[]> {
  const { globby } = await import('globby');
  const ignore = [`**/{${DEPENDENCIES.replaceAll('|', ',')},.git}/**`];
  return globby('**', {
    cwd: root,
    gitignore: true,
    dot: true,
    ignore,
    followSymbolicLinks: false,
    suppressErrors: true,
  });
}

/** The folder that paths are relative to, and the files in it that are not ignored, tests or build output. */
export async function listFiles(path: string, ignore: readonly string[]): Promise<{ root: string; files: string[] }> {
  const full = resolve(path);
  const stats = await stat(full).catch((error: unknown) => {
    const cause = ['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '')
      ? 'there is no such file or folder'
      : messageOf(error);
    throw new UserError(`Cannot scan ${path}: ${cause}. Give the path of your application's source code.`);
  });
  if (!stats.isDirectory()) return { root: dirname(full), files: [basename(full)] };
  const ignored = ignoring.default({ ignorecase: false }).add(ignore.map((glob) => glob.replace(/^\.\//, '/')));
  const files = await listFolder(full);
  const packageFolders = new Set(['', ...files.filter(isManifest).map((file) => file.replace(/[^/]+$/, ''))]);
  return {
    root: full,
    files: files
      .filter(
        (file) => !isSkipped(file, packageFolders) && ignoring.default.isPathValid(file) && !ignored.ignores(file),
      )
      .sort(),
  };
}

async function listFolder(root: string): Promise<string[]> {
  const files = await listedByGit(root);
  if (!files) return walk(root);
  // Git lists a submodule or a nested repository as one entry.
  const nested = files.filter((file) => !/\.\w+$/.test(file) && existsSync(join(root, file, '.git')));
  for (const folder of nested) {
    const inner = await listFolder(join(root, folder));
    for (const file of inner) files.push(`${folder.replace(/\/$/, '')}/${file}`);
  }
  return files;
}
