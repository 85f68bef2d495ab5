import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { days, did, project, series } from './testing/project.js';

const [NONE, OTHER] = ['$$_posthog_breakdown_null_$$', '$$_posthog_breakdown_other_$$'];
const at = (...times) => times.map((time) => did('ann', 'hit', time));
const hit = series('hit');
const lines = (results) => results.map(({ label, data }) => [label, data]);

describe('date ranges', () => {
  it('resolves relative dates, with -7d as eight days', async () => {
    const firstAndLast = async (date_from, date_to) => {
      const [line] = await project(at('02-10')).trends({ series: [hit], dateRange: { date_from, date_to } });
      return `${line.days[0]} ${line.days.at(-1)}`;
    };
    assert.equal(await firstAndLast(), '2026-03-23 2026-03-30');
    assert.equal(await firstAndLast('-1m'), '2026-02-28 2026-03-30');
    assert.equal(await firstAndLast('-1mStart', '-1mEnd'), '2026-02-01 2026-02-28');
    assert.equal(await firstAndLast('yStart', '-1d'), '2026-01-01 2026-03-29');
    assert.equal(await firstAndLast('all'), '2026-02-10 2026-03-30');
    assert.equal(await firstAndLast('???'), '2026-03-30 2026-03-30');
  });

  it('cuts explicit bounds to whole seconds, and widens others to local days', async () => {
    const events = at('03-22T23:59:59', '03-23T00:00:00', '03-29T23:59:59', '03-29T23:59:59.5', '03-30T00:00:00');
    const dateRange = days('03-23T00:00:00Z', '03-29T23:59:59.999999Z');
    for (const timezone of ['UTC', 'America/Los_Angeles', 'Asia/Kathmandu']) {
      const { total } = project(events, { timezone });
      assert.equal(await total(hit, { dateRange: { ...dateRange, explicitDate: true } }), 2, timezone);
      assert.equal(await total(hit, { dateRange }), timezone === 'UTC' ? 2 : 5, timezone);
    }
  });

  it('gives the day on which the clocks go forward 23 hours', async () => {
    const events = at('03-08T04:59:59', '03-08T05:00', '03-09T03:59:59', '03-09T04:00');
    const { trends } = project(events, { timezone: 'America/New_York' });
    assert.deepEqual((await trends({ series: [hit], dateRange: days('03-07', '03-09') }))[0].data, [1, 2, 1]);
    const [hourly] = await trends({ series: [hit], interval: 'hour', dateRange: days('03-08', '03-08T23:00') });
    assert.equal(hourly.days.length, 23);
    assert.deepEqual(hourly.days.slice(1, 3), ['2026-03-08 01:00:00', '2026-03-08 03:00:00']);
  });

  it("starts weeks on the project's day, and fills the first only from date_from", async () => {
    const query = { series: [hit], interval: 'week', dateRange: days('03-18', '03-24') };
    const events = at('03-17', '03-18', '03-22', '03-23');
    const [sunday] = await project(events).trends(query);
    const [monday] = await project(events, { weekStart: 1 }).trends(query);
    assert.equal(`${sunday.days} ${sunday.data}`, '2026-03-15,2026-03-22 1,2');
    assert.equal(`${monday.days} ${monday.data}`, '2026-03-16,2026-03-23 2,1');
  });
});

describe('trends', () => {
  const pay = (who, when, amount, plan, $session_id) => did(who, 'paid', when, { amount, plan, $session_id });
  const { trends, total, respond } = project(
    [
      pay('ann', '03-01', 1, 'old'),
      pay('ann', '03-23', 10, 'pro', 's1'),
      pay('ann', '03-23', 20, 'pro', 's1'),
      pay('ann', '03-25', '30', 'team', 's2'),
      pay('bob', '03-25', 100, 'pro'),
      pay('cy', '03-25', 'free'),
      did('bob', 'viewed', '03-24', { $current_url: 'https://acme.example/pricing' }),
      did('bob', 'viewed', '03-25', { plan: 'pro' }),
    ],
    { actions: [{ id: 7, name: 'Pricing', steps: [{ event: 'viewed', url: '/pricing', url_matching: 'contains' }] }] },
  );
  const dateRange = days('03-23', '03-25');
  const [paid, viewed, payers] = [series('paid'), series('viewed'), series('paid', { math: 'dau' })];
  const over = (entities, query = {}) => trends({ series: entities, dateRange, ...query });

  it('applies each math once to the whole range', async () => {
    const expected = {
      ...{ total: 5, dau: 3, unique_session: 2, unique_group: 5, first_time_for_user: 2 },
      ...{ sum: 160, avg: 40, min: 10, max: 100, median: 25, p75: 47.5 },
      ...{ max_count_per_actor: 3, avg_count_per_actor: 5 / 3, median_count_per_actor: 1 },
    };
    for (const [math, value] of Object.entries(expected)) {
      const entity = series('paid', { math, math_property: 'amount' });
      assert.equal(await total(entity, { dateRange }), value, math);
    }
    assert.equal(await total(series('paid', { math: 'sum' }), { dateRange }), 5);
    assert.equal(await total(series('never', { math: 'avg', math_property: 'amount' })), 0);
    assert.equal(await total(series('never', { math: 'avg_count_per_actor' })), null);
  });

  it('tells a first event from a first matching event', async () => {
    const properties = [{ key: 'plan', value: 'pro' }];
    assert.equal(await total(series('paid', { math: 'first_time_for_user', properties })), 1);
    assert.equal(await total(series('paid', { math: 'first_matching_event_for_user', properties })), 2);
  });

  it('looks back for weekly and monthly active users', async () => {
    const [weekly, monthly] = ['weekly_active', 'monthly_active'].map((math) => series('paid', { math }));
    assert.deepEqual((await over([weekly], { dateRange: days('03-06', '03-08') }))[0].data, [1, 1, 0]);
    assert.equal(await total(weekly, { dateRange: days('03-01', '03-08') }), 0);
    assert.equal(await total(monthly, { dateRange: days('03-20', '03-21') }), 1);
  });

  it('sums daily uniques into count, which is 0 for a total value', async () => {
    const [line] = await over([payers]);
    assert.deepEqual([line.data, line.count, line.labels[0]], [[1, 0, 3], 4, '23-Mar-2026']);
    const [table] = await over([payers], { trendsFilter: { display: 'ActionsTable' } });
    assert.deepEqual([table.data, table.days, table.count, table.aggregated_value], [[], [], 0, 3]);
    const [cumulative] = await over([payers], { trendsFilter: { display: 'ActionsLineGraphCumulative' } });
    assert.deepEqual([cumulative.data, cumulative.count], [[1, 1, 3], 3]);
    assert.deepEqual((await over([paid], { trendsFilter: { smoothingIntervals: 2 } }))[0].data, [2, 1, 1]);
  });

  it('returns only formulas, and 0 for a division by zero', async () => {
    const formulaNodes = [{ formula: 'A/B' }, { formula: '-2 ** 2 + (a - b) * 10', custom_name: 'Gap' }];
    assert.deepEqual(lines(await over([paid, viewed], { trendsFilter: { formulaNodes, formula: 'A' } })), [
      ['Formula (A/B)', [0, 0, 3]],
      ['Gap', [16, -14, 16]],
    ]);
    const [whole] = await over([paid, viewed], { trendsFilter: { formula: 'A/B', display: 'BoldNumber' } });
    assert.deepEqual([whole.aggregated_value, whole.data, whole.action], [2.5, null, null]);
    for (const formula of ['A/C', 'A +', '(A', 'A B', 'max(A)'])
      await assert.rejects(over([paid, viewed], { trendsFilter: { formula } }), /The formula/);
  });

  it('breaks down by size, with no value and the rest last', async () => {
    const by = (more) => ({ breakdownFilter: { breakdown: 'plan', ...more } });
    assert.deepEqual(lines(await over([paid], by())).map(String), ['pro,2,0,1', 'team,0,0,1', `${NONE},0,0,1`]);
    const limited = await respond({ kind: 'TrendsQuery', series: [paid], dateRange, ...by({ breakdown_limit: 1 }) });
    assert.deepEqual([lines(limited.results).map(String), limited.hasMore], [['pro,2,0,1', `${OTHER},0,0,2`], true]);
    const hidden = by({ breakdown_limit: 1, breakdown_hide_other_aggregation: true });
    assert.deepEqual(lines(await over([paid, viewed], hidden)).map(String), ['paid - pro,2,0,1', 'viewed - pro,0,0,1']);
    const formula = await over([paid, viewed], { ...by(), trendsFilter: { formula: 'A+B' } });
    assert.deepEqual(
      formula.map((line) => `${line.breakdown_value} ${line.count}`),
      ['pro 4', 'team 1', `${NONE} 2`],
    );
    assert.deepEqual(await over([series('never')], by()), []);
    assert.equal((await over([paid], { breakdownFilter: { breakdown_type: 'event' } }))[0].label, 'paid');
  });

  it('gives lists as the values of a multiple breakdown', async () => {
    const breakdowns = [{ property: 'plan' }, { property: '$session_id' }];
    const [first] = await over([paid], { breakdownFilter: { breakdowns } });
    assert.deepEqual([first.label, first.breakdown_value], ['pro::s1', ['pro', 's1']]);
    const [alone] = await over([paid], { breakdownFilter: { breakdowns: breakdowns.slice(0, 1) } });
    assert.deepEqual(alone.breakdown_value, ['pro']);
  });

  it('compares with the period before, or with a given shift', async () => {
    const spans = async (query) =>
      (await over([paid], query)).map((line) => `${line.compare_label} ${line.days[0]} ${line.data}`);
    assert.deepEqual(await spans({ dateRange: days('03-25', '03-26'), compareFilter: { compare: true } }), [
      'current 2026-03-25 3,0',
      'previous 2026-03-23 2,0',
    ]);
    assert.equal(
      (await spans({ compareFilter: { compare: true, compare_to: '-22d' } }))[1],
      'previous 2026-03-01 1,0,0',
    );
    const [, lastWeek] = await spans({ dateRange: { date_from: '-7d' }, compareFilter: { compare: true } });
    assert.equal(lastWeek, 'previous 2026-03-16 0,0,0,0,0,0,0,2');
  });

  it('counts actions and groups, and drops a series whose action is missing', async () => {
    const [gone, pricing] = [8, '7'].map((id) => ({ kind: 'ActionsNode', id }));
    const results = await over([
      gone,
      pricing,
      { kind: 'GroupNode', operator: 'OR', nodes: [paid, pricing] },
      series(null),
    ]);
    assert.deepEqual(
      results.map(({ order, label, count }) => `${order} ${label} ${count}`),
      ['1 Pricing 1', '2 paid, Pricing 6', '3 All events 7'],
    );
  });

  it('refuses what it would have to invent', async () => {
    for (const query of [
      { samplingFactor: 0.1 },
      { kind: 'PathsQuery' },
      { trendsFilter: { display: 'BoxPlot' } },
      { series: [{ kind: 'DataWarehouseNode' }] },
      { series: [series('paid', { math: 'avg', math_property: '$session_duration' })] },
      { properties: [{ type: 'session', key: '$is_bounce', value: true }] },
      { breakdownFilter: { breakdown: 'amount', breakdown_histogram_bin_count: 4 } },
    ])
      await assert.rejects(over([paid], query), /The sandbox does not support/, JSON.stringify(query));
  });
});
