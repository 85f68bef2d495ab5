import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { RateLimiter } from '../sandbox/http/rate-limits.js';
import { isWrite, startSandbox } from '../sandbox/index.js';
import { evaluate, rolloutHash } from '../sandbox/resources/flags/evaluate.js';
import { colleague } from './support/colleague.js';
import { workspace } from './support/workspace.js';

const globals = [globalThis.Request, globalThis.Response];
const query = {
  kind: 'InsightVizNode',
  source: { kind: 'TrendsQuery', series: [{ kind: 'EventsNode', event: 'paid' }] },
};

function send({ url, key }, method, path, body?, signal?) {
  const headers = { Authorization: `Bearer ${key}`, 'Content-Type': 'application/json' };
  return fetch(`${url}/api/projects/1/${path}`, { method, headers, body: JSON.stringify(body), signal });
}
const json = async (...request) => (await send(...request)).json();
const names = async (posthog) => (await posthog.all('dashboards')).map(({ name }) => name);

describe("the sandbox's switches", () => {
  it('fails the chosen writes, before or after they are saved', async (t) => {
    const { sandbox, posthog } = await workspace(t);
    const create = (name, signal?) => send(sandbox, 'POST', 'dashboards/', { name }, signal);
    const fault = sandbox.fail({ when: isWrite, nth: 2, times: 2, answer: 'html502' });
    for (const name of 'abcd') await create(name);
    sandbox.fail({ moment: 'after', answer: 'drop' });
    await assert.rejects(create('dropped'), /fetch failed/);
    const impatience = new AbortController();
    sandbox.intercept({ after: () => impatience.abort() });
    sandbox.fail({ moment: 'after', answer: 'hang' });
    await assert.rejects(create('hung', impatience.signal), { name: 'AbortError' });

    assert.deepEqual([fault.hits, await names(posthog)], [2, ['a', 'd', 'dropped', 'hung']]);
    assert.deepEqual(
      sandbox.requests.map(({ status }) => status),
      [201, 502, 502, 201, 0, 0],
    );
    assert.deepEqual([globalThis.Request, globalThis.Response], globals);
  });

  it('lets a test edit before a request and rewrite its answer, which leaves the row alone', async (t) => {
    const { sandbox, posthog } = await workspace(t);
    const { id } = await posthog.post('dashboards/', { name: 'Old', filters: { date_from: '-7d' } });
    sandbox.intercept({
      before: () => posthog.editInUi('dashboards', 'Old', { name: 'New' }),
      after: (_, reply) => (reply.body.filters.date_from = 'rewritten'),
    });
    const { name, filters } = await json(sandbox, 'GET', `dashboards/${id}/`);
    assert.deepEqual([name, filters.date_from], ['New', 'rewritten']);
    assert.equal((await posthog.named('dashboards', 'New')).filters.date_from, '-7d');
  });

  it('limits each budget apart, before the handler runs, and spares the UI', async (t) => {
    const { sandbox, posthog } = await workspace(t, {}, { rateLimits: { insights: { perMinute: 1 } } });
    await send(sandbox, 'GET', 'insights/');
    const refused = await send(sandbox, 'POST', 'insights/', { query });
    assert.deepEqual([refused.status, (await refused.json()).code], [429, 'throttled']);
    assert.match(refused.headers.get('retry-after'), /^[1-9]\d*$/);
    assert.deepEqual([(await send(sandbox, 'GET', 'cohorts/')).status, await posthog.all('insights')], [200, []]);
  });

  it('slides its windows: 240 insight calls a minute and 1200 an hour, scaled', () => {
    let now = 0;
    const limiter = new RateLimiter(() => now);
    const call = () => limiter.admit('key', 'insights', { scale: 0.5 }, false);
    for (const wait of [30, 30, 30, 30, 1680]) {
      for (let count = 0; count < 240; count++) call();
      assert.throws(call, ({ reply }) => reply.headers['Retry-After'] === String(wait));
      now += wait * 1000;
    }
    call();
  });

  it('loses tags and tiles in each of the ways', async (t) => {
    const { sandbox, posthog } = await workspace(t);
    const dashboards = [(await posthog.post('dashboards/', {})).id];
    for (const [quirks, expected] of [
      [{ dropTags: 'response' }, [201, [], ['a'], 1]],
      [{ dropTags: 'always' }, [201, [], [], 1]],
      [{ dropTags: false, dieBeforeTags: true }, [500, undefined, [], 1]],
      [{ dieBeforeTags: false, dropTiles: true }, [201, ['a'], ['a'], 0]],
    ]) {
      sandbox.set({ quirks });
      const name = JSON.stringify(quirks);
      const answer = await send(sandbox, 'POST', 'insights/', { name, query, dashboards, tags: ['a'] });
      const saved = await posthog.named('insights', name);
      assert.deepEqual([answer.status, (await answer.json()).tags, saved.tags, saved.dashboards.length], expected);
    }
  });

  it('cuts pages, names another host, shuffles keys and echoes the key', async (t) => {
    const quirks = { maxPageSize: 2, nextOrigin: 'http://posthog.invalid', shuffleKeys: true, echoKey: true };
    const { sandbox } = await workspace(t, {}, { quirks });
    sandbox.seedInsights(Array(3).fill({ query }));
    const { results, next } = await json(sandbox, 'GET', 'insights/?limit=500');
    assert.equal(next, 'http://posthog.invalid/api/projects/1/insights/?limit=2&offset=2');
    assert.notDeepEqual(Object.keys(results[0]), Object.keys(results[1]));
    assert.ok((await json(sandbox, 'GET', 'insights/1/')).detail.includes(sandbox.key));
  });

  it('counts ids across projects, unless they are to collide', async (t) => {
    for (const collidingIds of [false, true]) {
      const { sandbox, posthog } = await workspace(t, {}, { collidingIds, projects: [{ timezone: 'Asia/Tokyo' }] });
      const staging = colleague(sandbox, 2);
      const [here, there] = [await posthog.post('cohorts/', {}), await staging.post('cohorts/', {})];
      assert.deepEqual([here.id === there.id, (await staging.get('')).timezone], [collidingIds, 'Asia/Tokyo']);
    }
  });
});

describe("the sandbox's state file", () => {
  it('is shared by sandboxes that take turns, and outlives them', async (t) => {
    const stateFile = join((await workspace(t)).dir, 'state', 'sandbox.json');
    const pair = [await startSandbox({ stateFile }), await startSandbox({ stateFile })];
    for (const [turn, name] of [...'abc'].entries()) await send(pair[turn % 2], 'POST', 'dashboards/', { name });
    for (const sandbox of pair) await sandbox.close();
    assert.deepEqual(await names((await workspace(t, {}, { stateFile })).posthog), ['a', 'b', 'c']);
  });

  it('is refused when damaged, and left as it is', async (t) => {
    const { dir, read, write } = await workspace(t);
    const stateFile = join(dir, 'sandbox.json');
    await (await startSandbox({ stateFile })).close();
    const good = read('sandbox.json');
    for (const text of [
      '',
      good.slice(0, 90),
      '[]',
      good.replace('"users"', '"loser"'),
      good.replace('"format":1', '"format":0'),
    ]) {
      write('sandbox.json', text);
      await assert.rejects(startSandbox({ stateFile }), /sandbox\.json (is damaged|was written by).*Delete the file/);
      assert.equal(read('sandbox.json'), text);
    }
  });
});

describe('the rollout hash', () => {
  it("gives the outcomes of PostHog's SDKs over a thousand ids", () => {
    assert.equal(rolloutHash('simple-flag', 'distinct_id_0').toFixed(6), '0.783696');
    assert.equal(rolloutHash('multivariate-flag', 'distinct_id_2', 'variant').toFixed(6), '0.063901');
    const tally = (key, filters) => {
      const counts = {};
      for (let n = 0; n < 1000; n++) {
        const { value } = evaluate({ key, active: true, filters }, { distinctId: `distinct_id_${n}`, properties: {} });
        counts[value] = (counts[value] ?? 0) + 1;
      }
      return counts;
    };
    assert.deepEqual(tally('simple-flag', { groups: [{ rollout_percentage: 45 }] }), { true: 446, false: 554 });
    const variants = [50, 20, 20, 5, 5].map((rollout_percentage, index) => ({
      key: 'abcde'[index],
      rollout_percentage,
    }));
    const filters = { groups: [{ rollout_percentage: 55 }], multivariate: { variants } };
    assert.deepEqual(tally('multivariate-flag', filters), { a: 290, b: 110, c: 111, d: 24, e: 21, false: 444 });
  });
});

describe('posthog-tools sandbox', () => {
  async function serve(start, command) {
    const { child, done } = start(command);
    const [printed] = await Promise.race([once(child.stdout, 'data'), done.then(({ stderr }) => assert.fail(stderr))]);
    const [, url, key] =
      /^POSTHOG_HOST=(http:\/\/127\.0\.0\.1:\d+)\nPOSTHOG_PROJECT_ID=1\nPOSTHOG_PERSONAL_API_KEY=(phx_\w+)\n$/.exec(
        printed,
      );
    return { url, key, stop: (signal) => child.kill(signal) && done };
  }

  it('serves until it is stopped, and has its state again after a kill', async (t) => {
    const { start, dir } = await workspace(t, { 'posthog.config.yaml': '' });
    const first = await serve(start, 'sandbox --fail-after 1 --fail-with 502');
    assert.equal((await send(first, 'POST', 'dashboards/', { name: 'Kept' })).status, 502);
    await first.stop('SIGKILL');
    assert.ok(existsSync(join(dir, '.posthog', 'sandbox.json')));

    const second = await serve(start, 'sandbox');
    assert.equal((await json(second, 'GET', 'dashboards/')).results[0].name, 'Kept');
    const { exitCode, stderr } = await second.stop('SIGINT');
    assert.deepEqual([exitCode, stderr.trimEnd().split('\n').at(-1)], [0, '200 GET /api/projects/1/dashboards/']);
  });

  it('says that a port is taken, and writes nothing where there is no workspace', async (t) => {
    const { cli, sandbox, dir } = await workspace(t);
    const { exitCode, stderr } = await cli(`sandbox --port ${new URL(sandbox.url).port}`);
    assert.match(
      stderr,
      /^error: The sandbox cannot listen on port \d+: it is in use\. Choose another with --port\.\n$/,
    );
    assert.deepEqual([exitCode, existsSync(join(dir, '.posthog'))], [1, false]);
  });
});
