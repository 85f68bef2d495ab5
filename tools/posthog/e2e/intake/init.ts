import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { parse } from 'yaml';
import { intakeScene } from '../support/intake.js';
import { exited, handMadeQuery } from '../support/specs.js';
import { CLI } from '../support/workspace.js';

// The host stays set, so that no test can reach the default one.
const NO_PROJECT = { env: { POSTHOG_PROJECT_ID: undefined } };
const withKey = (key: string) => ({ env: { POSTHOG_PERSONAL_API_KEY: key } });

function filesIn(dir: string) {
  const names = readdirSync(dir, { recursive: true }).map(String);
  const files = names.filter((name) => !/^\.git\//.test(name) && statSync(join(dir, name)).isFile()).sort();
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(dir, name), 'utf8')]));
}

async function repository(...setting: Parameters<typeof intakeScene>) {
  const scene = await intakeScene(...setting);
  const git = (...words: string[]) => execFileSync('git', words, { cwd: scene.dir, encoding: 'utf8' });
  git('init', '-q');

  /** Runs init with no variables, as if on a terminal, and types each answer once its question has appeared. */
  async function converse(words: string[], answers: [question: string, keys: string][]) {
    const pretend = 'process.stdin.isTTY = process.stderr.isTTY = true; process.stdin.setRawMode = () => {};';
    const child = spawn(process.execPath, ['--import', `data:text/javascript,${pretend}`, CLI, 'init', ...words], {
      cwd: scene.dir,
      env: { PATH: process.env.PATH, HOME: join(scene.dir, '..'), NO_COLOR: '1' },
      timeout: 60_000,
    });
    let [screen, seen] = ['', 0];
    const show = (text: Buffer) => {
      screen += text;
      const [question, keys] = answers[0] ?? [];
      if (!question || !screen.replace(/\s*\n\W*/g, ' ').includes(question, seen)) return;
      seen = screen.replace(/\s*\n\W*/g, ' ').length - 1;
      answers.shift();
      child.stdin[answers.length > 0 ? 'write' : 'end'](keys);
    };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', show);
    const [exitCode] = await once(child, 'close');
    assert.deepEqual(answers, [], screen);
    return { exitCode, screen };
  }
  return { ...scene, git, converse, files: () => filesIn(scene.dir) };
}

describe('init', () => {
  it('goes from dashboards in PostHog to a clean plan, asking for everything and showing no key', async (t) => {
    const { converse, sandbox, posthog, dir, files, git, cli } = await repository(t);
    const { id } = await posthog.post('dashboards/', { name: 'Revenue' });
    await posthog.post('insights/', { name: 'Orders', saved: true, dashboards: [id], query: handMadeQuery() });

    const { exitCode, screen } = await converse(
      [],
      [
        ['Your own installation', '\u001b[A\r'],
        ['Its address', `${sandbox.url}\r`],
        ["project's id", `${sandbox.url}/project/1/dashboard/${id}\r`],
        [`key from ${sandbox.url}`, `${sandbox.key}\r`],
        ['Save the key in .env?', '\r'],
        ['Import what', '\r'],
      ],
    );

    assert.equal(exitCode, 0, screen);
    assert.ok(!screen.includes(sandbox.key));
    const holders = Object.entries(files()).filter(([, text]) => text.includes(sandbox.key));
    assert.deepEqual(holders, [['.env', `POSTHOG_PERSONAL_API_KEY=${sandbox.key}\n`]]);
    assert.equal(statSync(join(dir, '.env')).mode & 0o777, 0o600);
    assert.deepEqual(git('ls-files', '-o', '--exclude-standard').trim().split('\n'), [
      '.env.example',
      '.github/workflows/posthog-drift.yml',
      '.github/workflows/posthog-plan.yml',
      '.github/workflows/posthog-report.yml',
      '.gitignore',
      '.vscode/settings.json',
      'cohorts/.gitkeep',
      'dashboards/.gitkeep',
      'dashboards/revenue.yaml',
      'insights/.gitkeep',
      'insights/orders.yaml',
      'posthog.config.yaml',
    ]);
    const config = { workspace: 'acme', project_id: 1, host: sandbox.url, report: { tag: 'gtm' } };
    assert.deepEqual(parse(files()['posthog.config.yaml']), config);
    assert.deepEqual(
      sandbox.requests.filter(({ method }) => method !== 'GET'),
      [],
    );

    const env = { POSTHOG_PROJECT_ID: undefined, POSTHOG_PERSONAL_API_KEY: undefined };
    assert.match(exited(await cli('apply --yes', { env }), 0).stdout, /applied: 2, failed: 0/);
    const applied = files();
    assert.doesNotMatch(exited(await cli('init --yes', { env }), 0).stdout, /\[create\]|\[add to\]|differs|Commit/);
    assert.deepEqual(files(), applied);
  });

  it('saves no key in a .env that git tracks, and writes nothing when cancelled', async (t) => {
    const { converse, sandbox, files, git } = await repository(t, { '.env': 'PORT=3000\n' });
    git('add', '.env');
    const flags = ['--host', sandbox.url, '--project-id', '1', '--no-import'];

    assert.equal((await converse(flags, [['API key', '\u0003']])).exitCode, 1);
    assert.deepEqual(Object.keys(files()), ['.env']);

    const { exitCode, screen } = await converse(flags, [['API key', `${sandbox.key}\r`]]);
    assert.equal(exitCode, 0);
    assert.match(screen, /The key is not saved in \.env, because git tracks it/);
    assert.equal(files()['.env'], 'PORT=3000\n');
    assert.ok(!JSON.stringify(files()).includes(sandbox.key));
  });

  it('writes nothing without a terminal or --yes, or with a key or a project that does not work', async (t) => {
    const { cli, built, sandbox, dir } = await intakeScene(t, {}, { projects: [{ id: 2 }] });
    const init = 'init --yes --dir a/b';
    const narrow = { ...NO_PROJECT.env, POSTHOG_PERSONAL_API_KEY: sandbox.addKey({ scopes: ['cohort:read'] }) };
    const cases = [
      [await built('init'), /no terminal to ask on\. Pass --yes/],
      [await cli(init, withKey('phx_revoked_long_ago')), /did not accept the API key.*Nothing was written/],
      [
        await cli('init --yes', withKey(sandbox.addKey({ projects: [2] }))),
        /limited to project 2, so it cannot read project 1/,
      ],
      [await cli('init --yes --project 9', { env: narrow }), /There is no project 9 on/],
      [await cli('init --yes', NO_PROJECT), /Say which project with --project-id/],
      [await cli('init --yes --import', withKey('')), /--import needs a key/],
    ];
    for (const [run, message] of cases) assert.match(exited(run, 1).stderr, message);
    assert.deepEqual(readdirSync(dir), []);
  });

  it('names the scopes that a key lacks, and adds to the files that a repository has', async (t) => {
    const own = {
      '.gitignore': 'dist\r\n.env*',
      '.vscode/settings.json': '{\n\t// ours\n\t"editor.tabSize": 4 // wide\n}\n',
      '.github/workflows/posthog-drift.yml': 'name: Ours\n',
      'web/package.json': '{ "devDependencies": { "posthog-tools": "file:../vendor/posthog-tools.tgz" } }',
      'web/pnpm-lock.yaml': '',
    };
    const { cli, sandbox, files } = await repository(t, own);
    const key = sandbox.addKey({ scopes: ['dashboard:write', 'insight:read', 'project:read'] });

    const { stdout, stderr } = exited(await cli('init --yes --dir ../analytics', { ...withKey(key), cwd: 'web' }), 0);

    assert.match(stderr, /\n {2}cohort:read: needed to plan.*\n {2}cohort:write, insight:write: needed to apply\n/);
    assert.match(stderr, /\n {2}query:read: needed for the report\n/);
    assert.match(stdout, /\[keep\] \.\.\/\.github\/workflows\/posthog-drift\.yml \(it differs/);
    assert.match(stdout, /pnpm exec posthog-tools import --all --dir \.\.\/analytics\n/);
    assert.match(stdout, /git add .* package\.json pnpm-lock\.yaml \.\.\/vendor\/posthog-tools\.tgz\n/);
    const after = files();
    assert.equal(after['.github/workflows/posthog-drift.yml'], 'name: Ours\n');
    const added = '\r\n\r\n# posthog-tools\r\n!/analytics/.env.example\r\n.posthog/\r\nnode_modules/\r\n';
    assert.equal(after['.gitignore'], own['.gitignore'] + added);
    assert.ok(
      after['.vscode/settings.json'].startsWith('{\n\t// ours\n\t"editor.tabSize": 4, // wide\n\t"json.schemas"'),
    );
    const association = '"./web/node_modules/posthog-tools/schemas/cohort.json": ["/analytics/cohorts/**/*.yaml"';
    assert.ok(after['.vscode/settings.json'].includes(association));
    const { env, defaults, steps } = parse(after['.github/workflows/posthog-plan.yml']).jobs.plan;
    assert.deepEqual([env.WORKSPACE_DIR, defaults.run['working-directory']], ['../analytics', 'web']);
    assert.equal(steps[3].run, 'pnpm install --frozen-lockfile');
  });

  it('leaves the project unconfirmed where specs have ids, so a wrong id is refused and a right one adopted', async (t) => {
    const { cli, posthog, write, read } = await intakeScene(t);
    const ours = await posthog.post('dashboards/', { name: 'Growth', description: 'Old words' });
    const theirs = await posthog.post('dashboards/', { name: 'Payroll' });
    write('dashboards/growth.json', { posthog_id: ours.id, name: 'Growth', description: 'New words', tiles: [] });
    write('dashboards/sales.json', { posthog_id: theirs.id, name: 'Sales', tiles: [] });

    const { stderr } = exited(await cli('init --yes --project 1 --no-workflows', NO_PROJECT), 0);

    assert.match(stderr, /The config has no project_id yet/);
    assert.equal(parse(read('posthog.config.yaml')).project_id, undefined);
    assert.equal(read('.env'), 'POSTHOG_PROJECT_ID=1\n');
    const [growth, sales] = JSON.parse((await cli('plan --format json', NO_PROJECT)).stdout).changes;
    assert.deepEqual([growth.action, growth.fields.map(({ path }) => path)], ['adopt', ['description']]);
    assert.match(sales.refused, /has no marker and another name/);
  });

  it('scaffolds with no key, and for the sandbox ignores the one that there is', async (t) => {
    const { cli, read, dir, sandbox } = await intakeScene(t);

    const { stdout } = exited(await cli('init --yes --dir keyless --no-workflows', withKey('')), 0);
    assert.match(
      stdout,
      /Put this in keyless\/\.env\. Keys are made at .*\n +POSTHOG_PERSONAL_API_KEY=phx_\.\.\.\n2\./,
    );
    assert.deepEqual([readdirSync(dir), existsSync(join(dir, 'keyless/.github'))], [['keyless'], false]);

    assert.match(exited(await cli('init --yes --sandbox'), 0).stdout, / posthog-tools apply --sandbox\n/);
    assert.deepEqual(Object.keys(parse(read('posthog.config.yaml'))), ['workspace', 'report']);
    assert.deepEqual(sandbox.requests, []);
  });

  it('writes workflows that run without a package.json, and that give npm no name to look up', async (t) => {
    const { cli, read, dir, write } = await repository(t);
    assert.match(exited(await cli('init --yes'), 0).stdout, /commit its tarball as \.github\/posthog-tools\.tgz/);

    const [install, drift] = parse(read('.github/workflows/posthog-drift.yml')).jobs.drift.steps.slice(2);
    assert.match(install.env.PACKAGE, /\|\| '\.github\/posthog-tools\.tgz' \}\}$/);
    assert.equal(drift.run, 'posthog-tools ci drift --dir "$WORKSPACE_DIR"');
    const installing = (PACKAGE: string) => {
      const env = { PATH: process.env.PATH, PACKAGE, GITHUB_WORKSPACE: dir, RUNNER_TEMP: 't', GITHUB_PATH: 'path' };
      const script = `npm() { echo "npm $*"; }\n${install.run}`;
      const { status, stdout } = spawnSync('bash', ['-ec', script], { cwd: dir, env, encoding: 'utf8' });
      return `${status} ${stdout}`;
    };
    for (const missing of ['.github/posthog-tools.tgz', 'posthog-tools', 'posthog-tools@latest'])
      assert.match(installing(missing), /^1 ::error::Commit the tarball[^\n]*\n$/);
    write('.github/posthog-tools.tgz', '');
    assert.match(installing('.github/posthog-tools.tgz'), /^0 npm install .* \/.*\/\.github\/posthog-tools\.tgz\n$/);
    assert.equal(read('path'), 't/posthog-tools/node_modules/.bin\n');
  });
});
