import { constants, copyFile, mkdir, readFile, writeFile } from 'node:fs/promises';
import { root } from './install.js';

const UPSTREAM = `The scanner's grammars are the work of these projects, under their own licences:

  typescript, tsx: https://github.com/tree-sitter/tree-sitter-typescript
    MIT, Copyright (c) 2017 Max Brunsfeld
  python: https://github.com/tree-sitter/tree-sitter-python
    MIT, Copyright (c) 2016 Max Brunsfeld
  go: https://github.com/tree-sitter/tree-sitter-go
    MIT, Copyright (c) 2014 Max Brunsfeld
  ruby: https://github.com/tree-sitter/tree-sitter-ruby
    MIT, Copyright (c) 2016 Rob Rix
  java: https://github.com/tree-sitter/tree-sitter-java
    MIT, Copyright (c) 2017 Ayman Nadeem
  php: https://github.com/tree-sitter/tree-sitter-php
    MIT, Copyright (c) 2017 Josh Vera, GitHub
    MIT, Copyright (c) 2019 Max Brunsfeld, Amaan Qureshi, Christian Frøystad, Caleb White
  csharp: https://github.com/tree-sitter/tree-sitter-c-sharp
    MIT, Copyright (c) 2014-2023 Max Brunsfeld, Damien Guard, Amaan Qureshi, and contributors.
  kotlin: https://github.com/fwcd/tree-sitter-kotlin
    MIT, Copyright (c) 2019 fwcd
  swift: https://github.com/alex-pinkus/tree-sitter-swift
    MIT, Copyright (c) 2021 alex-pinkus
  dart: https://github.com/UserNobody14/tree-sitter-dart
    MIT, Copyright (c) 2020-2023 UserNobody14 and others
  elixir: https://github.com/elixir-lang/tree-sitter-elixir
    MIT, Copyright (c) 2018-2021 Max Brunsfeld (the generated parser)
    Apache-2.0, Copyright 2021 The Elixir Team (the rest)

The terms of the MIT licence are printed below, under web-tree-sitter, and apply with each of these copyright lines.
Those of Apache-2.0 are at https://www.apache.org/licenses/LICENSE-2.0.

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
