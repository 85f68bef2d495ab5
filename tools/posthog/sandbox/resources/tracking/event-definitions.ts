import { randomUUID } from 'node:crypto';
import { compareText, type JsonObject } from '../../../support/json.js';
import { invalid, notFound, serverError } from '../../http/errors.js';
import { boolean, choice, integer, listOf, nullable, readFields, required, text } from '../../http/fields.js';
import { filtered, mentions, page } from '../../http/lists.js';
import { collection, created, ok, type Actor, type Call, type Reply, type Route } from '../../http/route.js';
import { shuffled } from '../../http/shuffle.js';
import type { EventDefinition } from '../../store/product-rows.js';
import { hasAnyTag, saveTags, tagsField, tagsView, userView } from '../common.js';

const FIELDS = {
  name: text(400, { blank: false }),
  description: nullable(text()),
  tags: tagsField,
  owner: nullable(integer),
  verified: boolean,
  hidden: nullable(boolean),
  default_columns: listOf(text()),
  primary_property: nullable(text(400)),
  enforcement_mode: choice('allow', 'reject'),
};

function named({ project }: Actor, name: string | null): EventDefinition | undefined {
  for (const definition of project.eventDefinitions.values()) if (definition.name === name) return definition;
  return undefined;
}

function add({ project }: Actor, name: string): EventDefinition {
  const definition: EventDefinition = {
    id: randomUUID(),
    name,
    description: '',
    tags: [],
    owner: null,
    verified: false,
    verified_at: null,
    verified_by: null,
    hidden: null,
    default_columns: [],
    primary_property: null,
    enforcement_mode: 'allow',
    created_at: null,
    last_seen_at: null,
  };
  project.eventDefinitions.set(definition.id, definition);
  return definition;
}

/** What the arrival of an event does: it makes a bare definition if there is none, and marks it as seen. */
export function ingest(actor: Actor, name: string, at = actor.world.now()): EventDefinition {
  const definition = named(actor, name) ?? add(actor, name);
  return Object.assign(definition, { created_at: definition.created_at ?? at, last_seen_at: at });
}

function view(call: Call, definition: EventDefinition): JsonObject {
  const { owner, verified_by } = definition;
  const people = { owner: userView(call, owner), verified_by: userView(call, verified_by) };
  return { ...definition, ...people, tags: tagsView(call, definition), is_action: false };
}

/** Unless `ordering=name` is asked for, rows move as events arrive: here, on every request. */
function list(call: Call): Reply {
  const rows = filtered(call, [...call.project.eventDefinitions.values()], {
    search: (search) => (row) => mentions(search, row.name),
    event_type: (type) => (row) => type === 'event' || row.name.startsWith('$') === (type === 'event_posthog'),
    tags: hasAnyTag,
    names: () => (row) => call.server === 'older' || call.query.getAll('names').includes(row.name),
    exclude_hidden: (value) => (row) => value !== 'true' || !row.hidden,
    verified: (value) => (row) => row.verified === (value === 'true'),
  });
  const byName = call.query.get('ordering') === 'name' || call.key.ui;
  const ordered = byName ? rows.sort((a, b) => compareText(a.name, b.name)) : shuffled(rows, call.random);
  return page(call, ordered, (row) => view(call, row));
}

/** The route by id does not expect a row to be missing. */
function find(call: Call): EventDefinition {
  const definition = call.project.eventDefinitions.get(call.params.id ?? '');
  if (!definition) throw serverError();
  return definition;
}

/** A PATCH ignores `name`. */
function write(call: Call, existing?: EventDefinition): JsonObject {
  const { name, tags, ...fields } = readFields(call.body, FIELDS);
  if (!existing && named(call, required(name, 'name'))) {
    throw invalid(`Event definition with name '${name}' already exists`, 'name');
  }
  if (fields.verified && fields.hidden) throw invalid('An event cannot be both hidden and verified');
  if (fields.enforcement_mode === 'reject') throw invalid('Rejecting events is not enabled.', 'enforcement_mode');
  if (fields.owner != null && !call.world.users.has(fields.owner)) {
    throw invalid(`Invalid pk "${fields.owner}" - object does not exist.`, 'owner', 'does_not_exist');
  }
  const definition = existing ?? add(call, required(name, 'name'));
  Object.assign(definition, fields, fields.verified && { hidden: false }, fields.hidden && { verified: false });
  definition.verified_at = definition.verified ? (definition.verified_at ?? call.world.now()) : null;
  definition.verified_by = definition.verified ? (definition.verified_by ?? call.user.id) : null;
  saveTags(call, definition, tags);
  return view(call, definition);
}

function destroy(call: Call): Reply {
  const { id } = find(call);
  const { eventDefinitions, eventSchemas } = call.project;
  eventDefinitions.delete(id);
  for (const link of eventSchemas.values()) if (link.event_definition === id) eventSchemas.delete(link.id);
  return { status: 204 };
}

function byName(call: Call): Reply {
  const definition = named(call, required(call.query.get('name') ?? undefined, 'name'));
  if (!definition) throw notFound();
  return ok(view(call, definition));
}

export const eventDefinitionRoutes: Route[] = [
  ...collection('event_definitions', 'event_definition', {
    list,
    create: (call) => created(write(call)),
    retrieve: (call) => ok(view(call, find(call))),
    update: (call) => ok(write(call, find(call))),
    destroy,
  }),
  { method: 'GET', path: 'event_definitions/by_name', scope: 'event_definition:read', handle: byName },
];
