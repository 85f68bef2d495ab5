import assert from 'node:assert/strict';
import { chmodSync, readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { describe, it } from 'node:test';
import * as z from 'zod';
import { configPath, configSchema, loadConfig, readConfig, recordInConfig } from './config.js';
import { InvalidSpecs } from './diagnostic.js';
import { specFiles } from './discover.js';
import { findWorkspace, tryFindWorkspace } from './locate.js';
import { folder } from './testing/folder.js';
import { workspaceName } from './workspace-name.js';

const CONFIG = 'posthog.config.yaml';
const empty = (names) => Object.fromEntries(names.map((name) => [name, '']));

describe('finding the workspace', () => {
  const cases: [what: string, files: string[], from: string, found?: string][] = [
    ['from a subfolder', ['insights/a.yaml', 'src/deep/'], 'src/deep', ''],
    ['in tools/posthog', ['tools/posthog/cohorts/a.json', 'src/insights/index.ts'], 'src', 'tools/posthog'],
    ['by its config first', ['dashboards/grafana.json', `tools/posthog/${CONFIG}`], '', 'tools/posthog'],
    ['from a subfolder named like a kind', ['dashboards/insights/a.yaml'], 'dashboards/insights', ''],
    ['in a folder named like a kind', ['insights/dashboards/a.yaml', 'insights/cohorts/'], 'insights', 'insights'],
    ['nearest first', [CONFIG, 'examples/insights/a.yaml'], 'examples', 'examples'],
    ['with empty folders', ['dashboards/'], '', ''],
    ['past source folders', ['insights/a.yaml', 'src/actions/a.json'], 'src', ''],
    ['with only flags', ['flags/a.yaml'], 'flags', ''],
    ['nowhere in mere source folders', ['actions/a.ts', 'events/'], ''],
    ['nowhere above the repository', [CONFIG, 'inner/.git'], 'inner'],
  ];
  for (const [what, files, from, expected] of cases) {
    it(`finds it ${what}`, () => {
      const root = folder(empty(['.git/', ...files]));
      const found = tryFindWorkspace(undefined, join(root, from));
      assert.equal(found && relative(root, found), expected);
    });
  }

  it('takes --dir as given, and says what is wrong with a bad one', () => {
    const root = folder(empty(['.git/', 'specs/', 'file']));
    assert.equal(findWorkspace('specs', root), join(root, 'specs'));
    assert.throws(() => findWorkspace('spces', root), /--dir spces does not exist/);
    assert.throws(() => findWorkspace('file', root), /--dir file is not a folder/);
    assert.throws(() => findWorkspace('', root), /--dir is empty/);
    assert.throws(() => findWorkspace(undefined, root), /Found no workspace.*posthog-tools init/);
  });
});

describe('finding specs', () => {
  const inInsights = (names) => names.map((name) => `insights/${name}`);
  const problems = ({ diagnostics }) =>
    diagnostics.map(({ severity, file, message }) => `${severity} ${file}: ${message}`);

  it('lists specs in order and passes over leftovers', () => {
    const specs = inInsights(['B.YAML', 'a.json', 'sub/c.yml', '注文.yaml']);
    const leftovers = [
      'README.md',
      'q.sql',
      'a.json~',
      '.a.json.swp',
      '._a.json',
      '#a.json#',
      'a.json.orig',
      'a.json.3141592',
      'a_BASE_12.json',
      '.old/a.json',
    ];
    const root = folder({ ...empty([...specs, ...inInsights(leftovers)]), 'insights/.#a.json': { link: 'me@host.1' } });
    assert.deepEqual(specFiles(root, 'insights'), { exists: true, files: specs, diagnostics: [] });
    assert.deepEqual(specFiles(root, 'cohorts'), { exists: false, files: [], diagnostics: [] });
  });

  it('follows links inside the workspace and reports all that could hide a spec', () => {
    const root = folder({
      ...empty(['insights/z.yaml', 'insights/b.yaml.txt', 'shared/s.yaml']),
      'insights/away': { link: folder() },
      'insights/broken.yaml': { link: 'gone.yaml' },
      'insights/more': { link: '../shared' },
      'insights/self.yaml': { link: 'self.yaml' },
      'insights/twin.yaml': { link: 'z.yaml' },
      'insights/up': { link: '..' },
      'shared/back': { link: '../insights' },
    });
    const found = specFiles(root, 'insights');
    assert.deepEqual(found.files, ['insights/more/s.yaml', 'insights/z.yaml']);
    assert.deepEqual(problems(found), [
      'warning insights/b.yaml.txt: This file is not read.',
      'error insights/away: This link leads outside the workspace.',
      'error insights/broken.yaml: This link is broken: its target does not exist.',
      'error insights/self.yaml: This link is broken: its links form a loop.',
      'error insights/twin.yaml: This is the same file as insights/z.yaml.',
      'warning insights/up: This link leads back to a folder above it and is not followed.',
    ]);
  });

  it(
    'reports a folder that it may not read',
    { skip: process.getuid?.() === 0 && 'root can read every folder' },
    () => {
      const root = folder(empty(['insights/closed/a.yaml']));
      chmodSync(join(root, 'insights/closed'), 0);
      const found = specFiles(root, 'insights');
      chmodSync(join(root, 'insights/closed'), 0o755);
      assert.deepEqual(problems(found), ['error insights/closed: Cannot read the folder: permission denied.']);
    },
  );
});

describe('the config', () => {
  it('may be absent or empty', () => {
    for (const files of [{}, { [CONFIG]: '' }, { 'posthog.config.yml': '# later\n' }])
      assert.deepEqual(readConfig(folder(files)), {});
  });

  it('is read as forgivingly as a spec', () => {
    const text =
      'workspace: 2024\nproject_id: "42"\nreport:\nenvironments:\n  staging: { project_id: 43, key_env: STAGING_KEY }\n';
    assert.deepEqual(readConfig(folder({ [CONFIG]: text })), {
      workspace: '2024',
      project_id: 42,
      environments: { staging: { project_id: 43, key_env: 'STAGING_KEY' } },
    });
  });

  it('refuses two files, unknown keys and names that would not fit a marker', () => {
    assert.throws(() => readConfig(folder(empty([CONFIG, 'posthog.config.yml']))), /two config files/);
    assert.throws(
      () => readConfig(folder({ [CONFIG]: 'projectid: 1' })),
      /yaml:1:1: error[^]*Did you mean "project_id"/,
    );
    for (const name of ['a/b', 'a b', 'a'.repeat(61)])
      assert.throws(() => readConfig(folder({ [CONFIG]: `workspace: ${name}` })), InvalidSpecs);
  });

  it('refuses an API key without repeating it', () => {
    const texts = [
      'api_key: S3cr3t',
      '# phx_S3cr3t',
      'host: "phx_S3cr3t',
      'workspace: phx_S3cr3t',
      'phx_S3cr3t: 1',
      'environments: { a: { project_id: 1, key_env: phx_S3cr3t } }',
    ];
    for (const text of texts) {
      const { config, diagnostics } = loadConfig(folder({ [CONFIG]: text }));
      assert.match(diagnostics[0].message, /looks like an API key/);
      assert.doesNotMatch(JSON.stringify([config, diagnostics]), /S3cr3t/);
    }
    assert.equal(readConfig(folder({ [CONFIG]: 'workspace: phx_shop # api_key: see .env' })).workspace, 'phx_shop');
  });

  it('describes every field for editors', () => {
    const undescribed = (schema): string[] =>
      Object.values(schema)
        .flatMap((inner) => (typeof inner === 'object' ? undescribed(inner) : []))
        .concat(Object.keys(schema.properties ?? {}).filter((key) => !schema.properties[key].description));
    assert.deepEqual(undescribed(z.toJSONSchema(configSchema)), []);
  });

  it('lets paths lead as far as the git repository', () => {
    const repository = folder({
      '.git/': '',
      [`tools/posthog/${CONFIG}`]: 'report: { dir: ../../../x }',
      away: { link: folder() },
    });
    const root = join(repository, 'tools/posthog');
    assert.equal(configPath(root, '../../docs/reports'), join(repository, 'docs/reports'));
    assert.throws(() => configPath(root, '../../away/x'), /outside the git repository/);
    assert.throws(() => configPath(root, '../../.git/hooks'), /into \.git/);
    assert.throws(() => readConfig(root), /yaml:1:16: error: The path \S+ leads outside the git repository/);
  });

  it('records only what is unset, and keeps the rest', async () => {
    const values = { workspace: 'acme', project_id: 1, host: 'http://127.0.0.1:1' };
    const cases = [
      [undefined, 'workspace: acme\nproject_id: 1\nhost: http://127.0.0.1:1\n'],
      ['# Ours\r\n', '# Ours\r\nworkspace: acme\r\nproject_id: 1\r\nhost: http://127.0.0.1:1\r\n'],
      [
        "workspace: 'mine'\nhost: # later\nreport: {tag: x}",
        "workspace: 'mine'\nproject_id: 1\nhost: http://127.0.0.1:1 # later\nreport: {tag: x}",
      ],
    ];
    for (const [before, after] of cases) {
      const root = folder(before === undefined ? {} : { [CONFIG]: before });
      assert.deepEqual(
        [await recordInConfig(root, values), await recordInConfig(root, { project_id: 2 })],
        [true, false],
      );
      assert.equal(readFileSync(join(root, CONFIG), 'utf8'), after);
    }
  });
});

describe("the workspace's name", () => {
  const remote = (name, url) => `[remote "${name}"]\n\turl = ${url}\n`;

  it("is the config's, else origin's, else another remote's", () => {
    const nameFor = (text, config = {}) =>
      workspaceName(folder({ '.git/config': text, 'package.json': '{"name":"pkg"}' }), config);
    assert.equal(nameFor(remote('origin', 'x'), { workspace: 'mine' }), 'mine');
    assert.equal(
      nameFor(remote('fork', 'git@example.com:a/fork.git') + remote('origin', 'https://example.com/a/web.git/')),
      'web',
    );
    assert.equal(nameFor(remote('fork', 'git@example.com:fork.git')), 'fork');
    assert.equal(nameFor(remote('origin', 'https://me:secret@example.com') + '[submodule "x"]\nurl = y'), 'pkg');
  });

  it('is the same in a worktree', () => {
    const root = folder({
      'main/.git/config': remote('origin', '/srv/web.git'),
      'main/.git/worktrees/w/commondir': '../..\n',
      'w/.git': 'gitdir: ../main/.git/worktrees/w\n',
      'w/specs/': '',
    });
    assert.equal(workspaceName(join(root, 'w/specs'), {}), 'web');
  });

  it("falls back to package.json's, then the folder's, cleaned", () => {
    const root = folder({
      '.git/': '',
      'a/package.json': '{"name":"@acme/web"}',
      'a/tools/posthog/': '',
      'हिंदी [注文]/package.json': '{',
      'tools/posthog/': '',
      [`${'x'.repeat(70)}/`]: '',
    });
    const nameIn = (path) => workspaceName(join(root, path), {});
    assert.deepEqual(['a/tools/posthog', 'हिंदी [注文]', 'tools/posthog', 'x'.repeat(70)].map(nameIn), [
      'acme-web',
      'हिंदी-注文',
      basename(root),
      'x'.repeat(60),
    ]);
  });
});
