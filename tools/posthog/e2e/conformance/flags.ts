import assert from 'node:assert/strict';
import { colleague } from '../support/colleague.js';
import { matching, unique, type Checks } from './target.js';

const FLAGS = 'feature_flags';
const plan = { type: 'person', key: 'plan', operator: 'exact', value: ['pro'] };
const when = (...properties) => ({ filters: { groups: [{ properties, rollout_percentage: 100 }] } });
const rollout = (rollout_percentage, rest = {}) => ({
  filters: { groups: [{ properties: [], rollout_percentage }], ...rest },
});
const dependsOn = ({ id }) => ({ type: 'flag', key: String(id), operator: 'flag_evaluates_to', value: true });

export const split = (shares) => ({
  multivariate: { variants: Object.entries(shares).map(([key, rollout_percentage]) => ({ key, rollout_percentage })) },
});

export function flags({ check, checkSandbox, older }: Checks) {
  check('is live at once, under a key that is valid and free', async (api) => {
    const flag = await api.make(FLAGS, { filters: { groups: [{}] } });
    assert.deepEqual([flag.active, flag.version], [true, 1]);
    assert.equal((await api.get(`${FLAGS}/evaluation_reasons/?distinct_id=anyone`))[flag.key].value, true);
    await api.cannotMake(FLAGS, { key: flag.key }, { code: 'unique', attr: 'key' });
    await api.cannotMake(FLAGS, { key: 'has space' }, { code: 'invalid_key' });
  });

  check('checks its filters', async (api) => {
    const paid = {
      type: 'behavioral',
      key: 'paid',
      event_type: 'events',
      value: 'performed_event',
      explicit_datetime: '-7d',
    };
    const buyers = await api.make('cohorts', { filters: matching(paid) });
    const outer = await api.make('cohorts', { filters: matching({ type: 'cohort', key: 'id', value: buyers.id }) });
    for (const fields of [
      { filters: { groups: [] } },
      { filters: { groups: [{ variant: 'missing' }] } },
      rollout(101),
      rollout('50'),
      rollout(50, split({ a: 50, b: 40 })),
      rollout(50, { payloads: { a: '1' } }),
      rollout(50, { payloads: { true: 'not json' } }),
      when({ ...plan, type: 'event' }),
      when({ ...plan, operator: 'in' }),
      when({ ...plan, operator: 'gt', value: 5 }),
      when({ ...plan, operator: 'regex', value: '(' }),
      when({ ...plan, operator: 'is_date_after', value: 'soon' }),
      when({ type: 'cohort', key: 'id', value: outer.id }),
      when({ type: 'cohort', key: 'id', value: 2_000_000_000 }),
    ]) {
      await api.cannotMake(FLAGS, fields, { attr: 'filters' });
    }
  });

  check('rewrites payloads and conditions', async (api) => {
    const cohort = await api.make('cohorts', { filters: matching(plan) });
    const { groups } = when(
      { type: 'cohort', key: 'id', value: cohort.id },
      { ...plan, operator: 'min', value: '5' },
    ).filters;
    const { filters } = await api.make(FLAGS, { filters: { groups, payloads: { true: { steps: [1, 2] } } } });
    const [inCohort, atLeast] = filters.groups[0].properties;
    assert.deepEqual([filters.payloads.true, inCohort.cohort_name], ['{"steps": [1, 2]}', cohort.name]);
    assert.deepEqual(
      [atLeast.operator, filters.aggregation_group_type_index],
      older ? ['min', undefined] : ['gte', null],
    );
  });

  check('ignores (older) or merges (newer) filters without groups', async (api) => {
    const flag = await api.make(FLAGS);
    const payloadAfter = async (fields) => (await api.change(FLAGS, flag, fields)).filters.payloads?.true;
    assert.equal(await payloadAfter({ filters: { payloads: { true: '1' } } }), older ? undefined : '1');
    await api.change(FLAGS, flag, rollout(0, { payloads: { true: '2' } }));
    assert.equal(await payloadAfter(rollout(0)), older ? undefined : '2');
  });

  check('refuses a stale version only with original_flag and a real conflict', async (api) => {
    const flag = await api.make(FLAGS, { name: 'first' });
    assert.equal((await api.change(FLAGS, flag, { name: 'theirs' })).version, 2);
    const stale = { version: 1, original_flag: { name: 'first', active: true } };
    await api.cannotChange(FLAGS, flag, { ...stale, name: 'mine' }, { status: 409 });
    await api.change(FLAGS, flag, { ...stale, active: false });
    assert.equal((await api.change(FLAGS, flag, { version: 1, name: 'mine' })).name, 'mine');
  });

  check('guards dependencies', async (api) => {
    const base = await api.make(FLAGS);
    const top = await api.make(FLAGS, when(dependsOn(base)));
    assert.deepEqual(await api.get(`${FLAGS}/${base.id}/dependent_flags/`), [{ id: top.id, key: top.key, name: '' }]);
    for (const change of [{ active: false }, { deleted: true }, when(dependsOn(top))]) {
      await api.cannotChange(FLAGS, base, change);
    }
    await api.change(FLAGS, top, { active: false });
    await api.change(FLAGS, base, { active: false });
    await api.cannotChange(FLAGS, top, { active: true });
    await api.cannotMake(FLAGS, when(dependsOn(base)));
  });

  check('answers 200 once deleted, until its key is used again', async (api) => {
    const flag = await api.make(FLAGS);
    await api.change(FLAGS, flag, { deleted: true });
    assert.deepEqual(
      [(await api.read(FLAGS, flag)).deleted, await api.ids(`${FLAGS}/?search=${flag.key}`)],
      [true, []],
    );
    assert.notEqual((await api.make(FLAGS, { key: flag.key })).id, flag.id);
    await api.refused('GET', `${FLAGS}/${flag.id}/`, undefined, { status: 404 });
  });

  check('holds its key while archived and unlisted (newer)', async (api) => {
    const flag = await api.make(FLAGS);
    if (!older) await api.cannotChange(FLAGS, flag, { archived: true });
    await api.change(FLAGS, flag, { archived: true, active: false });
    assert.deepEqual(await api.ids(`${FLAGS}/?search=${flag.key}`), older ? [flag.id] : []);
    assert.deepEqual(await api.ids(`${FLAGS}/?search=${flag.key}&archived=true`), [flag.id]);
    await api.cannotMake(FLAGS, { key: flag.key }, { code: 'unique' });
  });

  check('returns an encrypted payload in the clear', async (api) => {
    const secret = { ...rollout(100, { payloads: { true: '"hush"' } }), has_encrypted_payloads: true };
    await api.cannotMake(FLAGS, secret);
    const flag = await api.make(FLAGS, { ...secret, is_remote_configuration: true });
    assert.equal((await api.read(FLAGS, flag)).filters.payloads.true, '"hush"');
  });

  checkSandbox('makes a usage dashboard unless told not to, which outlives the flag', async (api) => {
    await api.make(FLAGS);
    await api.change(FLAGS, await api.post(`${FLAGS}/`, { key: 'nav' }), { deleted: true });
    const names = (await api.get('dashboards/')).results.map(({ name }) => name);
    assert.deepEqual([names, (await api.ids('insights/')).length], [['Generated Dashboard: nav Usage'], 2]);
  });

  checkSandbox('holds a change for approval, and drops it if the flag moves meanwhile', async (api, sandbox) => {
    const flag = await api.make(FLAGS);
    sandbox.set({ flagApprovals: true });
    const ask = (change, code = 'approval_required') => api.cannotChange(FLAGS, flag, change, { status: 409, code });
    const approve = (held) => colleague(sandbox).post(`change_requests/${held.change_request_id}/approve/`);
    const held = await ask(rollout(50));
    assert.equal(held.status, 'approval_required');
    await ask(rollout(50), 'change_request_pending');
    assert.deepEqual(await api.read(FLAGS, flag), flag);
    await approve(held);
    assert.equal((await api.read(FLAGS, flag)).filters.groups[0].rollout_percentage, 50);

    const second = await ask({ active: false });
    await api.change(FLAGS, flag, { name: 'needs no approval' });
    assert.deepEqual([(await approve(second)).state, (await api.read(FLAGS, flag)).active], ['expired', true]);
    sandbox.set({ flagApprovals: 'separate' });
    await api.cannotChange(FLAGS, flag, { active: false, ...rollout(9) }, { code: 'policy_conflict' });
  });

  checkSandbox("evaluates with PostHog's hash, on the person's properties", async (api, sandbox) => {
    sandbox.hooks.person = (_, id) => (id === 'distinct_id_1' ? { properties: { plan: 'Pro' } } : undefined);
    const cohort = await api.make('cohorts', { filters: matching(plan) });
    const simple = await api.make(FLAGS, { key: 'simple-flag', ...rollout(45) });
    const shares = { 'first-variant': 50, 'second-variant': 20, 'third-variant': 20, fourth: 5, fifth: 5 };
    await api.make(FLAGS, { key: 'multivariate-flag', ...rollout(55, split(shares)) });
    await api.make(FLAGS, { key: 'pros', ...when({ type: 'cohort', key: 'id', value: cohort.id }, dependsOn(simple)) });
    await api.make(FLAGS, { key: 'off', active: false });
    const answers = await Promise.all(
      [0, 1, 2, 3].map((n) => api.get(`${FLAGS}/evaluation_reasons/?distinct_id=distinct_id_${n}`)),
    );
    assert.deepEqual(
      answers.map((answer) => Object.values(answer).map(({ value }) => value)),
      [
        [false, 'second-variant', false, false],
        [true, 'second-variant', true, false],
        [true, 'first-variant', false, false],
        [false, false, false, false],
      ],
    );
    assert.deepEqual(
      Object.values(answers[0]).map(({ evaluation }) => evaluation.reason),
      ['out_of_rollout_bound', 'condition_match', 'no_condition_match', 'disabled'],
    );
  });

  checkSandbox('is stale when old and fully rolled out, or long uncalled, but never when off', async (api, sandbox) => {
    const statusWith = async (fields, stored) => {
      const flag = await api.make(FLAGS, { key: unique(), ...fields });
      Object.assign(sandbox.project().flags.get(flag.id), { created_at: '2020-01-01T00:00:00Z' }, stored);
      return (await api.read(FLAGS, flag)).status;
    };
    assert.equal(await statusWith(rollout(100)), 'STALE');
    assert.equal(await statusWith(rollout(99)), 'ACTIVE');
    assert.equal(await statusWith(rollout(99), { last_called_at: '2020-01-01T00:00:00Z' }), 'STALE');
    assert.equal(await statusWith({ ...rollout(100), active: false }), 'ACTIVE');
  });
}
