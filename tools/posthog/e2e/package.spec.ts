import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { promisify } from 'node:util';
import { REPOSITORY } from './support/repository.js';
import { board, story, trend } from './support/specs.js';

const PROGRAM = `
import { apply, connect, loadWorkspace, plan, report, scan, type Plan } from 'posthog-tools';

const workspace = await loadWorkspace();
const connection = await connect(workspace);
const before: Plan = await plan(workspace, connection);
const stale = await apply(workspace, connection, { expect: 'stale' }).catch((error: Error) => error.message.slice(0, 19));
const { applied } = await apply(workspace, connection, { expect: before.checksum });
const after = await plan(workspace, connection);
const { markdown } = await report(connection, { until: '2026-03-30' });
const { events } = await scan('src');
await connection.close();
console.log(JSON.stringify([before.summary.create, stale, applied, after.changes, markdown.split('\\n')[0], events.map(({ name }) => name)]));

// @ts-expect-error The declarations are real: a wrong option does not compile.
export const wrong = () => plan(workspace, connection, { only: 1 });
`;

it('installs from its tarball outside the checkout, and works as a command and as a typed library', async (t) => {
  const { dir, sandbox, posthog } = await story(t, {
    'package.json': { name: 'shop', private: true, type: 'module' },
    'insights/a.yaml': trend('A'),
    'insights/s.yaml': 'kind: sql\nname: S\nsql: SELECT 1\n',
    'dashboards/d.yaml': board('D', ['a'], { tags: ['gtm'] }),
    'src/pay.py': 'import posthog\nposthog.capture("order_paid", distinct_id="u")\n',
    'use.ts': PROGRAM,
  });
  const env = {
    PATH: process.env.PATH,
    HOME: join(dir, '..'),
    POSTHOG_HOST: sandbox.url,
    POSTHOG_PROJECT_ID: '1',
    POSTHOG_PERSONAL_API_KEY: sandbox.key,
  };
  const run = async (cwd: string, command: string, ...words: string[]) =>
    (await promisify(execFile)(command, words, { cwd, env })).stdout;

  // Packing builds, so it is done in a copy while the other tests use dist/.
  const source = join(dir, '../source');
  for (const path of ['package.json', 'tsconfig.json', 'scripts', 'schemas', 'tools'])
    cpSync(join(REPOSITORY, path), join(source, path), { recursive: true });
  symlinkSync(join(REPOSITORY, 'node_modules'), join(source, 'node_modules'));
  await run(source, 'npm', 'pack', '--offline');
  const tarball = join(
    source,
    readdirSync(source).find((name) => name.endsWith('.tgz')),
  );
  await run(dir, 'npm', 'install', '--offline', '--no-audit', '--no-fund', tarball);

  assert.match(
    await run(dir, join(dir, 'node_modules/.bin/posthog-tools'), 'apply', '--sandbox'),
    /applied: 3, failed: 0/,
  );
  assert.ok(existsSync(join(dir, 'node_modules/posthog-tools/schemas/insight.json')));

  await run(
    dir,
    process.execPath,
    join(REPOSITORY, 'node_modules/typescript/bin/tsc'),
    ...'--strict --module nodenext --target es2022 --skipDefaultLibCheck use.ts'.split(' '),
  );
  assert.deepEqual(JSON.parse(await run(dir, process.execPath, 'use.js')), [
    3,
    'Nothing was written',
    3,
    [],
    '# GTM weekly snapshot — 2026-03-30',
    ['order_paid'],
  ]);
  assert.deepEqual(await posthog.tiles('D'), ['A']);
});
