import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as z from 'zod';
import { cohortShape, cohortViews, fromCohort, normalCohort, toCohortBody } from '../../index.js';
import { and, ids, or, slugs } from '../project.js';

const schema = z.strictObject(cohortShape);
const people = (spec) => normalCohort(toCohortBody(schema.parse(spec), ids));
const paying = {
  conditions: [
    { person: 'plan', value: ['pro', 'team'] },
    { performed: 'paid', within: '30d', at_least: 2 },
    { cohort: 'staff', not: true },
  ],
};
const plan = { type: 'person', key: 'plan', operator: 'exact', value: ['pro', 'team'], negation: false };
const paid = {
  type: 'behavioral',
  key: 'paid',
  event_type: 'events',
  value: 'performed_event_multiple',
  operator: 'gte',
  operator_value: 2,
  time_value: 30,
  time_interval: 'day',
  negation: false,
};
const notStaff = { type: 'cohort', key: 'id', value: 13, negation: true };

describe('a cohort in PostHog', () => {
  it('sends conditions in two levels of groups, never beside a group', () => {
    assert.deepEqual(toCohortBody(paying, ids), {
      is_static: false,
      filters: { properties: or(and(plan, paid, notStaff)) },
    });
    const [first, second, third] = paying.conditions;
    assert.deepEqual(
      toCohortBody({ conditions: [third, { any: [first, second] }] }, ids).filters.properties,
      and(and(notStaff), or(plan, paid)),
    );
  });

  it('makes a static cohort of a query, and ignores its empty filters', () => {
    const spec = { query: "SELECT id FROM persons WHERE id IN COHORT 'staff'" };
    const body = {
      is_static: true,
      query: { kind: 'HogQLQuery', query: 'SELECT id FROM persons WHERE id IN COHORT 13' },
    };
    assert.deepEqual(toCohortBody(spec, ids), body);
    assert.deepEqual(fromCohort(normalCohort({ ...body, filters: { properties: or() } }), slugs), spec);
  });

  it('sees no change in what the server and the app add', () => {
    const stored = and(
      or({ ...plan, bytecode: ['_H'], conditionHash: 'abc' }),
      and(
        {
          ...paid,
          time_value: '30',
          explicit_datetime: '-30d',
          event_filters: [],
          seq_event: null,
          bytecode_error: 'x',
        },
        { ...notStaff, value: '13' },
      ),
    );
    assert.deepEqual(normalCohort({ is_static: false, query: null, filters: { properties: stored } }), people(paying));
  });

  it('sees the window that the app changed beside the old one', () => {
    const edited = normalCohort({ filters: { properties: or(and({ ...paid, explicit_datetime: '-7d' })) } });
    assert.deepEqual(fromCohort(edited, slugs), { conditions: [{ performed: 'paid', within: '7d', at_least: 2 }] });
  });

  it('imports what conditions cannot say as raw filters, and an uploaded cohort not at all', () => {
    const stopped = (key) => ({ type: 'behavioral', key, event_type: 'actions', value: 'stopped_performing_event' });
    const normal = normalCohort({ filters: { properties: and(stopped('7')) } });
    assert.deepEqual(fromCohort(normal, slugs), { filters: { properties: or(and(stopped('clicked'))) } });
    assert.equal(fromCohort(normalCohort({ is_static: true, filters: { properties: {} } }), slugs), undefined);
    assert.equal(fromCohort(normalCohort({ filters: { properties: and(notStaff) } }), slugs).unchecked, true);
  });

  it('keeps the spelling of a spec that is pulled', () => {
    const spec = (within) => ({
      match: 'all',
      conditions: [
        { person: 'a', operator: 'exact', value: ['b'] },
        { performed: 'c', within },
      ],
    });
    assert.deepEqual(fromCohort(people(spec('7d')), slugs, { name: 'Paying', ...spec('30d') }), spec('7d'));
  });

  it("shows a change in the spec's terms", () => {
    const [before, after] = cohortViews(people(paying), people({ ...paying, match: 'any' }), paying, slugs);
    assert.deepEqual([before.match, after.match, after.conditions[0].operator], ['all', 'any', 'exact']);
    assert.deepEqual(cohortViews(null, people(paying), paying, slugs), [{}, paying]);
    assert.deepEqual(Object.keys(cohortViews(null, people(paying), { filters: {} }, slugs)[1]), ['filters']);
  });

  it('refuses a condition that is incomplete or mixed', () => {
    const refusal = (condition) =>
      schema.safeParse({ conditions: [condition] }).error.issues.map((issue) => issue.message);
    assert.deepEqual(refusal({ performed: 'a' }), ['Give one of "within", "since".']);
    assert.deepEqual(refusal({ performed: 'a', within: '1d', at_least: 1, at_most: 2 }), [
      'Give either "at_least" or "at_most", not both.',
    ]);
    assert.deepEqual(refusal({ cohort: 'a', within: '1d' }), ['"within" does not go with "cohort". Remove it.']);
    assert.match(
      refusal({ performed: 'a', within: '1d', properties: [{ cohort: 'b' }] })[0],
      /^Only event, element and sql filters/,
    );
  });
});
