import { createHash } from 'node:crypto';
import { chmod, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { copyGrammars } from './grammars.js';
import { root } from './install.js';

// Large packages that few runs need. Each gets a file of its own, so that the others do not even read it.
const HEAVY = {
  '@posthog/hogql-parser': 'hogql',
  undici: 'undici',
  globby: 'globby',
  'web-tree-sitter': 'tree-sitter',
};

const heavyApart = {
  name: 'heavy-apart',
  setup: (bundler) =>
    bundler.onResolve({ filter: new RegExp(`^(${Object.keys(HEAVY).join('|')})$`) }, ({ path }) => ({
      path: `./vendor/${HEAVY[path]}.js`,
      external: true,
    })),
};

// Loading a bundle costs time in proportion to its size, so the runs that should feel instant get small ones: `help`
// holds no command and `validate` only that one. The launcher picks among them.
const PROGRAMS = { all: () => true, help: () => false, validate: (path) => path === './validate.js' };

const onlyCommands = (wanted) => ({
  name: 'only-commands',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\// }, ({ path, importer, kind }) =>
      kind === 'dynamic-import' && /cli.commands\.ts$/.test(importer) && !wanted(path)
        ? { path, external: true }
        : undefined,
    ),
});

// Work that libraries do on loading, for features that are not used here: commander's subprocesses, which would load
// Node's streams and sockets, and the tables of jsonc-parser's formatter.
const withoutIdleWork = {
  name: 'without-idle-work',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /commander/.test(importer) ? { path: 'unused', namespace: 'unused' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'module.exports = {};' }));
    bundler.onResolve({ filter: /^\.\/string-intern$/ }, ({ resolveDir }) => ({
      path: join(resolveDir, 'string-intern.js'),
      sideEffects: false,
    }));
    bundler.onResolve({ filter: /^\.\/(impl\/)?(format|edit)$/ }, ({ path, resolveDir, importer }) =>
      /jsonc-parser/.test(importer) ? { path: join(resolveDir, `${path}.js`), sideEffects: false } : undefined,
    );
  },
};

// Descriptions serve only the JSON Schemas, and zod copies a schema to give it one. valueOf() returns it as it is.
const withoutDescriptions = {
  name: 'without-descriptions',
  setup: (bundler) =>
    bundler.onLoad({ filter: /tools.posthog.(kinds|queries|specs)\b.*\.ts$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replaceAll('.describe(', '.valueOf('),
      loader: 'ts',
    })),
};

// CommonJS, because only a script can be compiled from a code cache (see cli/launch.ts).
const common = {
  absWorkingDir: root,
  outdir: 'dist',
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // The same parser as its build for Node, less a look at process.env for every token.
  alias: { yaml: `${root}node_modules/yaml/browser/index.js` },
  // A lazy import becomes a function that is run on first use.
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
  minifyWhitespace: true,
  lineLimit: 200,
  metafile: true,
  logLevel: 'warning',
};

/** Bundles the command and the library, and returns the paths of all that went into them. */
export async function bundle() {
  await rm(`${root}dist`, { recursive: true, force: true });
  const { resolve } = createRequire(import.meta.url);
  const vendor = Object.entries(HEAVY).map(([name, file]) => [`vendor/${file}`, resolve(name)]);
  const programs = Object.entries(PROGRAMS).map(([name, wanted]) =>
    build({
      ...common,
      entryPoints: { [`main-${name}`]: 'tools/posthog/cli/main.ts' },
      plugins: [heavyApart, withoutIdleWork, withoutDescriptions, onlyCommands(wanted)],
      minifyIdentifiers: name !== 'all',
      banner: { js: `(function (require, __filename, __dirname) { ${common.banner.js}` },
      footer: { js: '})' },
    }),
  );
  const results = await Promise.all([
    ...programs,
    build({ ...common, entryPoints: { index: 'tools/posthog/index.ts' }, plugins: [heavyApart] }),
    build({ ...common, entryPoints: Object.fromEntries(vendor) }),
  ]);
  const hash = createHash('sha256')
    .update(await readFile(`${root}dist/main-all.js`))
    .digest('hex');
  const define = { BUILD_HASH: JSON.stringify(hash.slice(0, 12)) };
  await build({ ...common, entryPoints: { cli: 'tools/posthog/cli/launch.ts' }, define, banner: {} });
  await chmod(`${root}dist/cli.js`, 0o755);
  await writeFile(`${root}dist/package.json`, '{ "type": "commonjs" }\n');
  await copyGrammars();
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
