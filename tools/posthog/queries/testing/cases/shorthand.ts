import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as z from 'zod';
import {
  insightSchema,
  keepParts,
  normalQuery,
  QUERY_PARTS,
  queryViews,
  toQuery,
  toShorthand,
  withoutParts,
} from '../../index.js';
import { and, chart, event, has, ids, inCohort, or, slugs, trend } from '../project.js';

const schema = insightSchema({ name: z.string().optional() });
const queryOf = (spec) => toQuery(schema.parse(spec), ids);
const meaning = (spec) => normalQuery(queryOf(spec));
const signups = { kind: 'trends', events: [{ event: 'a' }] };

describe('the query that is sent', () => {
  it('spells out the defaults of base trends', () => {
    const events = [{ event: 'a', properties: [{ key: 'plan', value: 'pro' }] }];
    assert.deepEqual(
      queryOf({ kind: 'trends', events, breakdown: '$os', breakdown_limit: 5 }),
      trend({
        series: [event('a', { math: 'total', properties: [has('plan', 'pro')] })],
        interval: 'day',
        dateRange: { date_from: '-30d' },
        breakdownFilter: { breakdown: '$os', breakdown_type: 'event', breakdown_limit: 5 },
      }),
    );
  });

  it('gives a base funnel 60 minutes, and no interval', () => {
    assert.deepEqual(
      queryOf({ kind: 'funnel', steps: [{ event: 'a', name: 'A' }, { event: 'b' }], interval: 'hour' }).source,
      {
        kind: 'FunnelsQuery',
        series: [event('a', { custom_name: 'A' }), event('b')],
        funnelsFilter: { funnelWindowInterval: 60, funnelWindowIntervalUnit: 'minute' },
        dateRange: { date_from: '-30d' },
      },
    );
  });

  it("leaves base retention at PostHog's defaults", () => {
    const bare = { kind: 'RetentionQuery', retentionFilter: {}, dateRange: { date_from: '-30d' } };
    assert.deepEqual(meaning({ kind: 'retention' }), chart(bare));
  });

  it("counts an exclusion's steps from 0", () => {
    const steps = [{ event: 'a' }, { event: 'b' }, { event: 'c' }];
    const { funnelsFilter } = queryOf({
      kind: 'funnel',
      steps,
      window: '2w',
      exclusions: [{ event: 'x' }, { action: 'bought', from_step: 2 }],
    }).source;
    assert.deepEqual(funnelsFilter, {
      funnelWindowInterval: 2,
      funnelWindowIntervalUnit: 'week',
      exclusions: [
        event('x', { funnelFromStep: 0, funnelToStep: 2 }),
        { kind: 'ActionsNode', id: 8, funnelFromStep: 1, funnelToStep: 2 },
      ],
    });
  });

  it('puts the cohort first, and groups in two levels', () => {
    const any = [
      { key: 'x', value: 1 },
      { key: 'y', value: 2 },
    ];
    const { properties } = queryOf({ ...signups, cohort: 'planned', properties: [{ any }] }).source;
    assert.deepEqual(properties, and(and(inCohort(-1)), or(has('x', 1), has('y', 2))));
  });

  it('wraps a raw query, and changes only what PostHog would refuse', () => {
    const retention = { kind: 'RetentionQuery', version: 1, properties: [], retentionFilter: { showMean: true } };
    const sent = (query) => queryOf({ kind: 'query', query });
    assert.deepEqual(sent(retention), chart({ ...retention, retentionFilter: { meanRetentionCalculation: 'simple' } }));
    assert.deepEqual(sent({ kind: 'TrendsQuery', series: [{ id: 'clicked' }] }).source.series, [
      { kind: 'ActionsNode', id: 7 },
    ]);
    assert.equal(sent({ kind: 'HogQLQuery', query: 'SELECT 1' }).kind, 'DataVisualizationNode');
    assert.equal(sent({ kind: 'EventsQuery', select: ['*'] }).kind, 'DataTableNode');
    assert.deepEqual(sent({ kind: 'HogQuery', code: '1' }), { kind: 'HogQuery', code: '1' });
  });

  it('takes the SQL that was read from sql_file', () => {
    assert.equal(toQuery({ kind: 'sql', sql_file: 'a.sql', sql: 'SELECT 1' }, ids).source.query, 'SELECT 1');
  });
});

describe('the schema', () => {
  const filtered = (filter) => ({ ...signups, properties: [filter] });
  const refusals = [
    [{ kind: 'sql' }, '', 'Give one of "sql", "sql_file".'],
    [{ kind: 'sql', sql: 'x', sql_file: 'y' }, 'sql_file', 'Give either "sql" or "sql_file", not both.'],
    [{ kind: 'trends', events: [{}] }, 'events.0', 'Give one of "event", "action", "table".'],
    [
      { kind: 'funnel', steps: [{ event: 'a' }], window: '30m' },
      'window',
      'Expected a number and one of s, min, h, d, w or mo, such as 14d.',
    ],
    [filtered({ key: 'a' }), 'properties.0', 'Give a "value", or use the operator is_set or is_not_set.'],
    [filtered({ key: 'a', value: 1, not: true }), 'properties.0.not', '"not" does not go with "key". Remove it.'],
    [
      filtered({ key: 'paying', type: 'cohort', value: 1 }),
      'properties.0',
      'Write a cohort filter as { cohort: its-slug }.',
    ],
  ];
  for (const [spec, path, message] of refusals) {
    it(`says: ${message}`, () => {
      assert.deepEqual(
        schema.safeParse(spec).error.issues.map((issue) => [issue.path.join('.'), issue.message]),
        [[path, message]],
      );
    });
  }
});

describe('the shortest spec', () => {
  const odd = event('a', { math_multiplier: 2, math: 'total', properties: [inCohort('12')] });

  it('is shorthand without defaults', () => {
    const query = trend({ dateRange: { date_from: '-30d' }, properties: and(and(inCohort(14), has('x', ['y']))) });
    assert.deepEqual(toShorthand(query, slugs), { ...signups, cohort: '2024', properties: [{ key: 'x', value: 'y' }] });
  });

  it('is the raw query, with slugs, when shorthand would lose something', () => {
    assert.deepEqual(toShorthand(trend({ series: [odd] }), slugs), {
      kind: 'query',
      query: trend({
        series: [event('a', { math_multiplier: 2, properties: [inCohort('paying')] })],
        dateRange: { date_from: '-7d' },
      }),
    });
  });

  it('is unchecked if what PostHog holds would be an error', () => {
    assert.equal(toShorthand(trend({ series: [event('a', { math: 'sum' })] }), slugs).unchecked, true);
    assert.equal(toShorthand(trend({ trendsFilter: { showLegends: true } }), slugs).unchecked, true);
    assert.equal(toShorthand(trend({ somethingNew: true }), slugs).unchecked, undefined);
  });

  it('keeps the spelling of all that did not change', () => {
    const a = { event: 'a', math: 'total', properties: [{ key: 'x', value: ['y'], operator: 'exact' }] };
    const like = {
      kind: 'trends',
      events: [a, { event: 'b', math: 'total' }],
      interval: 'day',
      cohort: 'staff',
      formulas: ['A'],
    };
    const { cohort, ...edited } = {
      ...like,
      events: [{ event: 'new' }, a, { event: 'b', math: 'total' }],
      display: 'bar',
    };
    assert.deepEqual(toShorthand(meaning(like), slugs, { name: 'Signups', ...like }), like);
    assert.deepEqual(toShorthand(meaning(edited), slugs, like), edited);
    const changed = { ...like, events: [{ ...a, math: 'dau' }, like.events[1]] };
    assert.deepEqual(toShorthand(meaning(changed), slugs, like), changed);
  });

  it('keeps a raw query raw and bare, and SQL in its file', () => {
    const raw = (interval) => ({
      kind: 'query',
      query: { kind: 'TrendsQuery', series: [event('a', { math: 'total' })], interval },
    });
    assert.deepEqual(toShorthand(meaning(raw('week')), slugs, raw('hour')), raw('week'));
    const like = { kind: 'sql', sql_file: 'a.sql', display: 'table' };
    assert.deepEqual(toShorthand({ kind: 'HogQLQuery', query: 'SELECT 2' }, slugs, like), { ...like, sql: 'SELECT 2' });
  });
});

describe('what a plan compares', () => {
  it('has the defaults on both sides', () => {
    const summed = { ...signups, events: [{ event: 'a', math: 'dau' }], cohort: 'planned' };
    const [before, after] = queryViews(meaning(signups), meaning(summed), 'trends', slugs);
    assert.deepEqual([before.events[0].math, after.events[0].math, before.date_from], ['total', 'dau', '-30d']);
    assert.deepEqual([before.cohort, after.cohort, before.query], [undefined, 'planned', undefined]);
  });

  it('has under query only what shorthand cannot say', () => {
    const stored = normalQuery(trend({ trendsFilter: { display: 'ActionsBar', minDecimalPlaces: 1 } }));
    const [before, after] = queryViews(stored, meaning(signups), 'trends', slugs);
    assert.equal(before.display, 'bar');
    assert.deepEqual(
      [before.query, after.query],
      [{ source: { trendsFilter: { minDecimalPlaces: 1 } } }, { source: { trendsFilter: {} } }],
    );
  });

  it('is short for a create and between kinds, and raw for a raw spec', () => {
    assert.deepEqual(queryViews(null, meaning(signups), 'trends', slugs), [{}, signups]);
    assert.deepEqual(queryViews(meaning(signups), meaning({ kind: 'paths' }), 'paths', slugs), [
      signups,
      { kind: 'paths' },
    ]);
    assert.deepEqual(queryViews(null, meaning(signups), 'query', slugs)[1], { kind: 'query', query: meaning(signups) });
  });

  it("differs when a cohort's name in SQL gives way to its id", () => {
    const sql = (cohort) => normalQuery({ kind: 'HogQLQuery', query: `SELECT 1 WHERE id IN COHORT ${cohort}` });
    assert.notDeepEqual(...queryViews(sql("'staff'"), sql(13), 'sql', slugs));
  });
});

describe('parts left to the UI', () => {
  it('keep their order, which markers depend on', () => {
    const order =
      `date_from date_to interval display breakdown properties events steps filter_test_accounts compare formula
      formulas window_minutes window order exclusions view period legend show_values goals breakdown_limit sql`.split(
        /\s+/,
      );
    assert.deepEqual(QUERY_PARTS.slice(0, order.length), order);
  });

  it('make no difference, while the rest still does', () => {
    const [one, other] = [meaning(signups), meaning({ ...signups, date_from: '-1y', display: 'pie' })];
    assert.deepEqual(withoutParts(one, ['date_from', 'display']), withoutParts(other, ['date_from', 'display']));
    assert.notDeepEqual(withoutParts(one, ['date_from']), withoutParts(other, ['date_from']));
  });

  it('are sent as stored, even when absent there', () => {
    const spec = { ...signups, breakdown: 'x', interval: 'week' };
    const sent = keepParts(queryOf(spec), queryOf({ ...signups, display: 'pie' }), ['display', 'breakdown']);
    assert.deepEqual(sent, queryOf({ ...signups, interval: 'week', display: 'pie' }));
  });

  it('include the axes of a SQL chart with its display', () => {
    const drawn = { kind: 'sql', display: 'bar', x: 'day', y: ['n'] };
    const sent = keepParts(queryOf({ kind: 'sql', sql: 'SELECT 2' }), queryOf({ ...drawn, sql: 'SELECT 1' }), [
      'display',
    ]);
    assert.deepEqual(sent, queryOf({ ...drawn, sql: 'SELECT 2' }));
  });
});
