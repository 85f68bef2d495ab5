import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { Ajv } from 'ajv';
import { withAppNoise } from '../../e2e/support/resave.js';
import { checkQuery, checkQueryRequest } from './index.js';

const shared = new URL('../../../../../shared/', import.meta.url);
const skip = !existsSync(shared) && 'the real queries and the published schema are not here';
const load = (file) => JSON.parse(readFileSync(new URL(file, shared), 'utf8'));

const trends = (source = {}) => ({ kind: 'TrendsQuery', series: [{ kind: 'EventsNode', event: 'paid' }], ...source });

function accepts(query, server = 'older') {
  try {
    checkQuery(query, server);
    return true;
  } catch (error) {
    assert.equal(error.reply?.body.code, 'parse_error', error.stack);
    return false;
  }
}

describe('the query schema', () => {
  it('names the place of an unknown key, inside a union too', () => {
    const query = trends({ properties: [{ type: 'person', key: 'plan', operator: 'exact', valeu: 'pro' }] });
    assert.throws(() => checkQuery(query, 'newer'), /properties\.0: Extra inputs are not permitted: valeu/);
  });

  it('spells out defaults and nulls', () => {
    const { interval, properties, dateRange, series } = checkQuery(trends(), 'newer');
    assert.deepEqual([interval, properties, dateRange, series[0].math], ['day', [], null, null]);
  });

  it('takes an id in quotes and a series without a kind, but no fraction of a step', () => {
    assert.ok(accepts(trends({ series: [{ kind: 'ActionsNode', id: '7' }, { event: 'paid' }, { id: 7 }] })));
    assert.ok(!accepts(trends({ series: [{ kind: 'ActionsNode', id: 'checkout' }] })));
    assert.ok(!accepts({ kind: 'FunnelsQuery', series: [], funnelsFilter: { funnelWindowInterval: 1.5 } }));
  });

  it('takes the newer keys on the newer server only', () => {
    for (const query of [
      trends({ dateRange: { daysOfWeek: [1] } }),
      trends({ trendsFilter: { display: 'ActionsDonut' } }),
      { kind: 'FunnelsQuery', series: [], compareFilter: { compare: true } },
    ]) {
      assert.deepEqual([accepts(query, 'older'), accepts(query, 'newer')], [false, true]);
    }
  });

  it('migrates a request before checking it, and a saved query not', () => {
    const query = { kind: 'RetentionQuery', retentionFilter: { showMean: true } };
    assert.ok(!accepts(query));
    assert.equal(checkQueryRequest({ query }, 'newer').query.retentionFilter.meanRetentionCalculation, 'simple');
    assert.throws(() => checkQueryRequest({ query, refresh: true }, 'newer'), /refresh/);
  });
});

describe('the query schema, beside the published one', { skip }, () => {
  if (skip) return;
  const published = load('posthog-api/published-schemas.json');
  const real = load('samples/real-queries.json').queries.filter((sample) => sample.query);
  const onTiles = load('samples/real-dashboards.json').dashboards.flatMap(({ dashboard }) =>
    dashboard.tiles.flatMap((tile) => tile.insight?.query ?? []),
  );

  it('accepts every real query, also as the app saves it and as a dashboard spells it out', () => {
    assert.ok(real.length > 30 && onTiles.length > 0);
    for (const query of [...real.map((sample) => sample.query), ...onTiles]) {
      checkQuery(checkQuery(withAppNoise(query), 'older'), 'older');
      checkQuery(query, 'older');
    }
  });

  // Compiling the responses and the other products' queries would take seconds, and no sample has them.
  const elsewhere =
    /Response\d*$|^(Web|Revenue|Marketing|Experiment|ErrorTracking|Session|Trace|Endpoints|NonInt).*Query$/;
  const definitions = Object.entries(published.definitions).map(([name, schema]) => {
    if (elsewhere.test(name)) return [name, false];
    const response = schema.properties?.response && { response: { type: ['object', 'null'] } };
    return [name, response ? { ...schema, properties: { ...schema.properties, ...response } } : schema];
  });
  const ajv = new Ajv({ strict: false, validateSchema: false, inlineRefs: false, code: { optimize: false } });
  ajv.addSchema({ definitions: Object.fromEntries(definitions) }, 'published');
  const publishedAccepts = (query) => ajv.getSchema(`published#/definitions/${query.kind}`)?.(query) ?? false;

  /** Changes the query in place, one way at a time, and puts it back. */
  function* mutate(node, path, seen) {
    if (typeof node !== 'object' || node === null) return;
    const fresh = (label) => !seen.has(label) && seen.add(label);
    if (!Array.isArray(node) && fresh(`${path}.surplus`)) {
      node.surplus = 1;
      yield `${path}.surplus added`;
      delete node.surplus;
    }
    for (const [key, value] of Object.entries(node)) {
      const here = Array.isArray(node) ? `${path}[${value?.kind ?? value?.type ?? ''}]` : `${path}.${key}`;
      const others = ['nonsense', 3, true, null, []];
      // The server can do without the kind of a series, where the published schema cannot.
      if (!Array.isArray(node) || !value?.kind) others.push({});
      if (!Array.isArray(node) && !(key === 'kind' && path.endsWith(']'))) others.push(undefined);
      for (const other of fresh(here) ? others : []) {
        if (other === undefined) delete node[key];
        else node[key] = other;
        yield `${here} = ${JSON.stringify(other)}`;
        node[key] = value;
      }
      yield* mutate(value, key === 'source' ? value?.kind : here, seen);
    }
  }

  it('agrees on every mutation of the real queries and of their spelled-out forms', (t) => {
    const [seen, disagreements, verdicts] = [new Set(), [], { true: 0, false: 0 }];
    for (const sample of real.filter((each) => each.validAgainstPublishedSchema)) {
      for (const query of [sample.query, checkQuery(withAppNoise(sample.query), 'older')].map((q) =>
        structuredClone(q),
      )) {
        assert.ok(publishedAccepts(query), sample.id);
        for (const mutation of mutate(query, query.kind, seen)) {
          const verdict = publishedAccepts(query);
          verdicts[verdict]++;
          if (accepts(query) !== verdict) disagreements.push(`${mutation}: published says ${verdict}`);
        }
      }
    }
    t.diagnostic(`${verdicts.true} valid and ${verdicts.false} invalid mutations`);
    assert.deepEqual(disagreements, []);
    assert.ok(verdicts.true > 500 && verdicts.false > 500);
  });
});
