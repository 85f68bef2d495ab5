import assert from 'node:assert/strict';
import { join } from 'node:path';
import { it } from 'node:test';
import { mockGitHub, repository } from '../ci/testing/github.js';
import { addDashboard, asksFor, series, trend, weekly } from '../report/testing/scene.js';
import { workspace } from './support/workspace.js';

const SIGNUPS = { 'insights/signups.yaml': 'kind: trends\nname: Signups\nevents: [{ event: signup }]\n' };

async function inActions(t, files) {
  const space = await workspace(t, files, { events: weekly('signup', [1, 2, 3, 4]) });
  const github = await mockGitHub(t, join(space.dir, '..'));
  const readOnly = space.sandbox.addKey({ scopes: ['dashboard:read', 'insight:read', 'cohort:read', 'query:read'] });
  // GitHub passes a secret or a variable that is not set as an empty string.
  const ci = (command, env = {}) =>
    space.cli(`ci ${command}`, { env: { ...github.env, POSTHOG_PERSONAL_API_KEY: readOnly, ...env } });
  return { ...space, github, ci };
}

it('keeps one comment true through a plan, drift and a broken spec', async (t) => {
  const { ci, cli, github, posthog, write } = await inActions(t, SIGNUPS);

  const planned = await ci('plan');
  assert.deepEqual([planned.exitCode, planned.writes], [0, []]);
  assert.match(github.comments[0].body, /1 to create/);
  assert.match(github.summary(), /1 to create/);

  await cli('apply --yes');
  await posthog.editInUi('insights', 'Signups', { name: 'New accounts' });
  const [drifted, daily] = await Promise.all([ci('plan'), ci('drift')]);
  assert.deepEqual([drifted.exitCode, daily.exitCode], [2, 2]);
  assert.match(daily.stdout, /^::error .*1 object was edited in PostHog/m);
  assert.equal(github.summary().match(/1 drifted/g).length, 2);
  assert.match(github.comments[0].body, /New accounts/);

  write('insights/signups.yaml', 'kind: trend\n');
  const broken = await ci('plan', { POSTHOG_PERSONAL_API_KEY: '' });
  assert.equal(broken.exitCode, 1);
  assert.match(broken.stderr, /^::error file=insights\/signups\.yaml,line=1/m);
  assert.match(github.comments[0].body, /No plan could be made[^]*insights\/signups\.yaml:1/);
  assert.deepEqual(github.writes, ['POST /issues/7/comments', 'PATCH /issues/comments/1', 'PATCH /issues/comments/1']);
});

it('skips with a notice without the secret, but fails with a key and no project', async (t) => {
  const { ci, github, sandbox } = await inActions(t, SIGNUPS);
  const noSecret = { POSTHOG_PERSONAL_API_KEY: '', POSTHOG_PROJECT_ID: '' };
  const [plan, report, noProject] = await Promise.all([
    ci('plan', noSecret),
    ci('report', noSecret),
    ci('drift', { POSTHOG_PROJECT_ID: '' }),
  ]);
  assert.match(plan.stdout, /^Valid: 1 spec\.\n::notice .*Skipped the plan/);
  assert.match(report.stdout, /^::notice .*Skipped the report/);
  assert.match(noProject.stdout, /^::error .*POSTHOG_PROJECT_ID is not set/m);
  assert.deepEqual([plan.exitCode, report.exitCode, noProject.exitCode], [0, 0, 1]);
  assert.deepEqual([github.writes, sandbox.requests], [[], []]);
});

it('plans only if something that the specs depend on has changed', async (t) => {
  const spec = 'kind: sql\nname: One\nsql_file: ../queries/one.txt\n';
  const { ci, github, dir, write } = await inActions(t, { 'insights/one.yaml': spec, 'queries/one.txt': 'SELECT 1' });
  const { commit } = repository(dir);
  write('queries/one.txt', 'SELECT 2');
  commit();
  await ci('plan --since HEAD^1');
  assert.match(github.comments[0].body, /1 to create/);

  write('src/app.ts', '');
  commit();
  const unrelated = await ci('plan --since HEAD^1');
  assert.deepEqual([unrelated.exitCode, unrelated.requests], [0, []]);
  assert.match(github.comments[0].body, /no spec has changed/);
});

it('opens the pull request for a partly failed report, and fails the job', async (t) => {
  const { ci, github, dir, posthog, sandbox } = await inActions(t, SIGNUPS);
  const { remote } = repository(dir);
  await addDashboard(posthog, { Signups: trend([series('signup')]), Orders: trend([series('pay')]) });
  sandbox.fail({ when: asksFor('"pay"'), answer: { status: 504, body: { detail: 'Query timed out.' } } });

  const { exitCode, stdout } = await ci('report', { POSTHOG_REPORT_UNTIL: '2026-03-30' });

  assert.equal(exitCode, 1);
  assert.match(
    stdout,
    /^::error .*"Orders".*timed out.*\nThe report is waiting in https:\/\/github\.example\/pull\/1\n$/,
  );
  const page = remote('show', 'posthog-report/2026-03-30-weekly:docs/reports/2026-03-30-weekly.md');
  assert.match(page, /\| 4 \| 3 \| \+1 \(\+33%\) \|/);
  assert.equal(github.summary().trim(), page);
  assert.equal(github.pulls[0].title, 'GTM weekly snapshot — 2026-03-30 (incomplete)');

  const weekLater = await ci('report', { POSTHOG_REPORT_UNTIL: '' });
  assert.deepEqual([weekLater.exitCode, github.writes], [0, ['POST /pulls', 'POST /pulls']]);
});
