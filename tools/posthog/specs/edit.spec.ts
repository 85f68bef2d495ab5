import assert from 'node:assert/strict';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import * as jsonc from 'jsonc-parser';
import * as yaml from 'yaml';
import { UserError } from '../support/errors.js';
import { createFile, editedText, formatSpec, readForEdit, setKey } from './edit.js';
import { privateFolder } from './private-folder.js';
import { editCases } from './testing/edit-cases.js';
import { folder } from './testing/folder.js';
import { anyChange, anyDocument, anyObject, changed } from './testing/random-documents.js';

/** By the libraries' own readers, so that a mistake in ours cannot hide one in the editor. */
function read(text, format) {
  if (format === 'yaml') return JSON.parse(JSON.stringify(yaml.parse(text, { merge: true, logLevel: 'error' })));
  const errors = [];
  const value = jsonc.parse(text, errors, { allowTrailingComma: true });
  assert.deepEqual(errors, []);
  return JSON.parse(JSON.stringify(value));
}

async function withId(file, content) {
  const root = folder({ [file]: content });
  await setKey(root, file, 'posthog_id', 7);
  assert.deepEqual(readdirSync(root), [file]);
  return readFileSync(join(root, file));
}

const refusal = (pattern) => (error) => error instanceof UserError && pattern.test(error.message);

describe('setKey', () => {
  // «…» is what gets written, and ‹…› what it replaces.
  const cases = [
    ['a.yaml', "name: 'A'\nslug: a   # mine\n«posthog_id: 7\n»tags: [x,y]\n"],
    ['a.yaml', '# About\n---\n# yaml-language-server: $schema=x\n«posthog_id: 7\n»name: A\n'],
    ['a.yaml', '$schema: x\n«posthog_id: 7\n»\n# The name\nname: A\n'],
    ['a.yaml', 'slug: a\n«posthog_id: 7\n»\nname: A\n'],
    ['a.yaml', 'name: A\r\nslug: a«\r\nposthog_id: 7»'],
    ['a.yaml', 'name: A\nslug: a\r\n«posthog_id: 7\r\n»tags: []\nb: 1\r\n'],
    ['a.yaml', '  name: A\n  slug: a\n«  posthog_id: 7\n»'],
    ['a.yaml', 'posthog_id:   ‹null›«7»  # set by apply\nname: A\n'],
    ['a.yaml', 'posthog_id:« 7»\nname: A\n'],
    ['a.yaml', 'posthog_id:« 7» # later\nname: A\n'],
    ['a.yaml', 'posthog_id: ‹"6"›«7»\n'],
    ['a.yaml', 'posthog_id: "7"\n'],
    ['a.yaml', '$schema: |\n  x\n  \u00a0\n«posthog_id: 7\n»'],
    ['a.yaml', '«posthog_id: 7\n»tiles:\n  - { posthog_id: 1 }\nsql: |\n  posthog_id: 2\n'],
    ['a.yaml', '{ slug: a, «posthog_id: 7, »name: A }\n'],
    ['a.YML', '{name: A, slug: a«, posthog_id: 7»}'],
    ['a.json', '{\n\t"slug": "a",\n«\t"posthog_id": 7,\n»\t"tags": ["x","y"]\n}'],
    ['a.json', '{\r\n    "slug": "a"«,» // mine«\r\n    "posthog_id": 7»\r\n}\r\n'],
    ['a.json', '// About\n{\n  "slug": "a",\n«  "posthog_id": 7,\n»}\n'],
    ['a.json', '{«"posthog_id":7,»"name":"A"}'],
    ['a.json', '{"slug": "a", «"posthog_id": 7, »"name": "A"}'],
    ['a.JSON', '{ "posthog_id" : ‹null›«7» /* id */ }'],
  ];
  for (const [file, marked] of cases) {
    it(`writes ${JSON.stringify(marked)}`, async () => {
      const written = await withId(file, marked.replace(/«[^»]*»|[‹›]/g, ''));
      assert.equal(written.toString(), marked.replace(/‹[^›]*›|[«»]/g, ''));
    });
  }

  it('keeps the encoding and the byte-order mark', async () => {
    const forms = [
      (text) => Buffer.from(text),
      (text) => Buffer.from(text, 'utf16le'),
      (text) => Buffer.from(text, 'utf16le').swap16(),
    ];
    for (const bytes of forms) {
      for (const bom of ['', '\ufeff']) {
        assert.deepEqual(
          await withId('a.yaml', bytes(`${bom}name: 注文😀\r\n`)),
          bytes(`${bom}posthog_id: 7\r\nname: 注文😀\r\n`),
        );
      }
    }
  });

  it('keeps the mode, and writes through a link', async () => {
    const root = folder({ 'shared/a.yaml': 'name: A\n', 'a.yaml': { link: 'shared/a.yaml' } });
    chmodSync(join(root, 'shared/a.yaml'), 0o664);
    await setKey(root, 'a.yaml', 'posthog_id', 7);
    assert.ok(lstatSync(join(root, 'a.yaml')).isSymbolicLink());
    assert.equal(statSync(join(root, 'a.yaml')).mode & 0o777, 0o664);
    assert.equal(readFileSync(join(root, 'shared/a.yaml'), 'utf8'), 'posthog_id: 7\nname: A\n');
  });

  it('loses neither of two writes made at once', async () => {
    const root = folder({ 'a.yaml': 'name: A\n' });
    await Promise.all([setKey(root, 'a.yaml', 'one', 1), setKey(root, 'a.yaml', 'two', 2)]);
    assert.deepEqual(read(readFileSync(join(root, 'a.yaml'), 'utf8'), 'yaml'), { one: 1, two: 2, name: 'A' });
  });

  it('refuses, and leaves alone, a file that is read-only, broken, gone or outside', async () => {
    const outside = folder({ 'x.yaml': 'name: X\n' });
    const root = folder({ 'a.yaml': 'name: A\n', 'b.yaml': 'name: [\n', 'x.yaml': { link: join(outside, 'x.yaml') } });
    chmodSync(join(root, 'a.yaml'), 0o444);
    await assert.rejects(setKey(root, 'a.yaml', 'posthog_id', 7), refusal(/a\.yaml: it is read-only/));
    await assert.rejects(setKey(root, 'b.yaml', 'posthog_id', 7), refusal(/b\.yaml:1:8: error: Invalid YAML/));
    await assert.rejects(setKey(root, 'c.yaml', 'posthog_id', 7), refusal(/c\.yaml.*does not exist/));
    await assert.rejects(setKey(root, 'x.yaml', 'posthog_id', 7), refusal(/outside the workspace/));
    const contents = ['a', 'b', 'x'].map((name) => readFileSync(join(root, `${name}.yaml`), 'utf8'));
    assert.deepEqual(contents, ['name: A\n', 'name: [\n', 'name: X\n']);
  });

  it('only ever adds the bytes of the id', async () => {
    const root = folder();
    const property = fc.asyncProperty(anyDocument, async ({ text, format }) => {
      writeFileSync(join(root, `a.${format}`), text);
      await setKey(root, `a.${format}`, 'posthog_id', 7);
      const written = readFileSync(join(root, `a.${format}`), 'utf8');
      assert.deepEqual(read(written, format), { ...read(text, format), posthog_id: 7 });
      const withoutLayout = (source) => source.replace(/"?posthog_id"?: ?7|[\s,]/g, '');
      assert.equal(withoutLayout(written), withoutLayout(text));
      let kept = 0;
      for (const unit of written.split('')) if (unit === text[kept]) kept++;
      assert.equal(kept, text.length);
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });
});

describe('editedText', () => {
  for (const [name, text, change, expected] of editCases) {
    it(name, () => {
      const format = text.startsWith('{') ? 'json' : 'yaml';
      const value = read(text, format);
      change(value);
      assert.equal(editedText(text, format, value), expected);
    });
  }

  it('refuses a value that could not be read back', () => {
    assert.throws(() => editedText('a: 1\n', 'yaml', JSON.parse('{"a": {"__proto__": 1}}')), refusal(/by hand/));
  });

  it('reaches any value from any document, and keeps every comment where nothing is removed', () => {
    const property = fc.property(
      anyDocument,
      fc.array(anyChange, { minLength: 1, maxLength: 3 }),
      ({ text, format }, changes) => {
        const wanted = changed(read(text, format), changes);
        const edited = editedText(text, format, wanted);
        assert.deepEqual(read(edited, format), wanted);
        if (text.includes('\r\n')) assert.doesNotMatch(edited, /(?<!\r)\n/);
        const notes = (source) => source.match(/note\d+\./g)?.sort();
        if (changes.every(({ action }) => action === 'move')) assert.deepEqual(notes(edited), notes(text));
      },
    );
    fc.assert(property, { seed: 2, numRuns: 200 });
  });
});

describe('formatSpec', () => {
  it('writes short things on one line and text as a block', () => {
    const tiles = [{ text: '## Orders\nBy day\n' }, { insight: 'a' }, { insight: 'b', layout: { w: 6, h: 5 } }];
    assert.equal(
      formatSpec(
        { name: '2024', skipped: undefined, tags: ['gtm', 'no'], filters: { date_from: '-90d' }, tiles },
        'yaml',
      ),
      'name: "2024"\ntags: [gtm, "no"]\nfilters: { date_from: -90d }\ntiles:\n  - text: |\n      ## Orders\n      By day\n' +
        '  - insight: a\n  - insight: b\n    layout: { w: 6, h: 5 }\n',
    );
    assert.equal(formatSpec({ name: 'A', tags: ['x'] }, 'json'), '{\n  "name": "A",\n  "tags": ["x"]\n}\n');
  });

  it('round-trips any value', () => {
    const text = fc.string({
      unit: fc.oneof(fc.constantFrom(...' \n\t#:-?,[{\'"\\0.ex_'), fc.string({ unit: 'binary', maxLength: 1 })),
    });
    const texts = fc.tuple(text, text).map(([a, b]) => ({ a, list: [a, b], [b]: { [a]: b } }));
    const property = fc.property(fc.oneof(anyObject, texts), (value) => {
      assert.deepEqual(read(formatSpec(value, 'yaml'), 'yaml'), value);
      assert.deepEqual(JSON.parse(formatSpec(value, 'json')), value);
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
  });
});

describe('readForEdit', () => {
  it('saves, but not over what someone else saved meanwhile', async () => {
    const root = folder({ 'a.json': '\ufeff{}' });
    const file = readForEdit(root, 'a.json');
    assert.deepEqual([file.text, file.format], ['{}', 'json']);
    await file.save('{"a":1}');
    assert.equal(readFileSync(join(root, 'a.json'), 'utf8'), '\ufeff{"a":1}');

    writeFileSync(join(root, 'a.json'), '{"mine":1}');
    await assert.rejects(file.save('{"a":2}'), refusal(/was changed while/));
    assert.equal(readFileSync(join(root, 'a.json'), 'utf8'), '{"mine":1}');
  });
});

describe('createFile', () => {
  it('creates folders, never overwrites, and stays inside', async () => {
    const outside = folder();
    const root = folder({ away: { link: outside }, 'dangling.yaml': { link: join(outside, 'x.yaml') } });
    await createFile(root, 'insights/new/a.yaml', 'name: A\n');
    await assert.rejects(createFile(root, 'insights/new/a.yaml', 'name: B\n'), refusal(/already exists/));
    await assert.rejects(createFile(root, 'dangling.yaml', ''), refusal(/already exists/));
    await assert.rejects(createFile(root, 'away/more/a.yaml', ''), refusal(/outside the workspace/));
    await assert.rejects(createFile(root, '../a.yaml', ''), refusal(/outside the workspace/));
    assert.equal(readFileSync(join(root, 'insights/new/a.yaml'), 'utf8'), 'name: A\n');
    assert.deepEqual([readdirSync(join(root, 'insights/new')), readdirSync(outside)], [['a.yaml'], []]);
  });
});

describe('the private folder', () => {
  it('ignores itself in git', () => {
    const root = folder();
    assert.equal(privateFolder(root, 'backups'), join(root, '.posthog', 'backups'));
    assert.deepEqual(readdirSync(join(root, '.posthog')).sort(), ['.gitignore', 'backups']);
    assert.equal(readFileSync(join(root, '.posthog/.gitignore'), 'utf8'), '*\n');
  });

  it('writes nothing through a link that leads outside', () => {
    const outside = folder();
    assert.throws(() => privateFolder(folder({ '.posthog': { link: outside } })), /outside the workspace/);
    assert.throws(
      () => privateFolder(folder({ '.posthog/backups': { link: outside } }), 'backups'),
      /outside the workspace/,
    );
    privateFolder(folder({ '.posthog/.gitignore': { link: join(outside, 'new') } }));
    assert.deepEqual(readdirSync(outside), []);
  });
});
