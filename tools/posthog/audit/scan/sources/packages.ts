import { readFileSync } from 'node:fs';
import { basename, join, posix } from 'node:path';

/** Each manifest, with where it gives the package's name. */
const MANIFESTS: [file: RegExp, name?: RegExp][] = [
  [/^package\.json$/, /^(?:\{| {0,4}|\t)\s?"name"\s*:\s*"([^"]+)"/m],
  [/^composer\.json$/, /^(?:\{| {0,4}|\t)\s?"name"\s*:\s*"([^"]+)"/m],
  [/^(pyproject\.toml|setup\.py)$/, /^\s*name\s*=\s*["']([^"']+)/m],
  [/^go\.mod$/, /^module\s+(\S+)/m],
  [/^pubspec\.yaml$/, /^name:\s*["']?([\w-]+)/m],
  [/^mix\.exs$/, /\bapp:\s*:(\w+)/],
  [/^Package\.swift$/, /\bname:\s*"([^"]+)"/],
  [/^(Gemfile|pom\.xml|build\.gradle(\.kts)?|.*\.csproj)$/],
];

export interface Package {
  name: string;
  /** `.` for the scanned folder. */
  folder: string;
  manifest: string;
}

export function readOrEmpty(root: string, file: string): string {
  try {
    return readFileSync(join(root, file), 'utf8');
  } catch {
    return '';
  }
}

export function isManifest(file: string): boolean {
  const name = posix.basename(file);
  return MANIFESTS.some(([pattern]) => pattern.test(name));
}

export function findPackages(root: string, files: string[]): Package[] {
  return files.flatMap((manifest) => {
    const fileName = posix.basename(manifest);
    const kind = MANIFESTS.find(([pattern]) => pattern.test(fileName));
    if (!kind) return [];
    const folder = posix.dirname(manifest);
    const name = kind[1]?.exec(readOrEmpty(root, manifest))?.[1] ?? basename(join(root, folder));
    return [{ name, folder, manifest }];
  });
}

/** A file's folder and those above it, nearest first, ending with `.`. */
export function foldersAbove(file: string): string[] {
  const folder = posix.dirname(file);
  return folder === '.' || folder === file ? ['.'] : [folder, ...foldersAbove(folder)];
}
