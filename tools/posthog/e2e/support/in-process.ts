import assert from 'node:assert/strict';
import { it, type TestContext } from 'node:test';
import { apply, connect, loadWorkspace, plan, type ApplyOptions } from '../../index.js';
import { isWrite, type SandboxOptions } from '../../sandbox/index.js';
import { workspace } from './workspace.js';

type Files = Parameters<typeof workspace>[1];

/** `workspace()`, with plan and apply run through the library: the same work over HTTP, without starting a process. */
export async function inProcess(t: TestContext, files: Files, options?: SandboxOptions) {
  const scene = await workspace(t, files, options);
  const { sandbox, dir } = scene;
  const env = {
    POSTHOG_HOST: sandbox.url,
    POSTHOG_PERSONAL_API_KEY: sandbox.key,
    POSTHOG_PROJECT_ID: String(sandbox.projectId),
  };
  const settings: { environment?: string; env: Record<string, string> } = { env };

  async function connected<T>(work: (...args: Parameters<typeof plan>) => Promise<T>) {
    const loaded = await loadWorkspace(dir);
    const connection = await connect(loaded, settings);
    const first = sandbox.requests.length;
    const result = await work(loaded, connection).finally(() => connection.close());
    return { ...result, writes: sandbox.requests.slice(first).filter(isWrite) };
  }
  const planned = () => connected(plan);
  const tryApply = (flags?: ApplyOptions) => connected((loaded, connection) => apply(loaded, connection, flags));

  return {
    ...scene,
    /** What later plans and applies connect with. */
    settings,
    plan: planned,
    tryApply,
    /** An apply that must succeed, and leave nothing to do. */
    async apply(flags?: ApplyOptions) {
      const result = await tryApply(flags);
      assert.deepEqual(
        result.results.filter(({ status }) => status !== 'applied'),
        [],
      );
      assert.deepEqual((await planned()).changes, []);
      return result;
    },
    /** The only change in the plan. */
    async change() {
      const { changes } = await planned();
      assert.equal(changes.length, 1, JSON.stringify(changes));
      return changes[0];
    },
    /** Sets keys in a JSON spec; undefined takes one out. */
    edit(file: string, keys: object) {
      scene.write(file, { ...JSON.parse(scene.read(file)), ...keys });
    },
  };
}

type Scene = Awaited<ReturnType<typeof inProcess>>;

/** One test for each version of the server. */
export function onBothServers(
  title: string,
  files: Files,
  test: (scene: Scene, server: 'older' | 'newer') => Promise<void>,
): void {
  for (const server of ['older', 'newer'] as const) {
    it(`${title} (${server})`, async (t) => test(await inProcess(t, files, { server }), server));
  }
}
