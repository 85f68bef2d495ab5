// Like the normal form of a query, this is a stored format: markers in PostHog hold hashes of it.
import { isEmpty, isObject, objectOf, type JsonObject } from '../../support/json.js';
import { flattened, isGroup, layered, type Group } from '../normal/groups.js';
import { normalConjuncts, normalProperty } from '../normal/properties.js';
import { normalNode } from '../normal/query.js';
import { referenceAt } from '../references.js';
import { asInteger, boxed, defined, entryOf, filterKeys, isOneOf, mapValues, omit, words } from '../tree.js';
import { TIME_UNITS, VALUELESS_OPERATORS } from '../vocabulary.js';

const NOISE = words('bytecode bytecode_error conditionHash sort_key cohort_name');
const INTEGERS = words('time_value operator_value seq_time_value total_periods min_periods');
const SIMPLE_BEHAVIOURS = words('performed_event performed_event_multiple performed_event_first_time');

/** An event filter in a cohort needs a value even where its operator has no use for one. */
export function withRequiredValue(filter: JsonObject): JsonObject {
  return isOneOf(filter.operator, VALUELESS_OPERATORS) ? { ...filter, value: filter.operator } : filter;
}

/** On saving, the app adds an `explicit_datetime` that repeats the window. Where both are given, it is the one used. */
function withOneWindow(filter: JsonObject): JsonObject {
  if (typeof filter.explicit_datetime !== 'string' || filter.explicit_datetime === '') {
    return omit(filter, ['explicit_datetime', 'explicit_datetime_to']);
  }
  const [, amount, letter] = /^-([1-9]\d{0,9})([hdwmy])$/.exec(filter.explicit_datetime) ?? [];
  if (!amount || filter.explicit_datetime_to) return omit(filter, ['time_value', 'time_interval']);
  const window = { time_value: Number(amount), time_interval: entryOf(TIME_UNITS, letter) };
  return { ...omit(filter, ['explicit_datetime', 'explicit_datetime_to']), ...window };
}

function normalBehaviour({ event_filters: given, ...rest }: JsonObject): JsonObject {
  const filters = normalConjuncts(given).map((item) => (isObject(item) ? withRequiredValue(item) : item));
  const filter = filters.length ? { ...rest, event_filters: filters } : rest;
  if (!isOneOf(rest.value, SIMPLE_BEHAVIOURS)) return filter;
  if (rest.value !== 'performed_event_multiple') return omit(withOneWindow(filter), ['operator', 'operator_value']);
  return { ...withOneWindow(filter), operator: isOneOf(rest.operator, [undefined, 'eq']) ? 'exact' : rest.operator };
}

function normalCondition(condition: JsonObject): JsonObject {
  const kept = filterKeys(omit(condition, NOISE), (key, value) => value != null && !(key === 'negation' && !value));
  const filter = mapValues(kept, (value, key) =>
    INTEGERS.includes(key) || referenceAt(kept, key) ? asInteger(value) : value,
  );
  if (filter.type === 'behavioral') return normalBehaviour(filter);
  if (filter.type === 'cohort') return filter.operator === 'in' ? omit(filter, ['operator']) : filter;
  return filter.type === 'person' ? normalProperty(filter) : filter;
}

function normalGroup(group: Group): Group {
  const members = group.values.map((item) =>
    isGroup(item) ? normalGroup(item) : isObject(item) ? normalCondition(item) : item,
  );
  return flattened(
    group.type,
    members.filter((member) => !isEmpty(isGroup(member) ? member.values : member)),
  );
}

/** The app's editor shows groups of conditions, inside one outer group. */
export function asFilters(group: Group): JsonObject {
  return { properties: group.values.length ? layered(group, 'OR') : { type: 'OR', values: [] } };
}

/** Who is in a cohort, in one spelling: `is_static`, and `filters` or `query` if it has any. */
export function normalCohort(cohort: { is_static?: unknown; filters?: unknown; query?: unknown }): JsonObject {
  const isStatic = cohort.is_static === true;
  const query = isObject(cohort.query) ? normalNode(cohort.query) : {};
  if (isStatic && !isEmpty(query)) return { is_static: true, query };
  const { properties, ...rest } = objectOf(cohort.filters);
  const group = normalGroup({ type: 'AND', values: boxed(properties) });
  const others = filterKeys(rest, (key, value) => !isEmpty(value) && !(key === 'filterTestAccounts' && !value));
  const hasFilters = group.values.length > 0 || !isEmpty(others);
  return defined({ is_static: isStatic, filters: hasFilters ? { ...asFilters(group), ...others } : undefined });
}
