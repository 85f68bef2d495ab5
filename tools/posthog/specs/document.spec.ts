import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { githubAnnotations, renderDiagnostics } from '../render/diagnostics.js';
import { plain } from '../render/terminal.js';
import { diagnoseText, readDocument } from './document.js';
import { folder } from './testing/folder.js';
import { readText } from './text.js';

const open = (content, file = 'a.yaml') => readDocument(folder({ [file]: content }), file);
const brief = ({ line, column, message }) => `${line}:${column} ${message}`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('files as people save them', () => {
  const value = { name: '注文 😀', sql: 'SELECT 1\nFROM events\n', note: 'two lines' };
  const texts = {
    'a.yaml': '---\nname: 注文 😀\nnote: "two\n  lines"\nsql: |\n  SELECT 1\n  FROM events\n',
    'a.JSON': '// About\n{"name": "注文 😀", /* x */\n"note": "two lines", "sql": "SELECT 1\\nFROM events\\n",}\n',
  };
  const forms = {
    'as it is': (text) => text,
    'with a byte-order mark': (text) => `\ufeff${text}`,
    'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
    'with CR': (text) => text.replaceAll('\n', '\r'),
    'with no final newline': (text) => text.trimEnd(),
    'in UTF-16 LE': (text) => utf16(`\ufeff${text}`),
    'in UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
    'in unmarked UTF-16 LE': (text) => utf16(text),
    'in unmarked UTF-16 BE': (text) => utf16(text).swap16(),
  };
  for (const [name, save] of Object.entries(forms)) {
    it(`reads a file ${name}`, () => {
      for (const [file, text] of Object.entries(texts)) assert.deepEqual(open(save(text), file).document?.value, value);
    });
  }

  it('gives SQL the same line ends everywhere', () => {
    assert.equal(readText(folder({ 'a.sql': '\ufeffSELECT 1\r\nFROM x\r\n' }), 'a.sql').text, 'SELECT 1\nFROM x\n');
  });

  it('expands aliases and merge keys into separate copies', () => {
    const { value } = open(
      'a: &a { x: [1], z: 1 }\nb: &b { z: 2, w: 2 }\nc: { w: 3, <<: [*a, *b] }\nd: *a\n---\n',
    ).document;
    assert.deepEqual(value.c, { w: 3, x: [1], z: 1 });
    assert.notEqual(value.d.x, value.a.x);
  });

  it('leaves dates, "no" and numeric keys as text', () => {
    const { value } = open('%YAML 1.1\n---\na: 2024-01-01\nb: no\n1.10: x\n').document;
    assert.deepEqual(value, { a: '2024-01-01', b: 'no', '1.10': 'x' });
  });

  const refused: [string | Buffer, string, string?][] = [
    ['', '1:1 The file is empty.'],
    ['# later\n---\n', '1:1 The file is empty but for comments.'],
    [' \n', '1:1 The file is empty.', 'a.json'],
    ['a: 1\nb: { c: 1, "c": 2 }\n', '2:12 The key "c" is given twice.'],
    ['{"a": 1,\r\n "a": 1}', '2:2 The key "a" is given twice.', 'a.json'],
    ['a: 1\n<<<<<<< HEAD\nb: 1\n=======\nb: 2\n>>>>>>> main\n', '2:1 The file has merge-conflict markers.'],
    ['a: 1\n---\nb: 2\n', '2:1 The file holds several YAML documents.'],
    ['{}\n{}', '2:1 Invalid JSON: there is more after the end of the document.', 'a.json'],
    ['{"a": 1\n "b": 2}', '2:2 Invalid JSON: a comma is missing before this.', 'a.json'],
    ['- name: A\n', '1:1 The file holds a list, where one object is expected.'],
    ['hello\n', '1:1 The file holds a single value, where one object is expected.'],
    ['{"a": {"__proto__": {}}}', '1:8 The key "__proto__" is not allowed.', 'a.json'],
    ['id: 9007199254740993\n', '1:5 This number has too many digits to be kept exactly.'],
    ['a: .nan\n', '1:4 This is not a finite number, so PostHog cannot store it.'],
    ['{"a": 1e999}', '1:7 This is not a finite number, so PostHog cannot store it.', 'a.json'],
    ['a: !env X\n', '1:4 The YAML tag !env is unknown, or does not fit its value.'],
    ['a: !!binary aGk=\n', '1:4 The YAML tag !!binary is unknown, or does not fit its value.'],
    ['a: &a [*a]\n', '1:8 The alias *a stands for nothing here.'],
    ['a: { <<: 1 }\n', '1:6 Only objects can be merged with "<<".'],
    ['a: {{ name }}\n', '1:5 A key must be text.'],
    ['a: "x\nb: 1\nc: 2\n', '1:4 Invalid YAML: this quote is never closed.'],
    ['a: 1\nb:\u00a0x\nc: 2\n', '2:3 This is a no-break space.'],
    ['```yaml\na: 1\n```\n', '1:1 This is the fence of a Markdown code block.'],
    ['a:\n\tb: 1\n', '2:1 Invalid YAML: a tab is used for indentation.'],
    ['name: Funnel: signup\n', '1:7 Invalid YAML: a second key starts inside this value.'],
    [Buffer.from('a: 1\nname: Caf\xe9\n', 'latin1'), '2:10 The byte 0xE9 is not valid UTF-8 text.'],
    [
      Buffer.concat([Buffer.from('\ufeffa: é\ufffd'), Buffer.from([0xef, 0xbf])]),
      '1:6 The byte 0xEF is not valid UTF-8 text.',
    ],
    [utf16('\ufeffa: \ud800!'), '1:4 The bytes here are not valid UTF-16 text.'],
    [utf16('\ufeffa: bc').subarray(0, -1), '1:5 The file is not valid UTF-16 text: it ends in half a character.'],
    ['name: a long line\0', '1:18 This is not UTF-8 or UTF-16 text: it has a zero byte here.'],
  ];
  for (const [content, expected, file] of refused) {
    it(`refuses with ${expected}`, () => {
      const { document, diagnostics } = open(content, file);
      assert.deepEqual([document, diagnostics.map(brief)], [undefined, [expected]]);
      assert.ok(diagnostics[0].hint);
    });
  }

  it('reads only regular files inside the workspace', { skip: process.platform === 'win32' }, () => {
    const parent = folder({ 'secret.yaml': 'a: 1', 'w/link.yaml': { link: '../secret.yaml' }, 'w/folder.yaml/': '' });
    const root = join(parent, 'w');
    execFileSync('mkfifo', [join(root, 'pipe.yaml')]);
    const messageFor = (file) => readDocument(root, file).diagnostics[0].message;
    for (const file of ['../secret.yaml', 'link.yaml', join(parent, 'secret.yaml')])
      assert.match(messageFor(file), /outside/);
    for (const file of ['pipe.yaml', 'folder.yaml']) assert.match(messageFor(file), /not a regular file/);
  });
});

describe('limits', () => {
  it('refuses what passes them, and reads what does not, in a 256 MB heap', () => {
    const doubling = Array.from(
      { length: 60 },
      (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]\n`,
    );
    const files = {
      'size.yaml': [`a: ${'x'.repeat(2 ** 21)}`, /too large: 2,097,155 bytes/],
      'deep.json': ['['.repeat(1e6), /nested too deeply/],
      'deep.yaml': [`a: ${'['.repeat(1e6)}`, /nested too deeply/],
      'dashes.yaml': ['- '.repeat(1e6), /nested too deeply/],
      'many.json': [`{"a":[${'1,'.repeat(1e6)}1]}`, /50,000 keys and values/],
      'many.yaml': [`a: [${'[],'.repeat(6e5)}]`, /250,000 YAML tokens/],
      'errors.yaml': [`a: [${','.repeat(2e4)}]`, /Invalid YAML/],
      'laughs.yaml': [`a0: &a0 x\n${doubling.join('')}`, /aliases expand to too much/],
      'long.yaml': [`a: &a ${'x'.repeat(1e5)}\nb: [${'*a,'.repeat(100)}]`, /aliases expand to too much/],
      'fine.yaml': [`a: ${'['.repeat(99)}${']'.repeat(99)}\nb: [${'1, '.repeat(10_000)}]`, /^read$/],
    };
    const root = folder(Object.fromEntries(Object.entries(files).map(([name, [text]]) => [name, text])));
    const script = `
      const { readDocument } = await import(${JSON.stringify(new URL('document.ts', import.meta.url).href)});
      const [root, ...files] = process.argv.slice(1);
      for (const file of files) console.log(readDocument(root, file).diagnostics[0]?.message ?? 'read');`;
    const flags = ['--max-old-space-size=256', '--import', 'tsx', '--input-type=module', '-e', script];
    const lines = execFileSync(process.execPath, [...flags, root, ...Object.keys(files)], { encoding: 'utf8' }).split(
      '\n',
    );
    Object.values(files).forEach(([, expected], index) => assert.match(lines[index], expected));
  });
});

describe('positions', () => {
  const { document } = open(
    [
      'name: paid',
      'base: &base { math: sum }',
      'events:',
      '  - { event: paid, <<: *base }',
      'block: |',
      '  SELECT 1',
      '    FORM x',
      'folded: >-',
      '  SELECT 1',
      '  FORM x',
      'double: "SELECT \\"\\u00e9\\"\\n FORM x"',
      "single: 'SELECT ''a'' FORM x'",
      'plain: SELECT 1',
      '  FORM x',
      'id: 007',
    ].join('\r\n'),
  );
  const at = (path, more = {}) => brief(document.diagnose({ severity: 'error', message: '', path, ...more })).trim();

  it('points at a value, its key, or the nearest thing that exists', () => {
    assert.equal(at(['events', 0, 'event']), '4:14');
    assert.equal(at(['events', 0, 'event'], { atKey: true }), '4:7');
    assert.equal(at(['events', 0, 'math']), '2:21');
    assert.equal(at(['events', 0, 'absent', 3]), '4:5');
    assert.equal(at(['events']), '3:1');
    assert.equal(at(['absent']), '1:1');
  });

  it('points inside text of every style', () => {
    const places = ['block', 'folded', 'double', 'single', 'plain'].map((key) =>
      at([key], { offset: document.value[key].indexOf('FORM') }),
    );
    assert.deepEqual(places, ['7:5', '10:3', '11:30', '12:23', '14:3']);
    assert.equal(at(['block'], { offset: 999 }), '7:11');
  });

  it('finds a value, preferably not in the name', () => {
    assert.deepEqual(document.find('paid'), ['events', 0, 'event']);
    assert.deepEqual([document.find(7), document.find('007')], [['id'], ['id']]);
    assert.deepEqual(document.find('FORM'), ['block']);
    assert.equal(document.find('absent'), undefined);
  });
});

describe('rendering', () => {
  const remark = { severity: 'error', message: 'Wrong.', hint: 'Mend it.' } as const;
  const render = (text, offset) => renderDiagnostics([diagnoseText('a.sql', text, offset, remark)], plain);

  it('puts the caret under the place, past tabs, wide and control characters', () => {
    assert.equal(
      render('a\r\n\t注\x1b X\r\nb', 7),
      'a.sql:2:5: error: Wrong.\n  2 |   注\\u001b X\n    |            ^\n  Mend it.',
    );
  });

  it('shows a window of a long line', () => {
    const [, excerpt, caret] = render(`${'a'.repeat(5000)}X${'b'.repeat(5000)}`, 5000).split('\n');
    assert.match(excerpt, /^ {2}1 \| …a{50}Xb{49}…$/);
    assert.equal(caret.indexOf('^'), excerpt.indexOf('X'));
  });

  it('never shows an API key', () => {
    const key = 'phx_A1b2C3d4E5f6';
    const diagnostic = diagnoseText('a.yaml', `a: ${key}`, 9, { ...remark, message: `Not "${key}".` });
    assert.deepEqual([diagnostic.excerpt, diagnostic.message], ['a: phx_************', 'Not "phx_************".']);
  });

  it("lets no file give commands to a CI runner's log", () => {
    const text = '::error::x ##[error]y';
    const output = renderDiagnostics(
      [diagnoseText(text, text, 13, { ...remark, message: `a\n${text}`, hint: text })],
      plain,
    );
    assert.doesNotMatch(output, /^\s*::|##\[/m);
  });

  it('escapes annotations', () => {
    const diagnostic = {
      severity: 'warning',
      file: 'a,b:c.yaml',
      line: 2,
      column: 3,
      message: '100%\r\n::x',
      hint: 'Hint.',
    } as const;
    assert.equal(
      githubAnnotations([diagnostic], 'tools/posthog'),
      '::warning file=tools/posthog/a%2Cb%3Ac.yaml,line=2,col=3::100%25%0D%0A::x%0AHint.',
    );
  });
});
