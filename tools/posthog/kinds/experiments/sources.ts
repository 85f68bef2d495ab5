import * as z from 'zod';
import { groupIndex, oneOf, plain, readAll, reference, refinement, shapeOf } from '../../queries/shorthand/field.js';
import { text, writeAll, type Complain, type Field, type Optional } from '../../queries/shorthand/field.js';
import { flatProperties } from '../../queries/shorthand/properties.js';
import { entryOf, listOf } from '../../queries/tree.js';
import { objectOf, type JsonObject } from '../../support/json.js';
import { hints } from '../hints.js';

// What a metric counts: an event or an action, with filters and perhaps a math.

const event: Optional<z.ZodNullable<z.ZodString>> = {
  schema: text.nullable().optional().describe("The event's name, or null for all events."),
  // The app shows `name`, not `event`.
  write: (node, event) => (event === undefined ? node : { kind: 'EventsNode', event, name: event ?? 'All events' }),
  read: (node) => (node.kind === 'EventsNode' ? node.event : undefined),
};

export const action: Optional<typeof reference> = {
  schema: reference.optional().describe("Instead of event: an action's slug."),
  write: (node, id) => (id === undefined ? node : { kind: 'ActionsNode', id }),
  read: (node) => (node.kind === 'ActionsNode' ? node.id : undefined),
};

const MATHS = ['total', 'sum', 'avg', 'min', 'max', 'dau', 'unique_session', 'unique_group', 'hogql'] as const;

const occurrence = {
  event,
  action,
  properties: flatProperties,
};

const step = { ...occurrence, name: plain('custom_name', text, 'The label shown in place of the name of the event.') };

export const measure = {
  ...occurrence,
  math: plain('math', z.enum(MATHS), 'What is counted for each person.', { default: 'total', sent: true }),
  math_property: plain('math_property', text, 'The property that sum, avg, min and max work on.'),
  math_hogql: plain('math_hogql', text, 'With math "hogql": the aggregation.'),
  math_group_type_index: plain('math_group_type_index', groupIndex, 'With math "unique_group": which group type.'),
};

const NEEDS = {
  ...{ sum: 'math_property', avg: 'math_property', min: 'math_property', max: 'math_property' },
  ...{ hogql: 'math_hogql', unique_group: 'math_group_type_index' },
};

export function checkSource(source: JsonObject, complain: Complain): void {
  oneOf(source, ['event', 'action'], complain);
  const needed = entryOf(NEEDS, source.math);
  if (needed && source[needed] === undefined) complain(`This math needs "${needed}". Add it.`, 'math');
}

const sourceSchema = (fields: Record<string, Field>): z.ZodType<JsonObject> =>
  z
    .strictObject(shapeOf(fields), hints({ shape: 'Write it as { event: order_paid }, or as { action: <slug> }.' }))
    .superRefine(refinement(checkSource));

function source(fields: Record<string, Field>, key: string, description: string): Field {
  return {
    schema: sourceSchema(fields).describe(description),
    write: (metric, value) => ({ ...metric, [key]: writeAll(fields, objectOf(value)) }),
    read: (metric) => readAll(fields, objectOf(metric[key]), false),
  };
}

export const measured = (key: string, description: string): Field => source(measure, key, description);
export const occurring = (key: string, description: string): Field => source(step, key, description);

export const steps: Field = {
  schema: z.array(sourceSchema(step)).min(1).describe('The steps after exposure, which is always the first.'),
  write: (metric, items) => ({ ...metric, series: listOf(items).map((item) => writeAll(step, objectOf(item))) }),
  read: (metric) => listOf(metric.series).map((node) => readAll(step, objectOf(node), false)),
};
