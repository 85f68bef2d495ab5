import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { describe, it } from 'node:test';
import { inProcess, onBothServers } from './support/in-process.js';

const NAV = 'flags/new-nav.json';
const nav = { [NAV]: { description: 'The new menu', active: true, rollout: 25 } };
const variants = (...keys) => keys.map((key) => ({ key, rollout: 100 / keys.length }));

describe('writing a flag', () => {
  onBothServers('creates it as the spec says, with no usage dashboard', nav, async ({ apply, change, posthog }) => {
    assert.deepEqual((await change()).warnings, ['Who sees what: it is on at once, for 25% of everyone.']);
    await apply();
    const flag = await posthog.named('feature_flags', 'new-nav');
    assert.match(flag.name, /^The new menu\n\n\[managed: acme\/new-nav \w+\]$/);
    assert.deepEqual([flag.active, flag.filters.groups[0].rollout_percentage], [true, 25]);
    assert.deepEqual([await posthog.all('dashboards'), await posthog.all('insights')], [[], []]);
  });

  onBothServers('sets, removes and sets again each optional field', nav, async ({ apply, edit, write, posthog }) => {
    write('cohorts/staff.json', { name: 'Staff', conditions: [{ person: 'is_staff', value: true }] });
    const full = {
      ...{ name: 'Menu', tags: ['Web'], persist: true, runtime: 'client', rollout: undefined },
      conditions: [
        {
          properties: [
            { cohort: 'staff', not: true },
            { person: 'age', operator: 'gt', value: '5' },
          ],
          rollout: 10,
        },
        { properties: [{ person: 'email', operator: 'is_set' }], rollout: 100, variant: 'b' },
      ],
      variants: variants('a', 'b'),
      payloads: { a: { text: 'é', list: [1, 2] }, b: 'plain' },
    };
    const bare = { ...Object.fromEntries(Object.keys(full).map((key) => [key, undefined])), rollout: 5 };
    for (const spec of [full, bare, full]) {
      edit(NAV, spec);
      await apply();
      const { filters, tags, name, evaluation_runtime } = await posthog.named('feature_flags', 'new-nav');
      assert.deepEqual(
        [filters.groups.length, filters.multivariate?.variants.length, filters.payloads.b, tags, evaluation_runtime],
        spec === full ? [2, 2, '"plain"', ['web'], 'client'] : [1, undefined, undefined, [], 'all'],
      );
      assert.equal(name.startsWith('Menu\nThe new menu\n'), spec === full);
    }
    edit(NAV, { ...bare, group_type_index: 1 });
    await apply();
    edit(NAV, { group_type_index: undefined });
    await apply();
  });

  it('calls out each change to who sees what', async (t) => {
    const spec = { active: true, rollout: 25, variants: variants('a', 'b') };
    const { apply, change, write } = await inProcess(t, { [NAV]: spec });
    await apply();
    const cases = [
      [{ rollout: 50 }, 'it goes from 25% of everyone to 50% of everyone.'],
      [{ active: false }, 'it is turned OFF; it was on for 25% of everyone.'],
      [{ variants: variants('b', 'a') }, 'the variants change order, which moves people from one variant to another.'],
      [{ variants: undefined }, 'the code gets true in place of a variant.'],
      [{ payloads: { a: 1 } }, 'its payload changes.'],
      [{ bucket_by: 'device_id' }, 'everyone is bucketed afresh (bucket_by).'],
      [
        { rollout: undefined, conditions: [{ properties: [{ person: 'plan', value: 'pro' }], rollout: 25 }] },
        'it goes from 25% of everyone to 25% of those who match its condition.',
      ],
      [{ tags: ['web'] }],
    ];
    for (const [keys, sentence] of cases) {
      write(NAV, { ...spec, ...keys });
      assert.deepEqual((await change()).warnings, sentence && [`Who sees what: ${sentence}`]);
    }
    const staff = { properties: [{ person: 'is_staff', value: true }], rollout: 100 };
    write(NAV, { active: true, conditions: [staff, { rollout: 5 }] });
    await apply();
    write(NAV, { active: true, conditions: [staff, { rollout: 9 }] });
    assert.deepEqual((await change()).warnings, ['Who sees what: condition 2 goes from 5% to 9%.']);
  });

  onBothServers('needs force for a new key, which a renamed file brings', nav, async (scene) => {
    const { apply, change, read, write, remove, edit, posthog } = scene;
    await apply();
    write('flags/menu.json', read(NAV));
    remove(NAV);
    assert.match((await change()).needs_force[0], /breaks all code that reads "new-nav".* write key: "new-nav"/);
    await assert.rejects(apply(), /needs --force/);
    edit('flags/menu.json', { key: 'new-nav' });
    await apply();
    edit('flags/menu.json', { key: undefined });
    await apply({ force: true });
    assert.deepEqual(
      (await posthog.all('feature_flags')).map(({ key }) => key),
      ['menu'],
    );
  });

  onBothServers('carries over what other features wrote into its filters', nav, async (scene) => {
    const { apply, plan, edit, posthog } = scene;
    await apply();
    const theirs = { holdout: { id: 3 }, super_groups: [{ rollout_percentage: 100 }], feature_enrollment: true };
    const group = {
      properties: [],
      rollout_percentage: 25,
      description: 'Everyone',
      sort_key: 'k',
      exposure_frozen: true,
    };
    await posthog.editInUi('feature_flags', 'new-nav', { filters: { ...theirs, groups: [group] } });
    assert.deepEqual((await plan()).changes, []);
    const staff = { properties: [{ person: 'is_staff', value: true }], rollout: 100 };
    edit(NAV, { rollout: undefined, conditions: [staff, { rollout: 30 }] });
    await apply();
    const { filters } = await posthog.named('feature_flags', 'new-nav');
    assert.deepEqual(filters, { ...filters, ...theirs });
    assert.equal(filters.groups[0].description, undefined);
    assert.deepEqual(filters.groups[1], { ...filters.groups[1], ...group, rollout_percentage: 30 });
  });

  onBothServers('keeps conditions that are left to the UI when the payload changes', nav, async (scene) => {
    scene.edit(NAV, { ignore: ['conditions', 'active'] });
    await scene.apply();
    const filters = { groups: [{ properties: [], rollout_percentage: 80 }] };
    await scene.posthog.editInUi('feature_flags', 'new-nav', { filters, active: false });
    scene.edit(NAV, { payload: false });
    await scene.apply();
    const flag = await scene.posthog.named('feature_flags', 'new-nav');
    assert.deepEqual([flag.active, flag.filters.groups[0].rollout_percentage], [false, 80]);
    assert.deepEqual(flag.filters.payloads, { true: 'false' });
  });

  onBothServers('loses to an edit made between its last read and its write', nav, async (scene) => {
    const { apply, tryApply, edit, posthog, sandbox } = scene;
    await apply();
    edit(NAV, { rollout: 50 });
    const filters = { groups: [{ properties: [], rollout_percentage: 0 }] };
    sandbox.intercept({
      async before({ method }) {
        if (method === 'PATCH') await posthog.editInUi('feature_flags', 'new-nav', { filters });
      },
    });
    const { results, writes } = await tryApply();
    assert.deepEqual([results[0].status, writes.map(({ status }) => status)], ['failed', [409]]);
    assert.equal((await posthog.named('feature_flags', 'new-nav')).filters.groups[0].rollout_percentage, 0);
  });

  onBothServers('reports an approval as pending, and leaves the request fit to approve', nav, async (scene) => {
    const { apply, tryApply, plan, edit, posthog, sandbox } = scene;
    await apply();
    sandbox.set({ flagApprovals: true });
    edit(NAV, { rollout: 50, description: 'Half way' });
    for (let round = 0; round < 2; round++) {
      const { results, writes } = await tryApply();
      assert.deepEqual([results[0].status, writes.map(({ status }) => status)], ['pending', [409]]);
    }
    const [request, ...others] = sandbox.project().changeRequests.keys();
    assert.deepEqual(others, []);
    assert.equal((await posthog.post(`change_requests/${request}/approve/`, {})).state, 'applied');
    assert.deepEqual((await plan()).changes, []);
  });

  it('refuses a flag in the second format', async (t) => {
    const { apply, change, sandbox } = await inProcess(t, nav);
    await apply();
    for (const flag of sandbox.project().flags.values()) flag.filters = { version: 2, rules: [] };
    assert.match((await change()).refused, /filters\.version 2/);
    await assert.rejects(apply({ overwriteDrift: true, force: true }), /Nothing was written/);
  });

  onBothServers('never shows, saves or overwrites an encrypted payload', {}, async (scene) => {
    const { apply, plan, edit, write, read, dir, posthog } = scene;
    const filters = { groups: [{ properties: [], rollout_percentage: 100 }], payloads: { true: '"hunter2"' } };
    const settings = { is_remote_configuration: true, has_encrypted_payloads: true };
    const { id } = await posthog.post('feature_flags/', { key: 'new-nav', filters, ...settings });
    write(NAV, { active: true, rollout: 100, remote_config: true, description: 'Ours now' });
    const seen = [await plan(), await apply()];
    for (const keys of [{ rollout: 50 }, { rollout: 100, payload: 'other' }]) {
      edit(NAV, keys);
      seen.push(await plan());
      await assert.rejects(apply({ force: true }), /Its payload is encrypted/);
    }
    edit(NAV, { deleted: true });
    seen.push(await plan(), await apply());
    const backups = readdirSync(`${dir}/.posthog/backups`, { recursive: true }).filter((file) =>
      file.endsWith('.json'),
    );
    assert.equal(backups.length, 2);
    assert.doesNotMatch(JSON.stringify([seen, backups.map((file) => read(`.posthog/backups/${file}`))]), /hunter2/);
    assert.equal((await posthog.get(`feature_flags/${id}/`)).filters.payloads.true, '"hunter2"');
  });
});

describe('a flag that people changed', () => {
  onBothServers(
    'stays off, and keeps the tags that they added',
    nav,
    async ({ apply, tryApply, change, edit, posthog }) => {
      await apply();
      await posthog.editInUi('feature_flags', 'new-nav', { active: false, tags: ['incident'] });
      edit(NAV, { rollout: 50 });
      const { action, notes, warnings } = await change();
      assert.deepEqual([action, notes], ['drift', ['Edited in PostHog: tags, active.']]);
      assert.deepEqual(warnings, ['Who sees what: it is turned ON, for 50% of everyone.']);
      assert.deepEqual((await tryApply()).writes, []);
      await apply({ overwriteDrift: true });
    },
  );

  onBothServers('is not turned on by being adopted', nav, async ({ apply, edit, posthog }) => {
    await posthog.post('feature_flags/', { key: 'new-nav', active: false, filters: { groups: [{}] } });
    await assert.rejects(apply(), /needs --force: it is off in PostHog/);
    edit(NAV, { active: false });
    await apply();
    assert.equal((await posthog.named('feature_flags', 'new-nav')).active, false);
  });

  it("is never written if it is a survey's, which lists leave out", async (t) => {
    const { tryApply, posthog, sandbox } = await inProcess(t, nav);
    const { id } = await posthog.post('feature_flags/', { key: 'new-nav', active: false });
    sandbox.project().flags.get(id).belongs_to = 'survey';
    const before = structuredClone([...sandbox.project().flags.values()]);
    const [{ status, message }] = (await tryApply()).results;
    assert.equal(status, 'failed');
    assert.match(message, /\(400, field key\)/);
    assert.deepEqual([...sandbox.project().flags.values()], before);
  });

  it('is found in the archive, and comes out of it only to be turned on', async (t) => {
    const { apply, plan, change, edit, posthog } = await inProcess(t, { [NAV]: { active: false, rollout: 5 } });
    const id = (await apply()).results[0].posthog_id;
    await posthog.patch(`feature_flags/${id}/`, { archived: true });
    assert.deepEqual((await plan()).changes, []);
    edit(NAV, { active: true, posthog_id: null });
    assert.ok((await change()).notes.includes('It comes out of the archive.'));
    await apply();
    assert.equal((await posthog.named('feature_flags', 'new-nav')).id, id);
  });
});

describe('a deleted flag', () => {
  onBothServers('comes back under its id and its key, in one write', nav, async ({ apply, change, edit, posthog }) => {
    edit(NAV, { variants: variants('control', 'test') });
    const id = (await apply()).results[0].posthog_id;
    const experiment = await posthog.post('experiments/', { name: 'Old', feature_flag_key: 'new-nav' });
    await posthog.patch(`experiments/${experiment.id}/`, { deleted: true });
    assert.equal((await posthog.patch(`feature_flags/${id}/`, { deleted: true })).key, `new-nav:deleted:${id}`);
    edit(NAV, { active: false });
    assert.equal((await change()).action, 'drift');
    const { writes } = await apply({ overwriteDrift: true });
    assert.deepEqual(
      writes.map(({ body }) => [body.deleted, body.active]),
      [[false, false]],
    );
    assert.equal((await posthog.named('feature_flags', 'new-nav')).id, id);
  });

  it('is found without an id, in another environment', async (t) => {
    const { apply, change, edit, write, settings, posthog, sandbox } = await inProcess(t, nav);
    write('posthog.config.yaml', `project_id: 99\nenvironments:\n  staging: { project_id: ${sandbox.projectId} }\n`);
    settings.environment = 'staging';
    const id = (await apply()).results[0].posthog_id;
    await posthog.patch(`feature_flags/${id}/`, { deleted: true });
    assert.deepEqual([(await change()).action, (await change()).posthog_id], ['drift', id]);
    await apply({ overwriteDrift: true });

    edit(NAV, { deleted: true });
    assert.match((await change()).warnings[0], /once it is deleted, nobody gets it; it is now on for 25% of everyone/);
    await apply();
    edit(NAV, { deleted: undefined });
    assert.match((await change()).notes[0], /^Brings back the deleted flag \d+ "new-nav"/);
    await apply();
    assert.equal((await posthog.named('feature_flags', 'new-nav')).id, id);
  });

  it('is not brought back to serve a secret that the spec knows nothing of', async (t) => {
    const { apply, posthog } = await inProcess(t, nav);
    const secret = { is_remote_configuration: true, has_encrypted_payloads: true };
    const { id } = await posthog.post('feature_flags/', { key: 'new-nav', ...secret });
    await posthog.patch(`feature_flags/${id}/`, { deleted: true });
    await assert.rejects(apply(), /needs --force: creating it erases the deleted flag \d+ "new-nav" for good/);
  });

  it("is erased only by force if it was another workspace's", async (t) => {
    const { apply, posthog } = await inProcess(t, nav);
    const { id } = await posthog.post('feature_flags/', { key: 'new-nav', name: '[managed: other/new-nav 1abcd]' });
    await posthog.patch(`feature_flags/${id}/`, { deleted: true });
    await assert.rejects(apply(), /erases the deleted flag \d+ "new-nav" of the workspace "other" for good/);
    await apply({ force: true });
  });
});

describe('flags that depend on each other', () => {
  const needing = (flag) => ({ active: true, conditions: [{ properties: [{ flag }], rollout: 100 }] });
  const chain = {
    'flags/a.json': needing('b'),
    'flags/b.json': needing('c'),
    'flags/c.json': { active: true, rollout: 5 },
  };
  const all = Object.keys(chain);

  onBothServers('are created, turned off, turned on and deleted together', chain, async ({ apply, edit, posthog }) => {
    for (const keys of [{}, { active: false }, { active: true }, { deleted: true }]) {
      for (const file of all) edit(file, keys);
      await apply();
    }
    assert.deepEqual(await posthog.all('feature_flags'), []);
  });

  onBothServers('let one be turned off as its dependents go or let go of it', chain, async ({ apply, edit }) => {
    await apply();
    edit('flags/c.json', { active: false });
    edit('flags/b.json', { deleted: true });
    edit('flags/a.json', { conditions: undefined, rollout: 1 });
    await apply();
  });

  it('wait for a dependent whose change is pending', async (t) => {
    const { apply, tryApply, edit, sandbox } = await inProcess(t, chain);
    await apply();
    sandbox.set({ flagApprovals: true });
    for (const file of all) edit(file, { active: false });
    assert.deepEqual(
      (await tryApply()).results.map(({ status }) => status),
      ['pending', 'skipped', 'skipped'],
    );
  });

  it('keep a cohort from being deleted under a flag that nobody manages', async (t) => {
    const staff = { name: 'Staff', conditions: [{ person: 'is_staff', value: true }] };
    const { apply, edit, posthog } = await inProcess(t, { 'cohorts/staff.json': staff });
    const value = (await apply()).results[0].posthog_id;
    const filters = { groups: [{ properties: [{ type: 'cohort', key: 'id', value }] }] };
    await posthog.post('feature_flags/', { key: 'theirs', filters });
    edit('cohorts/staff.json', { deleted: true });
    await assert.rejects(apply(), /needs --force: it is used by flag \d+ "theirs"/);
  });
});
