import { objectOf, type JsonObject } from '../../support/json.js';
import { isGroup, type Group } from '../normal/groups.js';
import { unlessDefault } from '../shorthand/field.js';
import { readProperty, writeProperty } from '../shorthand/properties.js';
import { defined, entryOf, keyOf, listOf } from '../tree.js';
import { TIME_UNITS } from '../vocabulary.js';
import { withRequiredValue } from './normal.js';
import { COUNTS, type Condition } from './schema.js';

export function writeGroup(type: Group['type'], conditions: Condition[]): Group {
  return { type, values: conditions.map(writeCondition) };
}

function writeCondition(condition: Condition): JsonObject {
  const { any, all, person, cohort, operator = 'exact', value } = condition;
  if (any ?? all) return writeGroup(any ? 'OR' : 'AND', any ?? all ?? []);
  const negation = condition.not ?? false;
  if (person !== undefined) return defined({ type: 'person', key: person, operator, value, negation });
  if (cohort !== undefined) return { type: 'cohort', key: 'id', value: cohort, negation };
  return { ...writePerformed(condition), negation };
}

function writePerformed(condition: Condition): JsonObject {
  const { performed, performed_action: action, within, properties = [] } = condition;
  const count = (['at_least', 'at_most', 'exactly'] as const).find((key) => condition[key] !== undefined);
  const once = condition.first_time ? 'performed_event_first_time' : 'performed_event';
  return defined({
    type: 'behavioral',
    key: performed ?? action,
    event_type: performed === undefined ? 'actions' : 'events',
    value: count ? 'performed_event_multiple' : once,
    operator: count && COUNTS[count],
    operator_value: count && condition[count],
    time_value: within && parseInt(within),
    time_interval: entryOf(TIME_UNITS, within?.at(-1)),
    explicit_datetime: condition.since,
    explicit_datetime_to: condition.until,
    event_filters: properties.length ? properties.map((item) => withRequiredValue(writeProperty(item))) : undefined,
  });
}

/** The nearest shorthand for a condition in normal form. Whether it means the same is for the caller to check. */
export function readCondition(value: unknown, spelledOut: boolean): JsonObject {
  if (isGroup(value)) {
    return { [value.type === 'OR' ? 'any' : 'all']: value.values.map((item) => readCondition(item, spelledOut)) };
  }
  const filter = objectOf(value);
  const not = unlessDefault(filter.negation ?? false, false, spelledOut);
  if (filter.type === 'cohort') return defined({ cohort: filter.value, not });
  if (filter.type === 'behavioral') return defined({ ...readPerformed(filter, spelledOut), not });
  const operator = unlessDefault(filter.operator, 'exact', spelledOut);
  return defined({ person: filter.key, operator, value: filter.value, not });
}

function readPerformed(filter: JsonObject, spelledOut: boolean): JsonObject {
  const count = filter.value === 'performed_event_multiple' ? keyOf(COUNTS, filter.operator) : undefined;
  const unit = keyOf(TIME_UNITS, filter.time_interval);
  const properties = listOf(filter.event_filters).map((item) => {
    const property = readProperty(item, spelledOut);
    return property.value === property.operator ? defined({ ...property, value: undefined }) : property;
  });
  return {
    [filter.event_type === 'actions' ? 'performed_action' : 'performed']: filter.key,
    within: unit && `${JSON.stringify(filter.time_value)}${unit}`,
    since: filter.explicit_datetime,
    until: filter.explicit_datetime_to,
    ...(count && { [count]: filter.operator_value }),
    first_time: filter.value === 'performed_event_first_time' || undefined,
    properties: unlessDefault(properties, [], spelledOut),
  };
}
