import assert from 'node:assert/strict';
import type { Kind } from '../../engine/kind.js';
import { colleague } from '../support/colleague.js';
import { cases, NAME, type Case } from './cases.js';
import { STAGING, type KindScene } from './scene.js';

const slugIn = ({ name, description, content }) =>
  /\[managed: acme\/([\w-]+) /.exec(`${name} ${description} ${content}`)?.[1];
const calls = (requests) => requests.map(({ method, path }) => `${method} ${path.split('/')[4]}`);
const holds = (object: object, keys: object) => assert.deepEqual(object, { ...object, ...keys });

async function assertRemoved({ liveIds, stored }: KindScene, { outlivesSpec }: Case, id: unknown) {
  assert.deepEqual(await liveIds(), outlivesSpec ? [id] : []);
  if (outlivesSpec) assert.equal(slugIn(await stored(id)), undefined);
}

/** What holds for every kind. */
export const promises: Record<string, (scene: KindScene, example: Case, kind: Kind) => Promise<void>> = {
  async 'is created once, gets its id, and changes by one field'(scene, { spec, change, collection }) {
    scene.write(scene.file, spec);
    holds((await scene.tryApply()).results[0], { action: 'create', status: 'applied' });
    const { posthog_id: id, ...rest } = scene.written();
    assert.deepEqual([await scene.liveIds(), rest, slugIn(await scene.stored(id))], [[id], spec, NAME]);
    assert.deepEqual((await scene.tryApply()).writes, []);

    scene.edit(scene.file, change.keys);
    const { action, fields } = await scene.change();
    assert.deepEqual([action, fields.map(({ label, ...field }) => field)], ['update', [change.field]]);
    assert.deepEqual(calls((await scene.apply()).writes), [`PATCH ${collection}`]);
  },

  async 'keeps an edit from the UI, until it is overwritten with a backup or pulled'(scene, example) {
    const { collection, inUi, spec } = example;
    const id = await scene.create();
    const edit = () => scene.posthog.patch(`${collection}/${id}/`, inUi.body);
    await edit();
    const edited = await scene.stored(id);
    const { action, fields } = await scene.change();
    assert.deepEqual([action, fields.map(({ path }) => path)], ['drift', Object.keys(inUi.keys)]);
    const kept = await scene.tryApply();
    assert.deepEqual([kept.ok, kept.results[0].status, kept.writes], [false, 'left', []]);

    const backup = scene.backup(await scene.apply({ overwriteDrift: true }));
    for (const key of Object.keys(inUi.body)) {
      assert.deepEqual(backup[key], edited[key]);
      assert.notDeepEqual((await scene.stored(id))[key], edited[key]);
    }

    await edit();
    assert.deepEqual(await scene.pull(), [scene.file]);
    assert.deepEqual(scene.written(), { posthog_id: id, ...spec, ...inUi.keys });
    holds(await scene.change(), { action: 'update', fields: [] });
    assert.deepEqual(await scene.pull(), []);
  },

  async 'is drift once deleted in the UI, and is brought back only on request'(scene, { collection, removal }) {
    const id = await scene.create();
    await scene.posthog[removal](`${collection}/${id}/`, { deleted: true });
    holds(await scene.change(), { action: 'drift', fields: [{ path: 'deleted', before: true, after: false }] });
    assert.deepEqual((await scene.tryApply()).writes, []);

    await scene.apply({ overwriteDrift: true });
    const { posthog_id } = scene.written();
    assert.deepEqual([await scene.liveIds(), posthog_id === id], [[posthog_id], removal === 'patch']);
  },

  async 'stays the same object under a new slug, and goes with a tombstone'(scene, example, { folder }) {
    const id = await scene.create();
    const moved = `${folder}/moved.json`;
    scene.write(moved, scene.read(scene.file));
    scene.remove(scene.file);
    holds(await scene.change(), { action: 'update', slug: 'moved', posthog_id: id, fields: [] });
    await scene.tryApply();
    assert.equal(slugIn(await scene.stored(id)), 'moved');

    scene.edit(moved, { deleted: true });
    assert.equal((await scene.change()).action, 'delete');
    assert.equal(scene.backup(await scene.apply()).id, id);
    await assertRemoved(scene, example, id);
  },

  async 'is an orphan without its spec, to be released or deleted'(scene, example) {
    await scene.addBystander();
    const id = await scene.create();
    scene.remove(scene.file);
    holds(await scene.change(), { action: 'orphan', posthog_id: id, file: null });
    assert.deepEqual((await scene.tryApply()).writes, []);
    await scene.orphans('release');
    assert.deepEqual([await scene.liveIds(), slugIn(await scene.stored(id))], [[id], undefined]);
    assert.deepEqual((await scene.plan()).changes, []);

    assert.equal(await scene.create(), id);
    scene.remove(scene.file);
    assert.equal(scene.backup(await scene.orphans('delete')).id, id);
    await assertRemoved(scene, example, id);
  },

  async 'adopts its namesake, with a warning if that changes it'(scene, { spec, change, differently }) {
    const { id } = await scene.makeByHand();
    scene.write(scene.file, { ...spec, ...(differently ?? change.keys) });
    const { action, posthog_id, warnings = [] } = await scene.change();
    assert.deepEqual([action, posthog_id], ['adopt', id]);
    assert.match(warnings.join(), /This changes /);
    assert.equal(scene.backup(await scene.apply()).id, id);
    assert.deepEqual([await scene.liveIds(), scene.written().posthog_id], [[id], id]);
  },

  async 'is imported as a spec that only adopts it'(scene) {
    const { id } = await scene.makeByHand();
    assert.deepEqual(await scene.importAll(), [scene.file]);
    holds(await scene.change(), { action: 'adopt', posthog_id: id, fields: [] });
  },

  async 'leaves alone what has its id in another environment, and the spec too'(scene, { collection, change, needs }) {
    const staging = colleague(scene.sandbox, STAGING);
    scene.settings.environment = 'staging';
    if (needs) await scene.tryApply();
    const { id } = await scene.makeByHand('stranger', staging);
    scene.settings.environment = undefined;
    const homeId = await scene.create();
    // UUIDs collide only where a project was copied, so that case is made here.
    if (typeof id === 'string') scene.edit(scene.file, { posthog_id: id });
    else assert.equal(homeId, id);
    const both = async () => [
      (await staging.all(collection)).find((row) => row.id === id),
      await scene.posthog.all(collection),
    ];
    const untouched = await both();

    scene.settings.environment = 'staging';
    const text = scene.read(scene.file);
    holds((await scene.tryApply()).results[0], { action: 'create', status: 'applied' });
    assert.equal(scene.read(scene.file), text);
    scene.edit(scene.file, change.keys);
    assert.equal((await scene.apply()).results[0].action, 'update');
    assert.equal((await staging.all(collection)).length, 2);
    assert.deepEqual(await both(), untouched);
  },

  async 'costs a request and a scope only with its folder, but is always searched for orphans'(scene, _, kind) {
    const { sandbox, settings } = scene;
    const useKey = (kinds: Kind[], access: string) => {
      settings.env.POSTHOG_PERSONAL_API_KEY = sandbox.addKey({
        scopes: kinds.map(({ scope }) => `${scope}:${access}`),
      });
    };
    await scene.addBystander();
    const others = scene.present();
    useKey([...others, kind], 'write');
    await scene.create();
    scene.remove(kind.folder);

    useKey(others, 'read');
    const first = sandbox.requests.length;
    assert.deepEqual((await scene.plan()).changes, []);
    const asked = new Set(calls(sandbox.requests.slice(first)));
    assert.deepEqual(asked, new Set(others.map(({ name }) => `GET ${cases[name].collection}`)));
    const blind = await scene.listOrphans();
    assert.deepEqual([blind.found, blind.unreadable.includes(kind.name)], [[], true]);

    useKey([...others, kind], 'read');
    assert.deepEqual((await scene.listOrphans()).found, [`${kind.name}/${NAME}`]);
  },
};
