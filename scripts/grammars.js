import { constants, copyFile, mkdir, readFile, writeFile } from 'node:fs/promises';
import { root } from './install.js';

const UPSTREAM = `The scanner's grammars are the work of these projects, under their own licences:

  typescript, tsx  https://github.com/tree-sitter/tree-sitter-typescript  MIT
  python           https://github.com/tree-sitter/tree-sitter-python      MIT
  go               https://github.com/tree-sitter/tree-sitter-go          MIT
  ruby             https://github.com/tree-sitter/tree-sitter-ruby        MIT
  java             https://github.com/tree-sitter/tree-sitter-java        MIT
  php              https://github.com/tree-sitter/tree-sitter-php         MIT
  csharp           https://github.com/tree-sitter/tree-sitter-c-sharp     MIT
  kotlin           https://github.com/fwcd/tree-sitter-kotlin             MIT
  swift            https://github.com/alex-pinkus/tree-sitter-swift       MIT
  dart             https://github.com/UserNobody14/tree-sitter-dart       MIT
  elixir           https://github.com/elixir-lang/tree-sitter-elixir      Apache-2.0

The compiled files come unchanged from the packages below.
`;

/** Copies the parser and its grammars into dist/grammars, with their licences. */
export async function copyGrammars() {
  const files = JSON.parse(await readFile(`${root}tools/posthog/audit/scan/syntax/grammars.json`, 'utf8'));
  const target = `${root}dist/grammars`;
  await mkdir(target, { recursive: true });
  const copies = Object.entries(files).map(([name, path]) =>
    copyFile(`${root}node_modules/${path}`, `${target}/${name}.wasm`, constants.COPYFILE_FICLONE),
  );
  const packages = new Set(Object.values(files).map((path) => /^(@[^/]+\/)?[^/]+/.exec(path)[0]));
  const licences = [...packages].map(
    async (name) => `== ${name} ==\n\n${await readFile(`${root}node_modules/${name}/LICENSE`, 'utf8')}`,
  );
  await writeFile(`${target}/LICENSES.txt`, [UPSTREAM, ...(await Promise.all(licences))].join('\n'));
  await Promise.all(copies);
}
