import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { cohort } from '../kinds/cohort.js';
import { dashboard } from '../kinds/dashboard.js';
import { kinds } from '../kinds/index.js';
import { insight } from '../kinds/insight.js';
import { trimmed } from '../support/words.js';
import { markerFor } from './compare.js';
import { Directory } from './directory.js';
import { parseFingerprint } from './fingerprint.js';
import { formatMarker, readMarker, withMarker } from './marker.js';

const settings = { seed: 1, numRuns: Number(process.env.POSTHOG_TOOLS_RUNS ?? 500) };

const marker = fc.record(
  {
    workspace: fc.constantFrom('acme', 'acme_web.2', 'магазин', '商店'),
    slug: fc.stringMatching(/^[a-z0-9-]{1,20}$/),
    fingerprint: fc.stringMatching(/^1(-|[a-z0-9]{4}){1,6}(\.[a-z0-9]{1,5})?$/),
    pending: fc.stringMatching(/^([a-z0-9]{4}){0,3}$/),
  },
  { requiredKeys: ['workspace', 'slug', 'fingerprint'], noNullPrototype: true },
);
const pieces = ['[managed: ', '[', ']', '\\', '/', ' ', '\n', 'a/b', ' 1abcd', ' pending', ':', '[managed: x/y 1abcd]'];
const text = fc
  .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: 'binary', maxLength: 3 })), { maxLength: 12 })
  .map((parts) => trimmed(parts.join('')));

describe('a marker', () => {
  it('is read back, with the text, whatever the text holds', () => {
    fc.assert(
      fc.property(text, marker, (written, own) => {
        assert.deepEqual(readMarker(withMarker(written, own, Infinity)), { text: written, marker: own });
      }),
      settings,
    );
  });

  it('still counts with text typed after it, and with the backslashes of a Markdown editor', () => {
    fc.assert(
      fc.property(marker, text, (own, typed) => {
        assert.deepEqual(readMarker(`${formatMarker(own)}${typed}`), { text: typed, marker: own });
        assert.deepEqual(readMarker(formatMarker(own).replace(/[[\]_]/g, '\\$&')), { text: '', marker: own });
      }),
      settings,
    );
  });

  it('is either found whole or leaves the text as it is, and any fingerprint can be asked about', () => {
    fc.assert(
      fc.property(text, (description) => {
        const { text: rest, marker: found } = readMarker(description);
        if (!found) return assert.equal(rest, description);
        assert.ok(description.replaceAll('\\', '').includes(formatMarker(found).slice(0, -1)));
        assert.ok((parseFingerprint(['a', 'b'], found.fingerprint)?.hashes.size ?? 0) <= 2);
      }),
      settings,
    );
  });

  it('fits a limit that counts code points, or is left out', () => {
    const own = { workspace: 'a', slug: 'b', fingerprint: '1abcd' };
    assert.equal(withMarker('🦔'.repeat(8), own, 30), `${'🦔'.repeat(8)}\n\n[managed: a/b 1abcd]`);
    assert.equal(withMarker('🦔'.repeat(9), own, 30), undefined);
  });

  it('is not found in a megabyte of near misses', () => {
    for (const miss of ['[managed: ', '[managed: a/', `[managed: a/b ${'1'.repeat(1999)} pending:`]) {
      assert.equal(readMarker(miss.repeat(2 ** 20 / miss.length)).marker, undefined);
    }
  });
});

// Projects hold these. If one changes, every object that an earlier release applied turns into drift when its spec is
// next edited, so a new normal form needs a new fingerprint version, with the old one still read.
describe('fingerprints are a stored format', () => {
  const directory = new Directory();
  directory.set('cohort', 'paying', 7);
  directory.set('insight', 'orders', 701);
  directory.set('flag', 'new-nav', 12);
  const named = (name: string) => kinds.find((kind) => kind.name === name);
  const common = { name: 'Paid orders', description: 'Ours' };
  const cases = [
    [
      cohort,
      {
        conditions: [
          { person: 'plan', value: ['pro', 'team'] },
          { performed: 'order_paid', within: '30d' },
        ],
      },
      '1ng3gs7b5fuw7',
    ],
    [
      insight,
      {
        kind: 'trends',
        tags: ['revenue'],
        cohort: 'paying',
        breakdown: 'plan',
        events: [{ event: 'order_paid', math: 'dau' }],
      },
      '1ng3gs7b5zpzsxwnc',
    ],
    [
      insight,
      { kind: 'funnel', ignore: ['tags', 'date_from'], steps: [{ event: 'viewed' }, { event: 'order_paid' }] },
      '1ng3gs7b5-xd3i.1',
    ],
    [
      dashboard,
      {
        tags: ['gtm'],
        pinned: true,
        filters: { date_from: '-90d' },
        tiles: [{ text: '## Orders' }, { insight: 'orders', color: 'blue', layout: { x: 0, y: 7, w: 12 } }],
      },
      '1ng3gs7b5a3soospu8jbtn5dr.03',
    ],
    [named('action'), { tags: ['a'], steps: [{ event: 'order_paid' }] }, '1ng3gs7b5dtzvyofh'],
    [
      named('flag'),
      {
        slug: 'it',
        active: true,
        conditions: [{ properties: [{ cohort: 'paying' }], rollout: 25 }],
        payload: { a: 1 },
      },
      '17q89etfz9x63ospubvv09x63dnzb0koj',
    ],
    [
      named('experiment'),
      { flag: 'new-nav', metrics: [{ type: 'mean', event: 'order_paid', math: 'sum', math_property: 'amount' }] },
      '1zeqlng3gs7b5p7reibdy9x63',
    ],
    [
      named('event'),
      { tags: ['a'], properties: { plan: { type: 'string', required: true } } },
      '1ng3gs7b5dtzvu4tjy0zq',
    ],
    [
      named('alert'),
      { description: undefined, insight: 'orders', threshold: { upper: 5 }, interval: 'hourly' },
      '1ng3gxtff8n2gu5ye2dwdqvm5plh8qvm5ospu9x63u4tj',
    ],
    [
      named('annotation'),
      { name: undefined, description: undefined, content: 'New prices', date: '2026-04-01T09:00:00+02:00' },
      '18gue25bvs23ou4tju4tj',
    ],
  ] as const;

  it('are pinned here for every kind', () => {
    assert.deepEqual(
      kinds.filter((kind) => !cases.some(([pinned]) => pinned === kind)),
      [],
    );
  });

  for (const [kind, fields, fingerprint] of cases) {
    it(`${kind.name} ${fingerprint}`, () => {
      const spec = kind.schema.parse(JSON.parse(JSON.stringify({ ...common, ...fields })));
      const made = markerFor(
        { kind, spec, slug: 'it' },
        { name: 'acme', directory },
        kind.desired(spec, directory.ids),
      );
      assert.equal(formatMarker(made), `[managed: acme/it ${fingerprint}]`);
    });
  }
});
