import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { formatPath } from '../../../support/json.js';
import { checkCohort, checkInsight, checkSql } from '../../index.js';
import { and, event, has, or, trend } from '../project.js';

const lines = (problems) =>
  problems.map(({ severity, path, message }) => `${severity} ${formatPath(path)}: ${message}`);
const trends = (rest) => ({ kind: 'trends', events: [{ event: 'a' }], ...rest });
const raw = (query) => ({ kind: 'query', query });
const steps = [{ event: 'a' }, { event: 'b' }];

function reports(check, cases) {
  for (const [spec, ...expected] of cases) {
    it(expected[0] ?? `nothing in ${JSON.stringify(spec)}`, async () =>
      assert.deepEqual(lines(await check(spec)), expected),
    );
  }
}

describe('an insight', () => {
  reports(checkInsight, [
    [
      { kind: 'funnel', steps: [{ event: 'a' }] },
      'warning steps: PostHog saves a funnel of one step, but cannot run it.',
    ],
    [
      { kind: 'funnel', steps, exclusions: [{ event: 'x', to_step: 3 }] },
      'error exclusions[0]: The exclusion does not lie between two steps.',
    ],
    [
      trends({ events: [{ event: 'a', math: 'p90' }] }),
      'error events[0].math: Without "math_property", PostHog counts events in place of the math "p90".',
    ],
    [
      trends({ events: [{ event: 'a', math_property: 'x' }] }),
      'warning events[0].math_property: This math does not use "math_property".',
    ],
    [
      trends({ formulas: ['a * 1e3', { formula: 'A / B' }] }),
      'error formulas[1]: The formula names "B", but the insight has 1 series.',
    ],
    [trends({ date_from: 'last week' }), 'warning date_from: PostHog may silently misread the date "last week".'],
    [trends({ date_to: '2026-02-30' }), 'warning date_to: PostHog may silently misread the date "2026-02-30".'],
    [trends({ date_from: '-30m', interval: 'minute' }), 'warning date_from: "-30m" means months.'],
    [trends({ date_from: '-1mStart', date_to: '2026-03-01T10:00:00+01:00', compare: '-1y' })],
    [trends({ properties: [{ any: [{ sql: '1 +' }] }] }), 'error properties[0].any[0].sql: The SQL ends too early.'],
    [
      { kind: 'sql', sql: 'SELECT 1', date_from: '-7d' },
      'warning sql: Dates and filters have no effect on SQL that lacks the {filters} placeholder.',
    ],
    [
      {
        kind: 'sql',
        sql: 'SELECT {sql}, {variables.a} FROM events WHERE {filters};',
        values: { sql: ')', date_from: 'x' },
      },
    ],
    [raw({ kind: 'HogQLQuery', query: 'SELEC 1' }), 'error query.query: The SQL has a syntax error at "SELEC".'],
    [raw(trend({ date_range: {} })), 'error query.source.date_range: Unknown key "date_range".'],
    [raw({ kind: 'TrendsQuery', serie: [] }), 'error query.serie: Unknown key "serie".'],
    [raw({ kind: 'TrendsQuery' }), 'error query: The key "series" is missing.'],
    [raw({ series: [] }), 'error query: The key "kind" is missing.'],
    [raw({ kind: 'TrendQuery', series: [] }), 'error query.kind: Unknown kind "TrendQuery".'],
    [
      raw(trend({ properties: and(or({ ...has('x', 1), operator: 'exakt' })) })),
      'error query.source.properties.values[0].values[0].operator: Unknown operator "exakt".',
    ],
    [
      raw(trend({ trendsFilter: { display: 'bar' } })),
      'error query.source.trendsFilter.display: Unknown display "bar".',
    ],
    [
      raw(trend({ trendsFilter: { showAnnotations: true } })),
      'warning query.source.trendsFilter.showAnnotations: Unknown key "showAnnotations".',
    ],
    [raw({ kind: 'ForecastQuery', anything: 1 }), 'warning query.kind: Unknown kind "ForecastQuery".'],
    [
      raw({ kind: 'TrendsQuery', series: [event('a', { math: 'hogql' })] }),
      'warning query.series[0].math: Without "math_hogql", PostHog counts events in place of the math "hogql".',
    ],
    [raw({ kind: 'RetentionQuery', retentionFilter: { showMean: true } })],
    [{ ...raw({ kind: 'TrendQuery' }), unchecked: true }],
  ]);

  it('suggests the key that was meant, and the way around', async () => {
    const [{ hint, atKey }] = await checkInsight(raw(trend({ intervall: 'day' })));
    assert.deepEqual(
      [hint, atKey],
      ['Did you mean "interval"? If PostHog does accept it, add "unchecked: true" to the spec.', true],
    );
  });
});

describe('SQL', () => {
  it('has its error located in UTF-16 units', async () => {
    const sql = "SELECT 'é💚',\n'💚' FROM events LIMIT 1 ) and more";
    const [{ path, offset }] = await checkInsight({ kind: 'sql', sql });
    assert.deepEqual([path, offset], [['sql'], sql.indexOf(')')]);
    assert.equal((await checkSql(sql.replace('FROM', '!'))).offset, sql.indexOf('FROM'));
    assert.deepEqual(await checkSql("SELECT 'a"), { message: 'The SQL has a quote that is never closed.', offset: 7 });
  });
});

describe('a cohort', () => {
  const [plan, notStaff] = [
    { person: 'plan', value: 'pro' },
    { cohort: 'staff', not: true },
  ];
  const negated = 'PostHog cannot compute a cohort that a person can join by negated conditions alone.';
  const filters = (condition) => ({ filters: { properties: or(and(condition)) } });
  reports(checkCohort, [
    [{ unchecked: true }, 'error : The cohort does not say who is in it.'],
    [{ conditions: [plan], query: 'SELECT 1' }, 'error query: The cohort has both "conditions" and "query".'],
    [{ query: 'SELECT 1', match: 'any' }, 'error match: "match" only applies to "conditions".'],
    [{ query: 'SELECT (' }, 'error query: The SQL ends too early.'],
    [{ query: trend().source }, 'error query.kind: PostHog cannot fill a cohort from this kind of query.'],
    [{ query: { kind: 'ActorsQuery', source: { kind: 'HogQLQuery', query: 'SELECT id FROM persons' } } }],
    [{ conditions: [notStaff] }, `error conditions: ${negated}`],
    [{ match: 'any', conditions: [plan, notStaff] }, `error conditions: ${negated}`],
    [{ conditions: [plan, { any: [plan, notStaff] }] }],
    [filters({ type: 'cohort', key: 'id', value: 1, negation: true }), `error filters: ${negated}`],
    [
      filters({ type: 'person', key: 'a', operater: 'exact' }),
      'error filters.properties.values[0].values[0].operater: Unknown key "operater".',
    ],
    [{ filters: {} }, 'error filters: The key "properties" is missing.'],
  ]);
});
