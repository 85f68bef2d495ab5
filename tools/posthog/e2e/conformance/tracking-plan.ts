import assert from 'node:assert/strict';
import { unique, type Checks } from './target.js';

const EVENTS = 'event_definitions';
const GROUPS = 'schema_property_groups';

export function trackingPlan({ check, checkSandbox, older }: Checks) {
  check('defines an event before it is sent, once, and never renames it', async (api) => {
    const event = await api.make(EVENTS);
    assert.deepEqual([event.created_at, event.last_seen_at], [null, null]);
    await api.cannotMake(EVENTS, { name: event.name }, { attr: 'name' });
    assert.equal((await api.change(EVENTS, event, { name: unique() })).name, event.name);
    assert.equal((await api.get(`${EVENTS}/by_name/?name=${event.name}`)).id, event.id);
    assert.equal((await api.send('DELETE', `${EVENTS}/${event.id}/`)).status, 204);
    await api.refused('GET', `${EVENTS}/by_name/?name=${event.name}`, undefined, { status: 404 });
  });

  check('keeps verified and hidden apart', async (api) => {
    const event = await api.make(EVENTS);
    await api.cannotChange(EVENTS, event, { verified: true, hidden: true });
    assert.ok((await api.change(EVENTS, event, { verified: true })).verified_at);
    const hidden = await api.change(EVENTS, event, { hidden: true });
    assert.deepEqual([hidden.verified, hidden.verified_at], [false, null]);
  });

  checkSandbox('has definitions from ingestion, which come back bare after a DELETE', async (api, sandbox) => {
    sandbox.ingest(['paid']);
    await api.cannotMake(EVENTS, { name: 'paid' }, { attr: 'name' });
    const event = await api.get(`${EVENTS}/by_name/?name=paid`);
    await api.cannotChange(EVENTS, event, { owner: 99 }, { attr: 'owner' });
    const owned = await api.change(EVENTS, event, { description: 'Money', owner: sandbox.user.id });
    assert.equal(owned.owner.email, sandbox.user.email);
    await api.send('DELETE', `${EVENTS}/${event.id}/`);
    await api.refused('GET', `${EVENTS}/${event.id}/`, undefined, { status: 500 });
    sandbox.ingest(['paid']);
    const again = await api.get(`${EVENTS}/by_name/?name=paid`);
    assert.deepEqual([again.id === event.id, again.description, again.owner], [false, '', null]);
  });

  checkSandbox('lists definitions in a steady order only by name', async (api, sandbox) => {
    sandbox.ingest([...'fedcba']);
    const names = async (query) => (await api.get(`${EVENTS}/?${query}`)).results.map(({ name }) => name).join('');
    assert.equal(await names('ordering=name'), 'abcdef');
    assert.notEqual(await names(''), await names(''));
  });

  if (older) {
    check('shuts keys out of property groups and event schemas', async (api) => {
      for (const path of [`${GROUPS}/`, 'event_schemas/']) await api.refused('GET', path, undefined, { status: 403 });
    });
    return;
  }

  check('replaces the properties of a group, and links it to an event once', async (api) => {
    const amount = { name: 'amount', property_type: 'Numeric' };
    const group = await api.make(GROUPS, { properties: [amount] });
    await api.cannotMake(GROUPS, { name: group.name });
    await api.cannotChange(GROUPS, group, { properties: [amount, amount] });
    assert.notEqual(
      (await api.change(GROUPS, group, { properties: [amount] })).properties[0].id,
      group.properties[0].id,
    );

    const event = await api.make(EVENTS);
    const link = { event_definition: event.id, property_group_id: group.id };
    const made = await api.make('event_schemas', link);
    assert.equal(made.property_group.name, group.name);
    await api.cannotMake('event_schemas', link);
    assert.deepEqual(await api.ids(`event_schemas/?event_definition=${event.id}`), [made.id]);
    await api.send('DELETE', `${GROUPS}/${group.id}/`);
    assert.deepEqual(await api.ids(`event_schemas/?event_definition=${event.id}`), []);
  });
}
