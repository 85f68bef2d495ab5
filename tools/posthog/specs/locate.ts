import { existsSync, readdirSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { UserError } from '../support/errors.js';
import { isPassedOver, isSpecName } from './file-names.js';
import { CONFIG_FILES, CORE_FOLDERS, FURTHER_FOLDERS, SPEC_FOLDERS } from './folders.js';
import { foldersUpward, isFolder } from './paths.js';

/** The absolute path of the workspace: `dir` if given, else the nearest one at or above `cwd`. */
export function findWorkspace(dir?: string, cwd: string = process.cwd()): string {
  const root = tryFindWorkspace(dir, cwd);
  if (root !== undefined) return root;
  throw new UserError(
    `Found no workspace in ${resolve(cwd)} or above it: no ${CONFIG_FILES[0]}, dashboards/, insights/ or cohorts/. ` +
      'Name one with --dir, or start one with "posthog-tools init".',
  );
}

/** The same, but undefined where there is none. A `dir` that is not a folder is still an error. */
export function tryFindWorkspace(dir?: string, cwd: string = process.cwd()): string | undefined {
  if (dir !== undefined) return namedFolder(dir, cwd);
  const levels = foldersUpward(resolve(cwd));
  const candidates = levels
    .filter((level, index) => !levels.slice(index + 1).some((outer) => isSubfolderOfSpecs(level, outer)))
    .flatMap((level) => {
      const nested = join(level, 'tools', 'posthog');
      return hasConfig(nested) && !hasConfig(level) ? [nested] : [level, nested];
    });
  return (
    candidates.find((folder) => hasConfig(folder) || CORE_FOLDERS.some((name) => holdsSpecs(join(folder, name)))) ??
    candidates.find((folder) => CORE_FOLDERS.some((name) => isFolder(join(folder, name)))) ??
    candidates.find((folder) => FURTHER_FOLDERS.some((name) => holdsSpecs(join(folder, name))))
  );
}

function namedFolder(dir: string, cwd: string): string {
  // An unset shell variable must not quietly mean the current folder.
  if (dir === '') throw new UserError('--dir is empty. Name the workspace folder, or leave the flag out.');
  const root = resolve(cwd, dir);
  if (isFolder(root)) return root;
  throw new UserError(
    existsSync(root)
      ? `--dir ${dir} is not a folder. Name the folder that holds dashboards/, insights/ and cohorts/.`
      : `--dir ${dir} does not exist (looked for ${root}). Check the path, or start a workspace with "posthog-tools init".`,
  );
}

/** `dashboards/` looks like a workspace when it has a subfolder named `insights/`, but the better one is above it. */
function isSubfolderOfSpecs(inner: string, outer: string): boolean {
  const [step = ''] = relative(outer, inner).split(sep);
  if (!SPEC_FOLDERS.includes(step) || hasConfig(inner)) return false;
  return hasConfig(outer) || coreFolderCount(outer) >= coreFolderCount(inner);
}

function coreFolderCount(folder: string): number {
  return CORE_FOLDERS.filter((name) => isFolder(join(folder, name))).length;
}

function hasConfig(folder: string): boolean {
  return CONFIG_FILES.some((name) => existsSync(join(folder, name)));
}

function holdsSpecs(folder: string, levels = 4): boolean {
  try {
    return readdirSync(folder, { withFileTypes: true }).some((entry) => {
      if (isPassedOver(entry.name)) return false;
      return entry.isDirectory()
        ? levels > 1 && holdsSpecs(join(folder, entry.name), levels - 1)
        : isSpecName(entry.name);
    });
  } catch {
    return false;
  }
}
