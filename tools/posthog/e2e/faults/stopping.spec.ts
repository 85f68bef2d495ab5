import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { createApi } from '../../api/index.js';
import { applyPlan } from '../../engine/apply/index.js';
import { makePlan } from '../../engine/plan.js';
import { publish } from '../../engine/publish.js';
import { kinds } from '../../kinds/index.js';
import { isWrite } from '../../sandbox/index.js';
import { readWorkspace } from '../../specs/workspace.js';
import { applied, board, exited, handMadeQuery, story, trend, trends } from '../support/specs.js';
import { holdWrites } from './support/hold.js';
import { needsTerminal, onTerminal } from './support/terminal.js';

const slugs = (amount: number, prefix = 'i') => Array.from({ length: amount }, (_, index) => `${prefix}${index}`);
const throttled = (seconds: number) => ({
  status: 429,
  headers: { 'Retry-After': String(seconds) },
  body: { type: 'throttled_error', code: 'throttled', detail: 'Request was throttled.' },
});

describe('a 429', { concurrency: true }, () => {
  it('on a read or a write holds every worker for as long as Retry-After says', async (t) => {
    const { apply, sandbox, names } = await story(t, trends(...slugs(40)));
    const closedUntil = new Map<boolean, number>();
    sandbox.intercept({
      before(request) {
        if (!closedUntil.has(isWrite(request))) closedUntil.set(isWrite(request), Date.now() + 990);
        return Date.now() < closedUntil.get(isWrite(request)) ? throttled(1) : undefined;
      },
    });

    const { requests, stderr } = await apply();

    // Only those that were on their way already can have been refused, and none of them twice.
    const refused = requests.filter(({ status }) => status === 429).map(({ body }) => body?.name ?? 'the list');
    assert.ok(refused.includes('the list') && refused.length > 1 && refused.length <= 17, refused.join());
    assert.equal(new Set(refused).size, refused.length);
    assert.match(stderr, /Waiting 1 second for PostHog's rate limit\./);
    assert.equal((await names('insights')).length, 40);
  });

  it('is counted down on a terminal', needsTerminal, async (t) => {
    const scene = await story(t, trends('a'));
    scene.sandbox.fail({ answer: throttled(3) });

    const { exitCode, screen } = await onTerminal(t, scene, 'plan').done;

    assert.equal(exitCode, 0);
    assert.match(screen, /Waiting 3 seconds for [^\n]*Waiting (2 seconds|1 second) for /);
  });

  it('does not let a write go out on what was read before the wait', async (t) => {
    const { apply, rewrite, sandbox, posthog, names } = await applied(t, {
      ...trends('a', 'b'),
      'dashboards/d.yaml': board('D', []),
    });
    const theirs = await posthog.post('dashboards/', { name: 'Theirs' });
    rewrite('insights/a.yaml', trend('A2'));
    rewrite('dashboards/d.yaml', board('D', ['b']));
    const meanwhile = [
      [({ body }) => body?.name, () => posthog.editInUi('insights', 'A', { name: 'Mine' })],
      [({ body }) => body?.dashboards, () => posthog.editInUi('insights', 'B', { dashboards: [theirs.id] })],
    ];
    for (const [when, edit] of meanwhile) {
      const stop = sandbox.intercept({
        before: (request) => (when(request) ? (stop(), edit().then(() => throttled(2))) : undefined),
      });
    }

    assert.match((await apply('', 1)).stderr, /insight a failed: It was edited \(name\) in PostHog/);

    assert.deepEqual(await names('insights'), ['B', 'Mine']);
    assert.deepEqual([await posthog.tiles('D'), await posthog.tiles('Theirs')], [['B'], ['B']]);
  });

  it('that asks for more than --max-wait stops the apply, with one error that says when to run again', async (t) => {
    const { apply, sandbox, names, read } = await story(t, trends(...slugs(30)));
    sandbox.fail({ nth: 11, times: Infinity, answer: throttled(3000) });

    const { stdout, stderr } = await apply('--max-wait 10m', 1);

    assert.match(stderr, /wait of 50 minutes, which is over --max-wait .* again in 50 minutes, after .* UTC/);
    assert.match(stdout, /skipped: 20\napplied: 9, failed: 1\n/);
    assert.equal(slugs(30).filter((slug) => read(`insights/${slug}.yaml`).includes('posthog_id')).length, 9);
    sandbox.heal();
    assert.equal((await apply()).writes.length, 21);
    assert.equal((await names('insights')).length, 30);
  });

  it('that never ends is a clear error', async (t) => {
    const { apply, sandbox } = await story(t, trends('a'));
    sandbox.fail({ when: isWrite, times: Infinity, answer: throttled(0) });

    const { stderr, writes } = await apply('', 1);

    assert.match(stderr, /rate limit \(429\) refused 8 attempts in a row\. Run the command again in /);
    assert.equal(writes.length, 8);
  });

  it('is announced by a plan that takes more than the 1,200 insight calls of an hour', async (t) => {
    const { cli, sandbox } = await story(t, trends(...slugs(600)));
    const query = handMadeQuery();
    sandbox.seedInsights(slugs(600).map((slug) => ({ name: slug.toUpperCase(), query })));

    const { stderr } = exited(await cli('plan'), 0);

    assert.match(
      stderr,
      /warning: Applying this takes about 1,204 calls for insights, and PostHog allows 1,200 an hour/,
    );
  });

  it('is foreseen by an estimate that counts every call', async (t) => {
    const { dir, sandbox, write, rewrite, remove } = await applied(t, {
      ...trends(...slugs(12)),
      'dashboards/d.yaml': board('D', ['i0']),
    });
    sandbox.seedInsights(slugs(1100, 'theirs').map((name) => ({ name, query: handMadeQuery() })));
    for (const [file, text] of Object.entries(trends(...slugs(6, 'new')))) write(file, text);
    for (const slug of ['i1', 'i2', 'i3']) rewrite(`insights/${slug}.yaml`, trend(`${slug} again`));
    rewrite('dashboards/d.yaml', board('D', ['i0', 'i1', 'i4', 'i5', 'new0']));
    rewrite('insights/i6.yaml', 'deleted: true\n');
    write('insights/i7.yaml', trend('I7'));
    remove('insights/i8.yaml');
    const project = { host: sandbox.url, projectId: sandbox.projectId };
    const api = createApi({ ...project, key: sandbox.key }, { env: {} });
    t.after(() => api.close());
    const frugal = kinds.map((kind) => (kind.hourlyBudget ? { ...kind, hourlyBudget: 1 } : kind));
    const earlier = sandbox.requests.length;

    const target = { ...project, home: true, confirmed: true, sandbox: false };
    const blueprint = await makePlan(await readWorkspace(dir, frugal), api, target);
    const [warning] = publish(blueprint, { deleteOrphans: true }).warnings;
    assert.ok((await applyPlan(blueprint, api, { deleteOrphans: true })).ok);

    const calls = sandbox.requests.slice(earlier).filter(({ path }) => path.includes('/insights/')).length;
    assert.match(warning, new RegExp(`about ${calls} calls`));
  });
});

describe('Ctrl-C', { concurrency: true }, () => {
  it('lets the writes in flight finish, records their ids, and begins no more', async (t) => {
    const { start, apply, sandbox, posthog, idIn } = await story(t, trends(...slugs(20)));
    const { reached, release } = holdWrites(sandbox, 16);
    const { child, done } = start('apply --yes');
    await reached;

    child.kill('SIGINT');
    await once(child.stderr, 'data');
    release();
    const { stdout, stderr } = exited(await done, 1);

    assert.match(stderr, /Interrupted: finishing the writes in flight/);
    assert.match(stdout, /skipped: 4\napplied: 16, failed: 0/);
    const made = await posthog.all('insights');
    assert.equal(made.length, 16);
    for (const { id, name } of made) assert.equal(idIn(`insights/${name.toLowerCase()}.yaml`), id);
    assert.equal((await apply()).writes.length, 4);
  });

  it('pressed again ends the command although PostHog does not answer', async (t) => {
    const { start, sandbox, dir } = await story(t, trends('a'));
    const { reached } = holdWrites(sandbox);
    const { child, done } = start('apply --yes');
    await reached;

    const pressing = setInterval(() => child.kill('SIGINT'), 100);
    exited(await done.finally(() => clearInterval(pressing)), 1);

    assert.deepEqual(readdirSync(join(dir, '.posthog/locks')), []);
  });
});

describe('two applies in one folder', { concurrency: true }, () => {
  it('exclude each other, and a killed one blocks nobody', async (t) => {
    const { start, apply, sandbox, names } = await story(t, trends('a'));
    const { reached } = holdWrites(sandbox);
    const { child, done } = start('apply --yes');
    await reached;

    const second = await apply('', 1);
    assert.match(second.stderr, new RegExp(`Another apply is running in this workspace \\(process ${child.pid}\\)`));
    assert.deepEqual(second.requests, []);

    child.kill('SIGKILL');
    await done;
    sandbox.heal();
    await apply();
    assert.deepEqual(await names('insights'), ['A']);
  });

  it(
    'are not confused by a process that has since got the id of a killed one',
    { skip: process.platform !== 'linux' },
    async (t) => {
      const { apply, write } = await story(t, trends('a'));
      write(`.posthog/locks/${process.pid}.0.1@${encodeURIComponent(hostname())}`, '');

      await apply();
    },
  );

  it('exclude each other across containers, for as long as the first shows signs of life', async (t) => {
    const { apply, write, dir } = await story(t, trends('a'));
    const lock = '.posthog/locks/1.0.1@another-container';
    write(lock, '');
    const touch = (time: Date) => utimesSync(join(dir, lock), time, time);
    const beating = setInterval(() => touch(new Date()), 100);

    const refused = await apply('', 1).finally(() => clearInterval(beating));

    assert.match(refused.stderr, /Another apply is running in this workspace \(process 1 on another-container\)/);
    touch(new Date(Date.now() - 60_000));
    await apply();
  });
});

describe('the question before an apply', { concurrency: true, ...needsTerminal }, () => {
  it('leaves an object that was edited while it waited, and writes only on a yes', async (t) => {
    const scene = await applied(t, trends('a'));
    scene.rewrite('insights/a.yaml', trend('A2'));
    async function answer(keys: string, meanwhile?: () => Promise<unknown>) {
      const terminal = onTerminal(t, scene, 'apply');
      await terminal.shows(/Apply 1 change to project 1 on .*\?/);
      await meanwhile?.();
      terminal.type(keys);
      return terminal.done;
    }

    const edited = await answer('y', () => scene.posthog.editInUi('insights', 'A', { name: 'Theirs' }));
    assert.match(edited.screen, /PostHog changed while the question was waiting, so nothing was written/);
    assert.deepEqual([edited.exitCode, await scene.names('insights')], [1, ['Theirs']]);

    await scene.posthog.editInUi('insights', 'Theirs', { name: 'A' });
    assert.deepEqual([(await answer('\r')).exitCode, await scene.names('insights')], [1, ['A']]);
    assert.deepEqual([(await answer('y')).exitCode, await scene.names('insights')], [0, ['A2']]);
  });
});
