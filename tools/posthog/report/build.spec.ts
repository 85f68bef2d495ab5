import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { canonical } from '../support/json.js';
import { buildReport } from './build.js';
import { measure } from './recipes/index.js';
import { QueryFailure } from './recipes/recipe.js';
import {
  addDashboard,
  asksFor,
  did,
  isQuery,
  MIDWEEK,
  NOW,
  scene,
  series,
  sql,
  trend,
  viz,
  weekly,
} from './testing/scene.js';
import { periodEnding } from './windows.js';

const NONE = [null, null, null, null];
const REFUSED = { status: 400, body: { type: 'validation_error', code: 'invalid', detail: 'No such field.' } };
const is = (key, value) => ({ type: 'event', key, operator: 'exact', value: [value] });
const byProperty = (breakdown, rest = {}) => ({ breakdownFilter: { breakdown, breakdown_type: 'event', ...rest } });
const signups = trend([series('signup')]);
const checkout = (rest = {}) => viz('FunnelsQuery', { series: [series('cart'), series('pay')], ...rest });
const retention = (filter = {}) =>
  viz('RetentionQuery', {
    retentionFilter: {
      retentionType: 'retention_first_time',
      targetEntity: { type: 'events', id: 'signup' },
      returningEntity: { type: 'events', id: 'visit' },
      ...filter,
    },
  });

describe('every UTC window', () => {
  const edges = ['01T23:59:59', '02T00:00:00', '08T23:59:59', '09T00:00:00', '22T23:59:59', '23T00:00:00'];
  edges.push('26T12:00:00', '29T23:59:59', '30T00:00:00');

  for (const timezone of ['UTC', 'America/Los_Angeles', 'Asia/Kathmandu', 'Pacific/Kiritimati']) {
    it(`holds its first and its last second in a project in ${timezone}`, async (t) => {
      const insights = {
        Trend: trend([series('signup')], { interval: 'month', dateRange: { date_from: '-1d' } }),
        Sticky: viz('StickinessQuery', { series: [series('signup')], interval: 'week' }),
        SQL: sql("SELECT count() FROM events WHERE event = 'signup' AND {filters}"),
      };
      const events = edges.map((time) => did(time, 'signup', `2026-03-${time}Z`));
      const { table } = await scene(t, insights, { events, project: { timezone } });
      const weeks = [2, 1, 1, 3];
      assert.deepEqual(await table(), [
        ['Trend', weeks],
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

describe('dashboards', () => {
  it("apply their own and their tiles' filters once, and not their dates", async (t) => {
    const events = [
      ...weekly('signup', [1, 1, 1, 1], { plan: 'pro', os: 'mac' }),
      ...weekly('signup', [0, 0, 0, 2], { plan: 'pro', os: 'linux' }),
      ...weekly('signup', [0, 0, 0, 4], { plan: 'free', os: 'mac' }),
    ];
    const { table, posthog, queries } = await scene(t, { All: signups }, { events });
    const insights = {
      Pro: signups,
      'Pro on Mac': signups,
      Free: signups,
      SQL: sql('SELECT count() FROM events WHERE {filters}'),
    };
    const filters = { date_from: '-1d', properties: [is('plan', 'pro')] };
    const { id, tiles } = await addDashboard(posthog, insights, { name: 'Plans', filters });
    const override = (name, property) => ({
      id: tiles.find((tile) => tile.insight.name === name).id,
      filters_overrides: { date_from: '-2d', properties: [property] },
    });
    await posthog.patch(`dashboards/${id}/`, {
      tiles: [override('Pro on Mac', is('os', 'mac')), override('Free', is('plan', 'free'))],
    });

    assert.deepEqual(await table(), [
      ['All', [1, 1, 1, 7]],
      ['Pro', [1, 1, 1, 3]],
      ['Pro on Mac', [1, 1, 1, 1]],
      ['Free', [0, 0, 0, 4]],
      ['SQL', [1, 1, 1, 3]],
    ]);
    assert.ok(queries().every((query) => JSON.stringify(query).split('"plan"').length <= 2));
  });

  it('come by name with rows in layout order, naming the tiles that cannot be measured', async (t) => {
    const insights = { Last: signups, Right: signups, Left: signups, Private: signups, Old: signups, Broken: signups };
    const { report, posthog, dashboard, sandbox } = await scene(t, insights);
    const tile = (name) => dashboard.tiles.find(({ insight }) => insight.name === name);
    const at = (name, x, y) => ({ id: tile(name).id, layouts: { sm: { x, y, w: 6, h: 5 } } });
    const tiles = [at('Last', 0, 5), at('Right', 6, 0), at('Left', 0, 0), { text: { body: 'Read me' } }];
    await posthog.patch(`dashboards/${dashboard.id}/`, { tiles });
    for (const name of ['Right', 'Left'])
      await posthog.editInUi('insights', name, { description: '[managed: acme/signups 1abc]' });
    await addDashboard(posthog, {}, { name: 'activation' });
    await addDashboard(posthog, { Other: signups }, { name: 'Untagged', tags: ['gtm-old'] });
    sandbox.project().insights.get(tile('Private').insight.id).others = 'none';
    sandbox.project().insights.get(tile('Old').insight.id).query = null;
    sandbox.intercept({
      after(_request, { body }) {
        const broken = body.tiles?.find(({ id }) => id === tile('Broken').id);
        if (broken) broken.error = { type: 'ValidationError', message: 'Bad filter' };
      },
    });

    const { sections } = await report({ tag: ' GTM' });
    const short = (name) => tile(name).insight.short_id;
    assert.deepEqual(
      sections.map(({ name }) => name),
      ['activation', 'Growth'],
    );
    assert.deepEqual(
      sections[1].rows.map(({ metric, insight, status }) => [metric, insight, status]),
      [
        ['Left', short('Left'), 'ok'],
        ['Right', 'signups', 'ok'],
        ['Last', short('Last'), 'ok'],
        [`Insight ${short('Private')}`, short('Private'), 'unsupported'],
        ['Old', short('Old'), 'unsupported'],
        ['Broken', short('Broken'), 'failed'],
      ],
    );
    assert.match(sections[1].rows.map(({ reason }) => reason).join(' '), /may not view.*old format.*Bad filter/);
    assert.equal(sections[1].rows[0].url, `${sandbox.url}/project/1/insights/${short('Left')}`);
    await assert.rejects(report({ tag: 'gmt' }), /No dashboard has the tag "gmt"\. Did you mean "gtm"\?/);
  });
});

describe('requests', () => {
  it('run three at a time, and never twice, however a query is spelled', async (t) => {
    const insights = { A: signups, B: checkout(), C: retention() };
    const { report, posthog, sandbox, queries } = await scene(t, insights, { latency: 5 });
    const copies = { A2: trend([series('signup', { custom_name: 'Other caption' })]), B2: checkout(), C2: retention() };
    await addDashboard(posthog, copies, { filters: { date_from: '-90d' } });
    for (const name of Object.keys(copies)) await posthog.resave(name);
    const progress = [];
    await report({ onProgress: ({ done, total }) => progress.push(`${done}/${total}`) });

    assert.equal(new Set(queries().map(canonical)).size, 4 + 4 + 1);
    assert.equal(queries().length, 4 + 4 + 1);
    assert.equal(sandbox.peakQueries, 3);
    assert.deepEqual(progress, ['0/6', '1/6', '2/6', '3/6', '4/6', '5/6', '6/6']);
  });

  it('that fail cost only their own rows', async (t) => {
    const { rows, sandbox, posthog } = await scene(t, { Buy: checkout(), Signups: signups });
    const { id } = await addDashboard(posthog, { Hidden: signups }, { name: 'Unreadable' });
    sandbox.fail({ when: asksFor('FunnelsQuery'), nth: 2, answer: REFUSED });
    sandbox.fail({ when: ({ path }) => path.endsWith(`dashboards/${id}/`), answer: REFUSED });
    const found = await rows();
    assert.deepEqual(
      found.map(({ metric, status, weeks }) => [metric, status, weeks]),
      [
        ['Buy', 'failed', NONE],
        ['Buy: conversion', 'failed', NONE],
        ['Signups', 'ok', [0, 0, 0, 0]],
        ['Unreadable', 'failed', NONE],
      ],
    );
    assert.match(found[0].reason, /No such field/);
  });

  it('stop at a rate limit that asks for too long a wait, keeping what was measured', async (t) => {
    const many = Object.fromEntries(['a', 'b', 'c', 'd'].map((event) => [event, trend([series(event)])]));
    const { rows, sandbox, queries } = await scene(t, many);
    const answer = { status: 429, headers: { 'Retry-After': '3000' }, body: { code: 'throttled' } };
    sandbox.fail({ when: (request) => isQuery(request) && !asksFor('"a"')(request), times: Infinity, answer });
    const found = await rows();
    assert.deepEqual(
      found.map(({ status }) => status),
      ['ok', 'failed', 'failed', 'failed'],
    );
    assert.match(found[3].reason, /rate limit.*Run the command again in 50 minutes/);
    assert.ok(queries().length <= 4 + 3);
  });

  it('stop at once for a key that may not query', async (t) => {
    const { report, queries } = await scene(t, { A: signups, B: checkout() }, { scopes: ['dashboard:read'] });
    await assert.rejects(report(), /lacks the scope query:read/);
    assert.ok(queries().length <= 3);
  });

  it('that get no answer fail their rows while PostHog is there, and the report when it is not', async (t) => {
    const { api } = await scene(t, { A: signups, B: checkout() });
    const { ApiError } = await import('../api/index.js');
    const silence = () => Promise.reject(new ApiError('unreachable', 'No answer.'));
    const noFunnels = (query, options) => (query.kind === 'FunnelsQuery' ? silence() : api.query(query, options));
    const build = (changes) => buildReport({ ...api, ...changes }, { now: new Date(NOW) });

    const { rows } = (await build({ query: noFunnels })).sections[0];
    assert.deepEqual(
      rows.map(({ status }) => status),
      ['ok', 'failed', 'failed'],
    );
    await assert.rejects(build({ query: noFunnels, keyInfo: silence }), /No answer/);
    await assert.rejects(build({ query: silence }), /No answer/);
  });

  const shared = new URL('../../../../shared/', import.meta.url);
  const skip = !existsSync(shared) && "PostHog's published schema and sample queries are not here";
  it("fit PostHog's published schema, for queries that real people saved", { skip }, async () => {
    const read = (path) => JSON.parse(readFileSync(new URL(path, shared), 'utf8'));
    const { Ajv } = await import('ajv');
    const ajv = new Ajv({
      strict: false,
      validateFormats: false,
      validateSchema: false,
      inlineRefs: false,
      code: { optimize: false },
    });
    const { definitions } = read('posthog-api/published-schemas.json');
    ajv.addSchema({ definitions }, 'posthog');
    const sent = [];
    const run = async (query) => {
      sent.push(query);
      if (query.kind !== 'TrendsQuery') throw new QueryFailure('Not run.');
      return { results: query.breakdownFilter ? [] : query.series.map((_, order) => ({ order, aggregated_value: 1 })) };
    };
    const context = { period: periodEnding(undefined, new Date(MIDWEEK[0])), run, timeZone: async () => 'UTC' };
    for (const sample of read('samples/real-queries.json').queries) {
      if (sample.validAgainstPublishedSchema) assert.ok((await measure(sample.query, context)).length > 0, sample.id);
    }
    assert.ok(sent.length > 100);
    for (const query of sent)
      assert.ok(ajv.validate(`posthog#/definitions/${query.kind}`, query), JSON.stringify(query));
  });
});
