import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, describe, it } from 'node:test';
import { Command } from 'commander';
import { stringify } from 'yaml';
import { root as repository } from '../../../scripts/install.js';
import { differences } from '../../../scripts/openapi-differences.js';
import { readDescription } from '../../../scripts/openapi.js';
import { addConnectionOptions, withConnection } from '../cli/connection.js';
import { openConnection } from './open.js';
import { MissingCredentials, resolveSettings } from './settings.js';
import { describeTarget } from './target.js';
import { inTurn, KEY, serve } from './testing/server.js';

const [US, EU] = ['https://us.posthog.com', 'https://eu.posthog.com'];
const credentials = { POSTHOG_PERSONAL_API_KEY: KEY, POSTHOG_PROJECT_ID: '42' };
const scratch = mkdtempSync(join(tmpdir(), 'posthog-settings-'));
after(() => rmSync(scratch, { recursive: true }));

function folder(files = {}) {
  const root = mkdtempSync(join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

const settings = (env, config = {}, environment?) => resolveSettings({ root: scratch, config, environment, env });
const fromFiles = (root, env = {}) => resolveSettings({ root, config: {}, env });

describe('settings', () => {
  it('default to the US host and a home project that is not yet confirmed', () => {
    const expected = { host: US, projectId: 42, key: KEY, home: true, confirmed: false, allowHttp: false };
    assert.deepEqual(settings(credentials), expected);
    const recorded = settings({ POSTHOG_PERSONAL_API_KEY: KEY, POSTHOG_HOST: ' ' }, { project_id: 42, host: EU });
    assert.deepEqual(recorded, { ...expected, host: EU, confirmed: true });
  });

  it('come from the environment, then from the nearest .env that has them', () => {
    const root = folder({
      '.git': '',
      '.env': `POSTHOG_PERSONAL_API_KEY=${KEY}\nPOSTHOG_PROJECT_ID=1\nPOSTHOG_HOST=outer.example\nPOSTHOG_ALLOW_HTTP=true`,
      'a/.env/pyvenv.cfg': '',
      'a/b/.env': 'POSTHOG_PERSONAL_API_KEY=\nPOSTHOG_PROJECT_ID=2\nPOSTHOG_HOST=inner.example',
    });
    const { key, projectId, host, allowHttp } = fromFiles(join(root, 'a/b'), {
      POSTHOG_PROJECT_ID: '3',
      POSTHOG_HOST: '',
    });
    assert.deepEqual([key, projectId, host, allowHttp], [KEY, 3, 'https://inner.example', true]);
  });

  it('never come from a .env above the repository', () => {
    const root = folder({ '.env': `POSTHOG_PERSONAL_API_KEY=${KEY}\nPOSTHOG_PROJECT_ID=1`, 'repo/.git': '' });
    assert.throws(() => fromFiles(join(root, 'repo')), MissingCredentials);
    assert.equal(fromFiles(join(root, 'tools/posthog')).projectId, 1);
  });

  it('read .env however it was saved', () => {
    const text = `\uFEFFexport POSTHOG_PERSONAL_API_KEY = "${KEY}" # mine\r\nstray line\r\n  POSTHOG_PROJECT_ID='42'  `;
    const latin1 = Buffer.from(`# caf\u00e9\n${text.slice(1)}`, 'latin1');
    for (const bytes of [text, Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16(), latin1]) {
      assert.deepEqual(fromFiles(folder({ '.env': bytes })), settings(credentials));
    }
  });

  it('never quote a .env that cannot be read', () => {
    const root = folder({ '.env': Buffer.from('\uFEFFPASSWORD=Secret\uD800', 'utf16le') });
    assert.throws(() => fromFiles(root), { message: /^Could not read \S*\.env: it is not text\. Save it as UTF-8\.$/ });
  });

  it('take a host as people paste it', () => {
    const hosts = {
      'https://us.i.posthog.com/': US,
      'app.posthog.com': US,
      'EU.i.posthog.com': EU,
      'http://eu.posthog.com': EU,
      'https://eu.posthog.com/project/42/dashboard/7?x=1': EU,
      'ph.example:8443/': 'https://ph.example:8443',
      'localhost:8000': 'http://localhost:8000',
    };
    for (const [POSTHOG_HOST, host] of Object.entries(hosts))
      assert.equal(settings({ ...credentials, POSTHOG_HOST }).host, host);
  });

  it('refuse a bad host or project id without quoting it', () => {
    const values = {
      POSTHOG_HOST: ['ftp://Secret', 'https://', 'a Secret', 'https://me:Secret@ph.example', 'https:/Secret', KEY],
      POSTHOG_PROJECT_ID: ['0', '-1', '4.2', '1e3', '0x2a', '@current', '9'.repeat(20), KEY],
    };
    for (const [name, list] of Object.entries(values)) {
      for (const value of list) {
        assert.throws(
          () => settings({ ...credentials, [name]: value }),
          ({ message }) => message.startsWith(name) && !/secret/i.test(message),
          value,
        );
      }
    }
  });

  it('say which credentials are missing', () => {
    assert.throws(() => settings({}), /: POSTHOG_PERSONAL_API_KEY and POSTHOG_PROJECT_ID are not set.*--sandbox/);
    assert.throws(() => settings({}, { project_id: 42 }), /: POSTHOG_PERSONAL_API_KEY is not set/);
  });

  const environments = {
    staging: { project_id: 43, key_env: 'STAGING_KEY' },
    production: { project_id: 42 },
    us: { project_id: 42, host: 'us.i.posthog.com' },
  };
  const config = { project_id: 42, host: EU, environments };

  it('refuse a project or host other than the recorded one', () => {
    const other = (env, environment?) => () => settings({ ...credentials, ...env }, config, environment);
    assert.throws(other({ POSTHOG_PROJECT_ID: '7' }), /names project 7, but .* belongs to project 42.*add it under/);
    assert.throws(other({ POSTHOG_PROJECT_ID: '43' }), /pass --environment staging/);
    assert.throws(other({ POSTHOG_HOST: US }), /POSTHOG_HOST names https:\/\/us/);
    assert.throws(other({ POSTHOG_HOST: US }, 'production'), /POSTHOG_HOST names https:\/\/us/);
    assert.equal(other({ POSTHOG_HOST: 'eu.i.posthog.com/' })().confirmed, true);
  });

  it('let an environment win over the variables', () => {
    const env = { ...credentials, POSTHOG_PROJECT_ID: '7', POSTHOG_HOST: EU, STAGING_KEY: 'phx_staging' };
    const summary = (name, from = config) => {
      const { key, home, confirmed, ...target } = settings(env, from, name);
      return [describeTarget(target), key, home, confirmed];
    };
    assert.deepEqual(summary('staging'), [`staging (project 43 on ${EU})`, 'phx_staging', false, false]);
    assert.deepEqual(summary('production'), [`production (project 42 on ${EU})`, KEY, true, true]);
    assert.deepEqual(summary('us'), [`us (project 42 on ${US})`, KEY, false, false]);
    assert.deepEqual(summary('production', { environments }).slice(2), [false, false]);
    assert.throws(() => settings(credentials, config, 'staging'), /: STAGING_KEY is not set/);
    assert.throws(() => settings(env, config, 'stagign'), /no environment "stagign"\. Did you mean "staging"\?/);
    assert.throws(() => settings(env, config, 'constructor'), /It has: staging, production, us\./);
  });
});

describe('connections', () => {
  const flags = (line) =>
    addConnectionOptions(new Command().exitOverride().configureOutput({ writeErr() {} }))
      .parse(line.split(' '), { from: 'user' })
      .opts();

  it('take durations', () => {
    const seconds = ['0', '90', '90s', '15m', '1h', '1h30m', '500ms'].map(
      (text) => flags(`--max-wait ${text}`).maxWait,
    );
    assert.deepEqual(seconds, [0, 90, 90, 900, 3600, 5400, 0.5]);
    for (const text of ['soon', '-5', '1d', '1m30'])
      assert.throws(() => flags(`--max-wait=${text}`), /such as 90, 90s/);
    assert.throws(() => flags('--timeout 0'), /more than 0/);
  });

  it('print one line per wait in a pipe, and obey --max-wait', async (t) => {
    const wait = (seconds) => [429, {}, { 'retry-after': seconds }];
    const { host } = await serve(t, inTurn(wait('1.1'), wait('0.1'), wait('3')));
    const inherited = process.env;
    process.env = { ...credentials, POSTHOG_HOST: host, TERM: 'dumb' };
    t.after(() => (process.env = inherited));
    const write = t.mock.method(process.stderr, 'write', () => true);
    await assert.rejects(
      withConnection(scratch, {}, flags('--max-wait 2s'), ({ api }) => api.insights.get(7)),
      /over --max-wait \(2 seconds\)/,
    );
    assert.deepEqual(
      write.mock.calls.map((call) => call.arguments[0]),
      ["Waiting 2 seconds for PostHog's rate limit.\n", "Waiting 1 second for PostHog's rate limit.\n"],
    );
  });

  it('use plain http to another machine only when a flag or a variable allows it', async () => {
    const open = (variables, options = {}) =>
      openConnection(
        scratch,
        {},
        { env: { ...credentials, POSTHOG_HOST: 'http://ph.example', ...variables }, ...options },
      );
    await assert.rejects(open({ POSTHOG_ALLOW_HTTP: '0' }), /plain http/);
    const target = { host: 'http://ph.example', projectId: 42, sandbox: false, home: true, confirmed: false };
    assert.deepEqual((await open({ POSTHOG_ALLOW_HTTP: '1' })).target, target);
    assert.deepEqual((await open({}, { allowHttp: true })).target, target);
  });

  it('keep a sandbox per environment, whatever the credentials and proxies say', async (t) => {
    const proxy = await serve(t, inTurn([502]));
    const [root, config] = [folder(), { project_id: 1, environments: { staging: { project_id: 43 } } }];
    const env = { POSTHOG_PROJECT_ID: 'bad', HTTP_PROXY: proxy.host };
    const visit = async (environment?) => {
      const { api, target, close } = await openConnection(root, config, { sandbox: true, environment, env });
      const before = (await api.dashboards.list()).filter(({ name }) => name === 'Mine').length;
      await api.dashboards.create({ name: 'Mine' });
      await close();
      return [describeTarget(target), before, target.home || target.confirmed];
    };
    assert.deepEqual(
      [await visit(), await visit('staging'), await visit()],
      [
        ['the sandbox', 0, false],
        ['staging (the sandbox)', 0, false],
        ['the sandbox', 1, false],
      ],
    );
    assert.deepEqual(
      readdirSync(join(root, '.posthog'))
        .filter((name) => name.endsWith('.json'))
        .sort(),
      ['sandbox-staging.json', 'sandbox.json'],
    );
    await assert.rejects(visit('../other'), /no environment/);
  });
});

describe('the comparison with a published schema', { concurrency: true }, () => {
  const compare = (source) =>
    new Promise((resolve) => {
      execFile(
        process.execPath,
        ['scripts/compare-openapi.js', source],
        { cwd: repository, env: {} },
        (error, stdout, stderr) => resolve({ code: error?.code ?? 0, output: stdout + stderr }),
      );
    });
  const ours = readDescription();

  it('finds what our description claims and the schema does not bear out', () => {
    const theirs = structuredClone(ours);
    assert.deepEqual(differences(ours, theirs), []);
    const { Cohort, CohortBody, QueryBody, Tile, User } = theirs.components.schemas;
    delete theirs.paths['/api/projects/{project_id}/alerts/{id}/'].delete;
    theirs.paths['/api/projects/{project_id}/insights/'].get.parameters.splice(2, 1, {
      name: 'v',
      in: 'query',
      required: true,
    });
    delete Tile.properties.color;
    User.properties.email.nullable = true;
    Cohort.properties.count = { anyOf: [{ type: 'string' }, { type: 'null' }] };
    Cohort.properties.added = { type: 'string' };
    CohortBody.properties.name.readOnly = true;
    CohortBody.required = ['owner'];
    QueryBody.properties.refresh.enum.shift();
    assert.deepEqual(differences(ours, theirs), [
      'Cohort.count: published as null or string',
      'CohortBody.name: published as read-only',
      'CohortBody.owner: required',
      'DELETE alerts/{id}/: not published',
      'GET insights/?basic: not published',
      'GET insights/?v: required',
      'QueryBody.refresh: blocking is not a published value',
      'Tile.color: not published',
      'User.email: published as null or string',
    ]);
  });

  it('reads YAML from a URL, and fails only on what is not explained', async (t) => {
    const theirs = structuredClone(ours);
    theirs.components.schemas.DashboardBody.properties.tiles.readOnly = true;
    delete theirs.components.schemas.Insight.properties.tags;
    const { host } = await serve(t, inTurn([200, stringify(theirs)]));
    const { code, output } = await compare(`${host}/api/schema/`);
    assert.match(
      output,
      /^Known: .*\n {2}DashboardBody.tiles: published as read-only\nNot explained:\n {2}Insight.tags: not published\n\n/,
    );
    assert.equal(code, 1);
  });

  it('refuses a file that is no OpenAPI document', async () => {
    assert.deepEqual(await compare('package.json'), {
      code: 1,
      output: 'Could not read package.json: it is not an OpenAPI document\n',
    });
  });

  const published = join(repository, '../shared/posthog-api/published-schemas.json');
  it(
    "explains every difference from PostHog's own",
    { skip: !existsSync(published) && 'no copy of it is at hand' },
    async () => {
      const { code, output } = await compare(published);
      assert.equal(code, 0, output);
    },
  );
});
