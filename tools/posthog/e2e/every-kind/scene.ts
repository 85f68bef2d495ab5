import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { openConnection, type Session } from '../../api/open.js';
import { applyPlan } from '../../engine/apply/index.js';
import type { Kind } from '../../engine/kind.js';
import type { ApplyFlags } from '../../engine/plan-types.js';
import { makePlan } from '../../engine/plan.js';
import { publish } from '../../engine/publish.js';
import { Catalogue } from '../../intake/catalogue.js';
import { choose } from '../../intake/pull/choose.js';
import { settlePull } from '../../intake/pull/index.js';
import { save } from '../../intake/save.js';
import { settle } from '../../intake/settle.js';
import { survey } from '../../intake/survey.js';
import { kinds } from '../../kinds/index.js';
import { isWrite } from '../../sandbox/index.js';
import type { ServerVersion } from '../../sandbox/options.js';
import type { Workspace } from '../../specs/workspace-types.js';
import { readWorkspace } from '../../specs/workspace.js';
import { workspace as folderWith } from '../support/workspace.js';
import { cases, NAME } from './cases.js';

export const STAGING = 2;

/** A project that has what the kind's case needs, but not yet its spec. The commands' work is done in this process. */
export async function kindScene(t: TestContext, kind: Kind, server: ServerVersion) {
  const { collection, needs, spec, byHand } = cases[kind.name];
  const config = `workspace: acme\nenvironments:\n  staging: { project_id: ${STAGING} }\n`;
  const options = { server, projects: [{ id: STAGING }], collidingIds: true };
  const scene = await folderWith(t, { ...needs, 'posthog.config.yaml': config }, options);
  const { dir, sandbox, posthog, read } = scene;
  const env = { POSTHOG_HOST: sandbox.url, POSTHOG_PERSONAL_API_KEY: sandbox.key, POSTHOG_PROJECT_ID: '1' };
  const settings: { environment?: string; env: typeof env } = { env };
  const file = `${kind.folder}/${NAME}.json`;

  async function connected<T>(work: (workspace: Workspace, session: Session) => Promise<T>) {
    const workspace = await readWorkspace(dir, kinds);
    const { close, ...session } = await openConnection(dir, workspace.config, settings);
    return work(workspace, session).finally(close);
  }
  const orphanPlan = (workspace: Workspace, { api, target }: Session) =>
    makePlan(workspace, api, target, { orphansOnly: true });
  const plan = () => connected(async (workspace, { api, target }) => publish(await makePlan(workspace, api, target)));
  const tryApply = (flags: ApplyFlags = {}) =>
    connected(async (workspace, { api, target }) => {
      const first = sandbox.requests.length;
      const result = await applyPlan(await makePlan(workspace, api, target), api, flags);
      return { ...result, writes: sandbox.requests.slice(first).filter(isWrite) };
    });
  const needed = needs && (await tryApply()).results[0].posthog_id;

  return {
    ...scene,
    settings,
    plan,
    tryApply,
    /** An apply that must succeed, and leave nothing to do. */
    async apply(flags?: ApplyFlags) {
      const result = await tryApply(flags);
      assert.ok(result.ok, JSON.stringify(result.results));
      assert.deepEqual((await plan()).changes, []);
      return result;
    },
    /** The only change in the plan. */
    async change() {
      const { changes } = await plan();
      assert.equal(changes.length, 1, JSON.stringify(changes));
      return changes[0];
    },
    edit: (path: string, keys: object) => scene.write(path, { ...JSON.parse(read(path)), ...keys }),
    file,
    /** With no spec at all, deleting needs --force and plan looks at every kind. */
    async addBystander() {
      const other = kind.name === 'cohort' ? 'dashboard' : 'cohort';
      if (needs) return;
      scene.write(`${other}s/bystander.json`, cases[other].spec);
      await tryApply();
    },
    present: () => kinds.filter(({ folder }) => existsSync(join(dir, folder))),
    written: (path = file) => JSON.parse(read(path)),
    /** Writes and applies the spec, and gives its object's id. */
    async create() {
      scene.write(file, spec);
      const [{ status, posthog_id }] = (await tryApply()).results;
      assert.equal(status, 'applied');
      return posthog_id;
    },
    makeByHand: (name = NAME, user = posthog) => user.post(`${collection}/`, byHand(name, Number(needed))),
    stored: (id: unknown) => posthog.get(`${collection}/${id}/`),
    liveIds: async () => (await posthog.all(collection)).map(({ id }) => id),
    /** The only object that a run saved. */
    backup({ backups }: { backups: string | null }) {
      const saved = readdirSync(join(dir, String(backups)));
      assert.equal(saved.length, 1);
      return JSON.parse(read(`${backups}/${saved[0]}`));
    },
    pull: () =>
      connected(async (workspace, { api, target }) => {
        const blueprint = await makePlan(workspace, api, target);
        return save(await settlePull(choose(blueprint, [], false), blueprint, api));
      }),
    importAll: () =>
      connected(async (workspace, { api, target }) => {
        const catalogue = new Catalogue(workspace, api, target);
        const { wanted } = await survey([kind], catalogue, true);
        const links = wanted.map((found) => ({ kind: found.kind.name, id: found.object.id }));
        return save(await settle({ format: 'json', links: () => links }, catalogue));
      }),
    listOrphans: () =>
      connected(async (workspace, session) => {
        const blueprint = await orphanPlan(workspace, session);
        const found = publish(blueprint).changes.map((change) => `${change.kind}/${change.slug}`);
        return { found, unreadable: [...blueprint.snapshot.unreadable.keys()] };
      }),
    orphans: (orphans: 'delete' | 'release') =>
      connected(async (workspace, session) => {
        const result = await applyPlan(await orphanPlan(workspace, session), session.api, { orphans });
        assert.deepEqual([result.ok, result.applied], [true, 1]);
        return result;
      }),
  };
}

export type KindScene = Awaited<ReturnType<typeof kindScene>>;
