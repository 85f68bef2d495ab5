import * as z from 'zod';
import { isList, objectOf, type JsonObject } from '../../support/json.js';
import { boxed, defined, get, put, unboxed } from '../tree.js';
import { BREAKDOWN_TYPES } from '../vocabulary.js';
import { boolean, flag, groupIndex, oneOf, onlyWith, plain, positive, reference, refinement, text } from './field.js';
import type { Field, Optional } from './field.js';

const detailed = z
  .strictObject({
    property: text.optional().describe('The name of the property, or with type "hogql" an expression.'),
    type: z.enum(BREAKDOWN_TYPES).optional().describe('What the property belongs to. Default: "event".'),
    group_type_index: groupIndex.optional().describe('With type "group": which group type, from 0.'),
    bins: positive.optional().describe('Sort a numeric property into this many ranges.'),
    normalize_url: boolean.optional().describe('Ignore a trailing /, ? or # in a URL.'),
    cohort: z
      .union([...reference.options, z.array(reference).min(1)])
      .optional()
      .describe('Instead of property: the slugs of cohorts, where "all" is everyone.'),
  })
  .superRefine(
    refinement((item, complain) => {
      if (oneOf(item, ['property', 'cohort'], complain) === 'cohort') onlyWith(item, 'cohort', [], complain);
      else if (item.type === 'group' && item.group_type_index === undefined) complain('Give a "group_type_index".');
    }),
  );

const single = z.union([text, detailed]);

const several = z
  .array(single)
  .min(1)
  .max(3)
  .refine((items) => items.every((item) => get(item, 'cohort') === undefined), {
    message: 'Cohorts cannot be one of several breakdowns. Write breakdown: { cohort: [one, another] }.',
  });

const singleOrSeveral = z.union([...single.options, several]);

/** One breakdown, with the keys that it has in PostHog's list of several. */
function writeOne(item: unknown): JsonObject {
  const { property, type = 'event', bins, ...rest } = typeof item === 'string' ? { property: item } : objectOf(item);
  return defined({ property, type, histogram_bin_count: bins, ...rest });
}

function readOne(breakdown: JsonObject): unknown {
  const { property, type, group_type_index, histogram_bin_count: bins, normalize_url } = breakdown;
  const details = defined({ type: type === 'event' ? undefined : type, group_type_index, bins, normalize_url });
  return Object.keys(details).length ? { property, ...details } : property;
}

function writeFilter(value: unknown): JsonObject {
  if (isList(value)) return { breakdowns: value.map(writeOne) };
  const cohort = get(value, 'cohort');
  if (cohort !== undefined) return { breakdown_type: 'cohort', breakdown: boxed(cohort) };
  const keyFor = (key: string): string => (key === 'property' ? 'breakdown' : `breakdown_${key}`);
  return Object.fromEntries(Object.entries(writeOne(value)).map(([key, item]) => [keyFor(key), item]));
}

function readFilter(filter: JsonObject): unknown {
  if (isList(filter.breakdowns)) return filter.breakdowns.map((item) => readOne(objectOf(item)));
  if (filter.breakdown === undefined) return undefined;
  if (filter.breakdown_type === 'cohort') return { cohort: unboxed(filter.breakdown) };
  const entries = Object.entries(filter).map(([key, item]): [string, unknown] => [key.replace('breakdown_', ''), item]);
  return readOne({ ...Object.fromEntries(entries), property: filter.breakdown });
}

interface BreakdownFields<Schema extends z.ZodType> {
  breakdown: Field<z.ZodOptional<Schema>>;
  breakdown_limit: Optional<typeof positive>;
  hide_other: Optional<z.ZodBoolean>;
}

function fields<Schema extends z.ZodType>(path: string, schema: Schema, forms: string): BreakdownFields<Schema> {
  return {
    breakdown: {
      schema: schema.optional().describe(`Split the result by ${forms}.`),
      write: (query, value) => (value === undefined ? query : put(query, path, writeFilter(value))),
      read: (query) => readFilter(objectOf(get(query, path))),
    },
    breakdown_limit: plain(`${path}.breakdown_limit`, positive, 'How many values to show. PostHog shows 25.'),
    hide_other: flag(`${path}.breakdown_hide_other_aggregation`, 'Leave out the values beyond the limit.'),
  };
}

export function breakdownFields(path: string): BreakdownFields<typeof singleOrSeveral> {
  return fields(
    path,
    singleOrSeveral,
    "an event property's name, { property, type }, { cohort } or a list of properties",
  );
}

export const funnelBreakdown = fields(
  'breakdownFilter',
  single,
  "an event property's name, { property, type } or { cohort }",
);
