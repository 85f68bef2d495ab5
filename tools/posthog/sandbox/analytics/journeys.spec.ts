import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { days, did, project, series } from './testing/project.js';

/** `walk('ann', 'a b', {})`: one event an hour from 01:00 on 24 March. */
const walk = (who, events, ...properties) =>
  events.split(' ').map((event, index) => did(who, event, `03-24T0${index + 1}`, properties[index]));
const steps = (events) => events.split(' ').map((event) => series(event));
const counts = (results) => results.map((step) => step.count);

describe('funnels', () => {
  const [pro, free] = [{ plan: 'pro' }, { plan: 'free' }];
  const { funnel } = project([
    ...walk('direct', 'a b c', pro, free),
    ...walk('detour', 'a x b c', {}, {}, pro),
    ...walk('backwards', 'c b a'),
    ...walk('late', 'b c'),
  ]);
  const run = (funnelsFilter = {}, query = {}) => funnel({ series: steps('a b c'), funnelsFilter, ...query });

  it('follows the steps in order, strictly or in any order', async () => {
    assert.deepEqual(counts(await run()), [3, 2, 2]);
    assert.deepEqual(counts(await run({ funnelOrderType: 'strict' })), [3, 1, 1]);
    const unordered = await run({ funnelOrderType: 'unordered' });
    assert.deepEqual([counts(unordered), unordered[1].name], [[4, 4, 3], 'Completed 2 steps']);
    assert.deepEqual(
      (await run()).map((step) => step.average_conversion_time),
      [null, 5400, 3600],
    );
  });

  it('counts the window from the first step, to the second', async () => {
    const window = (funnelWindowInterval) => run({ funnelWindowInterval, funnelWindowIntervalUnit: 'second' });
    assert.deepEqual(counts(await window(7200)), [3, 2, 1]);
    assert.deepEqual(counts(await window(7199)), [3, 1, 0]);
  });

  it('lets a later attempt succeed, and uses each event once', async () => {
    const { funnel } = project([...walk('again', 'a x x a b'), ...walk('once', 'a')]);
    const funnelsFilter = { funnelWindowInterval: 1, funnelWindowIntervalUnit: 'hour' };
    assert.deepEqual(counts(await funnel({ series: steps('a b'), funnelsFilter })), [2, 1]);
    assert.deepEqual(counts(await funnel({ series: steps('a a') })), [2, 1]);
  });

  it('needs every step inside the date range', async () => {
    const dateRange = { ...days('03-24T00:00:00Z', '03-24T03:00:00Z'), explicitDate: true };
    assert.deepEqual(counts(await run({}, { dateRange })), [3, 2, 1]);
    assert.deepEqual(await run({}, { dateRange: days('03-25', '03-26') }), []);
  });

  it('leaves out altogether whoever meets an exclusion', async () => {
    const exclude = (event, funnelFromStep, funnelToStep) =>
      run({ exclusions: [series(event, { funnelFromStep, funnelToStep })] });
    assert.deepEqual(counts(await exclude('x', 0, 1)), [2, 1, 1]);
    assert.deepEqual(counts(await exclude('x', 1, 2)), [3, 2, 2]);
    await assert.rejects(exclude('x', 1, 3), /must run from one step/);
    await assert.rejects(exclude('b', 0, 1), /cannot be one of the steps/);
  });

  it('breaks down into a list for each value', async () => {
    const split = async (breakdownAttributionType, more = {}) => {
      const breakdownFilter = { breakdown: 'plan', ...more };
      const lists = await run({ breakdownAttributionType, breakdownAttributionValue: 0 }, { breakdownFilter });
      return lists.map((list) => `${JSON.stringify(list[0].breakdown_value)} ${counts(list)}`);
    };
    assert.deepEqual(await split('first_touch'), ['["pro"] 2,2,2', '[""] 1,0,0']);
    assert.deepEqual(await split('last_touch'), ['[""] 1,0,0', '["free"] 1,1,1', '["pro"] 1,1,1']);
    assert.deepEqual(await split('step'), ['[""] 2,1,1', '["pro"] 1,1,1']);
    assert.deepEqual(await split('all_events'), ['[""] 2,0,0', '["pro"] 1,0,0']);
    assert.deepEqual(await split('first_touch', { breakdown_limit: 1 }), ['["pro"] 2,2,2', '["Other"] 1,0,0']);
  });

  it('shows conversion over time, and the time it takes', async () => {
    const [line] = await run({ funnelVizType: 'trends' }, { dateRange: days('03-23', '03-25') });
    assert.deepEqual([line.data, line.count], [[0, 66.67, 0], 3]);
    const { bins, average_conversion_time } = await run({ funnelVizType: 'time_to_convert' });
    assert.deepEqual([bins.map(String), average_conversion_time], [['7200,1', '9000,0', '10800,1'], 9000]);
  });
});

describe('retention', () => {
  const events = [
    did('old', 'start', '03-01', { plan: 'free' }),
    did('old', 'start', '03-23', { plan: 'pro' }),
    did('old', 'back', '03-25'),
    did('new', 'start', '03-23T02', { plan: 'pro' }),
    did('new', 'start', '03-24', { plan: 'pro' }),
    did('new', 'back', '03-24'),
    did('new', 'back', '03-24'),
    did('new', 'back', '03-26'),
  ];
  const targetEntity = { type: 'events', id: 'start', properties: [{ key: 'plan', value: 'pro' }] };
  const run = (filter = {}, setting = {}, query = {}) =>
    project(events, setting).retention({
      dateRange: days('03-23', '03-25'),
      retentionFilter: { totalIntervals: 3, targetEntity, returningEntity: { type: 'events', id: 'back' }, ...filter },
      ...query,
    });
  const table = async (...args) => (await run(...args)).map((row) => counts(row.values).join('')).join(' ');

  it('forms cohorts in three ways, and counts no return after date_to', async () => {
    assert.equal(await table(), '211 100 000');
    assert.equal(await table({ retentionType: 'retention_first_time' }), '211 000 000');
    assert.equal(await table({ retentionType: 'retention_first_ever_occurrence' }), '110 000 000');
    assert.equal(await table({}, {}, { dateRange: days('03-23', '03-26') }), '211 101 000 000');
  });

  it('knows cumulative retention and a minimum of occurrences', async () => {
    assert.equal(await table({ cumulative: true }), '221 100 000');
    assert.equal(await table({ minimumOccurrences: 2 }), '210 100 000');
  });

  it('uses whole local periods', async () => {
    const setting = { timezone: 'America/Los_Angeles' };
    assert.equal(await table({}, setting), '101 100 000');
    assert.equal((await run({}, setting))[0].date, '2026-03-23T00:00:00-07:00');
    const [week, ...rest] = await run({ period: 'Week' });
    assert.deepEqual(
      [week.date, week.label, counts(week.values), rest],
      ['2026-03-22T00:00:00Z', 'Week 0', [2, 0, 0], []],
    );
  });

  it('repeats the rows for each breakdown value', async () => {
    const breakdownFilter = { breakdowns: [{ type: 'event_metadata', property: 'distinct_id' }] };
    assert.equal(await table({}, {}, { breakdownFilter }), '110 100 000 101 000 000');
  });
});

describe('stickiness and lifecycle', () => {
  const on = (who, ...dates) => dates.map((date) => did(who, 'hit', `03-${date}`));
  const { stickiness, lifecycle } = project([...on('ann', 22, 23, 24), ...on('bob', 10, 25), ...on('cy', 23, 23, 25)]);
  const query = { series: steps('hit'), dateRange: days('03-23', '03-25') };

  it('counts people by their active days', async () => {
    const [line] = await stickiness(query);
    assert.deepEqual([line.data, line.count, line.labels], [[1, 2, 0], 3, ['1 day', '2 days', '3 days']]);
    const data = async (stickinessFilter) => (await stickiness({ ...query, stickinessFilter }))[0].data;
    assert.deepEqual(await data({ computedAs: 'cumulative' }), [3, 2, 0]);
    assert.deepEqual(await data({ stickinessCriteria: { operator: 'gte', value: 2 } }), [1, 0, 0]);
  });

  it('sorts people into new, returning, resurrecting and dormant', async () => {
    assert.deepEqual(
      (await lifecycle(query)).map(({ status, data }) => `${status} ${data}`),
      ['new 1,0,0', 'returning 1,1,0', 'resurrecting 0,0,2', 'dormant 0,-1,-1'],
    );
  });
});
