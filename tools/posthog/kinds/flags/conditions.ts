import { normalProperty } from '../../queries/normal/properties.js';
import { asInteger, defined, entryOf, isOneOf, listOf, omit } from '../../queries/tree.js';
import { objectOf, type JsonObject } from '../../support/json.js';
import type { Ids, Slugs } from '../../support/references.js';
import { conditionsOf, type FlagProperty, type FlagSpec } from './schema.js';

export const NEED_TEXT = ['gt', 'gte', 'lt', 'lte', 'regex', 'not_regex', 'icontains', 'not_icontains'];

/** One of a flag's release conditions in normal form. */
export interface Condition {
  properties: JsonObject[];
  rollout: number;
  variant?: unknown;
  group_type_index?: unknown;
}

function toProperty(property: FlagProperty, groupType: number | undefined, ids: Ids): JsonObject {
  const { person, group, cohort, flag, operator = 'exact', value } = property;
  if (cohort !== undefined) {
    return { type: 'cohort', key: 'id', operator: property.not ? 'not_in' : 'in', value: ids.of('cohort', cohort) };
  }
  if (flag !== undefined) {
    return { type: 'flag', key: String(ids.of('flag', flag)), operator: 'flag_evaluates_to', value: value ?? true };
  }
  const owner = group === undefined ? { type: 'person' } : { type: 'group', group_type_index: groupType };
  // As the app does, for is_set and is_not_set.
  return { ...owner, key: person ?? group, operator, value: value ?? operator };
}

/** PostHog's `filters.groups`. */
export function toGroups(spec: FlagSpec, ids: Ids): JsonObject[] {
  return conditionsOf(spec).map(({ properties = [], rollout, variant = null }) => ({
    properties: properties.map((property) => toProperty(property, spec.group_type_index, ids)),
    rollout_percentage: rollout,
    variant,
  }));
}

/** Newer servers rename two operators and turn numbers into text, so both spellings are one. */
function normalFlagProperty(stored: JsonObject): JsonObject {
  const { type, key, operator: given, value } = stored;
  const operator = entryOf({ min: 'gte', max: 'lte' }, given) ?? given;
  return normalProperty({
    ...omit(stored, stored.negation === false ? ['negation'] : []),
    type: type ?? 'person',
    key: typeof key === 'number' ? String(key) : key,
    operator,
    value: typeof value === 'number' && isOneOf(operator, NEED_TEXT) ? String(value) : value,
  });
}

export function normalConditions({ groups, aggregation_group_type_index: groupType }: JsonObject): Condition[] {
  return listOf(groups)
    .map(objectOf)
    .map((group) => ({
      properties: listOf(group.properties).map(objectOf).map(normalFlagProperty),
      rollout: Number(group.rollout_percentage ?? 100),
      variant: group.variant || undefined,
      group_type_index: group.aggregation_group_type_index ?? groupType ?? undefined,
    }));
}

function fromProperty({ type, key, operator, value }: JsonObject, slugs: Slugs): JsonObject {
  const named = (kind: string, id: unknown): unknown => (typeof id === 'number' ? slugs.of(kind, id) : id);
  if (type === 'cohort') return defined({ cohort: named('cohort', value), not: operator === 'not_in' || undefined });
  if (type === 'flag')
    return defined({ flag: named('flag', asInteger(key)), value: value === true ? undefined : value });
  return defined({ [String(type)]: key, operator: operator === 'exact' ? undefined : operator, value });
}

/** The nearest spec fields. `asList` keeps a plain rollout in the form of conditions. */
export function fromConditions(normal: Condition[], slugs: Slugs, asList = false): JsonObject {
  const conditions = normal.map(({ properties, rollout, variant }) =>
    defined({
      properties: properties.length > 0 ? properties.map((property) => fromProperty(property, slugs)) : undefined,
      rollout,
      variant,
    }),
  );
  const fields = !asList && isPlainRollout(normal) ? conditions[0] : { conditions };
  return defined({ ...fields, group_type_index: normal[0]?.group_type_index });
}

export function isPlainRollout([first, second]: Condition[]): boolean {
  return first !== undefined && !second && first.properties.length === 0 && first.variant === undefined;
}
