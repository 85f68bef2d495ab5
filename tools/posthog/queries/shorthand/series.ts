import * as z from 'zod';
import { objectOf, type JsonObject } from '../../support/json.js';
import { defined, get, listOf, put } from '../tree.js';
import { FUNNEL_MATHS, MATHS } from '../vocabulary.js';
import { flag, groupIndex, oneOf, plain, positive, readAll, reference, refinement, shapeOf } from './field.js';
import { text, writeAll, type Field, type Fields, type Optional } from './field.js';
import { flatProperties } from './properties.js';

const event: Optional<z.ZodNullable<z.ZodString>> = {
  schema: text.nullable().optional().describe("The event's name, or null for all events."),
  write: (node, value) => (value === undefined ? node : { kind: 'EventsNode', event: value, ...node }),
  read: (node) => (node.kind === 'EventsNode' ? node.event : undefined),
};

const action: Optional<typeof reference> = {
  schema: reference.optional().describe("Instead of event: an action's slug."),
  write: (node, id) => (id === undefined ? node : { kind: 'ActionsNode', id, ...node }),
  read: (node) => (node.kind === 'ActionsNode' ? node.id : undefined),
};

const tableSchema = z.strictObject({
  name: text.describe("The table's name."),
  id_field: text.describe('The column that identifies a row.'),
  timestamp_field: text.describe("The column that holds a row's time."),
  distinct_id_field: text.describe('The column that identifies a person.'),
});

const table: Optional<typeof tableSchema> = {
  schema: tableSchema.optional().describe('Instead of event: a data warehouse table.'),
  write(node, value) {
    const { name, ...columns } = objectOf(value);
    return value ? { kind: 'DataWarehouseNode', id: name, table_name: name, ...columns, ...node } : node;
  },
  read: ({ kind, table_name: name, id_field, timestamp_field, distinct_id_field }) =>
    kind === 'DataWarehouseNode' ? defined({ name, id_field, timestamp_field, distinct_id_field }) : undefined,
};

const name = plain('custom_name', text, 'The label shown in place of the name of the event.');

const plainSeries = { event, action, name, properties: flatProperties };

const countedSeries = {
  event,
  action,
  table,
  name,
  math: plain('math', z.enum(MATHS), 'What is counted.', { default: 'total', sent: true }),
  math_property: plain('math_property', text, 'The property that sum, avg, min, max, median and p75 to p99 work on.'),
  math_property_type: plain('math_property_type', text, 'Where math_property is, such as "session_properties".'),
  math_hogql: plain('math_hogql', text, 'With math "hogql": the aggregation.'),
  math_group_type_index: plain('math_group_type_index', groupIndex, 'With math "unique_group": which group type.'),
  properties: flatProperties,
};

const step = {
  ...plainSeries,
  math: plain('math', z.enum(FUNNEL_MATHS), 'Which occurrences of the event count.', { default: 'total' }),
  optional: flag('optionalInFunnel', 'People may skip this step.'),
};

/** A spec counts steps from 1, as the app shows them. PostHog stores them from 0. */
function stepNumber(key: string, description: string): Optional<typeof positive> {
  return {
    schema: positive.optional().describe(description),
    write: (node, value) => (typeof value === 'number' ? { ...node, [key]: value - 1 } : node),
    read: (node) => (typeof node[key] === 'number' ? node[key] + 1 : undefined),
  };
}

const exclusion = {
  event,
  action,
  properties: flatProperties,
  from_step: stepNumber('funnelFromStep', 'The step after which the event excludes a person. Default: 1.'),
  to_step: stepNumber('funnelToStep', 'The step before which it does. Default: the last.'),
};

type Item<F extends Fields> = z.ZodObject<{ [Key in keyof F]: F[Key]['schema'] }, z.core.$strict>;

function itemSchema<F extends Fields>(fields: F): Item<F> {
  const subjects = ['event', 'action', 'table'].filter((key) => key in fields);
  return z.strictObject(shapeOf(fields)).superRefine(refinement((item, complain) => oneOf(item, subjects, complain)));
}

function series<F extends Fields>(fields: F, description: string): Field<z.ZodArray<Item<F>>> {
  return {
    schema: z.array(itemSchema(fields)).min(1).describe(description),
    write: (query, items) => ({ ...query, series: listOf(items).map((item) => writeAll(fields, objectOf(item))) }),
    read: (query, spelledOut) => listOf(query.series).map((node) => readAll(fields, objectOf(node), spelledOut)),
  };
}

export const countedEvents = series(countedSeries, 'The series. Formulas call them A, B, C and so on.');
export const lifecycleEvents = series(plainSeries, 'The event that makes a person active. Only the first is used.');
export const steps = series(step, 'The steps, in order.');

const EXCLUSIONS = 'funnelsFilter.exclusions';

export const exclusions: Optional<z.ZodArray<Item<typeof exclusion>>> = {
  schema: z.array(itemSchema(exclusion)).optional().describe('Events that take a person out of the funnel.'),
  write(query, items, spec) {
    const whole = { funnelFromStep: 0, funnelToStep: listOf(spec.steps).length - 1 };
    const nodes = listOf(items).map((item) => writeAll(exclusion, objectOf(item), whole));
    return nodes.length ? put(query, EXCLUSIONS, nodes) : query;
  },
  read(query, spelledOut) {
    const items = listOf(get(query, EXCLUSIONS)).map((node) => readAll(exclusion, objectOf(node), spelledOut));
    if (spelledOut) return items;
    const isWhole = (item: JsonObject): boolean => item.from_step === 1 && item.to_step === listOf(query.series).length;
    const short = items.map((item) => (isWhole(item) ? { ...item, from_step: undefined, to_step: undefined } : item));
    return items.length ? short.map(defined) : undefined;
  },
};

const entitySchema = z.union([text, itemSchema(plainSeries)]).optional();

/** Retention names its events in an older shape than a series has. */
export function retentionEntity(key: string, description: string): Field<typeof entitySchema> {
  const path = `retentionFilter.${key}`;
  return {
    schema: entitySchema.describe(
      `${description} An event's name, or an object as for a series. Default: "$pageview".`,
    ),
    write(query, value = '$pageview') {
      const item = typeof value === 'string' ? { event: value } : objectOf(value);
      const { kind, event, id, ...rest } = writeAll(plainSeries, item);
      const entity = kind === 'ActionsNode' ? { type: 'actions', id } : { type: 'events', id: event, name: event };
      return put(query, path, { ...entity, ...rest });
    },
    read(query, spelledOut) {
      const { type, id, ...rest } = objectOf(get(query, path) ?? { type: 'events', id: '$pageview' });
      const node = type === 'actions' ? { kind: 'ActionsNode', id } : { kind: 'EventsNode', event: id };
      const item = readAll(plainSeries, { ...rest, ...node }, false);
      if (typeof item.event !== 'string' || Object.keys(item).length > 1) return item;
      return item.event === '$pageview' && !spelledOut ? undefined : item.event;
    },
  };
}
