import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { addDashboard, asksFor, series, trend, viz, weekly } from '../report/testing/scene.js';
import { startSandbox } from '../sandbox/index.js';
import { colleague } from './support/colleague.js';
import { workspace } from './support/workspace.js';

const REPORT = 'report --until 2026-03-30';
const events = weekly('signup', [1, 2, 1000, 1200]);
const Signups = trend([series('signup')]);

it('writes the page without a workspace, never over another, and the same in any locale', async (t) => {
  const { cli, posthog, read, sandbox } = await workspace(t, {}, { events });
  await addDashboard(posthog, { Signups, Paths: viz('PathsQuery', { pathsFilter: {} }) });
  const key = sandbox.addKey({ scopes: ['dashboard:read', 'query:read'] });

  const first = await cli(REPORT, { env: { POSTHOG_PERSONAL_API_KEY: key } });
  const second = await cli(REPORT, { env: { LC_ALL: 'de_DE.UTF-8', TZ: 'Pacific/Auckland' } });

  assert.deepEqual(
    [first.exitCode, first.stdout, first.stderr, first.writes],
    [
      0,
      'Wrote docs/reports/2026-03-30-weekly.md\n',
      'warning: No numbers for "Paths". PathsQuery has no weekly number.\n',
      [],
    ],
  );
  assert.equal(second.stdout, 'Wrote docs/reports/2026-03-30-weekly-2.md\n');
  const page = read('docs/reports/2026-03-30-weekly.md');
  assert.match(page, /^# GTM weekly snapshot — 2026-03-30\n/);
  assert.match(page, /\| \[Signups\]\(http\S+\) \| 1,200 \| 1,000 \| \+200 \(\+20%\) \| ▁▁▇█ \|/);
  assert.equal(read('docs/reports/2026-03-30-weekly-2.md'), page);
});

it('follows the config, ignores broken specs, and prints or writes as the flags say', async (t) => {
  const config = 'report: { dir: weekly, tag: growth, title: Growth review }\n';
  const { cli, posthog, read, dir } = await workspace(
    t,
    { 'posthog.config.yaml': config, 'insights/a.yaml': '{' },
    { events },
  );
  await addDashboard(posthog, { Signups }, { tags: ['growth'] });

  const [page, json] = await Promise.all([cli(`${REPORT} --stdout`), cli(`${REPORT} --format json`)]);
  assert.match(page.stdout, /^# Growth review — 2026-03-30\n/);
  const { format_version, date, windows, sections } = JSON.parse(json.stdout);
  assert.deepEqual(
    [format_version, date, windows[0], sections[0].name, sections[0].rows[0].weeks],
    [1, '2026-03-30', { from: '2026-03-02T00:00:00Z', to: '2026-03-09T00:00:00Z' }, 'Growth', [1, 2, 1000, 1200]],
  );
  assert.deepEqual(readdirSync(dir).sort(), ['insights', 'posthog.config.yaml']);

  const [, saved] = await Promise.all([cli(REPORT, { cwd: 'insights' }), cli(`${REPORT} --format json --out data`)]);
  assert.equal(read('weekly/2026-03-30-weekly.md'), page.stdout);
  assert.deepEqual([saved.stdout, read('data/2026-03-30-weekly.json')], [json.stdout, json.stdout]);
});

it('writes the rest and exits 1 when a query fails', async (t) => {
  const { cli, posthog, read, sandbox } = await workspace(t, {}, { events });
  await addDashboard(posthog, { Orders: trend([series('pay')]), Signups });
  sandbox.fail({ when: asksFor('"pay"'), answer: { status: 504, body: { detail: 'Query timed out.' } } });

  const { exitCode, stderr } = await cli(REPORT);

  assert.equal(exitCode, 1);
  assert.equal(stderr, 'error: No numbers for "Orders". PostHog failed to run the query (504): Query timed out.\n');
  assert.match(read('docs/reports/2026-03-30-weekly.md'), /\| failed \| failed \|.*\n.*\| 1,200 \|[^]*Query timed out/);
});

it('writes nothing for a refused key, a missing tag or a day in the future', async (t) => {
  const { cli, posthog, dir } = await workspace(t, {}, { events });
  await addDashboard(posthog, { Signups });
  const [key, tag, future] = await Promise.all([
    cli(REPORT, { env: { POSTHOG_PERSONAL_API_KEY: 'phx_revoked' } }),
    cli(`${REPORT} --tag sales`),
    cli('report --until 2999-01-01'),
  ]);
  assert.match(key.stderr, /did not accept the API key/);
  assert.match(tag.stderr, /No dashboard has the tag "sales"/);
  assert.match(future.stderr, /is in the future/);
  assert.deepEqual([key.exitCode, tag.exitCode, future.exitCode, readdirSync(dir)], [1, 1, 1, []]);
});

it("keeps the sandbox's report out of the real folder, with links that name no port", async (t) => {
  const { cli, read, write, dir } = await workspace(t);
  write('.posthog/.gitignore', '*\n');
  const saved = await startSandbox({ stateFile: join(dir, '.posthog/sandbox.json') });
  await addDashboard(colleague(saved), { Views: trend([series('$pageview')]) }).finally(saved.close);

  const { stdout, requests } = await cli('report --sandbox');

  const [, path] = /^Wrote (\.posthog\/reports\/[\d-]+weekly\.md)\n$/.exec(stdout);
  assert.match(read(path), /\| \[Views\]\(https:\/\/sandbox\.invalid\/insights\/\w+\) \| [1-9]/);
  assert.deepEqual([existsSync(join(dir, 'docs')), requests], [false, []]);
});
