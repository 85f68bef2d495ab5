import { isObject } from '../../../support/json.js';
import { unsupported } from '../errors.js';
import { property } from '../matching/values.js';
import type { Event, Person } from '../scene.js';

export type Table = 'events' | 'persons';

const PERSON = new Map<string, (person: Person) => unknown>([
  ['id', (person) => person.id],
  ['created_at', (person) => new Date(person.createdAt)],
  ['properties', (person) => person.properties],
]);

const EVENT = new Map<string, (event: Event) => unknown>([
  ['event', (event) => event.event],
  ['distinct_id', (event) => event.distinctId],
  ['person_id', (event) => event.person.id],
  ['timestamp', (event) => new Date(event.timestamp)],
  ['properties', (event) => event.properties],
  ['$session_id', (event) => property(event.properties, '$session_id')],
]);

/** Reads a column. A row of `persons` is an event of which only the person is looked at. */
export function fieldReader(table: Table, chain: string[]): (event: Event) => unknown {
  const isPerson = table === 'persons' || chain[0] === 'person';
  const [name = '', ...path] = table === 'events' && isPerson ? chain.slice(1) : chain;
  const ofPerson = PERSON.get(name);
  const read = isPerson ? ofPerson && ((event: Event) => ofPerson(event.person)) : EVENT.get(name);
  if (!read || (name === 'properties') !== path.length > 0)
    throw unsupported(`the field ${chain.join('.')} of ${table}`);
  return (event) => path.reduce((value, key) => (isObject(value) ? property(value, key) : null), read(event));
}

export function personRow(person: Person): Event {
  return { event: '', distinctId: '', timestamp: person.createdAt, properties: {}, person };
}
