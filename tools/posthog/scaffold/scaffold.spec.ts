import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { parse as parseJsonc } from 'jsonc-parser';
import { parse } from 'yaml';
import { createApi } from '../api/index.js';
import { intakeScene } from '../e2e/support/intake.js';
import { exited } from '../e2e/support/specs.js';
import { kinds } from '../kinds/index.js';
import { insight } from '../kinds/insight.js';
import { startSandbox } from '../sandbox/index.js';
import { folder } from '../specs/testing/folder.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { writeAll } from './files.js';
import { withSchemas } from './init/editor-settings.js';
import { saveVariables, whyUnsafe } from './init/env-file.js';
import { checkAccess, lacksOf } from './init/key-check.js';
import { knownProject } from './init/project.js';
import { choose } from './new/choose.js';
import { draftSpecs } from './new/draft.js';
import { repositoryOf } from './repository.js';

const WORDS = [...kinds.map(({ name }) => name), ...insight.schema.options.map(({ shape }) => shape.kind.value)];
const SIGNUPS = { 'insights/signups.yaml': 'kind: trends\nname: Signups\nevents: [{ event: Signed Up }]\n' };
const TAXONOMY = { 'posthog.config.yaml': 'taxonomy: events.md\n', 'events.md': '# Events\r\n\r\n`Signed Up`' };

const text = (root: string, file: string) => readFileSync(join(root, file), 'utf8');
const listing = (root: string) => readdirSync(root, { recursive: true }).map(String).sort();
const problemsIn = async (root: string) =>
  (await inspectWorkspace(root, kinds)).diagnostics.map(({ file, message }) => `${file}: ${message}`);

async function draft(root: string, word: string, slug: string, settings = {}) {
  const { recipe, type } = choose(word, settings, kinds);
  const request = { ...settings, type, slug };
  return draftSpecs(await inspectWorkspace(root, kinds), repositoryOf(root, root), recipe.specs, request);
}

async function add(...request: Parameters<typeof draft>) {
  const { writes, problems } = await draft(...request);
  assert.deepEqual(problems, [], request[1]);
  await writeAll(request[0], writes);
  return writes;
}

describe('new', () => {
  it('has a short, commented template for every kind and type of insight, valid in any workspace', async () => {
    const surroundings = [
      { ...SIGNUPS, ...TAXONOMY },
      { ...TAXONOMY, 'events/': '' },
    ];
    for (const word of [...WORDS, 'feature']) {
      for (const [index, files] of surroundings.entries()) {
        const root = folder(files);
        const writes = await add(root, word, ['404', 'null'][index]);
        assert.deepEqual(await problemsIn(root), [], word);
        for (const { file, text } of writes.filter(({ file }) => file.endsWith('.yaml'))) {
          const kind = kinds.find(({ folder }) => file.startsWith(`${folder}/`)).name;
          const [first, ...rest] = text.trimEnd().split('\n');
          assert.equal(first, `# yaml-language-server: $schema=../node_modules/posthog-tools/schemas/${kind}.json`);
          assert.ok(rest.length <= 12 && rest.some((line) => line.includes('# ')), file);
        }
      }
    }
  });

  it('writes specs that apply as they are and then plan nothing', async (t) => {
    const { dir, cli } = await intakeScene(t);
    for (const word of WORDS) await add(dir, word, `my-${word}`);
    const { entries } = await inspectWorkspace(dir, kinds);

    assert.match(exited(await cli('apply --yes'), 0).stdout, new RegExp(`applied: ${entries.length}, failed: 0`));
    exited(await cli('plan --detailed-exitcode'), 0);
  });

  it("writes a feature's kit beside older specs, and keeps what PostHog knows of their events", async (t) => {
    const { cli, read, posthog, sandbox } = await intakeScene(t, { ...SIGNUPS, ...TAXONOMY });
    sandbox.ingest(['Signed Up']);
    await posthog.editInUi('event_definitions', 'Signed Up', { description: 'An account is made.', tags: ['core'] });

    const { stdout } = exited(await cli('new feature csv-export'), 0);

    assert.deepEqual(stdout.split('\n\n')[0].split('\n'), [
      '[add to] events.md',
      '[create] events/signed-up.yaml',
      '[create] flags/csv-export.yaml',
      '[create] events/csv-export-attempted.yaml',
      '[create] events/csv-export-completed.yaml',
      '[create] events/csv-export-upgrade-shown.yaml',
      '[create] events/csv-export-upgrade-clicked.yaml',
      '[create] insights/csv-export-usage.yaml',
      '[create] insights/csv-export-upgrade.yaml',
      '[create] dashboards/csv-export.yaml',
    ]);
    assert.match(stdout, /so 1 event in use got a draft/);
    const names = ['attempted', 'completed', 'upgrade_shown', 'upgrade_clicked'].map((end) => `csv_export_${end}`);
    const list = names.map((name) => `- \`${name}\`\r\n`).join('');
    assert.equal(read('events.md'), `${TAXONOMY['events.md']}\r\n\r\n## New events, not yet described\r\n\r\n${list}`);

    exited(await cli('apply --yes'), 0);
    exited(await cli('plan --detailed-exitcode'), 0);
    const { active, filters } = await posthog.named('feature_flags', 'csv-export');
    assert.deepEqual([active, filters.groups.map((group) => group.rollout_percentage)], [true, [0]]);
    assert.deepEqual(await posthog.tiles('Csv export'), ['Csv export usage', 'Csv export upgrade funnel']);
    for (const name of names) await posthog.named('event_definitions', name);
    const { description, tags } = await posthog.named('event_definitions', 'Signed Up');
    assert.deepEqual([description.split('\n')[0], tags], ['An account is made.', ['core']]);
  });

  it('writes nothing if one slug is taken or the result would be invalid', async (t) => {
    const { cli, dir } = await intakeScene(t, { ...SIGNUPS, 'dashboards/old/x.json': { slug: 'export', name: 'X' } });
    const before = listing(dir);
    await assert.rejects(draft(dir, 'feature', 'export'), /"export" is taken by dashboards\/old\/x\.json/);
    assert.match(exited(await cli('new alert few --insight singups'), 1).stderr, /Did you mean "signups"/);
    assert.match(exited(await cli('new cohort ../Paying_Users.yaml'), 1).stderr, /as in paying-users\./);
    assert.deepEqual(listing(dir), before);
    await assert.rejects(draft(folder({ 'cohorts/a.yaml': 'slug: b' }), 'cohort', 'a'), /cohorts\/a\.yaml exists/);
  });

  it('uses the companion that is named or has the same slug, and otherwise writes one', async () => {
    const root = folder(SIGNUPS);
    const files = async (...request) => (await add(root, ...request)).map(({ file }) => file);
    assert.deepEqual(await files('alert', 'signups'), ['alerts/signups.yaml']);
    assert.deepEqual(await files('alert', 'few', { insight: 'signups' }), ['alerts/few.yaml']);
    assert.deepEqual(await files('experiment', 'nav'), ['flags/nav.yaml', 'experiments/nav.yaml']);
    await add(root, 'funnel', 'steps');
    assert.match((await draft(root, 'alert', 'steps')).problems[0].message, /needs a trends insight/);
  });

  it('keeps what is typed as text, and lets the taxonomy catch a mistyped event', async () => {
    const root = folder({ ...SIGNUPS, ...TAXONOMY });
    const name = 'a: "b" #c, {d}\n- e';
    await add(root, 'insights', 'odd', { name, type: 'retention' });
    assert.equal(parse(text(root, 'insights/odd.yaml')).name, name);
    assert.equal(text(root, 'events.md'), TAXONOMY['events.md']);
    const { problems } = await draft(root, 'trends', 'typo', { event: ['Signed Op'] });
    assert.match(problems[0].hint, /Did you mean "Signed Up"/);
  });

  it('suggests a kind, and refuses a flag that would do nothing', () => {
    assert.throws(() => choose('dashbord', {}, kinds), /no kind "dashbord"\. Did you mean "dashboard"\? Choose from/);
    assert.throws(() => choose('constructor', {}, kinds), /no kind "constructor"/);
    assert.throws(() => choose('insight', { type: 'funel' }, kinds), /Did you mean "funnel"/);
    assert.throws(() => choose('funnel', { type: 'sql' }, kinds), /no use for --type/);
    assert.throws(() => choose('lifecycle', { event: ['a', 'b'] }, kinds), /at most 1 event/);
  });

  it('takes its writes back when a later one fails', async () => {
    const root = folder({ 'list.md': 'old\n', blocked: '' });
    const writes = [
      { file: 'list.md', before: 'old\n', text: 'old\nnew\n' },
      { file: 'a/b/c.yaml', text: '' },
      { file: 'blocked/d.yaml', text: '' },
    ];
    await assert.rejects(writeAll(root, writes), /Cannot create blocked\/d\.yaml.*Nothing was written/);
    assert.deepEqual([listing(root), text(root, 'list.md')], [['blocked', 'list.md'], 'old\n']);
  });
});

describe("init's parts", () => {
  it('reads a region, an address or a URL, and never quotes what may be a key', () => {
    const known = (flags, config = {}) => knownProject(flags, () => undefined, config);
    assert.deepEqual(known({ host: 'US' }), { host: 'https://us.posthog.com', projectId: undefined });
    const page = 'https://eu.posthog.com/project/42/dashboard/7?x=1';
    assert.deepEqual(known({ host: 'eu', project: page }), { host: 'https://eu.posthog.com', projectId: 42 });
    assert.throws(() => known({ host: 'us', project: page }), /--host names https:\/\/us.*but --project names/);
    assert.throws(() => known({ projectId: '7' }, { project_id: 42 }), /posthog\.config\.yaml names project 42/);
    for (const flag of ['host', 'project']) assert.throws(() => known({ [flag]: 'phx_secret' }), /^(?!.*secret)/);
  });

  it('takes write for read, and * or no scopes at all for everything', () => {
    const lacking = (...granted) => lacksOf(granted, [insight], [insight]).flatMap(({ scopes }) => scopes);
    assert.deepEqual([lacking('*'), lacking()], [[], []]);
    assert.deepEqual(lacking('insight:write', 'query:read', 'project:write'), ['organization_member:read']);
    assert.deepEqual(lacking('insight:read').slice(0, 2), ['insight:write', 'query:read']);
  });

  it('still tries the project where the server does not describe keys', async (t) => {
    const sandbox = await startSandbox();
    t.after(() => sandbox.close());
    const answer = { status: 404, body: { detail: 'Not found.' } };
    sandbox.fail({ when: ({ path }) => path.includes('personal_api_keys'), times: Infinity, answer });
    const check = (scopes, projectId = 1) =>
      checkAccess(createApi({ host: sandbox.url, projectId, key: sandbox.addKey({ scopes }) }), kinds, []);

    assert.deepEqual(await check(['insight:read']), { projectRead: true, lacks: undefined });
    assert.equal((await check(['query:read'])).projectRead, false);
    await assert.rejects(check(['*'], 9), /There is no project 9/);
  });

  it("only ever inserts into an editor's settings, and only once", () => {
    const wanted = [{ url: './s.json', json: ['/a/*.json'], yaml: ['/a/*.yaml'] }];
    const gap = fc.constantFrom('', ' ', '\n', '\r\n\t', ' // a, }\n', '/* ], */');
    const members = fc.shuffledSubarray([
      '"a":{"json.schemas":[1]}',
      '"b": "}"',
      '"json.schemas": [{"url": "x"} // y\n]',
      '"yaml.schemas": {"./s.json": ["/z",], "k": "*.yml"}',
    ]);
    const property = fc.property(members, gap, gap, gap, fc.boolean(), (list, a, b, c, comma) => {
      const source = `${a}{${b}${list.join(`${c},${b}`)}${comma && list.length > 0 ? `${c},` : ''}${a}}${c}`;
      const result = withSchemas(source, wanted);
      const kept = [...result].reduce((at, character) => at + Number(character === source[at]), 0);
      assert.equal(kept, source.length);
      const [errors, old] = [[], parseJsonc(source)];
      assert.deepEqual(parseJsonc(result, errors, { allowTrailingComma: true }), {
        ...old,
        'json.schemas': [...(old['json.schemas'] ?? []), { fileMatch: ['/a/*.json'], url: './s.json' }],
        'yaml.schemas': {
          ...old['yaml.schemas'],
          './s.json': [...(old['yaml.schemas']?.['./s.json'] ?? []), '/a/*.yaml'],
        },
      });
      assert.deepEqual([errors, withSchemas(result, wanted)], [[], result]);
    });
    fc.assert(property, { seed: 5, numRuns: 100 });
    assert.match(withSchemas('// nothing yet', wanted), /^\/\/ nothing yet\n\{\n {2}"json/);
    for (const broken of ['{ "a": ', '[]', '{ "json.schemas": null }'])
      assert.equal(withSchemas(broken, wanted), undefined);
  });

  it("finds the package manager, from a monorepo's lockfile too, and a tarball that CI will not have", () => {
    const found = (source: string, files = {}, more = {}) => {
      const manifest = JSON.stringify({ devDependencies: { 'posthog-tools': source }, ...more });
      const top = folder({ '.git/': '', 'app/package.json': manifest, 'app/specs/': '', ...files });
      const { manager, lockfile, outside } = repositoryOf(join(top, 'app/specs'), top).dependency;
      return [manager, lockfile && relative(top, lockfile), outside && relative(top, outside)];
    };
    assert.deepEqual(found('file:../t.tgz', { 'yarn.lock': '' }), ['yarn', 'yarn.lock', undefined]);
    assert.deepEqual(found('file:../../t.tgz', { 'app/bun.lock': '' }), ['bun', 'app/bun.lock', '../t.tgz']);
    assert.deepEqual(found('1', { 'yarn.lock': '' }, { packageManager: 'pnpm@9.0.0' }), ['pnpm', undefined, undefined]);
    assert.equal(repositoryOf(folder({ 'package.json': '{ "name": "shop" }' })).dependency, undefined);
  });

  it('adds to a .env only where it is safe, and makes it private', async () => {
    const unsafe = (files) => whyUnsafe(repositoryOf(folder(files)));
    assert.equal(unsafe({ '.gitignore': '.env\n.posthog\n' }), undefined);
    assert.equal(unsafe({ '.gitignore': '.posthog\n' }), 'git would not ignore it');
    assert.equal(
      unsafe({ '.gitignore': '.env\n.posthog\n', a: '', '.env': { link: 'a' } }),
      'it is a link or a folder',
    );

    const root = folder({ '.env': 'A=1\r\nB=2' });
    await saveVariables(root, { C: '3' });
    assert.deepEqual([text(root, '.env'), statSync(join(root, '.env')).mode & 0o777], ['A=1\r\nB=2\r\nC=3\r\n', 0o600]);
  });
});
