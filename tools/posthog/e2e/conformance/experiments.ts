import assert from 'node:assert/strict';
import { split } from './flags.js';
import { unique, type Checks } from './target.js';

const mean = (source) => ({ kind: 'ExperimentMetric', metric_type: 'mean', source });
const event = (name) => ({ kind: 'EventsNode', event: name });

function flagWith(api, shares = { control: 50, test: 50 }) {
  return api.make('feature_flags', {
    active: false,
    filters: { groups: [{ rollout_percentage: 0 }], ...split(shares) },
  });
}

async function draft(api, fields = {}) {
  const flag = await flagWith(api);
  const experiment = await api.make('experiments', { feature_flag_key: flag.key, ...fields });
  return {
    flag,
    experiment,
    act: (verb, body?) => api.post(`experiments/${experiment.id}/${verb}/`, body),
    change: (body) => api.change('experiments', experiment, body),
    cannot: (body, error?) => api.cannotChange('experiments', experiment, body, error),
    isOn: async () => (await api.read('feature_flags', flag)).active,
  };
}

export function experiments({ check, checkSandbox, older }: Checks) {
  check('links an existing flag untouched, if it has fitting variants', async (api) => {
    const { flag, experiment, cannot } = await draft(api);
    const after = await api.read('feature_flags', flag);
    assert.deepEqual(
      [experiment.status, after.filters, after.experiment_set],
      ['draft', flag.filters, [experiment.id]],
    );
    await cannot({ type: 'product' });
    await cannot({ parameters: { feature_flag_variants: [null] } });
    await api.cannotMake('experiments', { feature_flag_key: (await api.make('feature_flags')).key });
    const controlLast = { feature_flag_key: (await flagWith(api, { test: 50, control: 50 })).key };
    await (older ? api.cannotMake : api.make)('experiments', controlLast);
  });

  checkSandbox('makes a missing flag, switched off, with a usage dashboard', async (api) => {
    const { feature_flag: flag } = await api.make('experiments', { feature_flag_key: 'fresh' });
    assert.deepEqual(
      [flag.active, flag.filters.multivariate.variants.map(({ key }) => key)],
      [false, ['control', 'test']],
    );
    assert.equal((await api.ids('dashboards/')).length, 1);
  });

  check('filters test accounts by default on create only', async (api) => {
    const { experiment, change } = await draft(api);
    assert.equal(experiment.exposure_criteria.filterTestAccounts, true);
    const exposure_criteria = { multiple_variant_handling: 'first_seen' };
    assert.deepEqual((await change({ exposure_criteria })).exposure_criteria, exposure_criteria);
  });

  check('checks metrics, their events and their actions', async (api) => {
    const { change, cannot } = await draft(api);
    const name = unique();
    for (const metric of [
      { ...mean(event(name)), nonsense: 1 },
      { kind: 'ExperimentMetric', metric_type: 'funnel', series: [] },
      mean({ kind: 'ActionsNode', id: 2_000_000_000 }),
    ]) {
      await cannot({ metrics: [metric], allow_unknown_events: true });
    }
    const metrics = [mean(event(name))];
    await cannot({ metrics });
    await change({ metrics, allow_unknown_events: true });
    await (older ? cannot : change)({ metrics });
    await api.make('event_definitions', { name });
    await change({ metrics });
  });

  check('gives a new uuid to a metric that is sent without its own', async (api) => {
    const action = await api.make('actions');
    const metric = mean({ kind: 'ActionsNode', id: action.id });
    const { experiment, change } = await draft(api, { metrics: [metric] });
    const [{ uuid, source }] = experiment.metrics;
    assert.deepEqual([experiment.primary_metrics_ordered_uuids, source.name], [[uuid], action.name]);
    assert.equal((await change({ metrics: [{ ...metric, uuid }] })).metrics[0].uuid, uuid);
    assert.notEqual((await change({ metrics: [metric] })).metrics[0].uuid, uuid);
    const [row] = (await api.get(`experiments/?search=${experiment.name}`)).results;
    assert.equal('metrics' in row, older);
  });

  check('turns its flag on and off, but not by ending', async (api) => {
    const { experiment, act, isOn } = await draft(api);
    await api.refused('POST', `experiments/${experiment.id}/pause/`, {});
    const seen = [];
    for (const verb of ['launch', 'pause', 'resume', 'end', 'archive'])
      seen.push(`${(await act(verb)).status} ${await isOn()}`);
    assert.deepEqual(seen, ['running true', 'paused false', 'running true', 'stopped true', 'stopped true']);
    assert.deepEqual(await api.ids(`experiments/?search=${experiment.name}`), []);
    assert.deepEqual(await api.ids(`experiments/?search=${experiment.name}&archived=true`), [experiment.id]);
    assert.deepEqual([(await act('reset')).status, await isOn()], ['draft', true]);
  });

  check('launches on a start date, freezes the variants, and ships by rewriting the flag', async (api) => {
    const { flag, act, change, cannot, isOn } = await draft(api);
    await change({ start_date: '2026-01-01T00:00:00Z' });
    assert.equal(await isOn(), true);
    const to = (shares) => ({ parameters: { feature_flag_variants: split(shares).multivariate.variants } });
    const shares = async () =>
      (await api.read('feature_flags', flag)).filters.multivariate.variants.map((one) => one.rollout_percentage);
    await cannot(to({ control: 50, other: 50 }));
    await (older ? change : cannot)(to({ control: 70, test: 30 }));
    assert.deepEqual(await shares(), [50, 50]);
    await change({ ...to({ control: 70, test: 30 }), update_feature_flag_params: true });
    assert.deepEqual(await shares(), [70, 30]);
    assert.equal((await act('ship_variant', { variant_key: 'test' })).status, 'stopped');
    assert.deepEqual(await shares(), [0, 100]);
  });

  check("blocks its flag's deletion, and is restored only after the flag", async (api) => {
    const { flag, experiment, act, change, cannot, isOn } = await draft(api);
    if (!older) await act('launch');
    await api.cannotChange('feature_flags', flag, { deleted: true });
    await change({ deleted: true });
    await api.refused('GET', `experiments/${experiment.id}/`, undefined, { status: 404 });
    assert.equal(await isOn(), !older);
    const { key } = await api.change('feature_flags', flag, { deleted: true });
    assert.equal(key, `${flag.key}:deleted:${flag.id}`);
    await cannot({ deleted: false });
    assert.equal((await api.change('feature_flags', flag, { deleted: false })).key, older ? key : flag.key);
    await change({ deleted: false });
  });

  if (older) return;
  check('refuses a stale version', async (api) => {
    const { experiment, change, cannot } = await draft(api);
    const { version } = await change({ description: 'theirs' });
    await cannot({ description: 'mine', version: experiment.version }, { status: 409, current_version: version });
  });
}
