import { createHash } from 'node:crypto';
import { canonical, isList, isObject, type JsonObject } from '../../../support/json.js';
import { invalid, type ApiError } from '../../http/errors.js';
import { asStored } from '../../http/shuffle.js';

/** Returns the value as it is stored, or undefined if it is not allowed. */
type Check = (value: unknown) => unknown;

const anything: Check = (value) => value;
const text: Check = (value) => (typeof value === 'string' ? value : undefined);
const flag: Check = (value) => (typeof value === 'boolean' ? value : undefined);
const whole: Check = (value) =>
  Number.isInteger(value) || (typeof value === 'string' && /^-?\d+$/.test(value)) ? Number(value) : undefined;
const name: Check = (value) => (typeof value === 'string' || Number.isInteger(value) ? value : undefined);
const oneOf =
  (choices: string): Check =>
  (value) =>
    choices.split(' ').find((choice) => choice === value);
const eventFilters: Check = (value) => {
  const allowed = ['type', 'key', 'value', 'operator'];
  const valid = (filter: unknown): boolean =>
    isObject(filter) &&
    ['event', 'element', 'hogql'].includes(String(filter.type)) &&
    typeof filter.key === 'string' &&
    (filter.type === 'hogql' || 'value' in filter) &&
    Object.keys(filter).every((key) => allowed.includes(key));
  return isList(value) && value.every(valid) ? (value as JsonObject[]).map(withoutNulls) : undefined;
};

const CONDITIONS: Record<string, { required: Record<string, Check>; optional: Record<string, Check> }> = {
  person: { required: { key: text, operator: text }, optional: { value: anything } },
  person_metadata: { required: { key: text, operator: text }, optional: { value: anything } },
  cohort: { required: { key: oneOf('id'), value: whole }, optional: {} },
  behavioral: {
    required: {
      key: name,
      event_type: oneOf('events actions'),
      value: oneOf(
        'performed_event performed_event_multiple performed_event_first_time performed_event_sequence ' +
          'performed_event_regularly stopped_performing_event restarted_performing_event',
      ),
    },
    optional: {
      time_value: whole,
      time_interval: text,
      explicit_datetime: text,
      explicit_datetime_to: text,
      operator: text,
      operator_value: whole,
      event_filters: eventFilters,
      seq_event: name,
      seq_event_type: text,
      seq_time_value: whole,
      seq_time_interval: text,
      total_periods: whole,
      min_periods: whole,
    },
  },
};

const refuse = (detail: string): ApiError => invalid(detail, 'filters');

function withoutNulls(node: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(node).filter(([, value]) => value !== null));
}

function onlyKeys(node: JsonObject, allowed: string[]): void {
  const extra = Object.keys(node).find((key) => !allowed.includes(key));
  if (extra !== undefined) throw refuse(`Extra inputs are not permitted: ${extra}`);
}

/** A cohort's `filters` as they are stored, which is not as they were sent. */
export function cohortFilters(value: unknown): JsonObject {
  if (!isObject(value) || !isObject(value.properties) || !('values' in value.properties)) {
    throw refuse("Must contain a 'properties' key with type and values.");
  }
  onlyKeys(value, ['properties']);
  return asStored({ properties: entry(value.properties) });
}

function entry(node: unknown): JsonObject {
  if (!isObject(node)) throw refuse('Expected a group or a condition.');
  if (node.type !== 'AND' && node.type !== 'OR') return condition(node);
  onlyKeys(node, ['type', 'values']);
  if (!isList(node.values)) throw refuse('A group needs a list of values.');
  return { type: node.type, values: node.values.map(entry) };
}

function condition(sent: JsonObject): JsonObject {
  const { type, bytecode, bytecode_error, conditionHash, ...rest } = sent;
  const shape = typeof type === 'string' && Object.hasOwn(CONDITIONS, type) ? CONDITIONS[type] : undefined;
  if (!shape) throw refuse(`${JSON.stringify(type)} is not a type of condition.`);
  const checks: Record<string, Check> = { ...shape.required, ...shape.optional, negation: flag };
  onlyKeys(rest, Object.keys(checks));
  const needsValue = String(type).startsWith('person') && rest.operator !== 'is_set' && rest.operator !== 'is_not_set';
  const missing = [...Object.keys(shape.required), ...(needsValue ? ['value'] : [])].filter((key) => rest[key] == null);
  if (missing.length > 0) throw refuse(`Missing required keys for ${String(type)} filter: ${missing.join(', ')}`);

  const stored: JsonObject = { type, negation: false };
  for (const [key, value] of Object.entries(withoutNulls(rest))) {
    stored[key] = checks[key]?.(value);
    if (stored[key] === undefined) throw refuse(`Invalid ${key} in a ${String(type)} filter: ${JSON.stringify(value)}`);
  }
  if (type === 'behavioral' && !/^performed_event(_multiple)?$/.test(String(stored.value))) {
    return { ...stored, bytecode_error: 'Unsupported behavioral filter for realtime bytecode' };
  }
  const hash = createHash('sha256').update(canonical(stored)).digest('hex').slice(0, 16);
  return { ...stored, bytecode: ['_H', 1, 32, stored.key], conditionHash: hash };
}
