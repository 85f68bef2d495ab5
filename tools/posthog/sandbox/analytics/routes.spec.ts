import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { startSandbox } from '../index.js';
import { EventStore } from './event-store.js';
import { days, did, NOW, series } from './testing/project.js';

const signups = (more = {}) => ({ kind: 'TrendsQuery', series: [series('signed_up')], ...more });
const ann = did('ann', 'signed_up', '03-25');

async function serve(t, options = {}) {
  const sandbox = await startSandbox({ now: NOW, events: [ann], ...options });
  t.after(() => sandbox.close());
  async function call(path, body?, { key = sandbox.key, project = 1, method = body ? 'POST' : 'GET' } = {}) {
    const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
    const url = `${sandbox.url}/api/projects/${project}/${path}`;
    const response = await fetch(url, { method, headers, body: JSON.stringify(body) });
    return { status: response.status, ...JSON.parse((await response.text()) || '{}') };
  }
  const count = async (query, more = {}, how?) => (await call('query/', { query, ...more }, how)).results[0].count;
  return { sandbox, call, count };
}

describe('the query endpoint', () => {
  it('needs query:read, and refuses unknown keys at any depth', async (t) => {
    const { sandbox, call } = await serve(t);
    const withScope = (scope) => call('query/', { query: signups() }, { key: sandbox.addKey({ scopes: [scope] }) });
    assert.deepEqual([(await withScope('query:read')).status, (await withScope('insight:read')).status], [200, 403]);
    for (const body of [
      { query: signups(), refersh: 'blocking' },
      { query: signups(), refresh: true },
      { query: signups({ dateRange: { from: '-7d' } }) },
      { query: signups({ series: 'signed_up' }) },
    ]) {
      const { status, code } = await call('query/', body);
      assert.deepEqual([status, code], [400, 'parse_error'], JSON.stringify(body));
    }
    const { status, code } = await call('query/', { query: signups({ kind: 'FunnelsQuery' }) });
    assert.deepEqual([status, code], [400, 'funnels_require_at_least_two_steps']);
  });

  it("uses each project's own events, time zone and cohorts", async (t) => {
    const persons = [{ distinct_id: 'bob', properties: { plan: 'pro' } }];
    const events = [ann, did('bob', 'signed_up', '03-25')];
    const { call, count } = await serve(t, { projects: [{ events, persons, timezone: 'Asia/Tokyo' }] });
    const second = { project: 2 };
    assert.deepEqual([await count(signups()), await count(signups(), {}, second)], [1, 2]);
    assert.deepEqual((await call('query/', { query: signups() }, second)).resolved_date_range, {
      date_from: '2026-03-23T00:00:00+09:00',
      date_to: '2026-03-30T23:59:59.999999+09:00',
    });
    const values = [{ type: 'AND', values: [{ type: 'person', key: 'plan', operator: 'exact', value: ['pro'] }] }];
    const cohort = await call('cohorts/', { name: 'Pro', filters: { properties: { type: 'OR', values } } }, second);
    const properties = [{ type: 'cohort', key: 'id', value: cohort.id }];
    assert.equal(await count(signups(), { filters_override: { properties } }, second), 1);
    assert.equal(await count(signups(), { filters_override: { date_from: '-1d' } }, second), 0);
  });

  it('lets an open range go stale after six hours, and a past one never', async (t) => {
    const { sandbox, count } = await serve(t);
    const [open, past] = [signups(), signups({ dateRange: days('03-23', '03-29') })];
    const both = async (refresh?) => [await count(open, { refresh }), await count(past, { refresh })];
    assert.deepEqual(await both(), [1, 1]);
    sandbox.addEvents([did('late', 'signed_up', '03-26')]);
    assert.deepEqual(await both(), [1, 1]);
    sandbox.setNow('2026-03-30T18:00:01Z');
    assert.deepEqual(await both('force_cache'), [2, 1]);
    assert.deepEqual(await both('force_blocking'), [2, 2]);
  });

  it('shares its cache with insights, whose result is null until something computes it', async (t) => {
    const { sandbox, call, count } = await serve(t);
    const { id } = await call('insights/', { query: { kind: 'InsightVizNode', source: signups() } });
    const result = async (search = '') => (await call(`insights/${id}/${search}`)).result?.[0].count ?? null;
    assert.equal(await result(), null);
    await count(signups());
    sandbox.addEvents([did('late', 'signed_up', '03-26')]);
    sandbox.setNow('2026-03-31');
    assert.deepEqual([await result(), await result('?refresh=blocking')], [1, 2]);
  });

  it('runs a job that is polled until it ends, fails, expires or is cancelled', async (t) => {
    const { sandbox, call } = await serve(t);
    async function start(query) {
      const { status, query_status } = await call('query/', { query, refresh: 'force_async' });
      const path = `query/${query_status.id}/`;
      assert.deepEqual([status, query_status.complete, (await call(path)).status], [202, false, 202]);
      return path;
    }
    const [good, bad] = [await start(signups()), await start(signups({ kind: 'FunnelsQuery' }))];
    const [done, failed] = [await call(good), await call(bad)];
    assert.deepEqual([done.status, done.query_status.results.results[0].count], [200, 1]);
    assert.deepEqual([failed.status, failed.query_status.error_message], [400, 'Funnels require at least two steps.']);
    assert.equal((await call('query/', { query: signups(), refresh: 'async' })).is_cached, true);
    await call(bad, undefined, { method: 'DELETE' });
    assert.equal((await call(bad)).status, 404);
    sandbox.setNow('2026-03-30T12:21');
    assert.equal((await call(good)).status, 404);
  });

  it('records the most queries that ran at once', async (t) => {
    const { sandbox, count } = await serve(t);
    for (let turn = 0; turn < 2; turn++) await count(signups());
    assert.equal(sandbox.peakQueries, 1);
    const waiting = [];
    sandbox.intercept({
      before: () => new Promise((go) => waiting.push(go) === 3 && waiting.forEach((release) => release())),
    });
    await Promise.all([1, 2, 3].map(() => count(signups())));
    assert.equal(sandbox.peakQueries, 3);
  });

  it('gives flags the properties and static cohorts of the person behind a distinct id', async (t) => {
    const { call } = await serve(t, { persons: [{ distinct_id: 'bob', properties: { plan: 'pro' } }] });
    const query = { kind: 'HogQLQuery', query: "SELECT person_id FROM events WHERE event = 'signed_up'" };
    const cohort = await call('cohorts/', { name: 'Signed up', is_static: true, query });
    const flag = (key, condition) =>
      call('feature_flags/', { key, filters: { groups: [{ properties: [condition] }] } });
    await flag('members', { type: 'cohort', key: 'id', value: cohort.id });
    await flag('paying', { type: 'person', key: 'plan', operator: 'exact', value: ['pro'] });
    const flagsOf = async (id) => {
      const { members, paying } = await call(`feature_flags/evaluation_reasons/?distinct_id=${id}`);
      return `${members.value} ${paying.value}`;
    };
    assert.deepEqual([await flagsOf('ann'), await flagsOf('bob')], ['true false', 'false true']);
  });

  it('names a time that it cannot read', async (t) => {
    const { sandbox } = await serve(t);
    assert.throws(() => sandbox.addEvents([did('ann', 'signed_up', '02-30')]), /cannot read "2026-02-30T12"/);
  });
});

describe('the seeded events', () => {
  const DAY = 86_400_000;
  const now = Date.parse(NOW);
  const { events } = new EventStore({ now }).data();
  const between = (all, from, to) => all.filter(({ timestamp }) => timestamp >= from && timestamp < to);

  it('are the same for a given day whenever the sandbox runs', () => {
    const later = new EventStore({ now: now + 90 * DAY }).data().events;
    const overlap = (all) =>
      between(all, now - 10 * DAY, now).map(({ person, ...event }) => JSON.stringify([person.id, event]));
    assert.ok(overlap(events).length > 1000);
    assert.deepEqual(overlap(later), overlap(events));
  });

  it('cover 100 days up to now, growing and quiet at weekends', () => {
    assert.equal(Math.floor((now - events[0].timestamp) / DAY), 100);
    assert.ok(events.every(({ timestamp }, index) => timestamp <= (events[index + 1]?.timestamp ?? now)));
    const volume = (from, to) => between(events, Date.parse(`2026-${from}`), Date.parse(`2026-${to}`)).length;
    assert.ok(volume('03-15', '03-29') > 1.1 * volume('02-15', '03-01'));
    assert.ok(volume('03-24', '03-26') > 1.5 * volume('03-28', '03-30'));
  });

  it('are those of the taxonomy', () => {
    const taxonomy = readFileSync(new URL('../../../../docs/taxonomy.md', import.meta.url), 'utf8');
    const listed = [...taxonomy.matchAll(/^\| `(.+?)`/gm)].map(([, name]) => name);
    assert.deepEqual(new Set(events.map(({ event }) => event)), new Set(listed));
  });

  it('can be added to without changing those of another sandbox', () => {
    const store = new EventStore({ now });
    store.add({
      events: [did('staff-1', 'extra', '03-25')],
      persons: [{ distinct_id: 'staff-1', properties: { plan: 'x' } }],
    });
    const { person } = store.data().events.find(({ event }) => event === 'extra');
    assert.deepEqual([person.properties.plan, person.properties.is_staff], ['x', true]);
    assert.equal(store.data().events.length, events.length + 1);
    assert.ok(new EventStore({ now }).data().persons.every(({ properties }) => properties.plan !== 'x'));
  });
});
