import { ApiError, type Api, type Resource } from '../../api/index.js';
import type { EventDefinition, EventDefinitionBody, EventSchema, SchemaProperty } from '../../api/types.js';
import { groupBy } from '../../support/collections.js';
import { UserError } from '../../support/errors.js';
import { isEmpty } from '../../support/json.js';
import type { Id } from '../../support/references.js';
import { userId } from '../people.js';
import { ownLink, readLinks, writeProperties } from './groups.js';

/** A definition with the properties of its own group. */
export type TrackedEvent = EventDefinition & { properties?: SchemaProperty[] };
export type TrackedEventBody = Omit<EventDefinitionBody, 'owner'> & {
  /** An e-mail address. */
  owner?: string | null;
  properties?: SchemaProperty[];
};

/** As ingestion makes it: nobody has said anything about it that a spec could overwrite. */
export function isBare({ description, tags, owner }: EventDefinition): boolean {
  return !description && isEmpty(tags) && !owner;
}

/** Builds without PostHog's enterprise code have no such field, and so no place for a marker. */
export const lacksDescription = (event: EventDefinition): boolean => !('description' in event);

// The list leaves nothing out, and asking for an id that is gone only brings a 500 and its retries.
const existing = new WeakMap<Api, Set<Id>>();

function joined(event: EventDefinition, links: EventSchema[] | undefined): TrackedEvent {
  return { ...event, properties: ownLink(event, links)?.property_group.properties };
}

/** Definitions and their property groups as one resource. */
export function trackedEvents(api: Api): Resource<TrackedEvent, TrackedEventBody> {
  const patch = async (id: Id, { owner, ...body }: TrackedEventBody): Promise<EventDefinition> =>
    api.events.update(id, { ...body, owner: typeof owner === 'string' ? await userId(api, owner) : owner });

  /** The marker goes last, so it never vouches for properties that are not there yet. */
  async function write(event: EventDefinition, { properties, ...body }: TrackedEventBody): Promise<TrackedEvent> {
    if (properties) await writeProperties(api, event, properties);
    const written = lacksDescription(event) ? event : await patch(event.id, body);
    return { ...written, properties };
  }

  return {
    async list() {
      const [events, links] = await Promise.all([api.events.list(), readLinks(api)]);
      existing.set(api, new Set([...(existing.get(api) ?? []), ...events.map(({ id }) => id)]));
      const byEvent = groupBy(links ?? [], (link) => link.event_definition);
      return events.map((event) => joined(event, byEvent.get(event.id)));
    },
    async get(id) {
      const event = existing.get(api)?.has(id) === false ? undefined : await api.events.get(id);
      return event && joined(event, await readLinks(api, event.id));
    },
    async create({ name = '', properties, ...body }) {
      const event = await bareDefinition(api, name);
      existing.get(api)?.add(event.id);
      return write(event, { ...body, ...(properties?.length && { properties }) });
    },
    async update(id, body) {
      if (!body.properties) return patch(id, body);
      const event = await api.events.get(id);
      if (!event) throw new UserError('It was deleted in PostHog after the plan was made. Run plan again.');
      return write(event, body);
    },
    remove: () => Promise.reject(new UserError('Event definitions are never deleted. Do that in PostHog.')),
  };
}

/** Starting bare makes a create that stops halfway look like ingestion's work, which the next run adopts. */
async function bareDefinition(api: Api, name: string): Promise<EventDefinition> {
  try {
    return await api.events.create({ name });
  } catch (error) {
    const mayExist = error instanceof ApiError && (error.status === 400 || error.uncertain);
    const event = mayExist ? await api.events.byName(name) : undefined;
    if (!event) throw error;
    if (isBare(event)) return event;
    throw new UserError(
      `PostHog has a definition of this name that someone has described, ${event.id}, so it was left as it is. ` +
        'To take it over, set posthog_id to null and run plan again.',
    );
  }
}
