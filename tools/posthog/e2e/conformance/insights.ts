import assert from 'node:assert/strict';
import { trends, type Checks } from './target.js';

const homes = (insight) => insight.dashboard_tiles.filter((tile) => !tile.deleted).map((tile) => tile.dashboard_id);

export function insights({ check, checkSandbox, older }: Checks) {
  check('stores a query as sent, and stamps a version on its source', async (api) => {
    const insight = await api.make('insights');
    const { version, ...source } = (await api.read('insights', { id: insight.short_id })).query.source;
    assert.deepEqual({ ...insight.query, source }, trends());
    assert.ok(version >= (older ? 2 : 4));
    assert.deepEqual([insight.saved, insight.result], [true, null]);
  });

  check('migrates on reading, but not before checking', async (api) => {
    const { query } = await api.make('insights', { query: trends({ trendsFilter: { hiddenLegendIndexes: [0] } }) });
    assert.deepEqual(
      [query.source.trendsFilter.hiddenLegendIndexes, query.source.trendsFilter.resultCustomizations[0].hidden],
      [undefined, true],
    );
    const retention = {
      kind: 'InsightVizNode',
      source: { kind: 'RetentionQuery', retentionFilter: { showMean: true } },
    };
    await api.cannotMake('insights', { query: retention }, { code: 'parse_error' });
  });

  check('refuses unknown keys and values, but not ids that lead nowhere or a funnel of one step', async (api) => {
    for (const source of [
      { intervall: 'day' },
      { interval: 'fortnight' },
      { series: [{ kind: 'EventsNode', evnt: 'x' }] },
    ]) {
      await api.cannotMake('insights', { query: trends(source) }, { code: 'parse_error', attr: null });
    }
    await api.make('insights', { query: trends({ kind: 'FunnelsQuery' }) });
    const { query } = await api.make('insights', {
      query: trends({ series: [{ kind: 'ActionsNode', id: '99999999' }] }),
    });
    assert.equal(query.source.series[0].id, '99999999');
  });

  check('leaves a bare query bare (older), or wraps it and adds defaults (newer)', async (api) => {
    const { query } = await api.make('insights', { query: trends().source });
    assert.deepEqual(
      [query.kind, query.source?.interval],
      older ? ['TrendsQuery', undefined] : ['InsightVizNode', 'day'],
    );
  });

  checkSandbox('refuses legacy filters with a 403, and lists old insights that have them', async (api, sandbox) => {
    const filters = { insight: 'TRENDS', events: [{ id: '$pageview' }] };
    await api.cannotMake('insights', { query: undefined, filters }, { status: 403, code: 'permission_denied' });
    const legacy = await api.read('insights', sandbox.seedInsights([{ filters }])[0]);
    assert.deepEqual([legacy.query, legacy.filters], [null, filters]);
    assert.equal((await api.send('POST', 'insights/', { name: 'Empty' })).status, older ? 201 : 400);
  });

  check('keeps the query and the tiles in a basic list, and drops the result', async (api) => {
    const [row] = (await api.get(`insights/?basic=true&short_id=${(await api.make('insights')).short_id}`)).results;
    const has = (name) => name in row;
    assert.ok(['query', 'description', 'tags', 'dashboard_tiles', 'created_by'].every(has));
    assert.ok(!['result', 'deleted', 'alerts', 'last_modified_by'].some(has));
  });

  check('replaces the whole set of dashboards, and revives an old tile', async (api) => {
    const [mine, theirs] = [await api.make('dashboards'), await api.make('dashboards')];
    const insight = await api.make('insights', { dashboards: [theirs.id] });
    const { id } = insight.dashboard_tiles[0];
    await api.change('dashboards', theirs, { tiles: [{ id, color: 'blue' }] });
    await api.change('insights', insight, { dashboards: [mine.id] });
    await api.change('insights', insight, { description: 'changes no tile' });
    assert.deepEqual(homes(await api.read('insights', insight)), [mine.id]);
    await api.change('insights', insight, { dashboards: [theirs.id] });
    const [tile] = (await api.read('dashboards', theirs)).tiles;
    assert.deepEqual([tile.id, tile.color], [id, 'blue']);
    await api.change('dashboards', mine, { deleted: true });
    await api.cannotChange('insights', insight, { dashboards: [mine.id] }, { attr: 'dashboards' });
  });

  checkSandbox('leaves out `dashboards` unless asked, and answers a PATCH with the tiles from before', async (api) => {
    const [dashboard, insight] = [await api.make('dashboards'), await api.make('insights')];
    const answer = await api.change('insights', insight, { dashboards: [dashboard.id] });
    assert.deepEqual([answer.dashboards, answer.dashboard_tiles], [undefined, []]);
    assert.deepEqual((await api.get(`insights/${insight.id}/?include_dashboards=true`)).dashboards, [dashboard.id]);
  });

  check('is a 404 once deleted, and comes back without its tiles', async (api) => {
    const insight = await api.make('insights', { dashboards: [(await api.make('dashboards')).id] });
    await api.change('insights', insight, { deleted: true });
    await api.refused('GET', `insights/${insight.id}/`, undefined, { status: 404 });
    await api.cannotChange('insights', insight, { name: 'x' }, { status: 404 });
    await api.change('insights', insight, { deleted: false });
    assert.deepEqual(homes(await api.read('insights', insight)), []);
  });

  check('saves on any PATCH, and the older server does not count a new query as a modification', async (api) => {
    const before = await api.make('insights', { saved: false });
    const after = await api.change('insights', before, { query: trends({ interval: 'week' }) });
    assert.ok(after.saved && after.updated_at > before.updated_at);
    assert.equal(after.last_modified_at === before.last_modified_at, older);
    assert.ok((await api.change('insights', before, { name: before.name })).last_modified_at > after.last_modified_at);
  });

  checkSandbox('loses rows between pages unless the order is by id', async (api, sandbox) => {
    const [oldest] = sandbox.seedInsights(Array(20).fill({}));
    const distinct = async (order) => {
      const first = await api.ids(`insights/?basic=true&limit=10${order}`);
      await api.change('insights', oldest, { name: 'Edited between pages' });
      return new Set([...first, ...(await api.ids(`insights/?basic=true&limit=10&offset=10${order}`))]).size;
    };
    assert.ok((await distinct('')) < 20);
    assert.equal(await distinct('&order=id'), 20);
  });

  checkSandbox('has no result until one is asked for, and reports a failure in a 200', async (api, sandbox) => {
    sandbox.addProject({ id: 2, events: [] });
    const make = (query) => api.post('/api/projects/2/insights/', { query });
    const read = ({ id }, query = '') => api.get(`/api/projects/2/insights/${id}/${query}`);
    const insight = await make(trends());
    assert.equal((await read(insight)).result, null);
    assert.equal((await read(insight, '?refresh=blocking')).result[0].label, 'signed_up');
    assert.equal((await read(insight)).is_cached, true);
    const failed = await read(await make(trends({ kind: 'FunnelsQuery' })), '?refresh=blocking');
    assert.deepEqual([failed.result, failed.query_status.error], [null, true]);
  });
}
