import { chmod, rm } from 'node:fs/promises';
import { build } from 'esbuild';
import { copyGrammars } from './grammars.js';
import { root } from './install.js';

/** Bundles the command and the library. Each lazy import becomes a chunk that loads only when it is needed. */
export async function bundle() {
  await rm(`${root}dist`, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: { cli: 'tools/posthog/cli/main.ts', index: 'tools/posthog/index.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    define: { __filename: 'import.meta.url' }, // write-file-atomic hashes it, and ES modules have none.
    metafile: true,
    logLevel: 'warning',
    // Bundled CommonJS packages call require() for Node's own modules.
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
    },
  });
  await copyGrammars();
  await chmod(`${root}dist/cli.js`, 0o755);
  return metafile;
}
