import assert from 'node:assert/strict';
import { unique, type Checks } from './target.js';

export function basics({ check, checkSandbox, older }: Checks) {
  check('answers 401 without a key or with a wrong one', async (api) => {
    for (const token of [null, 'phx_wrong', 'phc_capture']) {
      const { status, body } = await api.send('GET', 'dashboards/', undefined, token);
      assert.deepEqual([status, body.type], [401, 'authentication_error']);
    }
  });

  checkSandbox('takes write for read, and names a missing scope or a barred project', async (api, sandbox) => {
    const other = sandbox.addProject();
    const key = sandbox.addKey({ scopes: ['dashboard:write', 'insight:read'], projects: [1] });
    const ask = async (method, path) => {
      const { status, body } = await api.send(method, path, undefined, key);
      return `${status} ${body.detail ?? ''}`.trim();
    };
    assert.equal(await ask('GET', 'dashboards'), '200');
    assert.equal(await ask('POST', 'insights/'), "403 API key missing required scope 'insight:write'");
    assert.equal(await ask('GET', ''), "403 API key missing required scope 'project:read'");
    assert.match(await ask('GET', `/api/projects/${other}/dashboards/`), /^403 .*project: ID 2\.$/);
    assert.equal(await ask('GET', '/api/projects/99/dashboards/'), '404 Project not found.');
    const { body } = await api.send('GET', '/api/personal_api_keys/@current', undefined, key);
    assert.deepEqual([body.scopes, body.scoped_teams], [['dashboard:write', 'insight:read'], [1]]);
  });

  checkSandbox('lists members, but not to a key that is limited to projects', async (api, sandbox) => {
    const path = '/api/organizations/@current/members/';
    const { id } = sandbox.addUser('second@example.com');
    const { results } = await api.get(path);
    assert.equal(results.find(({ user }) => user.email === 'second@example.com').user.id, id);
    const limited = sandbox.addKey({ projects: [1] });
    assert.equal((await api.send('GET', path, undefined, limited)).status, 403);
    assert.equal((await api.send('GET', '/api/users/@me/', undefined, limited)).body.id, sandbox.user.id);
  });

  check('answers DELETE with an empty 405', async (api) => {
    for (const collection of ['dashboards', 'insights', 'cohorts', 'actions', 'feature_flags']) {
      const { status, body } = await api.send('DELETE', `${collection}/${(await api.make(collection)).id}/`);
      assert.deepEqual([status, body], [405, '']);
    }
  });

  check('trims text, and drops unknown and read-only fields without a word', async (api) => {
    const name = unique();
    const made = await api.make('dashboards', { name: ` ${name} `, description: 'Two\nlines\n', id: 1, nonsense: 1 });
    assert.deepEqual([made.name, made.description, 'nonsense' in made], [name, 'Two\nlines', false]);
    assert.notEqual(made.id, 1);
  });

  check('limits descriptions by kind, in code points, after trimming', async (api) => {
    const tooLong = { type: 'validation_error', code: 'max_length', attr: 'description' };
    for (const [collection, limit] of Object.entries({ insights: 400, cohorts: 1000 })) {
      await api.make(collection, { description: `${'🦔'.repeat(limit)}\n` });
      await api.cannotMake(collection, { description: 'x'.repeat(limit + 1) }, tooLong);
    }
    await api.make('dashboards', { description: 'x'.repeat(5000) });
    assert.equal((await api.make('insights')).description, null);
    for (const collection of ['dashboards', 'cohorts']) await api.cannotMake(collection, { description: null });
  });

  check('lower-cases tags, and replaces them only when they are sent', async (api) => {
    for (const collection of ['dashboards', 'insights', 'actions', 'feature_flags']) {
      const row = await api.make(collection, { tags: [' Growth', 'growth', 'b'] });
      assert.deepEqual((await api.change(collection, row, {})).tags.sort(), ['b', 'growth']);
      assert.deepEqual((await api.change(collection, row, { tags: [] })).tags, []);
    }
  });

  check('makes a duplicate of a repeated POST, and pages with absolute links', async (api) => {
    const twin = { name: unique(), tags: [unique()] };
    const made = [await api.make('insights', twin), await api.make('insights', twin), await api.make('insights', twin)];
    const first = await api.get(`insights/?basic=true&order=id&limit=2&tags=${JSON.stringify(twin.tags)}`);
    const next = new URL(first.next);
    const second = await api.get(next.pathname + next.search);
    assert.deepEqual([first.count, first.previous, second.next], [3, null, null]);
    assert.deepEqual(
      [...first.results, ...second.results].map(({ id }) => id),
      made.map(({ id }) => id),
    );
  });

  checkSandbox('gives 100 rows unless asked, and the newer server never more than 1000', async (api, sandbox) => {
    sandbox.seedInsights(Array(1001).fill({}));
    assert.equal((await api.ids('insights/?basic=true')).length, 100);
    assert.equal((await api.ids('insights/?basic=true&limit=5000')).length, older ? 1001 : 1000);
  });

  checkSandbox('serves the environments alias as deprecated, and nothing that it does not know', async (api) => {
    const { status, headers } = await api.send('GET', '/api/environments/1/dashboards/');
    assert.deepEqual([status, headers.get('deprecation')], [200, 'true']);
    await api.refused('GET', 'surveys/', undefined, { status: 404 });
    await api.refused('PUT', 'dashboards/1/', {}, { status: 405 });
    await api.refused('POST', 'dashboards/', [], { type: 'validation_error' });
  });
}
