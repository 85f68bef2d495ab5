import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { PackageManager } from '../ci/workflows.js';
import { foldersUpward, gitRoot, isFolder, isInside } from '../specs/paths.js';
import { decode } from '../specs/text.js';
import { valueAt } from '../support/json.js';

const PACKAGE = 'posthog-tools';

const LOCKFILES: [string, PackageManager][] = [
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['package-lock.json', 'npm'],
  ['npm-shrinkwrap.json', 'npm'],
];

/** How a package.json has posthog-tools. */
export interface Dependency {
  folder: string;
  manager: PackageManager;
  lockfile?: string;
  /** The tarball or folder that it is installed from, as `inside` if that is in the repository and else as `outside`. */
  inside?: string;
  outside?: string;
}

/** What lies around a workspace. All paths are absolute. */
export interface Repository {
  root: string;
  /** Where `.github/`, `.vscode/` and `.gitignore` go. */
  top: string;
  inGit: boolean;
  dependency?: Dependency;
  /** Where the package's JSON Schemas are, or will be once it is installed. */
  schemas: string;
}

export function repositoryOf(root: string, cwd: string = process.cwd()): Repository {
  const git = gitRoot(root);
  // Without git, only a package.json shows that a folder above the workspace is a project, and not someone's home.
  const isProject = (folder: string): boolean => isInside(cwd, folder) && existsSync(join(folder, 'package.json'));
  const top = git ?? foldersUpward(root).find(isProject) ?? root;
  const within = (start: string): string[] => foldersUpward(start).filter((folder) => isInside(top, folder));
  const nearby = [...within(root), ...within(cwd)];
  const dependency = nearby.map((folder) => dependencyIn(within(folder), top)).find(Boolean);
  const schemasIn = (folder: string): string =>
    manifestValue(folder, 'name') === PACKAGE && isFolder(join(folder, 'schemas'))
      ? join(folder, 'schemas')
      : join(folder, 'node_modules', PACKAGE, 'schemas');
  const schemas = nearby.map(schemasIn).find(isFolder) ?? schemasIn(dependency?.folder ?? top);
  return { root, top, inGit: git !== undefined, dependency, schemas };
}

/** `folders` are the package's own and those above it, where a monorepo keeps its lockfile. */
function dependencyIn(folders: string[], top: string): Dependency | undefined {
  const [folder = top] = folders;
  const source = manifestValue(folder, 'devDependencies', PACKAGE) ?? manifestValue(folder, 'dependencies', PACKAGE);
  if (source === undefined) return undefined;
  const locks = folders
    .flatMap((level) => LOCKFILES.map(([name, manager]) => [join(level, name), manager] as const))
    .filter(([file]) => existsSync(file));
  const declared = folders.map((level) => manifestValue(level, 'packageManager')?.split('@')[0]).find(Boolean);
  const manager = (LOCKFILES.find(([, name]) => name === declared) ?? locks[0])?.[1] ?? 'npm';
  const path = /^(?:file:|link:|portal:|(?=[./]))(.+)$/.exec(source)?.[1];
  const from = path === undefined ? undefined : resolve(folder, path);
  const place = from !== undefined && isInside(top, from) ? { inside: from } : { outside: from };
  return { folder, manager, lockfile: locks.find(([, name]) => name === manager)?.[0], ...place };
}

function manifestValue(folder: string, ...path: string[]): string | undefined {
  try {
    const value = valueAt(JSON.parse(decode(readFileSync(join(folder, 'package.json'))).text), path);
    return typeof value === 'string' ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The command as this user can type it. None of these would download a package of that name. */
export function commandName({ dependency }: Repository): string {
  const runners = { npm: 'npx --no-install', pnpm: 'pnpm exec', yarn: 'yarn run', bun: 'bun run' };
  return dependency ? `${runners[dependency.manager]} ${PACKAGE}` : PACKAGE;
}
