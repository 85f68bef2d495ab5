import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer as createSecureServer } from 'node:https';
import { connect as connectSocket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { explainStatus } from './explain.js';
import { proxyFor } from './http/proxy.js';
import { createApi } from './index.js';
import { connect, failure, inTurn, KEY, refusal, rows, serve } from './testing/server.js';
import { retryAfter } from './throttle.js';

const object = [200, { id: 7 }];
const throttled = (seconds?: string) => [429, { code: 'throttled' }, seconds ? { 'retry-after': seconds } : {}];
const client = (host, options = {}, key = KEY) => createApi({ host, projectId: 42, key }, { env: {}, ...options });

describe('faults', { concurrency: true }, () => {
  const faults = {
    'a 502 with HTML': [502, '<html><title>Bad gateway</title></html>'],
    'a dropped connection': 'drop',
    'a cut-off body': 'cut',
    'half of the JSON': [200, '{"id": 7, "na'],
    'a login page': [200, '<html><title>Sign in</title></html>'],
    'an empty body': [200],
    'other JSON': [200, { ok: true }],
    'broken gzip': [200, 'plain', { 'content-encoding': 'gzip' }],
  };
  for (const [name, fault] of Object.entries(faults)) {
    it(`repeats a read after ${name}, and never a write`, async (t) => {
      const read = await connect(t, inTurn(fault, object));
      assert.deepEqual(await read.api.insights.get(7), { id: 7 });

      const { api, requests } = await connect(t, inTurn(fault));
      const writes = [api.insights.create({}), api.dashboards.update(7, {}), api.alerts.remove('a')];
      for (const error of await Promise.all(writes.map(failure))) {
        assert.equal(error.uncertain, true);
        assert.match(error.message, /may have been saved/);
      }
      assert.equal(requests.length, 3);
      await assert.rejects(api.insights.list(), { name: 'ApiError', uncertain: false });
      assert.equal(requests.length, 3 + 5);
    });
  }

  it('times out', async (t) => {
    const { api, requests } = await connect(t, inTurn('hang'), { timeoutSeconds: 0.8 });
    const [write, read] = await Promise.all([failure(api.insights.create({})), failure(api.insights.get(7))]);
    assert.deepEqual([write.reason, write.uncertain, read.uncertain], ['unreachable', true, false]);
    assert.match(read.message, /timed out after 0.8 seconds.*raise --timeout/);
    assert.deepEqual(requests.map(({ method }) => method).sort(), ['GET', 'GET', 'GET', 'POST']);
  });

  it('repeats a write whose connection was never made', async (t) => {
    const { server, port, api, requests } = await connect(t, inTurn(object));
    await once(server.close(), 'close');
    await assert.rejects(api.insights.create({}), { reason: 'unreachable', uncertain: false, code: 'ECONNREFUSED' });
    const created = api.insights.create({});
    await sleep(50);
    server.listen(port, '127.0.0.1');
    assert.deepEqual([await created, requests.length], [{ id: 7 }, 1]);
  });

  it('runs 16 requests at once', async (t) => {
    let [active, most] = [0, 0];
    const { api } = await connect(t, async () => {
      most = Math.max(most, ++active);
      while (most < 16) await sleep(5);
      await sleep(20);
      active--;
      return object;
    });
    await Promise.all(rows(40).map(() => api.insights.create({})));
    assert.equal(most, 16);
  });

  it('holds every request for as long as a 429 says, counting down', async (t) => {
    const log = [];
    let late;
    const onWait = (seconds) => {
      log.push(seconds);
      late ??= Promise.resolve().then(() => api.cohorts.get(7));
    };
    const script = ({ method }, index) => (log.push(method), index === 0 ? throttled('2') : object);
    const { api } = await connect(t, script, { onWait });
    await api.insights.create({});
    await late;
    assert.deepEqual(
      [log.slice(0, 4), log.slice(4).sort()],
      [
        ['POST', 2, 1, 0],
        ['GET', 'POST'],
      ],
    );
  });

  it('counts 429s that arrive together as one, and backs off without Retry-After', async (t) => {
    const { api } = await connect(t, (_request, index) => (index < 16 ? throttled() : object));
    assert.equal((await Promise.all(rows(16).map(() => api.insights.create({})))).length, 16);
  });

  it('goes on through any number of 429s while some requests succeed', async (t) => {
    const { api } = await connect(t, (_request, index) => (index % 6 < 5 ? throttled('0') : object));
    for (let turn = 0; turn < 3; turn++) assert.deepEqual(await api.insights.get(7), { id: 7 });
  });

  it('stops on endless 429s, and sends nothing more', async (t) => {
    const { api, requests } = await connect(t, inTurn(throttled('0')));
    const error = await failure(api.insights.create({}));
    assert.match(error.message, /refused 8 attempts in a row\. Run the command again in 1 minute, after 20.* UTC\.$/);
    assert.equal(await failure(api.cohorts.list()), error);
    assert.deepEqual([error.reason, error.uncertain, requests.length], ['throttled', false, 8]);
  });

  it('stops at once when the wait is too long, also for those already waiting or queued', async (t) => {
    const { api, requests } = await connect(t, (_request, index) =>
      index ? sleep(50, throttled('3000')) : throttled('600'),
    );
    for (const error of await Promise.all(rows(40).map(() => failure(api.insights.create({}))))) {
      assert.match(
        error.message,
        /wait of 50 minutes, which is over --max-wait \(15 minutes\)\. Run the command again in 50/,
      );
    }
    assert.ok(requests.length <= 16);
  });

  it("reads Retry-After as seconds, or as a date on the server's clock", () => {
    const read = (value, more = {}) => retryAfter(new Headers({ 'retry-after': value, ...more }), Date.UTC(2026, 0, 1));
    const date = 'Thu, 01 Jan 2026 00:01:00 GMT';
    assert.deepEqual(
      [read('7'), read(date), read(date, { date: 'Thu, 01 Jan 2026 00:00:50 GMT' })],
      [7000, 60_000, 10_000],
    );
    assert.deepEqual(
      [read('Wed, 31 Dec 2025 00:00:00 GMT'), read('soon'), read('-1'), read('')],
      [0, undefined, undefined, undefined],
    );
  });

  it('lets writes in flight finish after an interrupt, fails the unsent, and still reads', async (t) => {
    const interrupt = new AbortController();
    const interrupted = once(interrupt.signal, 'abort');
    const script = async (_request, index) => {
      if (index === 15) interrupt.abort();
      await interrupted;
      return object;
    };
    const { api } = await connect(t, script, { signal: interrupt.signal });
    const results = await Promise.allSettled(rows(20).map(() => api.insights.create({})));
    const outcomes = results.map(({ reason }) => (reason ? `${reason.reason} ${reason.uncertain}` : 'saved'));
    assert.deepEqual(outcomes, [...Array(16).fill('saved'), ...Array(4).fill('interrupted false')]);
    assert.deepEqual(await api.insights.get(7), { id: 7 });
  });

  it('ends a wait on an interrupt', async (t) => {
    const interrupt = new AbortController();
    const options = { signal: interrupt.signal, onWait: () => setImmediate(() => interrupt.abort()) };
    const { api, requests } = await connect(t, inTurn(throttled('600')), options);
    await assert.rejects(api.insights.create({}), { reason: 'interrupted' });
    await assert.rejects(api.insights.get(7), { reason: 'interrupted' });
    assert.equal(requests.length, 2);
  });
});

describe('messages', () => {
  const explain = ([status, body], host = 'https://ph.example') =>
    explainStatus({ host, projectId: 42, what: 'create the insight', writes: true }, status, body);

  it('suggests the other region on a 401', () => {
    const answer = refusal(401, 'Invalid key.');
    assert.match(
      explain(answer, 'https://us.posthog.com').message,
      /in the EU, set POSTHOG_HOST=https:\/\/eu.posthog.com/,
    );
    assert.match(
      explain(answer, 'https://eu.posthog.com').message,
      /in the US, set POSTHOG_HOST=https:\/\/us.posthog.com/,
    );
    assert.doesNotMatch(explain(answer).message, /region/);
    assert.equal(explain(answer).reason, 'key');
  });

  it('says what is wrong and what to do', () => {
    const cases = [
      [
        refusal(403, "API key missing required scope 'insight:write'"),
        'scope',
        /lacks the scope insight:write.*user-api-keys/,
      ],
      [
        refusal(403, 'API key does not have access to the requested project: ID 42.'),
        'project',
        /no access to project 42/,
      ],
      [refusal(404, 'Project not found.'), 'project', /no project 42 on https:\/\/ph.example.*POSTHOG_PROJECT_ID/],
      [refusal(403, "You can't edit this dashboard."), 'rejected', /\(403\): You can't edit this dashboard\. Check/],
      [[403, '<html><title>Blocked</title>'], 'server', /an HTML page titled "Blocked".*firewall/],
      [[405, ''], 'rejected', /^PostHog refused to create the insight \(405\)\.$/],
      [refusal(400, `a\n\u001b[2J${'x'.repeat(9000)}`), 'rejected', /: a \\u001b\[2Jx{300,400}\.\.\.$/],
    ];
    for (const [answer, reason, message] of cases) {
      assert.match(explain(answer).message, message);
      assert.deepEqual([explain(answer).reason, explain(answer).uncertain], [reason, false]);
    }
  });

  it("keeps PostHog's code, field and body", () => {
    const answer = refusal(400, 'Too long', { code: 'max_length', attr: 'description' });
    const { message, status, code, attr, body } = explain(answer);
    assert.equal(message, 'PostHog refused to create the insight (400, field description): Too long.');
    assert.deepEqual([status, code, attr, body], [400, 'max_length', 'description', answer[1]]);
  });
});

describe('the key', { concurrency: true }, () => {
  it('is refused before any request, and not quoted, if it cannot be one', () => {
    for (const key of ['phc_Secret', 'phx_Secret\nmore', 'phx_Secret more', 'phx_Secret\u200b', 'phx_Secret\0', ' ']) {
      assert.throws(
        () => client('http://127.0.0.1:1', {}, key),
        (error) => error.reason === 'key' && !inspect(error).includes('Secret'),
      );
    }
    assert.throws(() => client('http://127.0.0.1:1', {}, 'phc_Secret'), /project token.*personal API key/);
  });

  it('is taken out of whatever the server echoes', async (t) => {
    const echoes = [
      [200, { id: 7, name: `Bearer ${KEY}` }],
      [200, gzipSync(JSON.stringify({ id: 7, name: KEY })), { 'content-encoding': 'gzip' }],
      [200, `{"id":7,"name":"${KEY.replace('_', '\\u005F')}"}`],
      [200, `${KEY} is not JSON`],
      refusal(401, `Bad key ${KEY}`, { code: KEY, attr: KEY }),
      refusal(400, `${'x'.repeat(385)}${KEY}`),
      [500, `<title>${KEY.replace('_', '&#95;')}</title>`],
      [302, '', { location: `/login/${KEY.replace('_', '%5f')}` }],
    ];
    const { api, requests } = await connect(t, inTurn(...echoes));
    while (requests.length < echoes.length) {
      const shown = inspect(await api.insights.create({}).catch((error) => error), { depth: 9 });
      assert.match(shown, /\[redacted\]/);
      assert.doesNotMatch(shown, /0123456789|Secret/);
    }
    assert.equal(requests[0].headers.authorization, `Bearer ${KEY}`);
    assert.doesNotMatch(inspect(api, { depth: 9 }), /Secret/);
  });

  it('does not damage objects when it is a common word', async (t) => {
    const { host } = await serve(t, inTurn([200, { id: 7, name: 'A test' }]));
    assert.equal((await client(host, {}, 'test\n').insights.get(7)).name, 'A test');
  });

  it('never follows a redirect to another origin', async (t) => {
    const other = await serve(t, inTurn(object));
    for (const status of [301, 302, 303, 307, 308]) {
      const { api } = await connect(t, inTurn([status, '', { location: `${other.host}/api/` }]));
      await assert.rejects(api.insights.get(7), /only to the configured host/);
      await assert.rejects(api.insights.create({}), /only to the configured host/);
    }
    assert.deepEqual(other.requests, []);
  });

  it('follows a redirect within the host, but never turns a write into a GET or goes in circles', async (t) => {
    const moved = (status) => [status, '', { location: '/moved/' }];
    const { api, requests, lines } = await connect(t, inTurn(moved(307), object, moved(302)));
    await api.insights.create({ name: 'a' });
    await assert.rejects(api.insights.create({}), { status: 302, uncertain: true });
    assert.deepEqual(
      [lines(), requests[1].body],
      [['POST insights/', 'POST /moved/', 'POST insights/'], { name: 'a' }],
    );
    await assert.rejects(api.insights.get(7), /redirect \(302\) to \/moved\//);
  });

  it('goes over plain http only to loopback, unless that is allowed', () => {
    for (const host of ['http://ph.example', 'http://127.0.0.1.example', 'http://localhost.example']) {
      assert.throws(() => client(host), /plain http.*--allow-http/);
      assert.equal(client(host, { allowHttp: true }).host, host);
    }
    for (const host of ['http://localhost:8000', 'http://[::1]:8000']) assert.equal(client(host).host, host);
  });
});

describe('proxies', { concurrency: true }, () => {
  it('are chosen by scheme, less what NO_PROXY names', () => {
    const via = (host, env) => proxyFor(new URL(host), { HTTPS_PROXY: 'proxy.example:3128', ...env })?.host;
    assert.equal(via('https://ph.corp.example', { https_proxy: 'http://lower.example' }), 'lower.example');
    assert.equal(via('http://ph.corp.example'), undefined);
    assert.equal(via('https://localhost'), undefined);
    for (const NO_PROXY of ['*', 'corp.example', '.corp.example', '*.CORP.example', 'a, ph.corp.example:443']) {
      assert.equal(via('https://ph.corp.example', { NO_PROXY }), undefined, NO_PROXY);
    }
    for (const NO_PROXY of ['', 'orp.example', 'ph.corp.example:8443', '192.0.2.0/24', '192.0.2.0/99']) {
      assert.equal(via('https://ph.corp.example', { NO_PROXY }), 'proxy.example:3128', NO_PROXY);
    }
    assert.equal(via('https://192.0.2.7', { no_proxy: '192.0.2.0/24' }), undefined);
    assert.equal(via('https://[2001:db8::1]', { no_proxy: '2001:db8::1' }), undefined);
    assert.throws(
      () => via('https://ph.example', { HTTPS_PROXY: 'socks5://me:pw@a' }),
      /HTTPS_PROXY is not the address/,
    );
  });

  it('carry plain http, with their own password', async (t) => {
    const target = await serve(t, inTurn([200, { id: 1 }]));
    const proxy = await serve(t, inTurn(object, 'drop', 'hang'));
    const env = { HTTP_PROXY: `http://me:hunter2@127.0.0.1:${proxy.port}` };
    const [api, hasty] = [client(target.host, { env }), client(target.host, { env, timeoutSeconds: 1 })];
    t.after(() => Promise.all([api.close(), hasty.close()]));
    assert.deepEqual(await api.insights.create({ name: 'a' }), { id: 7 });
    const [{ line, body, headers }] = proxy.requests;
    assert.deepEqual([line, body], [`POST ${target.host}insights/`, { name: 'a' }]);
    assert.equal(headers['proxy-authorization'], `Basic ${btoa('me:hunter2')}`);
    for (const [sender, cause] of [
      [api, /closed/],
      [hasty, /timed out/],
    ]) {
      const error = await failure(sender.insights.create({}));
      assert.match(error.message, cause);
      assert.deepEqual([error.uncertain, inspect(error).includes('hunter2')], [true, false]);
    }
    assert.deepEqual(await client(target.host, { env: { ...env, NO_PROXY: '127.0.0.1' } }).insights.get(1), { id: 1 });
  });

  it('tunnel https without seeing the key, and certificates are checked', async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'posthog-tls-'));
    t.after(() => rmSync(folder, { recursive: true }));
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert -subj /CN=test';
    const made = spawnSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
      cwd: folder,
    });
    if (made.status !== 0) return t.skip('openssl is needed to make a certificate');
    const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(folder, name)));
    const target = await serve(t, inTurn(object), (handler) => createSecureServer({ key, cert }, handler));
    const host = `https://127.0.0.1:${target.port}`;
    const proxy = await serve(t, inTurn([400]));
    const tunnels = [];
    proxy.server.on('connect', ({ url, headers }, socket) => {
      tunnels.push([url, headers.authorization]);
      const upstream = connectSocket(target.port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
      for (const end of [socket, upstream]) end.on('error', () => [socket, upstream].map((one) => one.destroy()));
      socket.pipe(upstream).pipe(socket);
    });

    for (const env of [{}, { HTTPS_PROXY: proxy.host }]) {
      const api = client(host, { env });
      await assert.rejects(api.insights.create({}), { uncertain: false, message: /NODE_EXTRA_CA_CERTS/ });
      await api.close();
    }
    assert.deepEqual([target.requests, tunnels.length], [[], 1]);

    // Node reads extra authorities only as it starts.
    const program = `import { createApi } from ${JSON.stringify(new URL('./index.ts', import.meta.url).href)};
      for (const env of [{}, { HTTPS_PROXY: '${proxy.host}' }]) {
        console.log((await createApi({ host: '${host}', projectId: 42, key: '${KEY}' }, { env }).insights.create({})).id);
      }`;
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['--import', 'tsx', '--input-type=module', '-e', program],
      {
        env: { NODE_EXTRA_CA_CERTS: join(folder, 'cert') },
      },
    );
    assert.equal(stdout, '7\n7\n');
    assert.deepEqual(tunnels, Array(2).fill([`127.0.0.1:${target.port}`, undefined]));
  });
});
