import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const REPOSITORY = fileURLToPath(new URL('../../../../', import.meta.url));

/** The given files and folders of this repository, by their path below `base`, as `workspace` takes them. */
export function filesOf(base: string, paths = ['.']): Record<string, Uint8Array> {
  const root = join(REPOSITORY, base);
  const below = (path: string) =>
    statSync(join(root, path)).isFile()
      ? [path]
      : readdirSync(join(root, path), { recursive: true }).map((file) => join(path, String(file)));
  const files = paths
    .flatMap(below)
    .filter((file) => !file.includes('.posthog') && statSync(join(root, file)).isFile());
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(root, file))]));
}

/** Reference data that may stand beside the repository and is no part of it. Tests that need it skip where it is absent. */
export function referenceData(path: string) {
  const file = join(REPOSITORY, '../shared', path);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}
