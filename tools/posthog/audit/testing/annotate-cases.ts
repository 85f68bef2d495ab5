import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { describe, it } from 'node:test';
import { transformSync } from 'esbuild';
import { withComments } from '../annotate/insert.js';
import { languageOf } from '../scan/languages/index.js';
import { parserFor } from '../scan/syntax/parser.js';

const require = createRequire(import.meta.url);
const HOSTILE = 'a */ b --> c --!> ?> </script> \\u000a x\ny\r\u2028 {{ z }} `q` coding: latin-1 @jsx h \\';

async function annotated(file, source, lines, text = 'x') {
  const notes = lines.map((line) => ({ line, text }));
  return (await withComments(Buffer.from(source), languageOf(file), notes)).toString();
}

/** With a hostile comment for every line. */
async function saturated(file, source) {
  const lines = source
    .trimEnd()
    .split('\n')
    .map((_, index) => index + 1);
  const result = await annotated(file, source, lines, HOSTILE);
  assert.equal(result.replace(/^.*PostHog: .*\n/gm, ''), source);
  assert.notEqual(result, source);
  return result;
}

/** The tokens that are not comments, or a failure if the text does not parse. */
async function tokensOf(file, source) {
  const tree = (await parserFor(languageOf(file).grammar)).parse(source);
  assert.equal(tree.rootNode.hasError, false, source);
  const tokens = (node) => {
    if (/comment/.test(node.type) && /^(\/\/|\/\*|#)/.test(node.text)) return [];
    const isWhole = node.childCount === 0 || /string_literal$|^string$|heredoc|nowdoc|sigil/.test(node.type);
    return isWhole ? [node.text] : node.children.flatMap(tokens);
  };
  return tokens(tree.rootNode).filter((token) => token.trim());
}

const TSX = `/* a
   b */
const text = \`one
  \${track('a')}
  two\`;
const joined = 'one \\
two';
function Page() {
  return (
    <div
      title="first
        second"
      onClick={() =>
        track('b')
      }
    >
      Some words
      that go on <b onClick={() => track('c')}>here</b>
      {open &&
        <Feature flag="d" />}
      <>
        {track('e')}
      </>
    </div>
  );
}
client
  .capture('f');
`;

const VUE = `<script setup lang="ts">
const text = \`one
  \${track('a')}\`;
track('b');
</script>
<template>
  <div>
    <button
      v-if="n > 1"
      @click="
        track('c')
      "
    >
      {{
        flag('d') && '<b>'
      }}
    </button>
    <!-- old
      <a>
    -->
    <textarea v-else>
      {{ flag('e') }}
    </textarea>
  </div>
</template>
<style>
a { color: red }
</style>
`;

const SVELTE = `<script>
  let n = \`one
    two\`;
  track('a');
</script>
{#if n > 1 &&
  flag('b')}
  <button
    onclick={() => {
      // it's a } brace
      track('c', { a: n > 1, b: '}' });
    }}
    title="a {n ? "x" : ''} >
      b"
  >
    Pay
  </button>
{:else}
  <p>It's {flag('d')}</p>
{/if}
<pre>
  {flag('e')}
</pre>
`;

const OTHERS = {
  'a.py': `def f():\n    """Doc\n    more"""\n    x = 1 + \\\n        track("a")\n    y = f"""\n    {track("b")}\n    """\n    g(\n        "one"\n        "two",\n        track("c"),\n    )\n`,
  'a.rb': `x = <<~TEXT\n  #{track('a')}\n  b\nTEXT\n=begin\nold\n=end\ny = 1 + \\\n  track('b')\nz = %w[\n  a\n]\nf(\n  track('c')\n)\n`,
  'a.go': 'package a\nvar s = `one\ntwo` + track("a")\nfunc f() {\n\tc.Enqueue(Capture{\n\t\tEvent: "b",\n\t})\n}\n',
  'A.java':
    'class A {\n  String s = """\n    one\n    """ + track("a");\n  /* a\n  b */ void f() {\n    a\n      .track("b");\n  }\n}\n',
  'a.kt': 'val s = """\n  ${track("a")}\n"""\nfun f() {\n  g(\n    track("b"),\n  )\n}\n',
  'a.swift': 'let s = """\n  \\(track("a"))\n  """\nfunc f() {\n  g(\n    track("b")\n  )\n}\n',
  'a.cs':
    'class A {\n  string s = @"one\n  two" + $"""\n  {Track("a")}\n  """;\n  void F() {\n    Track("b");\n  }\n}\n',
  'a.dart': "var s = '''\n  ${track('a')}\n''';\nvoid f() {\n  track('b');\n}\n",
  'a.ex':
    'defmodule A do\n  @doc """\n  one\n  """\n  def f do\n    ~s(a\n    #{track("a")})\n    |> track("b")\n  end\nend\n',
};

describe('comments above calls', () => {
  it('leaves what TypeScript and JSX compile to unchanged', async () => {
    const compiled = (code) => transformSync(code, { loader: 'tsx', minifyWhitespace: true }).code;
    assert.equal(compiled(await saturated('a.tsx', TSX)), compiled(TSX));
  });

  it('uses the syntax of the place, and climbs out of a string or a sentence', async () => {
    const result = await annotated('a.tsx', TSX, [4, 14, 18, 20, 22, 28]);
    assert.deepEqual(result.match(/^.*PostHog.*\n.*/gm), [
      '// PostHog: x\nconst text = `one',
      "        // PostHog: x\n        track('b')",
      '      {/* PostHog: x */}\n      Some words',
      '        // PostHog: x\n        <Feature flag="d" />}',
      "        {/* PostHog: x */}\n        {track('e')}",
      "  // PostHog: x\n  .capture('f');",
    ]);
  });

  it('leaves what a Vue component compiles to unchanged', async () => {
    const { parse, compileTemplate } = require('@vue/compiler-sfc');
    const compiled = (source) => {
      const { descriptor, errors } = parse(source, { sourceMap: false });
      const template = compileTemplate({
        id: 'a',
        filename: 'a.vue',
        source: descriptor.template.content,
        compilerOptions: { comments: false },
      });
      assert.deepEqual([...errors, ...template.errors], []);
      return [
        template.code,
        transformSync(descriptor.scriptSetup.content, { loader: 'ts' }).code,
        descriptor.styles[0].content,
      ];
    };
    assert.deepEqual(compiled(await saturated('a.vue', VUE)), compiled(VUE));
    assert.deepEqual((await annotated('a.vue', VUE, [4, 11])).match(/^.*PostHog.*\n.*/gm), [
      "// PostHog: x\ntrack('b');",
      '    <!-- PostHog: x -->\n    <button',
    ]);
  });

  it('leaves what a Svelte component compiles to unchanged', async () => {
    const { compile } = require('svelte/compiler');
    const compiled = (source) => transformSync(compile(source, {}).js.code, { minifyWhitespace: true }).code;
    assert.equal(compiled(await saturated('a.svelte', SVELTE)), compiled(SVELTE));
    assert.deepEqual((await annotated('a.svelte', SVELTE, [4, 11, 19])).match(/^.*PostHog.*\n.*/gm), [
      "  // PostHog: x\n  track('a');",
      '  <!-- PostHog: x -->\n  <button',
      "  <!-- PostHog: x -->\n  <p>It's {flag('d')}</p>",
    ]);
  });

  for (const [file, source] of Object.entries(OTHERS)) {
    it(`adds nothing but comments to ${file}`, async () => {
      const result = await saturated(file, source);
      assert.deepEqual(await tokensOf(file, result), await tokensOf(file, source));
      assert.doesNotMatch(result, /\\\n\s*(#|\/\/) PostHog/);
    });
  }

  it("keeps PHP's page text and heredocs as they are", async () => {
    const source = "<p>\n  <?= track('a') ?>\n</p>\n<?php\n$a = <<<TEXT\n  b\n  TEXT . track('b');\ntrack('c');\n";
    assert.equal(
      await annotated('a.php', source, [2, 7, 8]),
      "<p>\n<?php /* PostHog: x */ ?>\n  <?= track('a') ?>\n</p>\n<?php\n// PostHog: x\n$a = <<<TEXT\n  b\n  TEXT . track('b');\n// PostHog: x\ntrack('c');\n",
    );
  });

  it('encodes whatever in a name could end a comment or mean something to a compiler', async () => {
    assert.equal(
      await annotated('A.java', 'f();', [1], HOSTILE),
      '// PostHog: a *%2F b -%2D%3E c -%2D!%3E ?%3E %3C/script%3E %5Cu000a x%0Ay%0D%E2%80%A8 %7B%7B z %7D%7D %60q%60 coding%3A latin-1 %40jsx h %5C\nf();',
    );
  });

  it('does not come between a directive and its line', async () => {
    const source = 'a();\n// eslint-disable-next-line\nb();\n';
    assert.equal(await annotated('a.js', source, [3]), 'a();\n// PostHog: x\n// eslint-disable-next-line\nb();\n');
  });

  it('keeps line ends, byte order marks and bytes that are not UTF-8', async () => {
    const around = (bytes) =>
      withComments(
        bytes,
        languageOf('a.js'),
        [1, 2].map((line) => ({ line, text: 'x' })),
      );
    const [before, after] = [
      '\uFEFFa("é😀");\r\n\tb();',
      '\uFEFF// PostHog: x\r\na("é😀");\r\n\t// PostHog: x\r\n\tb();',
    ];
    for (const encoding of ['utf8', 'utf16le'] as const) {
      assert.deepEqual(await around(Buffer.from(before, encoding)), Buffer.from(after, encoding));
    }
    const latin = await around(Buffer.from('a("é");\nb();\n', 'latin1'));
    assert.deepEqual(latin, Buffer.from('// PostHog: x\na("é");\n// PostHog: x\nb();\n', 'latin1'));
  });
});
