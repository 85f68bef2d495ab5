import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as z from 'zod';
import { parseDocument } from './document.js';
import { parseWith } from './parse-with.js';

const brief = ({ line, column, message }) => `${line}:${column} ${message}`;

describe('parseWith', () => {
  const tile = z.union([
    z.strictObject({ insight: z.string(), color: z.enum(['blue', 'green']).optional() }),
    z.strictObject({ text: z.string() }),
  ]);
  const common = {
    name: z.string().min(1).max(8).optional(),
    description: z.string().optional(),
    posthog_id: z.int().positive().nullable().optional(),
    tags: z.array(z.string()).default([]),
  };
  const schema = z.discriminatedUnion('kind', [
    z.strictObject({
      kind: z.literal('board'),
      ...common,
      tiles: z.array(tile).optional(),
      pinned: z.boolean().optional(),
    }),
    z.strictObject({
      kind: z.literal('chart'),
      ...common,
      event: z.string(),
      slug: z.string().regex(/^\w+$/, 'Use letters only.').optional(),
      by: z.union([z.string(), z.array(z.string())]).optional(),
      limits: z.record(z.string(), z.number().optional()).optional(),
    }),
  ]);
  const parse = (text) => parseWith(schema, parseDocument('a.yaml', text).document);

  it('takes text as it was typed, a number out of its quotes, and an empty key as left out', () => {
    assert.deepEqual(
      parse(
        'kind: chart\nname: 1.10\nslug: 007\ntags: [2024, True]\nevent: 2024-01-01\nby: [0x1F]\nposthog_id: "12"\ndescription:\n',
      ).value,
      {
        kind: 'chart',
        name: '1.10',
        slug: '007',
        tags: ['2024', 'True'],
        event: '2024-01-01',
        by: ['0x1F'],
        posthog_id: 12,
      },
    );
    assert.deepEqual(parse('kind: board\nposthog_id:\ntags:\ntiles: [{ insight: 404, color: }, { text: 1e3 }]').value, {
      kind: 'board',
      posthog_id: null,
      tags: [],
      tiles: [{ insight: '404' }, { text: '1e3' }],
    });
  });

  const cases = [
    ['kind: bord', '1:7 "kind" cannot be "bord". Did you mean "board"? It must be board or chart.'],
    ['knid: board', '1:1 The key "kind" is missing. Is "knid" a typo of it? Add it. It must be board or chart.'],
    ['kind: chart', '1:1 The key "event" is missing. Add it. It must be text.'],
    ['kind: chart\nevent:', '2:1 "event" has no value. It must be text.'],
    [
      'kind: chart\nevnt: a\ntgas: []',
      '2:1 Unknown key "evnt". Did you mean "event"?',
      '3:1 Unknown key "tgas". Did you mean "tags"?',
    ],
    ['kind: board\nname\u00a0: a', '2:1 Unknown key "name\\u00a0". Did you mean "name"?'],
    ['kind: chart\nevent: a\nslug: a b', '3:7 Use letters only.'],
    ['kind: chart\nevent: a\nlimits: { a: }', '3:11 "a" has no value. It must be a number.'],
    ['kind: chart\nevent: a\nby: [a, ~]', '3:9 "by[1]" has no value. It must be text.'],
    [
      'kind: chart\nevent: a\nby: {}',
      '3:5 "by" must be text or a list, not an object. Put it in brackets, even if it is the only item: [ … ]',
    ],
    ['kind: board\npinned: yes', '2:9 "pinned" must be true or false, not "yes". Write true or false, without quotes.'],
    [
      'kind: board\nposthog_id: 1.5',
      '2:13 "posthog_id" must be a whole number, not 1.5. Replace it with a whole number.',
    ],
    ['kind: board\nposthog_id: "-1"', '2:13 "posthog_id" must be more than 0, not -1. Use a larger number.'],
    ['kind: board\nname: 123456789', '2:7 "name" must have at most 8 characters, not 9. Shorten it.'],
    ['kind: board\ntiles: [{ insigth: a }]', '2:11 Unknown key "insigth". Did you mean "insight"?'],
    ['kind: board\ntiles: [{ insight: 1, colour: blue }]', '2:23 Unknown key "colour". Did you mean "color"?'],
    ['kind: board\ntiles: [{ insight: a, color: pink }]', '2:30 "color" cannot be "pink". It must be blue or green.'],
    [
      'kind: board\ntiles: [{ insight: a, text: b }]',
      '2:23 "text" cannot be used together with "insight". Remove one of the two.',
    ],
    [
      'kind: board\ntiles: [{}]',
      '2:9 "tiles[0]" needs one of the keys "insight" or "text". Add the one that says what it is.',
    ],
    ['kind: board\ntiles: [a]', '2:9 "tiles[0]" must be an object, not "a". Give it a key, as in { insight: "a" }.'],
    [
      'kind: board\ntiles: [[]]',
      '2:9 "tiles[0]" must be an object, not a list. Give it keys and values: { key: value }',
    ],
    [
      'kind: board\ntiles:\n  - text: ## Orders',
      '3:5 "text" has no value. It must be text. In YAML a # starts a comment: put text that begins with one in quotes.',
    ],
  ];
  for (const [text, ...expected] of cases) {
    it(`explains ${JSON.stringify(text)}`, () => {
      const { value, diagnostics } = parse(text);
      assert.deepEqual(
        [value, diagnostics.map((found) => `${brief(found)} ${found.hint ?? ''}`.trim())],
        [undefined, expected],
      );
    });
  }

  it('warns where a number that loses its spelling could as well be text', () => {
    const filter = z.object({ limit: z.number(), value: z.array(z.union([z.string(), z.number()])) });
    const { value, diagnostics } = parseWith(
      filter,
      parseDocument('a.yaml', 'limit: 05\nvalue: [1.10, 01234, 1.5, 2.0]').document,
    );
    assert.deepEqual(value, { limit: 5, value: [1.1, 1234, 1.5, 2] });
    assert.deepEqual(diagnostics.map(brief), [
      '2:9 1.10 is read as the number 1.1.',
      '2:15 01234 is read as the number 1234.',
    ]);
  });

  it('says so when it lists only the first problems', () => {
    const { diagnostics } = parse(`kind: board\ntiles: [${'a, '.repeat(500)}]`);
    assert.deepEqual(
      [diagnostics.length, diagnostics.at(-1).message],
      [101, 'The file has more problems than the 100 listed.'],
    );
  });
});
