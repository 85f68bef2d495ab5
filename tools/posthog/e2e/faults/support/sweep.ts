// Breaks an apply at each of its writes in turn, and compares the outcome with that of an apply that nothing broke.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { loadWorkspace } from '../../../index.js';
import { isWrite, type Answer, type SandboxOptions } from '../../../sandbox/index.js';
import { exited } from '../../support/specs.js';
import { keepingId, recordedId, withoutId, withScene, type Place, type Scene } from './scene.js';

/** Any set of spec files, of any kinds. */
export interface Story {
  /** Applied beforehand, without faults. */
  before?: Record<string, string>;
  /** Makes objects by hand, once `before` is applied. */
  prepare?(scene: Scene): Promise<unknown>;
  /** Written over `before`, keeping the recorded ids. The apply of these is the one that is broken. */
  files: Record<string, string>;
  sandbox?: SandboxOptions;
}

/** Runs an apply that goes wrong at its nth write, and gives the function that runs the next one. */
export type Mishap = (scene: Scene, nth: number) => Promise<() => Promise<unknown>>;

/** Also kill before each write, lose each write on its way, and finish with the built command instead of the library. */
export const thorough = process.env.POSTHOG_TOOLS_THOROUGH !== undefined;

/** SIGKILL for the built command, when the write has been saved or just before. */
export function killed(moment: 'before' | 'after'): Mishap {
  return async ({ sandbox, start, cli, library, applyCommand }, nth) => {
    let writes = 0;
    const { child, done } = start(applyCommand);
    const heal = sandbox.intercept({
      [moment](request) {
        if (!isWrite(request) || ++writes < nth) return undefined;
        child.kill('SIGKILL');
        return 'hang';
      },
    });
    await done;
    heal();
    assert.equal(child.signalCode, 'SIGKILL');
    return async () => (thorough ? exited(await cli(applyCommand), 0) : library.succeed());
  };
}

/** One write gets this answer. With `andThenNothing`, the client cannot even look whether it was saved. */
export function answered(answer: Answer, moment: 'before' | 'after', andThenNothing = false): Mishap {
  return async ({ sandbox, library }, nth) => {
    const fault = sandbox.fail({ when: isWrite, nth, moment, answer });
    if (andThenNothing) sandbox.fail({ when: () => fault.hits > 0, times: Infinity, answer: SHUT_OUT });
    await library.apply();
    sandbox.heal();
    assert.equal(fault.hits, 1);
    return () => library.succeed();
  };
}

/** Unlike a dead connection, this is not tried again, so it ends an apply at once. */
export const SHUT_OUT: Answer = { status: 401, body: { detail: 'Gone.' } };

/** With a `stride` of 2, only every second write is broken. */
export async function sweep(story: Story, place: Place, mishap: Mishap, stride = 1): Promise<void> {
  const clean = await told(story, place, async (scene) => {
    const earlier = scene.sandbox.requests.length;
    await scene.library.succeed();
    return { writes: scene.sandbox.requests.slice(earlier).filter(isWrite).length, ...(await outcome(scene)) };
  });
  const { writes, ...expected } = clean;
  assert.ok(writes > 0, 'the story makes no write');

  for (let nth = 1; nth <= writes; nth += stride) {
    await told(story, place, async (scene) => {
      const applyAgain = await mishap(scene, nth);
      const drift = (await scene.library.plan()).changes.filter(({ action }) => action === 'drift');
      assert.deepEqual(drift, []);
      await applyAgain();
      assert.deepEqual(await outcome(scene), expected);
      assert.deepEqual((await scene.library.plan()).changes, []);
    }).catch((cause) => Promise.reject(new Error(`At write ${nth} of ${writes}: ${cause.message}`, { cause })));
  }
}

function told<T>({ before, prepare, files, sandbox }: Story, place: Place, work: (scene: Scene) => Promise<T>) {
  return withScene([before ?? files, place, sandbox], async (scene) => {
    if (before) await scene.library.succeed();
    await prepare?.(scene);
    for (const [file, text] of before ? Object.entries(files) : []) {
      scene.write(file, existsSync(join(scene.dir, file)) ? keepingId(scene.read(file), text) : text);
    }
    return work(scene);
  });
}

/** What PostHog and the specs hold, in terms that do not depend on the order in which ids were given out. */
async function outcome({ project, dir, read }: Scene) {
  const { settings, tiles, ...tables } = project;
  const nameOf = (row) => row?.key ?? row?.name ?? row?.content;
  const rows = Object.entries(tables).flatMap(([table, byId]) => [...byId.values()].map((row) => ({ table, row })));
  const slugOf = (row) => /\[managed: [^/]+\/([a-z0-9-]+) /.exec(JSON.stringify(row))?.[1];
  // Fingerprints are made over ids.
  const unhashed = (text) => text?.replace(/(\[managed: \S+) [\w.-]+/, '$1');
  const objects = rows.map(({ table, row }) => {
    const parts = [row.properties, row.metrics, row.metrics_secondary].map((list) => list?.map(({ name }) => name));
    const texts = [nameOf(row), row.name, row.description].map(unhashed);
    return JSON.stringify([table, ...texts, row.tags?.toSorted(), row.deleted, row.active, row.owner, parts]);
  });
  const shown = [...tiles.values()]
    .filter((tile) => !tile.deleted)
    .map(({ dashboard_id, insight_id, text, layouts, color }) => {
      const content = text?.body ?? nameOf(project.insights.get(insight_id));
      return JSON.stringify([nameOf(project.dashboards.get(dashboard_id)), content, layouts.sm, color]);
    });
  const specs = (await loadWorkspace(dir)).specs.map(({ kind, slug, file }) => {
    const id = recordedId(read(file));
    const leadsHome = rows.some(({ row }) => String(row.id) === id && slugOf(row) === slug);
    return { kind, file, text: withoutId(read(file)), hasId: id !== undefined, leadsHome };
  });
  const config = read('posthog.config.yaml').replace(/127\.0\.0\.1:\d+/, 'sandbox');
  return { objects: objects.sort(), tiles: shown.sort(), specs, config };
}
