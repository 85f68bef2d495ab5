import * as z from 'zod';
import { isList, objectOf, type JsonObject } from '../../support/json.js';
import type { Ids, Slugs } from '../../support/references.js';
import { isGroup, layered, type Group } from '../normal/groups.js';
import { conjunctsOf, normalConjuncts } from '../normal/properties.js';
import { withIds, withSlugs } from '../references.js';
import { defined, get, isOneOf, listOf, put } from '../tree.js';
import { OPERATORS, PROPERTY_TYPES, VALUELESS_OPERATORS } from '../vocabulary.js';
import { boolean, groupIndex, oneOf, onlyWith, reference, refinement, text, unlessDefault } from './field.js';
import type { Complain, Field, Optional } from './field.js';

const scalar = z.union([z.string(), z.number(), boolean]);
const ELEMENT_KEYS = ['tag_name', 'text', 'href', 'selector'];

export const comparisonShape = {
  operator: z.enum(OPERATORS).optional().describe('How the value is compared. Default: "exact".'),
  value: z
    .union([...scalar.options, z.array(scalar)])
    .optional()
    .describe('What to compare with; a list matches any of its items. Not for is_set and is_not_set.'),
};

const propertyShape = {
  key: text.optional().describe("The property's name."),
  ...comparisonShape,
  type: z.enum(PROPERTY_TYPES).optional().describe('What the property belongs to. Default: "event".'),
  group_type_index: groupIndex.optional().describe('With type "group": which group type, from 0.'),
  cohort: reference.optional().describe('Instead of key: the slug of a cohort that the person must be in.'),
  not: boolean.optional().describe('With cohort: the person must not be in it.'),
  sql: text.optional().describe('Instead of key: a HogQL expression that must be true.'),
};

export function checkComparison({ operator, value }: JsonObject, complain: Complain): void {
  if (value !== undefined || isOneOf(operator, VALUELESS_OPERATORS)) return;
  complain('Give a "value", or use the operator is_set or is_not_set.');
}

function checkProperty(property: JsonObject, complain: Complain, forms = ['key', 'cohort', 'sql']): void {
  const form = oneOf(property, forms, complain);
  if (form === undefined) return;
  if (form !== 'key') return onlyWith(property, form, form === 'cohort' ? ['not'] : [], complain);
  const { type, key, value, operator } = property;
  if (type === 'hogql') return onlyWith(property, 'key', ['type'], complain);
  onlyWith(property, 'key', ['operator', 'value', 'type', 'group_type_index'], complain);
  checkComparison(property, complain);
  if ((type === 'group') !== (property.group_type_index !== undefined)) {
    complain('The type "group" and "group_type_index" go together. Give both or neither.');
  } else if (type === 'cohort' && (key !== 'id' || !reference.safeParse(value).success)) {
    complain('Write a cohort filter as { cohort: its-slug }.');
  } else if (type === 'element' && !isOneOf(key, ELEMENT_KEYS)) {
    complain(`An element's key is one of ${ELEMENT_KEYS.join(', ')}.`, 'key');
  } else if (type === 'flag' && !isOneOf(operator, [undefined, 'flag_evaluates_to'])) {
    complain('A flag takes only the operator flag_evaluates_to.', 'operator');
  } else if (type === 'flag' && !isOneOf(typeof value, ['boolean', 'string'])) {
    complain("A flag's value is true, false or a variant's key.", 'value');
  }
}

export const propertySchema = z.strictObject(propertyShape).superRefine(refinement(checkProperty));

export type Property = z.infer<typeof propertySchema>;

export interface PropertyOrGroup extends Property {
  any?: PropertyOrGroup[] | undefined;
  all?: PropertyOrGroup[] | undefined;
}

const members = z.lazy(() => z.array(propertyOrGroup).min(1)).optional();

const propertyOrGroup: z.ZodType<PropertyOrGroup, PropertyOrGroup> = z
  .strictObject({
    ...propertyShape,
    any: members.describe('Instead of key: filters of which one must match.'),
    all: members.describe('Instead of key: filters that must all match.'),
  })
  .superRefine(refinement((item, complain) => checkProperty(item, complain, ['key', 'cohort', 'sql', 'any', 'all'])));

function defaultOperator(type: unknown): string {
  return type === 'cohort' ? 'in' : type === 'flag' ? 'flag_evaluates_to' : 'exact';
}

export function writeProperty(item: unknown, defaultType = 'event'): JsonObject {
  const { cohort, not, sql, any, all, ...property } = objectOf(item);
  if (any ?? all) return { type: any ? 'OR' : 'AND', values: listOf(any ?? all).map((one) => writeProperty(one)) };
  if (cohort !== undefined) return { type: 'cohort', key: 'id', value: cohort, operator: not ? 'not_in' : 'in' };
  if (sql !== undefined || property.type === 'hogql') return { type: 'hogql', key: sql ?? property.key };
  const type = property.type ?? defaultType;
  return defined({ ...property, type, operator: property.operator ?? defaultOperator(type) });
}

export function readProperty(filter: unknown, spelledOut: boolean, defaultType = 'event'): JsonObject {
  if (isGroup(filter)) {
    return { [filter.type === 'OR' ? 'any' : 'all']: filter.values.map((one) => readProperty(one, spelledOut)) };
  }
  const { type, key, operator, value, group_type_index } = objectOf(filter);
  if (type === 'hogql') return { sql: key };
  if (type === 'cohort' && isOneOf(operator, ['in', 'not_in'])) {
    return defined({ cohort: value, not: unlessDefault(operator === 'not_in', false, spelledOut) });
  }
  return defined({
    key,
    operator: unlessDefault(operator, defaultOperator(type), spelledOut),
    value,
    type: unlessDefault(type, defaultType, spelledOut),
    group_type_index,
  });
}

/** PostHog's property filters for a spec's. `defaultType` is for places where a bare key is not an event's. */
export function toProperties(list: readonly Property[] | undefined, ids: Ids, defaultType = 'event'): JsonObject[] {
  const filters = (list ?? []).map((item) => writeProperty(item, defaultType));
  return withIds(filters, ids);
}

/** The shortest spec form of property filters in normal form. Keys that a spec cannot hold are left out. */
export function fromProperties(normal: unknown, slugs: Slugs, defaultType = 'event'): JsonObject[] {
  return withSlugs(normalConjuncts(normal), slugs).map((filter) => readProperty(filter, false, defaultType));
}

const propertyList = z.array(propertySchema);

/** The filters of a series, a step or the like, where PostHog allows no groups. */
export const flatProperties: Optional<typeof propertyList> = {
  schema: propertyList.optional().describe('Filters that must all match.'),
  write(target, value) {
    const filters = listOf(value).map((item) => writeProperty(item));
    return filters.length ? { ...target, properties: filters } : target;
  },
  read: ({ properties }, spelledOut) => readList(conjunctsOf(properties), spelledOut),
};

function readList(filters: unknown[], spelledOut: boolean): unknown {
  return filters.length || spelledOut ? filters.map((filter) => readProperty(filter, spelledOut)) : undefined;
}

function leadingCohort([first]: unknown[]): unknown {
  return get(first, 'type') === 'cohort' && get(first, 'operator') === 'in' ? get(first, 'value') : undefined;
}

interface FilterFields<List extends z.ZodType> {
  cohort: Optional<typeof reference>;
  properties: Field<z.ZodOptional<List>>;
}

/** `cohort` and `properties`, which share one list in PostHog: the cohort is its first filter. */
function filterFields<List extends z.ZodType>(path: string, list: List, description: string): FilterFields<List> {
  const filtersOf = (normal: JsonObject): unknown[] => conjunctsOf(get(normal, path));
  return {
    cohort: {
      schema: reference.optional().describe('Count only the people in the cohort that has this slug.'),
      write: (target) => target,
      read: (normal) => leadingCohort(filtersOf(normal)),
    },
    properties: {
      schema: list.optional().describe(description),
      write(target, value, { cohort }) {
        const items = [...(cohort === undefined ? [] : [{ cohort }]), ...(isList(value) ? value : [])];
        const group: Group = { type: 'AND', values: items.map((item) => writeProperty(item)) };
        if (items.length === 0) return target;
        return put(target, path, group.values.some(isGroup) ? layered(group, 'AND') : group.values);
      },
      read(normal, spelledOut) {
        const filters = filtersOf(normal);
        return readList(filters.slice(leadingCohort(filters) === undefined ? 0 : 1), spelledOut);
      },
    },
  };
}

export const queryFilters = filterFields(
  'properties',
  z.array(propertyOrGroup),
  'Filters on the whole insight, which must all match. Use any and all for groups.',
);

export function flatFilters(path: string, description: string): FilterFields<typeof propertyList> {
  return filterFields(path, propertyList, description);
}
