import assert from 'node:assert/strict';
import { apply, connect, loadWorkspace, plan, type ApplyOptions } from '../../../index.js';
import type { SandboxOptions } from '../../../sandbox/index.js';
import { colleague } from '../../support/colleague.js';
import { workspace } from '../../support/workspace.js';

export type Place = 'home' | 'staging';
export const PLACES: Place[] = ['home', 'staging'];

const STAGING = 2;

/** A workspace that acts on its home project or on another, through the built command or, far cheaper, the library. */
export async function scene(files: Record<string, string>, place: Place, options: SandboxOptions = {}) {
  const cleanups: (() => unknown)[] = [];
  const config = { 'posthog.config.yaml': `environments:\n  staging: { project_id: ${STAGING} }\n` };
  const base = await workspace(
    { after: (cleanup) => void cleanups.push(cleanup as () => unknown) },
    { ...config, ...files },
    { projects: [{ id: STAGING }], collidingIds: true, ...options },
  );
  const { sandbox, dir } = base;
  const close = async () => {
    for (const cleanup of cleanups.reverse()) await cleanup();
  };
  const projectId = place === 'home' ? sandbox.projectId : STAGING;
  const env = { POSTHOG_HOST: sandbox.url, POSTHOG_PERSONAL_API_KEY: sandbox.key, POSTHOG_PROJECT_ID: '1' };
  const loaded = await loadWorkspace(dir).catch(async (error) => Promise.reject(await close().then(() => error)));
  const connection = await connect(loaded, { env, environment: place === 'home' ? undefined : place });
  cleanups.push(() => connection.close());

  const library = {
    plan: () => plan(loaded, connection),
    apply: (flags?: ApplyOptions) => apply(loaded, connection, flags),
    async succeed(flags?: ApplyOptions) {
      const { ok, results } = await library.apply(flags);
      assert.ok(ok, JSON.stringify(results.filter(({ status }) => status !== 'applied')));
    },
  };
  return {
    ...base,
    place,
    library,
    close,
    posthog: colleague(sandbox, projectId),
    /** The project's rows, read behind the API's back. */
    project: sandbox.project(projectId),
    applyCommand: place === 'home' ? 'apply --yes' : `apply --yes --environment ${place}`,
  };
}

export type Scene = Awaited<ReturnType<typeof scene>>;

export async function withScene<T>(setting: Parameters<typeof scene>, work: (scene: Scene) => Promise<T>): Promise<T> {
  const made = await scene(...setting);
  try {
    return await work(made);
  } finally {
    await made.close();
  }
}

/** The line of a spec that holds its id. */
const ID_LINE = /^ *"?posthog_id"?: .*\r?\n/m;

export const withoutId = (text: string): string => text.replace(ID_LINE, '');

export function recordedId(text: string): string | undefined {
  const id = /: ["']?([\w-]+)/.exec(ID_LINE.exec(text)?.[0] ?? '')?.[1];
  return id === 'null' ? undefined : id;
}

/** A new text for a spec, with the id that the old one had. */
export function keepingId(old: string, text: string): string {
  const line = ID_LINE.exec(old)?.[0] ?? '';
  return text.startsWith('{\n') ? withoutId(text).replace('{\n', `{\n${line}`) : line + withoutId(text);
}
