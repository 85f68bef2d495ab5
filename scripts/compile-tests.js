import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { root } from './install.js';

const OUT = '.cache/tests';

// Tests find the repository's files from where their source lies.
const sourceUrls = {
  name: 'source-urls',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.[jt]s$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path).href)),
      loader: 'ts',
    })),
};

/** Compiles the tests once, since loading hundreds of modules through tsx would cost each file a second or two. */
export async function compileTests(files) {
  await rm(join(root, OUT), { recursive: true, force: true });
  await build({
    absWorkingDir: root,
    entryPoints: files,
    outbase: '.',
    outdir: OUT,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    sourcemap: true,
    sourcesContent: false,
    plugins: [sourceUrls],
    logLevel: 'warning',
  });
  return files.map((file) => join(OUT, file.replace(/\.ts$/, '.js')));
}
