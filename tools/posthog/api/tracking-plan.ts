import { UserError } from '../support/errors.js';
import type { Id } from '../support/references.js';
import { ApiError } from './errors.js';
import { isRow } from './paging.js';
import { creator, hardDeleted, lister, remover, type Resource, unlessGone } from './resource.js';
import { P, type Wiring } from './wiring.js';
import type * as T from './types.js';

export interface TrackingPlan {
  events: Resource<T.EventDefinition, T.EventDefinitionBody> & {
    byName(name: string): Promise<T.EventDefinition | undefined>;
  };
  propertyGroups: Resource<T.PropertyGroup, T.PropertyGroupBody>;
  /** Links from events to property groups. A link cannot be updated: remove it and create another. */
  eventSchemas: Resource<T.EventSchema, T.EventSchemaBody>;
}

export function trackingPlan(wiring: Wiring): TrackingPlan {
  const { client, call, all, one } = wiring;
  return {
    events: events(wiring),
    propertyGroups: hardDeleted(call, {
      name: 'property group',
      page: (query, via) => client.GET(`${P}/schema_property_groups/`, { ...all(query), ...via }),
      get: (id, via) => client.GET(`${P}/schema_property_groups/{id}/`, { ...one(id), ...via }),
      create: (body, via) => client.POST(`${P}/schema_property_groups/`, { ...all(), body, ...via }),
      update: (id, body, via) => client.PATCH(`${P}/schema_property_groups/{id}/`, { ...one(id), body, ...via }),
      remove: (id, via) => client.DELETE(`${P}/schema_property_groups/{id}/`, { ...one(id), ...via }),
    }),
    eventSchemas: eventSchemas(wiring),
  };
}

function events({ client, call, all, one }: Wiring): TrackingPlan['events'] {
  const plain: Resource<T.EventDefinition, T.EventDefinitionBody> = hardDeleted(call, {
    name: 'event definition',
    countMayBeCapped: true,
    page: (query, via) => client.GET(`${P}/event_definitions/`, { ...all({ ordering: 'name', ...query }), ...via }),
    get: (id, via) => client.GET(`${P}/event_definitions/{id}/`, { ...one(id), ...via }),
    create: (body, via) => client.POST(`${P}/event_definitions/`, { ...all(), body, ...via }),
    update: (id, body, via) => client.PATCH(`${P}/event_definitions/{id}/`, { ...one(id), body, ...via }),
    remove: (id, via) => client.DELETE(`${P}/event_definitions/{id}/`, { ...one(id), ...via }),
  });

  // PostHog may answer 500 for an id that does not exist. The list tells that from a real failure.
  async function unlessUnlisted(id: Id, error: unknown): Promise<undefined> {
    if (!(error instanceof ApiError) || error.status !== 500) throw error;
    const listed = await plain.list().catch(() => undefined);
    if (!listed || listed.some((event) => event.id === id)) throw error;
    return undefined;
  }

  return {
    ...plain,
    get: (id) => plain.get(id).catch((error: unknown) => unlessUnlisted(id, error)),
    remove: (id) => plain.remove(id).catch((error: unknown) => unlessUnlisted(id, error)),
    async byName(name) {
      const found = await unlessGone(
        call({
          mode: 'read',
          what: `look up the event ${JSON.stringify(name)}`,
          send: (via) =>
            client.GET(`${P}/event_definitions/by_name/`, { params: { ...all().params, query: { name } }, ...via }),
          expect: isRow,
        }),
      );
      // This route is published as giving a shorter record, without the description.
      return found && !('description' in found) ? plain.get(found.id) : found;
    },
  };
}

function eventSchemas({ client, call, all, one }: Wiring): TrackingPlan['eventSchemas'] {
  const name = 'event schema';
  const list = lister<T.EventSchema>(call, {
    name,
    page: (query, via) => client.GET(`${P}/event_schemas/`, { ...all(query), ...via }),
  });
  return {
    list,
    // There is no route for a single link.
    get: async (id) => (await list()).find((link) => link.id === id),
    create: creator(call, {
      name,
      create: (body, via) => client.POST(`${P}/event_schemas/`, { ...all(), body, ...via }),
    }),
    update: () => Promise.reject(new UserError('An event schema cannot be changed. Remove it and create another.')),
    remove: remover(call, {
      name,
      remove: (id, via) => client.DELETE(`${P}/event_schemas/{id}/`, { ...one(id), ...via }),
    }),
  };
}
