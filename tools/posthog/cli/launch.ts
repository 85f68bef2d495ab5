#!/usr/bin/env node
// The package's executable. It runs main.ts from V8's code cache, which halves start-up and which Node 20 cannot do by
// itself. The cache lies beside the code, so it is exactly as trustworthy; where that folder is read-only there is none.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';

declare const BUILD_HASH: string;

const words = process.argv.slice(2);
const [command] = /^[a-z]{1,20}$/.exec(words[0] ?? '') ?? [];
const program = command === undefined ? 'help' : command === 'validate' ? 'validate' : 'all';
// A cache holds the functions that its run used, so each command has its own.
const use = words.includes('--help') || words.includes('-h') ? 'help' : (command ?? 'help');
const cacheFile = join(__dirname, 'cache', `${program}-${use}-${BUILD_HASH}-${process.version}-${process.arch}.bin`);

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const filename = join(__dirname, `main-${program}.js`);
const cachedData = attempt(() => readFileSync(cacheFile));
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });

if (!cachedData || script.cachedDataRejected) {
  process.once('exit', (code) => {
    if (code !== 0) return;
    attempt(() => {
      mkdirSync(dirname(cacheFile), { recursive: true });
      // Renamed into place, because V8 does not notice a cache that was cut short.
      writeFileSync(`${cacheFile}.${process.pid}`, script.createCachedData());
      renameSync(`${cacheFile}.${process.pid}`, cacheFile);
    });
  });
}

(script.runInThisContext() as (...scope: unknown[]) => void)(require, filename, __dirname);
