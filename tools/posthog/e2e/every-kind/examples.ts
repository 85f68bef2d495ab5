import assert from 'node:assert/strict';
import { it } from 'node:test';
import { kinds } from '../../kinds/index.js';
import type { SandboxRequest } from '../../sandbox/index.js';
import type { Entry } from '../../specs/workspace-types.js';
import { readWorkspace } from '../../specs/workspace.js';
import { inProcess } from '../support/in-process.js';
import { filesOf } from '../support/repository.js';
import { exited } from '../support/specs.js';
import { cases } from './cases.js';

const keyOf = ({ kind, slug }: Entry) => `${kind.name}/${slug}`;

/** Notes when each write arrived and when it was answered, on one clock, with the path of the object that it wrote. */
function watchWrites(sandbox) {
  const writes = new Map<SandboxRequest, { began: number; ended?: number; object?: string }>();
  let clock = 0;
  sandbox.intercept({
    before(request) {
      if (request.method !== 'GET') writes.set(request, { began: clock++ });
    },
    after(request, { body }) {
      const [collection, id] = request.path.split('/').slice(4);
      Object.assign(writes.get(request) ?? {}, { ended: clock++, object: `${collection}/${id || body?.id}` });
    },
  });
  return {
    forget: () => writes.clear(),
    /** The first write to a spec's object. */
    first(entry: Entry) {
      const found = [...writes.values()].find(
        ({ object }) => object === `${cases[entry.kind.name].collection}/${entry.id}`,
      );
      assert.ok(found?.ended, `${keyOf(entry)} was not written`);
      return { began: found.began, ended: found.ended };
    },
  };
}

/** Each spec with each one that it names. */
function dependencies(entries: Entry[]): [user: Entry, used: Entry][] {
  const byKey = new Map(entries.map((entry) => [keyOf(entry), entry]));
  return entries.flatMap((user) => user.references.map(({ kind, target }) => [user, byKey.get(`${kind}/${target}`)]));
}

export function examplesComeAndGo(server: 'older' | 'newer', by: 'tombstones' | 'removing the specs'): void {
  it(`apply in one run, in order, settle, and go in reverse by ${by} (${server})`, async (t) => {
    const { cli, plan, dir, sandbox, posthog, write, remove } = await inProcess(t, filesOf('examples'), { server });
    const writes = watchWrites(sandbox);
    const assertBefore = (first: Entry, second: Entry) =>
      assert.ok(writes.first(first).ended < writes.first(second).began, `${keyOf(first)} before ${keyOf(second)}`);

    const { stdout } = exited(await cli('apply --yes'), 0);

    const specs = (await readWorkspace(dir, kinds)).entries;
    const entries = specs.filter(({ tombstone }) => !tombstone);
    assert.match(stdout, new RegExp(`applied: ${entries.length}, failed: 0`));
    assert.deepEqual([...new Set(entries.map(({ kind }) => kind))], kinds);
    const pairs = dependencies(entries);
    const named = new Set(pairs.map(([user, used]) => `${user.kind.name} ${used.kind.name}`));
    for (const pair of [
      'flag flag',
      'flag cohort',
      'experiment flag',
      'experiment action',
      'insight action',
      'cohort action',
      'alert insight',
      'annotation dashboard',
    ])
      assert.ok(named.has(pair), `no example has the dependency: ${pair}`);
    // An insight joins a dashboard that exists already.
    for (const [user, used] of pairs) assertBefore(...(user.kind.members ? [user, used] : [used, user]));
    assert.deepEqual((await plan()).changes, []);

    writes.forget();
    for (const { file, id = null, slug } of specs) {
      if (by === 'tombstones') write(file, { slug, posthog_id: id, deleted: true });
      else remove(file);
    }
    exited(await cli('apply --yes --delete-orphans --force'), 0);

    for (const [user, used] of pairs) assertBefore(user, used);
    for (const { name } of kinds) {
      const left = await posthog.all(cases[name].collection);
      const kept = cases[name].outlivesSpec ? entries.filter(({ kind }) => kind.name === name) : [];
      assert.equal(left.length, kept.length, name);
      assert.doesNotMatch(JSON.stringify(left), /\[managed: /);
    }
    assert.deepEqual((await plan()).changes, []);
  });
}
