import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Lets `npm test` and `npm run demo` be the first command in a fresh clone. */
export function installIfNeeded() {
  if (existsSync(`${root}node_modules/.package-lock.json`)) return;
  execSync('npm ci --include=dev --ignore-scripts', { cwd: root, stdio: ['ignore', 2, 2] });
}
