import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  eventsIn,
  fromFilters,
  fromProperties,
  normalFilters,
  normalProperties,
  toProperties,
  withIds,
  withSlugs,
} from '../../index.js';
import { event, has, ids, inCohort, slugs, trend } from '../project.js';

describe('slugs and ids', () => {
  const everywhere = (cohort, action, inSql) => [
    { properties: { type: 'AND', values: [{ type: 'OR', values: [inCohort(cohort)] }] } },
    { breakdown_filter: { breakdown_type: 'cohort', breakdown: [cohort, 'all', 0] } },
    { breakdown_type: 'cohort', breakdown: cohort },
    { breakdowns: [{ type: 'cohort', property: cohort }] },
    { kind: 'PersonsNode', cohort },
    { kind: 'GroupNode', nodes: [{ kind: 'ActionsNode', id: action }] },
    { targetEntity: { type: 'actions', id: action } },
    { conversionGoal: { actionId: action } },
    { type: 'behavioral', event_type: 'actions', key: action, seq_event_type: 'actions', seq_event: action },
    { actions: [{ id: action }] },
    { kind: 'HogQLQuery', query: inSql },
    { kind: 'EventsQuery', where: [inSql] },
    { type: 'hogql', key: inSql },
    { breakdown_type: 'hogql', breakdown: inSql },
    { math_hogql: inSql },
  ];
  const named = everywhere('paying', 'clicked', "id not in  Cohort 'planned' OR matchesAction( 'bought' )");
  const numbered = everywhere(12, 7, 'id not in  Cohort -1 OR matchesAction( 8 )');

  it('are translated in every place, both ways', () => {
    assert.deepEqual(withIds(named, ids), numbered);
    assert.deepEqual(withSlugs(numbered, slugs), named);
  });

  it('each go through ids.of once, raw ids too', () => {
    const seen = [];
    const recording = { has: ids.has, of: (kind, target) => seen.push(`${kind} ${JSON.stringify(target)}`) };
    withIds(
      [inCohort(5), inCohort('6'), inCohort('2024'), inCohort('typo'), { math_hogql: 'matchesAction(9)' }],
      recording,
    );
    assert.deepEqual(seen, ['cohort 5', 'cohort 6', 'cohort "2024"', 'cohort "typo"', 'action 9']);
  });

  it('are not looked for in text or in user data', () => {
    const untouched = [
      { targetEntity: { type: 'events', id: '7' } },
      has('id', 'IN COHORT 12'),
      {
        kind: 'HogQLQuery',
        values: { a: inCohort(12), b: inCohort('paying') },
        query: "SELECT id IN COHORT 'Power users'",
      },
      ...[
        "'it''s IN COHORT 12'",
        "'\\' IN COHORT 12'",
        '"IN COHORT 12"',
        '`IN COHORT 12`',
        "-- IN COHORT 'paying'",
        '/* IN COHORT 12 */',
        'IN COHORT 12x',
        'cohort 12',
      ].map((math_hogql) => ({ math_hogql })),
    ];
    assert.deepEqual(withIds(untouched, ids), untouched);
    assert.deepEqual(withSlugs(untouched, slugs), untouched);
  });

  it('are found after a comment with a quote in it, and with no space around', () => {
    assert.deepEqual(withIds({ math_hogql: "-- it's\nid IN COHORT'staff'AND 1" }, ids), {
      math_hogql: "-- it's\nid IN COHORT 13 AND 1",
    });
  });

  it('read a text as an id, and never turn a cohort into everyone', () => {
    assert.deepEqual(withSlugs([inCohort('12'), inCohort(99)], slugs), [inCohort('paying'), inCohort(99)]);
    const breakdown = { breakdown_type: 'cohort', breakdown: [5] };
    assert.deepEqual(withSlugs(breakdown, { of: () => 'all' }), breakdown);
  });
});

describe('filters outside insights', () => {
  it('can take another type for granted', () => {
    const list = [
      { key: 'plan', value: 'pro' },
      { cohort: 'staff', not: true },
    ];
    const sent = toProperties(list, ids, 'person');
    assert.deepEqual(sent, [
      { ...has('plan', 'pro'), type: 'person' },
      { ...inCohort(13), operator: 'not_in' },
    ]);
    assert.deepEqual(fromProperties(normalProperties(sent), slugs, 'person'), list);
  });

  it("keep in PostHog's keys what a dashboard's shorthand cannot say", () => {
    const breakdown_filter = { breakdown: 'p', breakdown_type: 'event', breakdown_path_cleaning: true };
    const stored = { date_from: '-1y', properties: [inCohort(12)], breakdown_filter, somethingNew: 1 };
    assert.deepEqual(fromFilters(normalFilters(stored), slugs), {
      date_from: '-1y',
      cohort: 'paying',
      breakdown_filter,
      raw: { somethingNew: 1 },
    });
    assert.deepEqual([null, { properties: [], date_to: null }].map(normalFilters), [{}, {}]);
  });
});

describe('events', () => {
  const inSql = (query) => eventsIn({ kind: 'HogQLQuery', query }).map((use) => use.event);

  it('come with the event properties read from them', () => {
    const series = [
      event('a', { math: 'sum', math_property: 'amount', properties: [has('own', 1)] }),
      event('b'),
      event(null),
    ];
    const properties = [has('both', 1), { ...has('plan', 1), type: 'person' }];
    assert.deepEqual(eventsIn(trend({ series, properties, breakdownFilter: { breakdown: '$os' } })), [
      { event: 'a', properties: ['$os', 'amount', 'both', 'own'] },
      { event: 'b', properties: ['$os', 'both'] },
    ]);
  });

  it('are found in cohorts, retention and metrics', () => {
    const sequence = {
      type: 'behavioral',
      event_type: 'events',
      key: 'a',
      seq_event_type: 'events',
      seq_event: 'b',
      event_filters: [has('x', 1)],
    };
    const found = eventsIn([
      sequence,
      { targetEntity: { type: 'events', id: 'c' } },
      { kind: 'ExperimentMetric', numerator: event('d') },
    ]);
    assert.deepEqual(
      found.map((use) => [use.event, ...use.properties]),
      [['a', 'x'], ['b'], ['c'], ['d']],
    );
  });

  it('are found in SQL where that is certain', () => {
    assert.deepEqual(inSql("SELECT 1 FROM events e WHERE event = 'it''s' OR e.event IN ('b', 'c') OR event == 'd'"), [
      "it's",
      'b',
      'c',
      'd',
    ]);
    const unsure = [
      "properties.event = 'a'",
      "NOT (event = 'a')",
      "NOT event IN ('a')",
      "event = 'a' || b",
      "event != 'a'",
      "event NOT IN ('a')",
      "event IN ('a', b)",
      "1 -- event = 'a'",
    ];
    for (const condition of unsure) assert.deepEqual(inSql(`SELECT 1 FROM events WHERE ${condition}`), [], condition);
    assert.deepEqual(inSql("SELECT 1 FROM stripe_log WHERE event = 'a'"), []);
    assert.deepEqual(inSql("SELECT lower(x) AS event FROM events WHERE event = 'a'"), []);
  });
});
