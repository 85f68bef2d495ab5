import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, failure, inTurn, page, refusal, rows, serve } from './testing/server.js';

const gone = refusal(404, 'Not found.');

describe('lists', { concurrency: true }, () => {
  it('reads one page with one request', async (t) => {
    const { api, lines } = await connect(t, (request) => page(rows(500), request));
    assert.equal((await api.insights.list()).length, 500);
    await api.dashboards.list({ search: 'a&b' });
    assert.deepEqual(lines(), [
      'GET insights/?basic=true&order=id&limit=500',
      'GET dashboards/?search=a%26b&limit=500',
    ]);
  });

  it('overlaps pages by a row and never goes where `next` points', async (t) => {
    const other = await serve(t, inTurn([200, {}]));
    const { api, requests } = await connect(t, (request) => page(rows(1100), request, { next: other.host }));
    assert.deepEqual(await api.cohorts.list(), rows(1100));
    assert.deepEqual(
      requests.map(({ query }) => query.offset),
      [undefined, '499', '998'],
    );
    assert.deepEqual(other.requests, []);
  });

  it('copes with a server that cuts pages short, even to one row', async (t) => {
    for (const maxLimit of [1, 2, 3]) {
      const { api } = await connect(t, (request) => page(rows(5), request, { maxLimit }));
      assert.deepEqual(await api.cohorts.list(), rows(5));
    }
  });

  const shifts = {
    'a row is deleted': (all) => all.slice(1),
    'a row is added in front': (all) => [{ id: 99 }, ...all],
    'a rename moves a row to the front': (all) => [all.at(-1), ...all.slice(0, -1)],
    'two rows go and two come, leaving the count as it was': (all) => [...all.slice(2), { id: 98 }, { id: 99 }],
  };
  for (const [name, shift] of Object.entries(shifts)) {
    it(`reads again when ${name} between pages`, async (t) => {
      const { api } = await connect(t, (request, index) =>
        page(index ? shift(rows(8)) : rows(8), request, { maxLimit: 3 }),
      );
      assert.deepEqual(await api.dashboards.list(), shift(rows(8)));
    });
  }

  it('falls back on larger pages when the order of equal names is random', async (t) => {
    const { api } = await connect(t, (request, index) => page(index % 2 ? rows(600).reverse() : rows(600), request));
    assert.deepEqual(await api.dashboards.list(), rows(600));
  });

  const hopeless = {
    'keeps shifting': (request, index) => page(rows(200).slice(index), request, { maxLimit: 3 }),
    'ignores the offset': () => [200, { count: 9, next: 'more', results: rows(1) }],
    'promises more and sends nothing': () => [200, { count: 9, next: 'more', results: [] }],
    'sends fewer rows than it counts': () => [200, { count: 9, next: null, results: rows(3) }],
  };
  for (const [name, script] of Object.entries(hopeless)) {
    it(`fails when the server ${name}`, async (t) => {
      const { api } = await connect(t, script);
      await assert.rejects(api.insights.list(), { reason: 'server', message: /whole list of insights/ });
    });
  }

  it('is whole after a page failed once, and an error if it always fails', async (t) => {
    const once = await connect(t, (request, index) => (index === 1 ? [500] : page(rows(600), request)));
    assert.deepEqual(await once.api.insights.list(), rows(600));
    const always = await connect(t, (request) => (request.query.offset ? [500] : page(rows(600), request)));
    await assert.rejects(always.api.insights.list(), { reason: 'server', status: 500 });
  });

  it('includes archived flags and experiments, once each', async (t) => {
    const newer = await connect(t, (request) => page(request.query.archived ? [{ id: 3 }] : rows(2), request));
    assert.deepEqual(await newer.api.flags.list(), rows(3));
    assert.deepEqual(await newer.api.experiments.list(), rows(3));
    assert.deepEqual(await newer.api.flags.list({ archived: false }).then(() => newer.requests.length), 5);
    const older = await connect(t, (request) => page(rows(2), request));
    assert.deepEqual(await older.api.flags.list(), rows(2));
  });

  it('reads event definitions by name and past a capped count', async (t) => {
    const { api, requests } = await connect(t, (request) => page(rows(1200), request, { count: 500 }));
    assert.deepEqual(await api.events.list(), rows(1200));
    assert.deepEqual(
      requests.map(({ query }) => query.ordering),
      ['name', 'name', 'name'],
    );
  });

  it('reads actions, which have no `next` and may have no count', async (t) => {
    const bare = await connect(t, inTurn([200, { results: rows(700) }]));
    assert.deepEqual(await bare.api.actions.list(), rows(700));
    assert.deepEqual(bare.lines(), ['GET actions/']);
    const cut = await connect(
      t,
      inTurn([200, { count: 5, results: rows(3) }], [200, { count: 5, results: rows(5).slice(2) }]),
    );
    assert.deepEqual(await cut.api.actions.list(), rows(5));
  });
});

describe('objects', { concurrency: true }, () => {
  it('removes softly or for good, as each resource needs', async (t) => {
    const { api, requests } = await connect(t, ({ method }) => (method === 'DELETE' ? [204] : [200, { id: 7 }]));
    const soft = ['dashboards', 'insights', 'cohorts', 'actions', 'flags', 'experiments', 'annotations'];
    for (const name of [...soft, 'events', 'propertyGroups', 'eventSchemas', 'alerts']) {
      await api[name].remove(7);
      assert.equal('restore' in api[name], soft.includes(name));
    }
    await api.cohorts.restore(7);
    assert.deepEqual(
      requests.map(({ line, body }) => `${line} ${JSON.stringify(body) ?? ''}`.trim()),
      [
        ...soft.map((name) => `PATCH ${name.replace('flags', 'feature_flags')}/7/ {"deleted":true}`),
        ...['event_definitions', 'schema_property_groups', 'event_schemas', 'alerts'].map(
          (path) => `DELETE ${path}/7/`,
        ),
        'PATCH cohorts/7/ {"deleted":false}',
      ],
    );
  });

  it('sends bodies as JSON and returns what PostHog says, deleted or not', async (t) => {
    const { api, requests, host } = await connect(t, ({ body }) => [200, { id: 7, deleted: true, ...body }]);
    assert.equal((await api.cohorts.create({ name: '支払い 💸' })).name, '支払い 💸');
    assert.deepEqual(await api.cohorts.get(7), { id: 7, deleted: true });
    assert.equal(requests[0].headers['content-type'], 'application/json');
    assert.equal(api.link('/dashboard/7'), `${host}/project/42/dashboard/7`);
  });

  it('takes a 404 of the object as gone, except in an update', async (t) => {
    const { api } = await connect(t, inTurn(gone));
    const results = [api.insights.get(7), api.insights.remove(7), api.insights.restore(7), api.alerts.remove('a')];
    assert.deepEqual(await Promise.all(results), [undefined, undefined, undefined, undefined]);
    await assert.rejects(api.insights.update(7, {}), { reason: 'rejected', status: 404 });
  });

  it('does not take a 404 of the project, the endpoint or a gateway as gone', async (t) => {
    const answers = {
      project: refusal(404, 'Project not found.'),
      rejected: refusal(404, 'Endpoint not found.'),
      server: [404, '<html>'],
    };
    for (const [reason, answer] of Object.entries(answers)) {
      const { api } = await connect(t, inTurn(answer));
      for (const call of ['get', 'remove', 'restore']) await assert.rejects(api.insights[call](7), { reason });
    }
  });

  it('refuses an id that would address something else', async (t) => {
    const { api, requests } = await connect(t, inTurn([200, { id: 42 }]));
    for (const id of ['', '..', '7/sharing'])
      await assert.rejects(api.insights.remove(id), /is not the id of an object/);
    assert.deepEqual(requests, []);
  });

  it('tells the 500 for a missing event definition from a real one', async (t) => {
    const { api } = await connect(t, (request) => (request.query.ordering ? page([{ id: 'a' }], request) : [500]));
    const [missing, removed, broken] = await Promise.all([
      api.events.get('b'),
      api.events.remove('b'),
      failure(api.events.get('a')),
    ]);
    assert.deepEqual([missing, removed, broken.status], [undefined, undefined, 500]);
  });

  it('finds a whole event definition by name, and a link by id', async (t) => {
    const { api } = await connect(t, (request) => {
      if (request.path.endsWith('/by_name/')) return request.query.name === 'paid & left' ? [200, { id: 'a' }] : gone;
      return request.path.endsWith('/a/') ? [200, { id: 'a', description: 'Paid' }] : page([{ id: 'link' }], request);
    });
    assert.deepEqual(await api.events.byName('paid & left'), { id: 'a', description: 'Paid' });
    assert.equal(await api.events.byName('other'), undefined);
    assert.deepEqual(
      [await api.eventSchemas.get('link'), await api.eventSchemas.get('b')],
      [{ id: 'link' }, undefined],
    );
  });

  it("lists the members of the project's organization, or of the current one without project:read", async (t) => {
    const members = [200, { count: 1, next: null, results: rows(1) }];
    const noScope = refusal(403, "API key missing required scope 'project:read'");
    const { api, lines } = await connect(
      t,
      inTurn([200, { id: 42, organization: 'org-1' }], members, noScope, members),
    );
    assert.deepEqual([await api.members(), await api.members()], [rows(1), rows(1)]);
    assert.deepEqual(
      lines().filter((line) => line.includes('members')),
      ['GET /api/organizations/org-1/members/?limit=500', 'GET /api/organizations/@current/members/?limit=500'],
    );
  });

  it('describes the key and evaluates flags', async (t) => {
    const reasons = { nav: { value: 'short', evaluation: { reason: 'condition_match' } } };
    const { api, requests } = await connect(t, inTurn([200, { scopes: ['*'] }], [200, reasons]));
    assert.deepEqual(await api.keyInfo(), { scopes: ['*'] });
    assert.deepEqual(await api.evaluationReasons('a+b', { company: 'x' }), reasons);
    assert.equal(requests[0].path, '/api/personal_api_keys/@current/');
    assert.deepEqual(requests[1].query, { distinct_id: 'a+b', groups: '{"company":"x"}' });
  });
});

describe('queries', { concurrency: true }, () => {
  const source = { kind: 'HogQLQuery', query: 'select 1' };
  const running = [202, { query_status: { id: 'job', complete: false } }];

  it('sends the source, three at a time', async (t) => {
    let [active, most] = [0, 0];
    const { api, requests } = await connect(t, async () => {
      most = Math.max(most, ++active);
      while (most < 3) await sleep(5);
      await sleep(20);
      active--;
      return [200, { results: [[1]], error: '' }];
    });
    const answers = await Promise.all(rows(7).map(() => api.query(source, { name: 'weekly' })));
    assert.deepEqual(answers[6].results, [[1]]);
    assert.deepEqual(requests[0].body, { query: source, refresh: 'blocking', name: 'weekly' });
    assert.equal(most, 3);
  });

  it('polls a query that was started in the background', async (t) => {
    const done = [200, { query_status: { id: 'job', complete: true, results: { results: [[1]] } } }];
    const { api, lines } = await connect(t, inTurn(running, running, done));
    assert.deepEqual(await api.query(source), { results: [[1]] });
    assert.deepEqual(lines(), ['POST query/', 'GET query/job/', 'GET query/job/']);
  });

  it('fails on a failed query, whatever the status', async (t) => {
    const status = { query_status: { id: 'job', error: true, error_message: 'No such field' } };
    for (const answers of [
      [running, [400, status]],
      [[200, status]],
      [[200, { results: [], error: 'No such field' }]],
    ]) {
      const { api } = await connect(t, inTurn(...answers));
      await assert.rejects(api.query(source), { reason: 'rejected', message: /No such field/ });
    }
  });

  for (const [answer, attempts] of [
    [[400], 1],
    [[500], 2],
    [[503], 5],
    [[504], 1],
    [[512], 1],
    [[513], 1],
    ['drop', 5],
    [[200, {}], 5],
  ]) {
    it(`makes ${attempts} attempts on ${JSON.stringify(answer)}`, async (t) => {
      const { api, requests } = await connect(t, inTurn(answer));
      await assert.rejects(api.query(source), { name: 'ApiError', uncertain: false });
      assert.equal(requests.length, attempts);
    });
  }
});
