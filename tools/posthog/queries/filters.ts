import * as z from 'zod';
import { equal, isEmpty, objectOf, type JsonObject } from '../support/json.js';
import type { Ids, Slugs } from '../support/references.js';
import { normalObject } from './normal/query.js';
import { reversible, withIds, withSlugs } from './references.js';
import { breakdownFields } from './shorthand/breakdown.js';
import { DATE_FORMS, intervals } from './shorthand/common.js';
import { boolean, oneOf, plain, rawObject, readValid, refinement, shapeOf, text, writeAll } from './shorthand/field.js';
import { flatFilters } from './shorthand/properties.js';
import { entryOf, filterKeys, omit, put } from './tree.js';

const fields = {
  date_from: plain('date_from', text, `The start: ${DATE_FORMS}. Setting either date replaces both of an insight's.`),
  date_to: plain('date_to', text, 'The end, which is included.'),
  explicit_date: plain('explicitDate', boolean, 'Use the times as given, without rounding them to whole days.'),
  interval: plain('interval', intervals, "Replaces each insight's interval."),
  ...flatFilters('properties', "Filters added to each insight's own."),
  ...breakdownFields('breakdown_filter'),
  filter_test_accounts: plain('filterTestAccounts', boolean, 'Leave out, or put back, internal and test users.'),
};

const rawShape = {
  explicitDate: boolean.optional().describe("PostHog's name for explicit_date."),
  filterTestAccounts: boolean.optional().describe("PostHog's name for filter_test_accounts."),
  ignoreDashboardFilters: boolean.optional().describe("On a tile: do not apply the dashboard's filters."),
  breakdown_filter: rawObject.optional().describe('Instead of breakdown: the breakdown as PostHog stores it.'),
};

const ALTERNATIVES = [
  ['explicit_date', 'explicitDate'],
  ['filter_test_accounts', 'filterTestAccounts'],
  ['breakdown', 'breakdown_filter'],
  ['breakdown_limit', 'breakdown_filter'],
  ['hide_other', 'breakdown_filter'],
];

/** A dashboard's filters, or a tile's overrides of them. */
export const filtersSchema = z
  .strictObject({
    ...shapeOf(fields),
    ...rawShape,
    raw: rawObject.optional().describe('Any other keys, as PostHog stores them. They win over the rest.'),
  })
  .superRefine(refinement((spec, complain) => ALTERNATIVES.forEach((keys) => oneOf(spec, keys, complain, false))));

export type DashboardFilters = z.infer<typeof filtersSchema>;

export function toFilters(spec: DashboardFilters | undefined, ids: Ids): JsonObject {
  const given = objectOf(spec);
  const passed = filterKeys(given, (key, value) => Object.hasOwn(rawShape, key) && value !== undefined);
  return withIds({ ...writeAll(fields, given), ...passed, ...objectOf(given.raw) }, ids);
}

/** A stored format, like the normal form of a query. `filterTestAccounts: false` stays, since it overrides. */
export function normalFilters(value: unknown): JsonObject {
  const { breakdown_filter: breakdown, ...rest } = objectOf(value);
  const breakdownFilter = normalObject(objectOf(breakdown), 'breakdownFilter');
  const filters = filterKeys(
    normalObject(rest, ''),
    (key, item) => item !== false || (key !== 'explicitDate' && key !== 'ignoreDashboardFilters'),
  );
  return put(filters, 'breakdown_filter', isEmpty(breakdownFilter) ? undefined : breakdownFilter);
}

const SPEC_KEYS: Record<string, string[]> = {
  properties: ['cohort', 'properties'],
  breakdown_filter: ['breakdown', 'breakdown_limit', 'hide_other'],
};

/** The shortest spec for filters in normal form. */
export function fromFilters(normal: JsonObject, slugs: Slugs): JsonObject {
  const { slugs: naming, ids } = reversible(slugs);
  const named = withSlugs(normal, naming);
  const short = readValid(fields, named, false);
  const said = normalFilters(toFilters(short, ids));
  const unsaid = filterKeys(named, (key) => !equal(said[key], normal[key]));
  const direct = filterKeys(
    unsaid,
    (key, value) => filtersSchema.safeParse({ [key]: value }).success && key in rawShape,
  );
  const raw = omit(unsaid, Object.keys(direct));
  const replaced = Object.keys(unsaid).flatMap((key) => entryOf(SPEC_KEYS, key) ?? []);
  return { ...omit(short, replaced), ...direct, ...(isEmpty(raw) ? {} : { raw }) };
}
