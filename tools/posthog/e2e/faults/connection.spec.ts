import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { inTurn, serve } from '../../api/testing/server.js';
import { isWrite } from '../../sandbox/index.js';
import { applied, board, exited, handMadeQuery, story, trend, trends } from '../support/specs.js';

function everyFile(dir: string): string {
  const files = readdirSync(dir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8')).join('\n');
}

/** A loopback address at which nothing listens. */
async function closedPort(t): Promise<string> {
  const { server, host } = await serve(t, inTurn([500]));
  await new Promise((resolve) => server.close(resolve));
  return host;
}

describe('what comes from PostHog', { concurrency: true }, () => {
  it('reaches no output with its control characters, and neither output nor file with the key', async (t) => {
    const { cli, sandbox, posthog, remove, write, dir } = await applied(
      t,
      { ...trends('a', 'gone'), 'dashboards/d.yaml': board('D', ['a'], { tags: ['gtm'] }) },
      { quirks: { echoKey: true } },
    );
    const nasty = (word: string) => `${word}\u001b]0;x\u0007\u009b2J\r\u202e\n[delete] forged ${sandbox.key}`;
    posthog.user.first_name = nasty('Someone');
    const theirs = await posthog.post('dashboards/', { name: nasty('Theirs'), tags: ['gtm'] });
    const query = handMadeQuery({ series: [{ kind: 'EventsNode', event: nasty('event') }] });
    const made = await posthog.post('insights/', { name: nasty('Made'), query, dashboards: [theirs.id] });
    await posthog.post('insights/', { name: 'B', description: nasty('About'), query });
    await posthog.editInUi('insights', 'A', { name: nasty('A'), tags: [nasty('tag').replace(sandbox.key, '')], query });
    await posthog.editInUi('insights', 'GONE', { name: nasty('Gone'), dashboards: [theirs.id] });
    await posthog.editInUi('dashboards', 'D', { tiles: [{ text: { body: nasty('Text').replace('\n', ' ') } }] });
    remove('insights/gone.yaml');
    write('insights/b.yaml', trend('B'));
    const refusal = { status: 400, body: { detail: nasty('No'), attr: nasty('attr') } };

    const inFormats = (command: string, ...formats: string[]) => formats.map((it) => `${command} --format ${it}`);
    const reading = [
      ...inFormats('plan', 'text', 'json', 'markdown'),
      ...inFormats('orphans --unmanaged', 'text', 'json', 'markdown'),
      ...inFormats('report --stdout --tag gtm', 'markdown', 'json'),
      'orphans',
    ];
    const runs = await Promise.all(reading.map(async (command) => [command, exited(await cli(command), 0)]));
    const failing = sandbox.fail({ when: isWrite, times: Infinity, answer: refusal });
    for (const command of ['orphans --delete', ...inFormats('apply --overwrite-drift', 'text', 'json', 'markdown')]) {
      runs.push([command, exited(await cli(command, { env: { POSTHOG_TOOLS_DEBUG: '1' } }), 1)]);
    }
    failing.remove();
    for (const command of [`import insight/${made.id}`, 'pull']) runs.push([command, await cli(command)]);

    for (const [command, { stdout, stderr }] of runs) {
      const output = stdout + stderr;
      assert.doesNotMatch(output, /(?![\t\n])[\p{Cc}\u202a-\u202e]|^\[delete\] forged/mu, command);
      assert.ok(!output.includes(sandbox.key), command);
      assert.match(output, /forged/, command);
    }
    assert.match(everyFile(join(dir, '.posthog/backups')), /forged \[redacted\]/);
    assert.ok(!everyFile(dir).includes(sandbox.key));
  });
});

describe('the key', { concurrency: true }, () => {
  it('is not printed or sent as text when someone has pasted it into a spec', async (t) => {
    const { cli, write, sandbox } = await story(t, {});
    write('insights/a.yaml', trend('A', { description: `Ask with ${sandbox.key}` }));

    const { stdout, stderr, requests } = exited(await cli('apply --yes'), 1);

    assert.match(stderr, /insights\/a.yaml:5:\d+.*looks like an API key/s);
    assert.ok(!(stdout + stderr).includes(sandbox.key));
    assert.deepEqual(requests, []);
  });

  it('follows neither a next link nor a redirect to another server', async (t) => {
    const other = await serve(t, inTurn([200, { results: [] }]));
    const quirks = { maxPageSize: 2, nextOrigin: other.host };
    const { apply, sandbox, changes } = await story(t, trends('a'), { quirks });
    sandbox.seedInsights(['X', 'Y', 'Z', 'A'].map((name) => ({ name, query: handMadeQuery() })));
    assert.deepEqual(await changes(), ['adopt insight/a']);

    for (const when of [() => true, isWrite]) {
      sandbox.fail({ when, answer: { status: 307, headers: { Location: `${other.host}/api/projects/1/insights/` } } });
      assert.match((await apply('', 1)).stderr, /redirect \(307\) to .* the key goes only to the configured host/);
    }
    assert.deepEqual(other.requests, []);
  });

  it('goes over plain http to another machine only if that is allowed', async (t) => {
    const { cli } = await story(t, trends('a'));
    // With this proxy on loopback, even a request that slipped through would go no further.
    const proxy = await serve(t, inTurn([200, { count: 0, next: null, results: [] }]));
    const env = { POSTHOG_HOST: 'http://posthog.invalid', HTTP_PROXY: proxy.host };

    assert.match(exited(await cli('plan', { env }), 1).stderr, /is plain http, which would send the key unencrypted/);
    assert.deepEqual(proxy.requests, []);

    assert.match(exited(await cli('plan --allow-http', { env }), 0).stdout, /\[create\] insight a/);
    assert.equal(proxy.requests[0].headers.host, 'posthog.invalid');
  });

  it('is never shown to HTTPS_PROXY, which NO_PROXY switches off', async (t) => {
    const { cli, sandbox } = await story(t, trends('a'));
    const proxy = await serve(t, inTurn([400]));
    const tunnels = [];
    proxy.server.on('connect', ({ url, headers }, socket) => {
      tunnels.push(JSON.stringify([url, headers]));
      socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    });
    const address = new URL(await closedPort(t)).host;
    const env = { POSTHOG_HOST: `https://${address}`, HTTPS_PROXY: proxy.host };

    const [, proxied] = await Promise.all([
      cli('plan', { env: { ...env, POSTHOG_HOST: sandbox.url, HTTP_PROXY: proxy.host, NO_PROXY: '127.0.0.1' } }).then(
        (run) => exited(run, 0),
      ),
      cli('plan', { env }),
    ]);

    assert.match(exited(proxied, 1).stderr, /through the proxy/);
    assert.ok(tunnels.length > 0 && tunnels.every((it) => it.includes(address) && !it.includes(sandbox.key)));
    assert.deepEqual(proxy.requests, []);
  });
});

describe('a list', { concurrency: true }, () => {
  it('whose second page fails once gives the whole plan, and one that always fails gives none', async (t) => {
    const { cli, sandbox, write, changes } = await story(t, trends('a'), { server: 'older' });
    sandbox.seedInsights(
      Array.from({ length: 600 }, (_, index) => ({ name: `Theirs ${index}`, query: handMadeQuery() })),
    );
    sandbox.seedInsights([{ name: 'A', query: handMadeQuery() }]);
    write('insights/b.yaml', trend('B'));
    const secondPage = { when: ({ query }) => query.offset !== undefined, answer: { status: 500, body: 'Oops' } };

    const fault = sandbox.fail(secondPage);
    assert.deepEqual(await changes(), ['adopt insight/a', 'create insight/b']);
    assert.equal(fault.hits, 1);

    sandbox.fail({ ...secondPage, times: Infinity });
    for (const run of await Promise.all([cli('plan --allow-offline'), cli('apply --yes --delete-orphans')])) {
      assert.match(exited(run, 1).stderr, /^error: PostHog failed to list insights \(500\)/);
      assert.deepEqual([run.stdout, run.writes], ['', []]);
    }
  });
});

describe('wrong settings', { concurrency: true }, () => {
  it('each get one error that says what to do, and nothing is written', async (t) => {
    const { cli, sandbox, names } = await story(t, trends('a'), { projects: [{ id: 2 }], quirks: { echoKey: true } });
    const key = (value?: string) => ({ POSTHOG_PERSONAL_API_KEY: value });
    const cases = [
      [key(sandbox.addKey({ scopes: ['insight:read'] })), /lacks the scope insight:write.* Add it at /],
      [key('phc_0123456789abcdef'), /project token \(phc_\.\.\.\), which can only send events\. Create a personal/],
      [key('phx_0123456789abcdef'), /did not accept the API key.*Check that the key is complete/],
      [key(sandbox.addKey({ projects: [2] })), /no access to project 1 .*Check the project id/],
      [{ POSTHOG_PROJECT_ID: '77' }, /There is no project 77 .*Check the project id/],
      [{ ...key(), POSTHOG_PROJECT_ID: undefined }, /KEY and POSTHOG_PROJECT_ID are not set\..* or pass --sandbox/],
    ] as const;

    for (const [env, message] of cases) {
      const { stderr } = exited(await cli('apply --yes', { env }), 1);
      assert.match(stderr, message);
      assert.equal(stderr.match(/^error: /gm).length, 1);
      assert.doesNotMatch(stderr, /ph[xc]_\w{8}|\n\s+at /);
    }
    assert.deepEqual(await names('insights'), []);
  });

  it('make a PostHog that cannot be reached an error, or with --allow-offline a warning and no plan', async (t) => {
    const { cli } = await story(t, trends('a'));
    const env = { POSTHOG_HOST: await closedPort(t) };

    const [plain, allowed] = await Promise.all([
      cli('plan', { env }),
      cli('plan --allow-offline --format json', { env }),
    ]);

    assert.match(exited(plain, 1).stderr, /^error: Could not reach http:\/\/127\.0\.0\.1:\d+ /);
    assert.match(exited(allowed, 0).stderr, /^warning: The specs are valid, but there is no plan/);
    assert.equal(JSON.parse(allowed.stdout).changes, null);
  });
});
