import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { byProperty, checkout, NONE, REFUSED, retention, signups } from './testing/insights.js';
import { addDashboard, asksFor, did, isQuery, scene, series, sql, trend, viz, weekly } from './testing/scene.js';

describe('every UTC window', () => {
  const edges = ['01T23:59:59', '02T00:00:00', '08T23:59:59', '09T00:00:00', '22T23:59:59', '23T00:00:00'];
  edges.push('26T12:00:00', '29T23:59:59', '30T00:00:00');

  for (const timezone of ['UTC', 'America/Los_Angeles', 'Asia/Kathmandu', 'Pacific/Kiritimati']) {
    it(`holds its first and its last second in a project in ${timezone}`, async (t) => {
      const insights = {
        Trend: trend([series('signup')], { interval: 'month', dateRange: { date_from: '-1d' } }),
        Active: trend([series('signup', { math: 'weekly_active' })]),
        Sticky: viz('StickinessQuery', { series: [series('signup')], interval: 'week' }),
        SQL: sql("SELECT count() FROM events WHERE event = 'signup' AND {filters}"),
      };
      const events = edges.map((time) => did(time, 'signup', `2026-03-${time}Z`));
      const { table } = await scene(t, insights, { events, project: { timezone } });
      const weeks = [2, 1, 1, 3];
      assert.deepEqual(await table(), [
        ['Trend', weeks],
        ['Active', weeks],
        ['Sticky: active people', weeks],
        ['SQL', weeks],
      ]);
    });
  }

  it('moves with --until', async (t) => {
    const events = ['23T14:59:59', '23T15:00:00', '30T14:59:59'].map((time) => did('a', 'signup', `2026-03-${time}Z`));
    const { table } = await scene(t, { Signups: signups }, { events });
    assert.deepEqual(await table({ until: 'now' }), [['Signups', [0, 0, 1, 2]]]);
    assert.deepEqual(await table({ until: '2026-03-24' }), [['Signups', [0, 0, 0, 2]]]);
  });

  it('includes events that arrived after an earlier report', async (t) => {
    const { table, sandbox } = await scene(t, { Signups: signups });
    assert.deepEqual(await table(), [['Signups', [0, 0, 0, 0]]]);
    sandbox.addEvents(weekly('signup', [0, 0, 1, 0]));
    assert.deepEqual(await table(), [['Signups', [0, 0, 1, 0]]]);
  });
});

describe('trends', () => {
  const amount = (math) => series('pay', { math, math_property: 'amount' });

  it('apply each math to the whole week, whatever the chart shows', async (t) => {
    const events = [
      did('ann', 'pay', '2026-03-23T10:00:00Z', { amount: 10, $session_id: 's1' }),
      did('ann', 'pay', '2026-03-24T10:00:00Z', { amount: 20, $session_id: 's1' }),
      did('bob', 'pay', '2026-03-24T11:00:00Z', { amount: 90, $session_id: 's2' }),
    ];
    const list = [series('pay'), series('pay', { math: 'dau' }), series('pay', { math: 'unique_session' })];
    list.push(amount('sum'), amount('avg'), series('pay', { math: 'avg_count_per_actor', custom_name: 'Orders each' }));
    const trendsFilter = { display: 'ActionsLineGraphCumulative', smoothingIntervals: 7 };
    const query = trend(list, { trendsFilter, compareFilter: { compare: true }, samplingFactor: 0.1 });
    const { table } = await scene(t, { Orders: query }, { events });
    assert.deepEqual(await table(), [
      ['Orders: pay (events)', [0, 0, 0, 3]],
      ['Orders: pay (people)', [0, 0, 0, 2]],
      ['Orders: pay (sessions)', [0, 0, 0, 2]],
      ['Orders: pay (sum of amount)', [0, 0, 0, 120]],
      ['Orders: pay (avg of amount)', [null, null, null, 40]],
      ['Orders: Orders each', [null, null, null, 1.5]],
    ]);
  });

  it('tell a statistic that is 0 from one that has no events, or none with the property', async (t) => {
    const events = [...weekly('pay', [0, 1], {}), ...weekly('pay', [0, 0, 2], { amount: 0 })];
    events.push(...weekly('pay', [0, 0, 0, 1], { amount: 5 }));
    const query = trend(['avg', 'min', 'max', 'median', 'p90'].map(amount));
    const { rows } = await scene(t, { Orders: query }, { events });
    const found = (await rows()).map(({ weeks, samples }) => ({ weeks, samples }));
    assert.deepEqual(found, Array(5).fill({ weeks: [null, null, 0, 5], samples: [0, 0, 2, 1] }));
  });

  it('give 0 for an expression that adds up no events, and no value for any other', async (t) => {
    const expressions = ['sum(toFloat(properties.amount))', 'sum(toFloat(properties.amount)) / count()'];
    const query = trend(expressions.map((math_hogql) => series('pay', { math: 'hogql', math_hogql })));
    const { rows } = await scene(t, { Orders: query }, { events: weekly('pay', [0, 0, 0, 2], { amount: 5 }) });
    assert.deepEqual(
      (await rows()).map(({ weeks }) => weeks),
      [
        [0, 0, 0, 10],
        [null, null, null, 5],
      ],
    );
  });

  it('give a row per formula, with no value for a division by zero', async (t) => {
    const events = [...weekly('pay', [0, 1, 0, 1], { amount: 7 }), ...weekly('cart', [0, 0, 2, 4])];
    const list = [series('pay'), series('cart'), amount('avg')];
    const formulaNodes = [
      { formula: 'A/B', custom_name: 'Share' },
      { formula: 'A-B' },
      { formula: 'C+1' },
      { formula: 'Z' },
    ];
    const percent = trend(list, { trendsFilter: { formula: '100*A/B', aggregationAxisFormat: 'percentage' } });
    const { table, rows } = await scene(
      t,
      { F: trend(list, { trendsFilter: { formulaNodes } }), Percent: percent },
      { events },
    );
    assert.deepEqual(await table(), [
      ['F: Share', [null, null, 0, 0.25]],
      ['F: A-B', [0, 1, -2, -3]],
      ['F: C+1', [null, 8, null, 8]],
      ['F: Z', 'unsupported'],
      ['Percent', [null, null, 0, 0.25]],
    ]);
    assert.equal((await rows()).at(-1).unit, 'rate');
  });

  it('mark a series that PostHog leaves out, and keep the others in their places', async (t) => {
    const list = [{ kind: 'ActionsNode', id: 999, name: 'Deleted' }, series('signup')];
    const insights = { T: trend(list), Sum: trend(list, { trendsFilter: { formula: 'A+B' } }) };
    const { table } = await scene(t, insights, { events: weekly('signup', [1, 2, 3, 4]) });
    assert.deepEqual(await table(), [
      ['T: Deleted', 'failed'],
      ['T: signup', [1, 2, 3, 4]],
      ['Sum', 'failed'],
    ]);
  });
});

describe('breakdowns', () => {
  const visitors = (filter) => trend([series('visit', { math: 'dau' })], filter);

  it('give the true total, then the top five of this week', async (t) => {
    const counts = {
      a: [9, 0, 1, 2],
      b: [0, 0, 0, 7],
      c: [1, 1, 1, 3],
      d: [0, 0, 2, 3],
      e: [0, 0, 0, 1],
      f: [0, 8, 0, 0],
    };
    const events = Object.entries(counts).flatMap(([browser, weeks]) => weekly('visit', weeks, { browser }));
    events.push(...weekly('visit', [0, 0, 0, 4]));
    const hidden = byProperty('browser', { breakdown_limit: 2, breakdown_hide_other_aggregation: true });
    const { table } = await scene(t, { V: visitors(hidden) }, { events });
    assert.deepEqual(await table(), [
      ['V', [9, 8, 2, 7]],
      ['V: b', counts.b],
      ['V: (none)', [0, 0, 0, 4]],
      ['V: d', counts.d],
      ['V: c', counts.c],
      ['V: a', counts.a],
    ]);
  });

  const crowded = Array.from({ length: 120 }, (_, page) => weekly('visit', [0, 2, 2], { page: `/${page}` })).flat();
  crowded.push(...weekly('visit', [0, 0, 1, 5], { page: '/new' }));

  it("follow a value beyond the end of another week's list", async (t) => {
    const { table } = await scene(t, { V: visitors(byProperty('page')) }, { events: crowded });
    assert.deepEqual((await table())[1], ['V: /new', [0, 0, 1, 5]]);
  });

  it('leave a week unknown if even the longest list is cut off', async (t) => {
    const { rows, sandbox } = await scene(t, { V: visitors(byProperty('page')) }, { events: crowded });
    sandbox.intercept({
      after(request, { body }) {
        if (!isQuery(request) || body.results.length < 100) return;
        body.results = body.results.slice(0, 50);
        body.hasMore = true;
      },
    });
    const [total, first] = await rows();
    assert.deepEqual([first.breakdown, first.weeks], ['/new', [0, null, null, 5]]);
    assert.match(total.notes[0], /more breakdown values than PostHog lists/);
  });

  it('work for averages, formulas, several properties and cohorts', async (t) => {
    const events = [
      ...weekly('pay', [0, 0, 1, 0], { plan: 'pro', os: 'mac', amount: 0 }),
      ...weekly('pay', [0, 0, 0, 2], { plan: 'pro', os: 'mac', amount: 30 }),
      ...weekly('cart', [0, 0, 0, 4], { plan: 'pro' }),
      ...weekly('cart', [0, 0, 0, 4], { plan: 'free' }),
    ];
    const persons = [{ distinct_id: 'person-0', properties: { staff: 'yes' } }];
    const { table, posthog } = await scene(t, {}, { events, persons });
    const values = [{ type: 'AND', values: [{ type: 'person', key: 'staff', operator: 'exact', value: ['yes'] }] }];
    const staff = await posthog.post('cohorts/', { name: 'Staff', filters: { properties: { type: 'OR', values } } });
    const both = [series('pay'), series('cart')];
    await addDashboard(posthog, {
      Avg: trend([series('pay', { math: 'avg', math_property: 'amount' })], byProperty('plan')),
      Share: trend(both, { ...byProperty('plan'), trendsFilter: { formula: 'A/B' } }),
      Two: trend([series('pay')], {
        breakdownFilter: { breakdowns: ['plan', 'os'].map((property) => ({ property, type: 'event' })) },
      }),
      Who: trend(both, { breakdownFilter: { breakdown_type: 'cohort', breakdown: [staff.id] } }),
      Bins: trend([series('pay')], byProperty('amount', { breakdown_histogram_bin_count: 2 })),
    });
    assert.deepEqual(await table(), [
      ['Avg', [null, null, 0, 30]],
      ['Avg: pro', [null, null, 0, 30]],
      ['Share', [null, null, null, 0.25]],
      ['Share: pro', [null, null, null, 0.5]],
      ['Share: free', [null, null, null, 0]],
      ['Two', [0, 0, 1, 2]],
      ['Two: pro / mac', [0, 0, 1, 2]],
      ['Who: pay', [0, 0, 1, 2]],
      ['Who: pay: Staff', [0, 0, 1, 1]],
      ['Who: cart', [0, 0, 0, 8]],
      ['Who: cart: Staff', [0, 0, 0, 2]],
      ['Bins', [0, 0, 1, 2]],
    ]);
  });

  it('fail without taking the total along', async (t) => {
    const { table, sandbox } = await scene(
      t,
      { V: visitors(byProperty('page')) },
      { events: weekly('visit', [1, 1, 1, 1]) },
    );
    sandbox.fail({ when: asksFor('breakdown'), answer: REFUSED });
    assert.deepEqual(await table(), [
      ['V', [1, 1, 1, 1]],
      ['V: (breakdown)', 'failed'],
    ]);
  });
});

describe('funnels', () => {
  it('give those who entered and finished inside the week, then their share', async (t) => {
    const journey = (who, cart, pay) => [did(who, 'cart', `2026-03-${cart}Z`), did(who, 'pay', `2026-03-${pay}Z`)];
    const events = [
      ...weekly('cart', [0, 1, 0, 2]),
      ...journey('across midnight', '22T23:50:00', '23T00:10:00'),
      ...journey('first second', '23T00:00:00', '23T00:30:00'),
      ...journey('last second', '29T23:30:00', '29T23:59:59'),
      ...journey('too slow', '24T10:00:00', '24T11:00:01'),
    ];
    const funnelsFilter = { funnelVizType: 'trends', funnelWindowInterval: 60, funnelWindowIntervalUnit: 'minute' };
    const query = checkout({ funnelsFilter, ...byProperty('plan') });
    const { table } = await scene(t, { Buy: query }, { events, project: { timezone: 'Asia/Tokyo' } });
    assert.deepEqual(await table(), [
      ['Buy', [0, 0, 0, 2]],
      ['Buy: conversion', [null, 0, 0, 0.4]],
    ]);
  });
});

describe('kinds that know only local days', () => {
  const joined = (who, day, back?) => [
    did(who, 'signup', `2026-03-${day}T18:00:00Z`),
    ...(back ? [did(who, 'visit', `2026-03-${back}T18:00:00Z`)] : []),
  ];
  const events = [
    ...joined('last week', '15', '22'),
    ...joined('back', '16', '23'),
    ...joined('too early', '16', '22'),
    ...joined('too late', '16', '24'),
    ...joined('last day', '22', '29'),
    ...joined('too young', '23', '30'),
  ];
  const insights = { R: retention(), L: viz('LifecycleQuery', { series: [series('signup')], interval: 'week' }) };

  it('pool the cohorts whose day 7 fell in the week, and add up new people', async (t) => {
    const { table, rows, queries } = await scene(t, insights, { events });
    assert.deepEqual(await table(), [
      ['R: day-7 retention', [null, null, 1, 0.5]],
      ['L: new people', [0, 1, 4, 1]],
    ]);
    assert.equal(queries().length, 2);
    assert.deepEqual(
      (await rows()).map((row) => row.notes),
      [undefined, undefined],
    );
  });

  for (const scopes of [undefined, ['*']]) {
    it(`stop at the last day that is over, ${scopes ? 'with' : 'without'} project:read`, async (t) => {
      const options = { events, scopes, now: '2026-03-30T05:00:00Z', project: { timezone: 'America/Los_Angeles' } };
      const [rate, people] = await (await scene(t, insights, options)).rows();
      assert.deepEqual(
        [rate.weeks, people.weeks],
        [
          [null, null, null, 0.5],
          [0, 0, 4, 2],
        ],
      );
      assert.deepEqual(rate.notes, [
        "PostHog counts this in whole days in the project's time zone (America/Los_Angeles): this week is 2026-03-22 to 2026-03-28, the last day that is over there.",
      ]);
    });
  }

  it('leave out the running day with --until now, and say where the chart shows something else', async (t) => {
    const { rows } = await scene(
      t,
      { R: retention({ period: 'Week', cumulative: true }) },
      { events, now: '2026-03-30T19:00:00Z' },
    );
    const [{ weeks, notes }] = await rows({ until: 'now' });
    assert.deepEqual(weeks, [null, null, 1, 0.5]);
    assert.match(notes.join('\n'), /this week is 2026-03-23 to 2026-03-29\.\n.*not what the insight's chart shows/);
  });

  it('fail if a cohort is missing from the answer', async (t) => {
    const { table, sandbox } = await scene(t, { R: retention() }, { events });
    sandbox.intercept({ after: (request, { body }) => void (isQuery(request) && body.results.splice(3, 1)) });
    assert.deepEqual(await table(), [['R: day-7 retention', 'failed']]);
  });
});

describe('other kinds', () => {
  it('say when stickiness has its own idea of an active day', async (t) => {
    const atLeast = (value) =>
      viz('StickinessQuery', {
        series: [series('visit')],
        stickinessFilter: { stickinessCriteria: { operator: 'gte', value } },
      });
    const events = [...weekly('visit', [0, 0, 0, 3]), ...weekly('visit', [0, 0, 0, 1])];
    const [once, twice] = await (await scene(t, { Once: atLeast(1), Twice: atLeast(2) }, { events })).rows();
    assert.deepEqual([once.weeks[3], once.notes, twice.weeks[3]], [3, undefined, 1]);
    assert.match(twice.notes[0], /number of events a day.*project's time zone/);
  });

  it('have a number only if one can be had for a week', async (t) => {
    const insights = {
      Bounds: sql(
        'SELECT count() FROM events WHERE timestamp >= {filters.dateRange.from} AND timestamp < {filters.dateRange.to}',
      ),
      'No dates': sql("SELECT count() FROM events WHERE event != '{filters}' -- {filters}"),
      'Own dates': sql('SELECT count() FROM events WHERE {filters} AND timestamp > now() - INTERVAL 7 DAY'),
      Table: sql('SELECT event, count() FROM events WHERE {filters} GROUP BY event'),
      Text: sql('SELECT max(event) FROM events WHERE {filters}'),
      Paths: viz('PathsQuery', { pathsFilter: {} }),
    };
    const { rows, queries } = await scene(t, insights, { events: weekly('signup', [1, 0, 3, 4]) });
    assert.deepEqual(
      (await rows()).map(({ status, weeks, reason }) => [status, weeks, reason]),
      [
        ['ok', [1, 0, 3, 4], undefined],
        ['unsupported', NONE, 'Its SQL does not use {filters}, so it cannot be limited to a week.'],
        ['unsupported', NONE, 'Its SQL refers to the current time, so its results for earlier weeks would be wrong.'],
        ['unsupported', NONE, 'Its SQL does not return a single number.'],
        ['unsupported', NONE, 'Its SQL does not return a single number.'],
        ['unsupported', NONE, 'PathsQuery has no weekly number.'],
      ],
    );
    assert.equal(queries().length, 4 + 1 + 1);
  });
});
