import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { days, did, project, series } from './testing/project.js';

describe('HogQL', () => {
  const flag = (who, when, $feature_flag) => did(who, '$feature_flag_called', when, { $feature_flag });
  const { sql, respond, total } = project(
    [
      did('ann', 'paid', '01-01', { amount: 1 }),
      did('ann', 'paid', '03-23T00', { amount: 10, plan: 'pro' }),
      did('ann-phone', 'paid', '03-24', { amount: '15', plan: 'pro' }),
      did('bob', 'paid', '03-25T00', { amount: 100 }),
      flag('ann', '03-26', 'new-nav'),
      flag('ann', '03-27', 'new-nav'),
      flag('bob', '03-28', 'beta'),
      flag('bob', '04-01', 'beta'),
    ],
    {
      persons: [{ distinct_id: ['ann', 'ann-phone'], properties: { staff: true } }],
      cohorts: [
        { id: 3, name: 'Staff', filters: { properties: { values: [{ type: 'person', key: 'staff', value: true }] } } },
      ],
    },
  );
  const count = async (where, more) => (await sql(`SELECT count() FROM events WHERE ${where}`, more))[0][0];

  it('measures the volume of events and of flags', async () => {
    const measures = 'COUNT() AS n, count(DISTINCT person_id) AS users, max(timestamp) AS last_seen FROM events';
    const recent = 'timestamp >= now() - INTERVAL 30 DAY AND timestamp <= now()';
    assert.deepEqual(
      await sql(`SELECT event, ${measures} WHERE ${recent} GROUP BY event ORDER BY n DESC, event LIMIT 50000`),
      [
        ['$feature_flag_called', 3, 2, '2026-03-28T12:00:00Z'],
        ['paid', 3, 2, '2026-03-25T00:00:00Z'],
      ],
    );
    const flags = `SELECT properties.$feature_flag AS flag, ${measures} WHERE event = '$feature_flag_called' AND ${recent}`;
    assert.deepEqual(await sql(`${flags} GROUP BY flag ORDER BY n DESC, flag LIMIT 50000`), [
      ['new-nav', 2, 1, '2026-03-27T12:00:00Z'],
      ['beta', 1, 1, '2026-03-28T12:00:00Z'],
    ]);
  });

  it('aggregates, groups and sorts, with nulls last', async () => {
    const amount = 'toFloat(properties.amount)';
    const all = `SELECT round(sum(${amount}) / count(), 1), countIf(${amount} > 10), uniq(distinct_id), min(${amount})`;
    assert.deepEqual(await sql(`${all} FROM events WHERE event = 'paid'`), [[31.5, 2, 3, 1]]);
    assert.deepEqual(await sql(`${all} FROM events WHERE event = 'never'`), [[null, 0, 0, null]]);
    const plans = `SELECT e.properties['plan'], avg(${amount}) FROM events e GROUP BY 1 HAVING count() > 1 ORDER BY 1 DESC`;
    assert.deepEqual((await sql(plans)).map(String), ['pro,12.5', ',50.5']);
    const daily = 'SELECT toDate(timestamp) AS day, count() FROM events GROUP BY day ORDER BY day LIMIT 2';
    assert.deepEqual((await sql(daily)).map(String), ['2026-01-01,1', '2026-03-23,1']);
  });

  it('filters', async () => {
    for (const [where, expected] of [
      ["properties.plan != 'pro'", 6],
      ["event IN ('paid', 'x') AND NOT (properties.plan = 'pro' OR distinct_id = 'bob')", 1],
      ["distinct_id ILIKE 'ANN_%'", 1],
      ['person.properties.staff = true', 5],
      ["person_id IN COHORT 'Staff'", 5],
      ['person_id NOT IN COHORT 3', 3],
      ["timestamp BETWEEN '2026-03-23' AND '2026-03-25'", 3],
    ])
      assert.equal(await count(where), expected, where);
  });

  it('serves as the math of a series', async () => {
    const math_hogql = 'sum(toFloat(properties.amount)) / count(DISTINCT person_id)';
    assert.equal(await total(series('paid', { math: 'hogql', math_hogql })), 62.5);
    assert.equal(await total(series('never', { math: 'hogql', math_hogql })), 0);
  });

  it('fills placeholders, and ends {filters} before date_to', async () => {
    const filters = { dateRange: { ...days('03-23T00:00:00Z', '03-25T00:00:00Z'), explicitDate: true } };
    assert.equal(await count('{filters}', { filters }), 2);
    assert.equal(await count('{filters}', { filters: { dateRange: days('03-23', '03-24') } }), 2);
    assert.equal(await count('timestamp >= {filters.dateRange.from}', { filters }), 7);
    assert.equal(await count('true', { filters }), 8);
    assert.equal(await count('event IN {names}', { values: { names: ['paid', "' OR 1"] } }), 4);
  });

  it('names its columns, and stops at 100 rows unless told otherwise', async () => {
    const many = project(Array.from({ length: 101 }, () => did('ann', 'hit', '03-25')));
    const first = await many.respond({ kind: 'HogQLQuery', query: 'SELECT event FROM events' });
    assert.deepEqual([first.results.length, first.hasMore], [100, true]);
    assert.equal((await many.sql('SELECT event FROM events LIMIT 500')).length, 101);
    const { types, hasMore } = await respond({
      kind: 'HogQLQuery',
      query: 'SELECT count(), 1 / 2 AS half FROM events',
    });
    assert.deepEqual([types.map(String), hasMore], [['count(),UInt64', 'half,Float64'], false]);
  });

  it('refuses wrong SQL, and SQL that it cannot run, even if no row would reach it', async () => {
    for (const [query, reason] of [
      ['SELECT FROM FROM', /no viable alternative/],
      ['SELECT event FROM events LIMIT 1 OFFSET 1', /OFFSET/],
      ['SELECT event, count() FROM events', /neither under an aggregate/],
      ['SELECT 1 FROM events WHERE count() > 1', /not allowed here/],
      ['SELECT {name}', /No value for the placeholder/],
      ['SELECT evnt FROM events WHERE false', /the field evnt/],
      ['SELECT arrayJoin([1]) FROM events WHERE false', /arrayJoin/],
      ['SELECT tofloat(1)', /tofloat/],
      ['SELECT countif(true) FROM events', /countif/],
      ['SELECT 1 FROM stripe_charges', /the table stripe_charges/],
      ['SELECT 1 FROM events JOIN persons ON 1', /joins/],
      ['SELECT 1 FROM events SAMPLE 0.1', /sample/],
      ['SELECT event FROM events LIMIT 1 BY event', /limit_by/],
      ['SELECT event FROM events GROUP BY ROLLUP(event)', /does not support/],
      ['SELECT count() OVER () FROM events', /WindowFunction/],
      ['SELECT 1 FROM (SELECT 1)', /subqueries/],
    ])
      await assert.rejects(sql(query), reason, query);
  });
});

describe('filters', () => {
  const hit = series('hit');
  const events = [
    did('ann', 'hit', '03-25', { page: '/Docs', size: 9, on: true, at: '2026-01-05' }),
    did('bob', 'hit', '03-25', { page: '/docs/api', size: '10', on: false }),
    did('bob', 'hit', '03-26', { page: '/blog' }),
    did('cy', 'hit', '01-01'),
    did('cy', 'hit', '03-25'),
  ];
  const persons = [
    { distinct_id: 'ann', properties: { plan: 'pro', is_staff: true } },
    { distinct_id: 'bob', properties: { plan: 'pro' } },
  ];
  const cohort = (id, ...values) => ({ id, name: `C${id}`, filters: { properties: { type: 'AND', values } } });
  const behaviour = (value, more) => ({
    type: 'behavioral',
    key: 'hit',
    value,
    time_value: 30,
    time_interval: 'day',
    ...more,
  });
  const cohorts = [
    cohort(1, { type: 'person', key: 'plan', operator: 'exact', value: ['pro'] }),
    cohort(2, behaviour('performed_event_multiple', { operator: 'gte', operator_value: 2 })),
    cohort(3, { type: 'cohort', value: 1 }, { type: 'cohort', value: 2, negation: true }),
    cohort(4, behaviour('performed_event_first_time')),
    cohort(5, behaviour('performed_event', { event_filters: [{ key: 'page', value: '/blog' }] })),
    { id: 6, queries: [{ kind: 'HogQLQuery', query: 'SELECT id FROM persons WHERE properties.plan IS NULL' }] },
    cohort(7, { type: 'cohort', value: 7 }),
  ];
  const testAccountFilters = [{ type: 'person', key: 'is_staff', operator: 'is_not', value: ['true'] }];
  const { trends } = project(events, { persons, cohorts, testAccountFilters });
  const who = async (properties, query = {}) => {
    const breakdownFilter = { breakdown: 'distinct_id', breakdown_type: 'event_metadata' };
    const results = await trends({ series: [hit], properties, breakdownFilter, ...query });
    return results
      .map((line) => line.label)
      .sort()
      .join(' ');
  };

  it('knows the operators, whose negations also match a missing property', async () => {
    for (const [key, operator, value, expected] of [
      ['page', 'exact', ['/Docs', '/nowhere'], 'ann'],
      ['page', 'exact', [], 'ann bob cy'],
      ['page', 'is_not', '/Docs', 'bob cy'],
      ['page', 'icontains', 'DOCS', 'ann bob'],
      ['page', 'not_icontains', '/', 'cy'],
      ['page', 'regex', '^/docs', 'bob'],
      ['page', 'is_not_set', null, 'cy'],
      ['constructor', 'is_set', null, ''],
      ['size', 'gt', '9', 'bob'],
      ['size', 'between', [1, 9], 'ann'],
      ['on', 'exact', ['false'], 'bob'],
      ['at', 'is_date_before', '-30d', 'ann'],
    ])
      assert.equal(await who([{ type: 'event', key, operator, value }]), expected, `${key} ${operator}`);
  });

  it('joins groups, HogQL conditions and the test-account filter', async () => {
    const values = [
      { type: 'hogql', key: "properties.page LIKE '/blo%'" },
      { key: 'on', value: true },
    ];
    const either = { type: 'AND', values: [{ type: 'OR', values }] };
    assert.equal(await who(either), 'ann bob');
    assert.equal(await who(either, { filterTestAccounts: true }), 'bob');
  });

  it('works out cohorts from their conditions or their query', async () => {
    const members = (value, operator = 'in') => who([{ type: 'cohort', key: 'id', value, operator }]);
    const all = await Promise.all([1, 2, 3, 4, 5, 6].map((id) => members(id)));
    assert.deepEqual(all, ['ann bob', 'bob', 'ann', 'ann bob', 'bob', 'cy']);
    assert.equal(await members(1, 'not_in'), 'cy');
    await assert.rejects(members(7), /refers to itself/);
    await assert.rejects(members(99), /Cohort 99 does not exist/);
    const split = await trends({ series: [hit], breakdownFilter: { breakdown_type: 'cohort', breakdown: [2, 'all'] } });
    assert.deepEqual(
      split.map((line) => `${line.breakdown_value} ${line.label} ${line.count}`),
      ['all all users 4', '2 C2 2'],
    );
  });
});
