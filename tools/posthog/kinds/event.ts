import type { Kind, State } from '../engine/kind.js';
import { isEmpty, type JsonObject } from '../support/json.js';
import { trimmed } from '../support/words.js';
import { inDescription, normalTags, withoutBlanks } from './common.js';
import { isBuiltInEvent } from './events/built-in.js';
import { fitEvents } from './events/fit.js';
import { normalProperties, toProperties, withGitOnlyParts } from './events/properties.js';
import { isBare, lacksDescription, trackedEvents } from './events/resource.js';
import type { TrackedEvent, TrackedEventBody } from './events/resource.js';
import { checkEvent, eventSchema, type EventSpec } from './events/schema.js';
import { checkUses } from './events/uses.js';
import { faithfulSpec } from './faithful.js';
import { isEmail } from './people.js';

const desired = (spec: EventSpec): State => ({
  name: spec.name,
  description: trimmed(spec.description),
  tags: normalTags(spec.tags),
  owner: isEmail(spec.owner) ? spec.owner.toLowerCase() : null,
  properties: normalProperties(toProperties(spec)),
});

/** PostHog knows nothing of a deprecation, or of an owner that is a team, so those come from the spec as it was. */
function shorten({ name, description, tags, owner, properties }: State, written: JsonObject = {}): JsonObject {
  return withoutBlanks({
    name,
    description,
    owner: owner ?? (isEmail(written.owner) ? undefined : written.owner),
    tags,
    properties: withGitOnlyParts(properties, written.properties),
    deprecated: written.deprecated,
  });
}

export const event: Kind<EventSpec, TrackedEvent, TrackedEventBody> = {
  name: 'event',
  folder: 'events',
  scope: 'event_definition',
  schema: eventSchema,
  refersTo: [],
  resource: trackedEvents,
  page: ({ id }) => `/data-management/events/${id}`,
  fields: ['name', 'description', 'tags', 'owner', 'properties'],
  identity: { field: 'name', of: ({ name }) => name, unique: true, fixed: true },
  marker: { ...inDescription(Infinity), absent: lacksDescription },
  neverDelete: true,
  restoreNote: 'PostHog keeps no deleted definition, so it gets a new id, which is written into the spec.',
  isBare,
  check: checkEvent,
  checkWorkspace: checkUses,
  fit: fitEvents,

  desired,
  observed: ({ name, tags, owner, properties = [] }) => ({
    name,
    tags: normalTags(tags),
    owner: owner?.email.toLowerCase() ?? null,
    properties: normalProperties(properties),
  }),
  toPostHog: (spec) => ({
    name: { name: spec.name },
    tags: { tags: normalTags(spec.tags) },
    owner: { owner: isEmail(spec.owner) ? spec.owner : null },
    properties: { properties: toProperties(spec) },
  }),
  toSpec(state, context) {
    const spelling = { schema: eventSchema, check: checkEvent, desired };
    return faithfulSpec({ ...spelling, shorten: (one) => shorten(one, context.current?.fields) }, state, context);
  },

  passOver: (object) =>
    isBuiltInEvent(object.name) && isBare(object) && isEmpty(object.properties) ? 'made by PostHog itself' : undefined,
};
