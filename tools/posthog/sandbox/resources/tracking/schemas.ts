import { randomUUID } from 'node:crypto';
import { compareText, type JsonObject } from '../../../support/json.js';
import { forbidden, invalid } from '../../http/errors.js';
import { boolean, choice, listOf, object, readFields, required, text } from '../../http/fields.js';
import { filtered, page, rowOf } from '../../http/lists.js';
import { collection, created, ok, type Call, type Reply, type Route } from '../../http/route.js';
import type { EventSchema, PropertyGroup } from '../../store/product-rows.js';
import { createdView, stamp } from '../common.js';

const PROPERTY = {
  name: text(200, { blank: false }),
  property_type: choice('String', 'Numeric', 'Boolean', 'DateTime', 'Object'),
  is_required: boolean,
  is_optional_in_types: boolean,
  description: text(),
};

/** Each write of the properties gives them new ids. */
function propertyField(value: unknown, attr: string): PropertyGroup['properties'][number] {
  const fields = readFields(object(value, attr), PROPERTY, `${attr}__`);
  required(fields.property_type, `${attr}__property_type`);
  const usual = { is_required: false, is_optional_in_types: false, description: '' };
  return { id: randomUUID(), ...usual, ...fields, name: required(fields.name, `${attr}__name`) };
}

const GROUP = { name: text(400, { blank: false }), description: text(), properties: listOf(propertyField) };
const byName = (a: { name: string }, b: { name: string }): number => compareText(a.name, b.name);

function groupView(call: Call, group: PropertyGroup): JsonObject {
  const { eventSchemas, eventDefinitions } = call.project;
  const events = [...eventSchemas.values()]
    .filter((link) => link.property_group_id === group.id)
    .map((link) => ({ id: link.event_definition, name: eventDefinitions.get(link.event_definition)?.name }));
  return { ...group, ...createdView(call, group), properties: group.properties.toSorted(byName), events };
}

function writeGroup(call: Call, existing?: PropertyGroup): JsonObject {
  const fields = readFields(call.body, GROUP);
  const name = required(fields.name ?? existing?.name, 'name');
  if ([...call.project.propertyGroups.values()].some((other) => other.name === name && other !== existing)) {
    throw invalid('A property group with this name already exists', 'name');
  }
  const names = fields.properties?.map((property) => property.name) ?? [];
  if (new Set(names).size < names.length) throw invalid('Property names must be unique in a group.', 'properties');
  if (call.server === 'older' && names.some((one) => !/^[A-Za-z_]\w*$/.test(one))) {
    throw invalid('A property name must be an identifier.', 'properties__name');
  }
  const group = { id: randomUUID(), name, description: '', properties: [], ...stamp(call), ...existing, ...fields };
  call.project.propertyGroups.set(group.id, group);
  return groupView(call, group);
}

function destroyGroup(call: Call): Reply {
  const { propertyGroups, eventSchemas } = call.project;
  const { id } = rowOf(call, propertyGroups);
  propertyGroups.delete(id);
  for (const link of eventSchemas.values()) if (link.property_group_id === id) eventSchemas.delete(link.id);
  return { status: 204 };
}

function linkView(call: Call, { property_group_id, ...link }: EventSchema): JsonObject {
  const group = call.project.propertyGroups.get(property_group_id);
  return { ...link, property_group: group && groupView(call, group) };
}

function listLinks(call: Call): Reply {
  const rows = filtered(call, [...call.project.eventSchemas.values()].reverse(), {
    event_definition: (id) => (link) => link.event_definition === id,
  });
  return page(call, rows, (link) => linkView(call, link));
}

function createLink(call: Call): Reply {
  const { eventDefinitions, propertyGroups, eventSchemas } = call.project;
  const existingId = (attr: string, table: Map<string, unknown>): string => {
    const id = text()(required(call.body[attr], attr), attr);
    if (!table.has(id)) throw invalid(`Invalid pk "${id}" - object does not exist.`, attr, 'does_not_exist');
    return id;
  };
  const event_definition = existingId('event_definition', eventDefinitions);
  const property_group_id = existingId('property_group_id', propertyGroups);
  for (const other of eventSchemas.values()) {
    if (other.event_definition === event_definition && other.property_group_id === property_group_id) {
      throw invalid('This property group is already added to this event schema');
    }
  }
  const link = { id: randomUUID(), event_definition, property_group_id, created_at: call.world.now() };
  eventSchemas.set(link.id, link);
  return created(linkView(call, link));
}

function destroyLink(call: Call): Reply {
  call.project.eventSchemas.delete(rowOf(call, call.project.eventSchemas).id);
  return { status: 204 };
}

/** The older server keeps these endpoints for its own app. */
function internalOnOlder(route: Route): Route {
  return {
    ...route,
    handle(call) {
      if (call.server === 'older' && !call.key.ui)
        throw forbidden('This action does not support personal API key access');
      return route.handle(call);
    },
  };
}

export const eventSchemaRoutes: Route[] = [
  ...collection('schema_property_groups', 'event_definition', {
    list: (call) => page(call, [...call.project.propertyGroups.values()].sort(byName), (row) => groupView(call, row)),
    create: (call) => created(writeGroup(call)),
    retrieve: (call) => ok(groupView(call, rowOf(call, call.project.propertyGroups))),
    update: (call) => ok(writeGroup(call, rowOf(call, call.project.propertyGroups))),
    destroy: destroyGroup,
  }),
  ...collection('event_schemas', 'event_definition', { list: listLinks, create: createLink, destroy: destroyLink }),
].map(internalOnOlder);
