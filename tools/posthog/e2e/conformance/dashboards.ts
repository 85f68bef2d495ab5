import assert from 'node:assert/strict';
import { colleague } from '../support/colleague.js';
import { trends, type Checks } from './target.js';

const at = (x, y) => ({ sm: { x, y, w: 6, h: 5 } });
const shown = (dashboard) => dashboard.tiles.map((tile) => tile.insight?.id ?? tile.text.body);

async function withOneInsight(api, fields = {}) {
  const dashboard = await api.make('dashboards', fields);
  const insight = await api.make('insights', { dashboards: [dashboard.id] });
  const change = (body) => api.change('dashboards', dashboard, body);
  return { dashboard, insight, tile: insight.dashboard_tiles[0].id, change };
}

export function dashboards({ check, checkSandbox, older }: Checks) {
  check('lists no tiles or filters', async (api) => {
    const { dashboard } = await withOneInsight(api);
    const { results } = await api.get(`dashboards/?search=${dashboard.name}`);
    const row = results.find(({ id }) => id === dashboard.id);
    assert.deepEqual(
      ['tiles', 'filters', 'variables'].filter((name) => name in row),
      [],
    );
  });

  check('ignores tiles on POST and an insight on PATCH, and keeps a tile that is left out', async (api) => {
    const { insight, change } = await withOneInsight(api, { tiles: [{ text: { body: 'lost' } }] });
    const other = await api.make('insights');
    assert.deepEqual(shown(await change({ tiles: [{ insight: { id: other.id }, layouts: at(0, 0) }] })), [insight.id]);
  });

  check('adds a text tile each time it is sent without its tile id', async (api) => {
    const dashboard = await api.make('dashboards');
    const send = (tile) => api.change('dashboards', dashboard, { tiles: [tile] });
    const [first] = (await send({ text: { body: 'Note\n' }, layouts: at(0, 0) })).tiles;
    const [, second] = (await send({ text: { body: 'Note' }, layouts: at(6, 0) })).tiles;
    assert.deepEqual(shown(await send({ id: second.id, text: { body: 'Edited' } })), ['Note', 'Edited']);
    await api.cannotChange('dashboards', dashboard, { tiles: [{ id: second.id, text: { ...first.text } }] });
    await api.cannotChange('dashboards', dashboard, { tiles: [{ text: { body: 'x'.repeat(4001) } }] });
  });

  checkSandbox(
    'keeps a restricted dashboard to its owner (older), or refuses to restrict (newer)',
    async (api, sandbox) => {
      if (!older) return void (await api.cannotMake('dashboards', { restriction_level: 37 }));
      const theirs = await colleague(sandbox).post('dashboards/', { restriction_level: 37 });
      await api.cannotMake('insights', { dashboards: [theirs.id] }, { status: 403 });
    },
  );

  check('checks buttons', async (api) => {
    const dashboard = await api.make('dashboards');
    const button = (url) => ({ tiles: [{ button_tile: { url, text: 'Runbook' } }] });
    await api.cannotChange('dashboards', dashboard, button('ftp://example.com'));
    const [tile] = (await api.change('dashboards', dashboard, button('/runbook'))).tiles;
    assert.deepEqual([tile.button_tile.url, tile.text, tile.insight], ['/runbook', null, null]);
  });

  check('orders tiles by layout, with 100 standing in for none', async (api) => {
    const { insight, change } = await withOneInsight(api);
    const places = { last: at(0, 101), right: at(6, 0), left: at(0, 0) };
    const result = await change({
      tiles: Object.entries(places).map(([body, layouts]) => ({ text: { body }, layouts })),
    });
    assert.deepEqual(shown(result), ['left', 'right', insight.id, 'last']);
  });

  checkSandbox('returns tiles that tie, and tags, in no fixed order', async (api) => {
    const dashboard = await api.make('dashboards', { tags: ['a', 'b', 'c', 'd'] });
    await api.change('dashboards', dashboard, { tiles: [...'abcd'].map((body) => ({ text: { body } })) });
    const reads = await Promise.all([1, 2, 3, 4].map(() => api.read('dashboards', dashboard)));
    assert.ok(new Set(reads.map((read) => shown(read).join())).size > 1);
    assert.ok(new Set(reads.map((read) => read.tags.join())).size > 1);
  });

  check('stores layouts verbatim (older), or checks and merges them (newer)', async (api) => {
    const { dashboard, tile, change } = await withOneInsight(api);
    const lay = async (layouts) => (await change({ tiles: [{ id: tile, layouts }] })).tiles[0].layouts;
    const noisy = { sm: { ...at(0, 0).sm, minW: 3 } };
    assert.deepEqual(await lay(noisy), older ? noisy : at(0, 0));
    assert.deepEqual(await lay({}), older ? {} : at(0, 0));
    for (const layouts of [{ xs: at(0, 0).sm }, at(12, 0), { sm: { w: 6, h: 5 } }]) {
      if (older) assert.deepEqual(await lay(layouts), layouts);
      else await api.cannotChange('dashboards', dashboard, { tiles: [{ id: tile, layouts }] });
    }
  });

  check("skips (older) or refuses (newer) another dashboard's tile", async (api) => {
    const { dashboard, tile } = await withOneInsight(api);
    const other = await api.make('dashboards');
    const { status } = await api.send('PATCH', `dashboards/${other.id}/`, { tiles: [{ id: tile, color: 'blue' }] });
    assert.deepEqual([status, (await api.read('dashboards', dashboard)).tiles[0].color], [older ? 200 : 400, null]);
  });

  check('keeps a part of a refused PATCH', async (api) => {
    const dashboard = await api.make('dashboards');
    const tiles = [{ text: { body: 'good' } }, { text: { body: 'x'.repeat(4001) } }];
    await api.cannotChange('dashboards', dashboard, { description: 'saved', tiles });
    const read = await api.read('dashboards', dashboard);
    assert.deepEqual([read.description, shown(read)], ['saved', older ? ['good'] : []]);
  });

  check('flattens filters, and the older server ignores an empty object', async (api) => {
    const plan = { type: 'person', key: 'plan', operator: 'exact', value: ['pro'] };
    const { dashboard, change } = await withOneInsight(api);
    const filter = async (filters) => (await change({ filters })).filters;
    assert.deepEqual(await filter({ properties: { type: 'AND', values: [plan] } }), { properties: [plan] });
    assert.deepEqual(await filter({ date_from: '-7d', properties: [] }), { date_from: '-7d' });
    assert.deepEqual(await filter({}), older ? { date_from: '-7d' } : {});
    await api.cannotChange('dashboards', dashboard, { filters: { properties: { type: 'OR', values: [plan, plan] } } });
  });

  check('shows in a tile a query that is not the stored one', async (api) => {
    const { insight, tile, change } = await withOneInsight(api);
    await api.change('insights', insight, { query: trends({ dateRange: { date_from: '-3d', date_to: '-1d' } }) });
    const { source } = (await change({ filters: { date_from: '-90d' } })).tiles[0].insight.query;
    assert.deepEqual([source.dateRange.date_from, source.dateRange.date_to], ['-90d', null]);
    assert.deepEqual([source.interval, source.trendsFilter, source.series[0].math], ['day', null, null]);

    const filters_overrides = { breakdown_filter: { breakdown: '$browser' } };
    const overridden = (await change({ tiles: [{ id: tile, filters_overrides }] })).tiles[0].insight.query.source;
    assert.deepEqual(
      [overridden.breakdownFilter.breakdown, overridden.dateRange.date_from],
      ['$browser', older ? '-3d' : '-90d'],
    );
    assert.equal((await api.read('insights', insight)).query.source.dateRange.date_from, '-3d');
  });

  check('is a 404 once deleted, and comes back with every tile it ever had', async (api) => {
    const { dashboard, insight, change } = await withOneInsight(api);
    await api.change('insights', insight, { deleted: true });
    await change({ deleted: true });
    await api.refused('GET', `dashboards/${dashboard.id}/`, undefined, { status: 404 });
    await api.cannotChange('dashboards', dashboard, { deleted: true }, { status: 404 });
    if (older) await api.cannotChange('dashboards', dashboard, { deleted: false, pinned: true }, { status: 404 });
    assert.deepEqual(shown(await change({ deleted: false })), [insight.id]);
    assert.equal((await api.read('insights', insight)).deleted, false);
  });

  check('takes with delete_insights the insights that are nowhere else', async (api) => {
    const { dashboard, insight, change } = await withOneInsight(api);
    const shared = await api.make('insights', { dashboards: [dashboard.id, (await api.make('dashboards')).id] });
    await change({ deleted: true, delete_insights: true });
    await api.refused('GET', `insights/${insight.id}/`, undefined, { status: 404 });
    assert.equal((await api.read('insights', shared)).dashboard_tiles.length, 1);
  });

  checkSandbox('copies descriptions and tags along with the insights of a duplicate', async (api) => {
    const { dashboard, insight } = await withOneInsight(api);
    await api.change('insights', insight, { description: 'mine', tags: ['owned'] });
    const copy = (await api.make('dashboards', { use_dashboard: dashboard.id, duplicate_tiles: true })).tiles[0]
      .insight;
    assert.deepEqual([copy.name, copy.description, copy.tags], [`${insight.name} (Copy)`, 'mine', ['owned']]);
    assert.notEqual(copy.id, insight.id);
  });

  checkSandbox(
    'hides what the owner of the key may not view, and guards what they may not edit',
    async (api, sandbox) => {
      const { dashboard, insight } = await withOneInsight(api);
      const created_by = sandbox.addUser('second@example.com').id;
      Object.assign(sandbox.project().dashboards.get(dashboard.id), { created_by, others: 'viewer' });
      await api.cannotChange('insights', insight, { dashboards: [] }, { status: 403 });
      await api.cannotChange('dashboards', dashboard, { pinned: true }, { status: 403 });
      await api.change('insights', insight, { dashboards: [dashboard.id] });
      Object.assign(sandbox.project().insights.get(insight.id), { created_by, others: 'none' });
      assert.deepEqual(await api.ids('insights/'), []);
      const { tiles } = await api.read('dashboards', dashboard);
      assert.deepEqual(Object.keys(tiles[0].insight), ['id', 'short_id', 'user_access_level']);
    },
  );

  checkSandbox('holds objects that nobody made, some on dashboards that are not listed', async (api, sandbox) => {
    const project = `/api/projects/${sandbox.addProject({ builtIns: true })}`;
    const listed = (await api.get(`${project}/dashboards/`)).results;
    const rows = (await api.get(`${project}/insights/?basic=true`)).results;
    assert.deepEqual([listed[0].name, listed[0].created_by], ['My App Dashboard', null]);
    assert.equal(rows.filter(({ name }) => name === 'Feature Flag Called Total Volume').length, 2);
    assert.ok(rows.some(({ name }) => name === null));
    assert.ok(
      rows.flatMap((row) => row.dashboard_tiles).some((tile) => !listed.some(({ id }) => id === tile.dashboard_id)),
    );
  });
}
