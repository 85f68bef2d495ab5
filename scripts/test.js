// Builds the command, then runs every *.spec.ts, or those whose path contains one of the arguments.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { installIfNeeded, root } from './install.js';

installIfNeeded();
const { bundle } = await import('./bundle.js');
await bundle();

const flags = process.argv.slice(2).filter((argument) => argument.startsWith('--'));
const filters = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
const files = readdirSync(join(root, 'tools'), { recursive: true })
  .map((file) => join('tools', file))
  .filter((file) => file.endsWith('.spec.ts') && (!filters.length || filters.some((part) => file.includes(part))))
  .sort();

// Given no file, node --test would run nothing and succeed.
if (files.length === 0) {
  console.error('No test files found.');
  process.exit(1);
}

const { compileTests } = await import('./compile-tests.js');
const options = [
  '--test',
  '--test-reporter=spec',
  `--test-concurrency=${availableParallelism() + 1}`,
  // Source maps are slow to load, and are wanted when looking into a few tests.
  ...(filters.length > 0 ? ['--enable-source-maps'] : []),
];
const words = [...options, ...flags, ...(await compileTests(files))];
process.exitCode = spawnSync(process.execPath, words, { cwd: root, stdio: 'inherit' }).status ?? 1;
