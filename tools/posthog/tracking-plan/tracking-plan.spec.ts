import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import fc from 'fast-check';
import { createApi } from '../api/index.js';
import { createRequest } from '../engine/apply/requests.js';
import { compare } from '../engine/compare.js';
import { Directory } from '../engine/directory.js';
import { alert } from '../kinds/alert.js';
import { annotation } from '../kinds/annotation.js';
import { event } from '../kinds/event.js';
import { startSandbox } from '../sandbox/index.js';
import { changesBetween, stepOf } from './changes.js';

describe('the version step', () => {
  const planned = (more: object = {}) => ({ name: 'paid', slug: 'paid', file: 'events/paid.yaml', ...more });
  const having = (property: object) => planned({ properties: { toString: { type: 'string', ...property } } });
  const cases = [
    ['none', [], [planned({ tags: ['a', 'B'] })], [planned({ slug: 'moved', posthog_id: 'x', tags: ['b', 'a'] })]],
    ['none', [], [having({ values: ['a', 'b'] })], [having({ values: ['b', 'a'], required: false })]],
    ['major', ['event_removed'], [planned()], []],
    ['major', ['event_renamed'], [planned()], [planned({ name: 'b' })]],
    ['major', ['event_renamed'], [planned({ posthog_id: 'x' })], [planned({ name: 'b', slug: 'b', posthog_id: 'x' })]],
    ['major', ['event_removed', 'event_added'], [planned()], [planned({ name: 'b', slug: 'b' })]],
    ['major', ['required_property_added'], [planned()], [having({ required: true })]],
    ['major', ['property_made_required'], [having({})], [having({ required: true })]],
    ['major', ['property_removed'], [having({})], [planned()]],
    ['major', ['type_changed'], [having({ values: ['1'] })], [having({ type: 'number', values: [1] })]],
    ['major', ['values_narrowed'], [having({})], [having({ values: ['a'] })]],
    ['major', ['values_narrowed', 'values_widened'], [having({ values: ['a'] })], [having({ values: ['b'] })]],
    ['minor', ['values_widened'], [having({ values: ['a'] })], [having({})]],
    ['minor', ['event_added'], [], [having({ required: true })]],
    ['minor', ['event_added'], [planned()], [planned({ name: 'b' }), planned({ slug: 'moved' })]],
    ['minor', ['property_added'], [planned()], [having({})]],
    ['minor', ['property_made_optional'], [having({ required: true })], [having({})]],
    ['minor', ['event_deprecated'], [planned()], [planned({ deprecated: { reason: 'a' } })]],
    ['minor', ['deprecation_withdrawn'], [planned({ deprecated: { reason: 'a' } })], [planned()]],
    ['patch', ['reworded'], [having({})], [having({ description: 'a' })]],
    ['patch', ['reworded', 'reworded'], [planned()], [planned({ description: 'a', owner: 'b' })]],
  ];
  for (const [step, types, then, now] of cases) {
    it(`is ${step} for ${types.join(' and ') || 'another spelling'}`, () => {
      const changes = changesBetween(then, now);
      assert.deepEqual([stepOf(changes), changes.map(({ type }) => type)], [step, types]);
    });
  }
});

describe('specs that went to PostHog and back', () => {
  const owner = { name: 'acme', directory: new Directory() };
  let sandbox, api;
  before(async () => {
    sandbox = await startSandbox();
    api = createApi({ host: sandbox.url, projectId: sandbox.projectId, key: sandbox.key }, { env: {} });
    const series = ['a', 'b'].map((name) => ({ kind: 'EventsNode', event: name }));
    const query = { kind: 'InsightVizNode', source: { kind: 'TrendsQuery', series } };
    owner.directory.set('insight', 'i', (await api.insights.create({ name: 'I', query })).id);
    owner.directory.set('dashboard', 'd', (await api.dashboards.create({ name: 'D' })).id);
  });
  after(() => Promise.all([api.close(), sandbox.close()]));

  const some = (required: object, optional: object) =>
    fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });
  const { boolean, constantFrom: oneOf } = fc;
  const text = fc.string({ unit: oneOf(...'aB $"[]\\é😀'), minLength: 1 });
  const property = some(
    { type: oneOf('string', 'number', 'boolean', 'datetime', 'object', 'array') },
    { required: boolean(), description: text },
  );
  const arbitraries = new Map([
    [
      event,
      some(
        { name: fc.tuple(text, fc.noBias(fc.uuid())).map((parts) => parts.join('')) },
        {
          description: text,
          tags: fc.array(text, { maxLength: 2 }),
          owner: oneOf('You@example.com', 'a team'),
          properties: fc.dictionary(oneOf('name', 'type', 'constructor', '$x y'), property, { noNullPrototype: true }),
        },
      ),
    ],
    [
      alert,
      some(
        {
          name: text,
          insight: oneOf('i'),
          threshold: some({}, { lower: oneOf(0, -1.5), upper: oneOf(0, 3), type: oneOf('absolute', 'percentage') }),
        },
        {
          series_index: oneOf(0, 1),
          condition: oneOf('absolute_value', 'relative_increase', 'relative_decrease'),
          check_ongoing_interval: boolean(),
          interval: oneOf('hourly', 'daily', 'weekly', 'monthly'),
          skip_weekend: boolean(),
          enabled: boolean(),
          subscribers: oneOf([], ['You@example.com'], [1]),
        },
      ),
    ],
    [
      annotation,
      fc
        .tuple(
          some(
            { content: text, date: oneOf('2026-03-02', '2026-03-02T01:00:00+01:00', '2026-03-02T10:20:30.456Z') },
            {},
          ),
          oneOf({}, { scope: 'project' }, { scope: 'organization' }, { insight: 'i' }, { dashboard: 'd' }),
        )
        .map(([spec, place]) => ({ ...spec, ...place })),
    ],
  ]);

  for (const [kind, arbitrary] of arbitraries) {
    it(`mean the same as ${kind.folder}`, async () => {
      const valid = arbitrary.filter((spec) => kind.schema.safeParse(spec).success && kind.check(spec).length === 0);
      const roundTrip = fc.asyncProperty(valid, async (spec) => {
        const entry = { kind, slug: 's', spec };
        const resource = kind.resource(api);
        const object = await resource.get((await resource.create(createRequest(entry, owner, []))).id);
        const { differing, observed, desired, markerIsCurrent } = compare(entry, object, owner);
        assert.deepEqual([differing, markerIsCurrent], [[], true]);

        const context = { slugs: owner.directory.slugs, object };
        const imported = kind.schema.parse(kind.toSpec(observed, context));
        assert.deepEqual(compare({ ...entry, spec: imported }, object, owner).differing, []);
        assert.deepEqual(kind.toSpec(observed, { ...context, current: { fields: spec, state: desired } }), spec);
      });
      await fc.assert(roundTrip, { seed: 6, numRuns: 25, endOnFailure: true });
    });
  }
});
