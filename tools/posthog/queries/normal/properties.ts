import { isEmpty, isList, isObject, type JsonObject } from '../../support/json.js';
import { asInteger, filterKeys, isOneOf, omit, unboxed } from '../tree.js';
import { VALUELESS_OPERATORS } from '../vocabulary.js';
import { deepFlattened, flattened, isGroup, layered, type Group } from './groups.js';

/** What the app adds in order to draw a filter. */
const LABELS = ['label', 'cohort_name', 'cohort_deleted', 'cohort_missing', 'group_key_names'];

/** One filter, always with its type and operator: most types have no default for them. */
export function normalProperty(property: JsonObject): JsonObject {
  const filter = filterKeys(omit(property, LABELS), (_, value) => value != null);
  const type = filter.type ?? 'event';
  if (type === 'hogql') return filter;
  if (type === 'cohort') {
    const value = 'value' in filter && { value: asInteger(filter.value) };
    return { key: 'id', operator: 'in', ...filter, ...value };
  }
  const operator = filter.operator ?? (type === 'flag' ? 'flag_evaluates_to' : 'exact');
  const normal: JsonObject = { ...filter, type, operator };
  // The app repeats the operator as the value.
  if (isOneOf(operator, VALUELESS_OPERATORS)) return omit(normal, ['value']);
  const lone = unboxed(filter.value);
  const isScalar = isOneOf(typeof lone, ['string', 'number', 'boolean']);
  return isScalar && isOneOf(operator, ['exact', 'is_not']) ? { ...normal, value: lone } : normal;
}

function isBlank(filter: unknown): boolean {
  if (!isObject(filter)) return filter == null;
  return filter.type === 'empty' || isEmpty(omit(normalProperty(filter), ['type', 'operator']));
}

function normalGroup(type: Group['type'], members: unknown[]): Group {
  const values = members.map((member) => {
    if (isGroup(member)) return normalGroup(member.type, member.values);
    // A blank filter matches everything, as an empty group does. That is noise under AND, but not under OR.
    if (isBlank(member)) return { type: 'AND', values: [] };
    return isObject(member) ? normalProperty(member) : member;
  });
  return flattened(type, values);
}

/** The filters and groups that must all match. */
export function normalConjuncts(value: unknown): unknown[] {
  const group = normalGroup('AND', isList(value) ? value : [value]);
  return group.type === 'AND' ? group.values : [group];
}

/** The same for filters that are already in normal form, where a slug of digits must stay a text. */
export function conjunctsOf(normal: unknown): unknown[] {
  if (!isGroup(normal)) return isList(normal) ? normal : [];
  const group = deepFlattened(normal);
  return group.type === 'AND' ? group.values : [group];
}

/** Property filters as a plain list, or as PostHog's two levels of groups if there is an OR among them. */
export function normalProperties(value: unknown): unknown[] | JsonObject {
  if (!isList(value) && !isGroup(value)) return isObject(value) && !isEmpty(value) ? value : [];
  const conjuncts = normalConjuncts(value);
  return conjuncts.some(isGroup) ? layered(flattened('AND', conjuncts), 'AND') : conjuncts;
}
