import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { keepComment } from './comment.js';
import { gitIn } from './git.js';
import { currentJob } from './job.js';
import { reportProposer } from './report-pull.js';
import { BOT, mockGitHub, repository } from './testing/github.js';
import { workflowFiles } from './workflows.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

function temporary(t) {
  const home = mkdtempSync(join(tmpdir(), 'ci-'));
  t.after(() => rmSync(home, { recursive: true }));
  return home;
}

describe('the comment', () => {
  async function setUp(t) {
    const github = await mockGitHub(t, temporary(t));
    const log = [];
    const job = currentJob(github.env, (line) => log.push(line));
    return { github, log, job, post: (markdown, rest) => keepComment(job, { subject: 'web', markdown, ...rest }) };
  }

  it("is found on a later page and updated in place, sparing other people's and other workspaces'", async (t) => {
    const { github, post, log } = await setUp(t);
    const pasted = '<!-- posthog-tools plan web -->\nLook at this';
    github.comments.push({ id: 1, user: { login: 'octocat', type: 'User' }, body: pasted });
    github.comments.push({ id: 2, user: { login: 'other[bot]', type: 'Bot' }, body: pasted });
    for (let id = 3; id <= 150; id++) github.comments.push({ id, user: BOT, body: `Quoting\n${pasted}` });

    await post('first');
    await post('staging', { subject: 'web staging' });
    await post('second');
    await post('second');
    await post('nothing', { subject: 'api', onlyIfPresent: true });

    assert.deepEqual(github.writes, [
      'POST /issues/7/comments',
      'POST /issues/7/comments',
      'PATCH /issues/comments/151',
    ]);
    assert.equal(github.comments[150].body, '<!-- posthog-tools plan web -->\nsecond');
    assert.deepEqual(log, []);
  });

  it("is found again when the token is a person's or an app's", async (t) => {
    const { github, post } = await setUp(t);
    github.user = { login: 'deployer', type: 'User' };
    await post('first');
    await post('second');
    github.comments[0].user = { login: 'acme-app[bot]', type: 'Bot' };
    await post('third', { author: 'acme-app[bot]' });
    assert.deepEqual(github.writes, [
      'POST /issues/7/comments',
      'PATCH /issues/comments/1',
      'PATCH /issues/comments/1',
    ]);
  });

  it('gives way to a notice with a read-only token, and to a warning when GitHub fails', async (t) => {
    const { github, post, log } = await setUp(t);
    github.refuse = (method) => method === 'POST' && 403;
    await post('plan');
    const asked = [];
    github.refuse = (method) => (asked.push(method) === 1 || method === 'POST') && 502;
    await post('plan');
    assert.deepEqual(asked, ['GET', 'GET', 'POST']);
    assert.match(log.join('\n'), /^::notice .*may not comment.*\n::warning .*GitHub answered 502[^\n]*$/);
  });

  it("cannot carry a command into the job's log", async (t) => {
    const { job, log } = await setUp(t);
    job.annotate('error', '100%\n::add-mask::x');
    job.quote('::error::x');
    assert.equal(log[0], '::error title=posthog-tools::100%25%0A::add-mask::x');
    assert.match(log[1], /^::stop-commands::([\w-]{36})\n::error::x\n::\1::$/);
  });
});

describe("the report's pull request", () => {
  const BRANCH = 'posthog-report/2026-03-30-weekly';
  const PATH = 'docs/re ports/2026-03-30-weekly.md';

  async function setUp(t) {
    const home = temporary(t);
    const dir = join(home, 'web');
    const workspace = join(dir, 'analytics');
    mkdirSync(workspace, { recursive: true });
    writeFileSync(join(workspace, 'posthog.config.yaml'), '');
    const [github, repo] = [await mockGitHub(t, home), repository(dir)];
    const env = { ...repo.env, ...github.env };
    const proposer = await reportProposer(env, workspace, join(dir, 'docs', 're ports'));
    const propose = (page) => proposer({ title: 'Weekly', date: '2026-03-30', page });
    return { github, ...repo, env, dir, workspace, propose };
  }

  it('adds one file on a branch of its own, and never replaces a waiting or a merged report', async (t) => {
    const { github, git, remote, propose, dir } = await setUp(t);
    writeFileSync(join(dir, 'stray.txt'), '');
    git('add', 'stray.txt');

    assert.equal(await propose('first'), 'https://github.example/pull/1');
    assert.equal(remote('diff', '--name-status', 'main', BRANCH), `A\t${PATH}`);
    assert.deepEqual([git('branch', '--show-current'), git('status', '--short')], ['main', 'A  stray.txt']);
    assert.equal(await propose('first'), 'https://github.example/pull/1');
    assert.equal(await propose('x'.repeat(70_000)), 'https://github.example/pull/2');
    assert.equal(remote('show', `${BRANCH}:${PATH}`), 'first');
    assert.deepEqual(
      github.pulls.map(({ head, base }) => [head, base]),
      [
        [BRANCH, 'main'],
        [`${BRANCH}-2`, 'main'],
      ],
    );
    assert.match(github.pulls[1].body, /2026-03-30-weekly-2\.md[^]*too long/);

    git('pull', '--ff-only', 'origin', BRANCH);
    remote('branch', '-D', BRANCH);
    assert.equal(await propose('first'), undefined);
    await propose('third');
    assert.equal(github.pulls[2].head, `${BRANCH}-3`);
    assert.deepEqual(github.writes, Array(3).fill('POST /pulls'));
  });

  it('says which setting forbids it, and is opened by the next run', async (t) => {
    const { github, propose } = await setUp(t);
    github.refuse = (method) => method === 'POST' && 403;
    await assert.rejects(
      propose('page'),
      /on the branch posthog-report\/.*allow GitHub Actions to create pull requests/,
    );
    github.refuse = () => undefined;
    await propose('page');
    assert.deepEqual(
      github.pulls.map(({ head }) => head),
      [BRANCH],
    );
  });

  it('refuses a wrong set-up before anything is measured, and gives git the token for GitHub alone', async (t) => {
    const { env, dir, workspace } = await setUp(t);
    await assert.rejects(reportProposer({ ...env, GITHUB_TOKEN: '' }, workspace, dir), /GITHUB_TOKEN is not set/);
    await assert.rejects(reportProposer({ ...env, GITHUB_REF_TYPE: 'tag' }, workspace, dir), /is not a branch/);
    await assert.rejects(reportProposer(env, workspace, join(dir, '..', 'out')), /outside the repository/);

    const header = (url) => gitIn(dir, env)(['config', '--get-urlmatch', 'http.extraheader', url]);
    assert.equal(
      await header(`${env.GITHUB_SERVER_URL}/acme/web`),
      `Authorization: Basic ${btoa('x-access-token:job-token')}`,
    );
    await assert.rejects(header('http://localhost/acme/web'));
  });
});

describe('the workflows', () => {
  const folder = join(ROOT, '.github', 'workflows');
  const own = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  const generated = ['npm', 'pnpm', 'yarn', 'bun', undefined].flatMap((packageManager) =>
    Object.entries(workflowFiles({ packageManager, workspaceDir: `it's: "$(odd)" #1`, packageDir: 'apps/web' })).map(
      ([path, text]) => [`${packageManager}-${basename(path)}`, text],
    ),
  );

  it('grant the least, and put no expression into a shell command', () => {
    const granted = { check: 'contents=read', drift: 'contents=read', plan: 'contents=read,pull-requests=write' };
    granted.report = 'contents=write,pull-requests=write';
    assert.equal(own.length + generated.length, 18);
    for (const [name, text] of [...own, ...generated]) {
      const { on, permissions, jobs } = parse(text);
      assert.deepEqual(permissions, {}, name);
      assert.doesNotMatch(JSON.stringify(on), /pull_request_target/, name);
      for (const [id, job] of Object.entries(jobs)) {
        assert.equal(
          Object.entries(job.permissions)
            .map((pair) => pair.join('='))
            .join(),
          granted[id],
          name,
        );
        assert.equal(job.steps[0].with['persist-credentials'], false, name);
        for (const { run = '', env = {} } of job.steps) {
          assert.doesNotMatch(run, /\$\{\{|odd/, name);
          assert.equal('POSTHOG_PERSONAL_API_KEY' in env, run.includes(` ci ${id}`), name);
          assert.doesNotMatch(run, /(cli\.js|posthog-tools) audit (?!--offline)/, name);
        }
      }
    }
    assert.equal(parse(generated[0][1]).jobs.plan.env.WORKSPACE_DIR, `it's: "$(odd)" #1`);
    assert.throws(() => workflowFiles({ packageManager: 'npm', workspaceDir: '${{ 1 }}' }), /cannot name the folder/);
  });

  it('pass the linter, which fails on a broken one and on none', (t) => {
    const home = temporary(t);
    const lint = () =>
      spawnSync(process.execPath, [join(ROOT, 'scripts/lint-workflows.js'), home], { encoding: 'utf8' });
    assert.equal(lint().status, 1);

    const broken = generated[0][1].replace('npm ci', 'echo ${{ github.event.pull_request.title }}');
    for (const [name, text] of [...generated, ['broken.yml', broken]]) writeFileSync(join(home, name), text);
    const { status, stdout } = lint();
    assert.match(stdout, /Checking 16 workflow[^]*potentially untrusted/);
    assert.deepEqual([status, [...new Set(stdout.match(/[\w-]+\.yml/g))]], [1, ['broken.yml']]);
  });
});
