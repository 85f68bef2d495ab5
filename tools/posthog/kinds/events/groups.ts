import { ApiError, type Api } from '../../api/index.js';
import type { EventDefinition, EventSchema, PropertyGroup, SchemaProperty } from '../../api/types.js';
import { isClosed } from '../people.js';

/** Ends the description of a group that the tool made. By name, so that it outlives a deleted definition. */
const labelFor = (event: string): string => `[managed properties of ${JSON.stringify(event)}]`;

const isFor = (group: PropertyGroup, event: string): boolean => group.description?.includes(labelFor(event)) ?? false;

const shutOut = new WeakSet<Api>();

async function unlessClosed<T>(api: Api, read: () => Promise<T[]>): Promise<T[] | undefined> {
  if (shutOut.has(api)) return undefined;
  return read().catch((error: unknown) => {
    if (!isClosed(error)) throw error;
    return void shutOut.add(api);
  });
}

/** The links of one event, or of all. Undefined where the server keeps event schemas from API keys. */
export function readLinks(api: Api, event_definition?: string): Promise<EventSchema[] | undefined> {
  return unlessClosed(api, () => api.eventSchemas.list({ event_definition }));
}

export async function hasGroups(api: Api): Promise<boolean> {
  return (await unlessClosed(api, () => api.propertyGroups.list())) !== undefined;
}

export function ownLink(event: EventDefinition, links: EventSchema[] = []): EventSchema | undefined {
  return links.find((link) => link.event_definition === event.id && isFor(link.property_group, event.name));
}

/** Makes the event's own group hold these properties. Each request leaves something that the next run picks up. */
export async function writeProperties(api: Api, event: EventDefinition, properties: SchemaProperty[]): Promise<void> {
  const link = ownLink(event, await api.eventSchemas.list({ event_definition: event.id }));
  if (properties.length === 0) return link && detach(api, link);
  if (link) return void (await refill(api, link.property_group, properties));
  const group = await makeGroup(api, event.name, properties);
  await api.eventSchemas.create({ event_definition: event.id, property_group_id: group.id });
}

/** Deleting a group takes its links along, so one that somebody added to another event only loses ours. */
async function detach(api: Api, { id, event_definition, property_group: group }: EventSchema): Promise<void> {
  const events = (await api.propertyGroups.get(group.id))?.events;
  const isOnlyOurs = events?.every((event) => event.id === event_definition);
  await (isOnlyOurs ? api.propertyGroups.remove(group.id) : api.eventSchemas.remove(id));
}

function refill(api: Api, group: PropertyGroup, properties: SchemaProperty[]): Promise<PropertyGroup> {
  const optional = new Set(group.properties?.filter((old) => old.is_optional_in_types).map(({ name }) => name));
  return api.propertyGroups.update(group.id, {
    properties: properties.map((one) => (optional.has(one.name) ? { ...one, is_optional_in_types: true } : one)),
  });
}

async function makeGroup(api: Api, event: string, properties: SchemaProperty[]): Promise<PropertyGroup> {
  const description = `Kept in git by posthog-tools. ${labelFor(event)}`;
  const name = `${[...event].slice(0, 150).join('')} properties`;
  try {
    return await api.propertyGroups.create({ name, description, properties });
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 400)) throw error;
    // The name may be taken: by our own group, left unlinked by an earlier run, or by someone else's.
    const groups = await api.propertyGroups.list();
    const own = groups.find((group) => isFor(group, event));
    if (own) return refill(api, own, properties);
    const taken = new Set(groups.map((group) => group.name));
    if (!taken.has(name)) throw error;
    let number = 2;
    while (taken.has(`${name} (${number})`)) number++;
    return api.propertyGroups.create({ name: `${name} (${number})`, description, properties });
  }
}
