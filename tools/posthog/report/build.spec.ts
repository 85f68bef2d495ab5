import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { canonical } from '../support/json.js';
import { buildReport } from './build.js';
import { measure } from './recipes/index.js';
import { QueryFailure } from './recipes/recipe.js';
import { checkout, is, NONE, REFUSED, retention, signups } from './testing/insights.js';
import { addDashboard, asksFor, isQuery, MIDWEEK, NOW, scene, series, sql, trend, weekly } from './testing/scene.js';
import { periodEnding } from './windows.js';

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

  it("apply the filters that PostHog left out of a tile's query", async (t) => {
    const events = [
      ...weekly('signup', [0, 0, 0, 1], { plan: 'pro', os: 'mac' }),
      ...weekly('signup', [0, 0, 0, 2], { plan: 'pro', os: 'linux' }),
      ...weekly('signup', [0, 0, 0, 4], { plan: 'free', os: 'mac' }),
      ...weekly('signup', [0, 0, 0, 8], { plan: 'free', os: 'linux' }),
    ];
    const { rows, posthog, sandbox, dashboard } = await scene(
      t,
      {
        Plain: signups,
        Free: signups,
        Mac: signups,
        'Own filter': trend([series('signup')], { properties: [is('os', 'linux')] }),
        SQL: sql('SELECT count() FROM events WHERE {filters}'),
      },
      { events },
    );
    const filters = { properties: [is('plan', 'pro')] };
    const free = { properties: [is('plan', 'free')] };
    const overrides = {
      Free: { ...free, breakdown_filter: { breakdown: 'os', breakdown_type: 'event' } },
      Mac: { properties: [is('os', 'mac')] },
      'Own filter': free,
      SQL: free,
    };
    // The answer names filters that the sandbox does not have, and so has not merged.
    sandbox.intercept({
      after(_request, { body }) {
        if (!body.tiles) return;
        body.filters = filters;
        for (const tile of body.tiles) tile.filters_overrides = overrides[tile.insight.name] ?? {};
      },
    });
    const thisWeek = async () => Object.fromEntries((await rows()).map(({ metric, weeks }) => [metric, weeks[3]]));
    const expected = { Plain: 3, Free: 12, 'Free: linux': 8, 'Free: mac': 4, 'Own filter': 8, SQL: 12 };

    assert.deepEqual(await thisWeek(), { ...expected, Mac: 1 });
    // A PostHog that merges only the dashboard's filters is one on which a tile's replace them.
    await posthog.patch(`dashboards/${dashboard.id}/`, { filters });
    assert.deepEqual(await thisWeek(), { ...expected, Mac: 5 });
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
