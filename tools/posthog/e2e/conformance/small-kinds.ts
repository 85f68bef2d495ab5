import assert from 'node:assert/strict';
import { trends, unique, type Checks } from './target.js';

export function actions({ check, older }: Checks) {
  check('spells out steps', async (api) => {
    const [step] = (await api.make('actions', { steps: [{ event: 'paid' }] })).steps;
    assert.deepEqual(
      [step.event, step.url_matching, step.href, Object.keys(step).length],
      ['paid', 'contains', null, 11],
    );
    const lookAhead = { steps: [{ url: '(?=x)', url_matching: 'regex' }] };
    await (older ? api.make : api.cannotMake)('actions', lookAhead);
  });

  check('has a unique name, which deletion frees even while the action is in use', async (api) => {
    const action = await api.make('actions');
    const { detail } = await api.cannotMake('actions', { name: action.name }, { code: 'unique' });
    assert.ok(detail.includes(String(action.id)));
    const insight = await api.make('insights', { query: trends({ series: [{ kind: 'ActionsNode', id: action.id }] }) });
    const [use] = await api.get(`actions/${action.id}/references/`);
    assert.deepEqual([use.type, use.id], ['insight', insight.short_id]);
    await api.change('actions', action, { deleted: true });
    assert.equal((await api.read('actions', action)).deleted, true);
    const twin = await api.make('actions', { name: action.name });
    const list = await api.get('actions/');
    assert.ok(!('next' in list));
    assert.deepEqual(
      list.results.filter(({ name }) => name === action.name).map(({ id }) => id),
      [twin.id],
    );
  });
}

const bounded = (bounds, type = 'absolute') => ({ threshold: { configuration: { type, bounds } } });
const alertOn = ({ id }) => ({
  insight: id,
  enabled: false,
  subscribed_users: [],
  condition: { type: 'absolute_value' },
  config: { type: 'TrendsAlertConfig', series_index: 0 },
  ...bounded({ lower: 20 }),
});

export function alerts({ check, checkSandbox }: Checks) {
  check('reads ids back as objects, and shows on its insight only when that is retrieved', async (api) => {
    const insight = await api.make('insights');
    const alert = await api.make('alerts', alertOn(insight));
    assert.deepEqual(
      [alert.insight.id, alert.calculation_interval, 'id' in alert.threshold],
      [insight.id, 'daily', true],
    );
    assert.deepEqual(
      (await api.read('insights', insight)).alerts.map(({ id }) => id),
      [alert.id],
    );
    assert.deepEqual((await api.get(`insights/?short_id=${insight.short_id}`)).results[0].alerts, []);
    assert.equal((await api.send('DELETE', `alerts/${alert.id}/`)).status, 204);
  });

  check('checks the insight, the series and the bounds', async (api) => {
    const valid = alertOn(await api.make('insights'));
    const total = await api.make('insights', { query: trends({ trendsFilter: { display: 'BoldNumber' } }) });
    for (const fields of [
      { insight: (await api.make('insights', { query: trends({ kind: 'LifecycleQuery' }) })).id },
      { insight: total.id, condition: { type: 'relative_increase' } },
      { subscribed_users: undefined },
      { config: { ...valid.config, series_index: 1 } },
      { config: { ...valid.config, check_ongoing_interval: true } },
      bounded({}),
      bounded({ lower: 2, upper: 1 }),
      bounded({ lower: 0.2 }, 'percentage'),
    ]) {
      await api.cannotMake('alerts', { ...valid, ...fields });
    }
  });

  check('is destroyed by a change to its insight', async (api) => {
    for (const change of [{ query: trends({ kind: 'LifecycleQuery' }) }, { deleted: true }]) {
      const insight = await api.make('insights');
      const alert = await api.make('alerts', alertOn(insight));
      await api.change('insights', insight, { query: trends({ interval: 'week' }) });
      await api.read('alerts', alert);
      await api.change('insights', insight, change);
      await api.refused('GET', `alerts/${alert.id}/`, undefined, { status: 404 });
    }
  });

  checkSandbox('wakes from a snooze that a PATCH mentions, and counts against the plan', async (api, sandbox) => {
    const fields = { ...alertOn(await api.make('insights')), subscribed_users: [sandbox.user.id] };
    const alert = await api.make('alerts', fields);
    assert.equal(alert.subscribed_users[0].email, sandbox.user.email);
    await api.change('alerts', alert, { snoozed_until: '2099-01-01T00:00:00Z' });
    assert.equal((await api.change('alerts', alert, fields)).state, 'Snoozed');
    assert.equal((await api.change('alerts', alert, { snoozed_until: null })).state, 'Not firing');
    sandbox.set({ maxAlerts: 1 });
    await api.cannotMake('alerts', fields);
  });
}

export function annotations({ check, checkSandbox }: Checks) {
  check('belongs to an insight by default, and is a 404 once deleted', async (api) => {
    const note = await api.make('annotations', { content: unique(), date_marker: '2026-03-02T10:00:00+02:00' });
    assert.deepEqual(
      [note.scope, note.creation_type, note.date_marker],
      ['dashboard_item', 'USR', '2026-03-02T08:00:00Z'],
    );
    for (const fields of [{ scope: 'recording' }, { date_marker: '2026-02-30T00:00:00Z' }, { date_marker: 'today' }]) {
      await api.cannotChange('annotations', note, fields);
    }
    await api.change('annotations', note, { deleted: true });
    await api.refused('GET', `annotations/${note.id}/`, undefined, { status: 404 });
    await api.change('annotations', note, { deleted: false });
    assert.deepEqual(await api.ids(`annotations/?search=${note.content}`), [note.id]);
  });

  check('vanishes with its insight', async (api) => {
    const insight = await api.make('insights');
    const note = await api.make('annotations', { content: unique(), dashboard_item: insight.id });
    await api.change('insights', insight, { deleted: true });
    assert.deepEqual(await api.ids(`annotations/?search=${note.content}`), []);
    await api.cannotChange('annotations', note, { content: 'x' }, { status: 404 });
  });

  checkSandbox("lists another project's organization annotation, and a PATCH takes it over", async (api, sandbox) => {
    const theirs = `/api/projects/${sandbox.addProject()}/annotations/`;
    const note = await api.post(theirs, { scope: 'organization' });
    await api.post(theirs, { scope: 'project' });
    assert.deepEqual(await api.ids('annotations/'), [note.id]);
    await api.change('annotations', note, { scope: 'project' });
    assert.ok(!(await api.ids(theirs)).includes(note.id));
  });
}
