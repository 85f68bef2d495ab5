import { isList, isObject, objectOf, valueAt, type JsonObject, type Path } from '../support/json.js';

export function listOf(value: unknown): unknown[] {
  return isList(value) ? value : [];
}

export function boxed(value: unknown): unknown[] {
  return isList(value) ? value : [value];
}

export function unboxed(value: unknown): unknown {
  return isList(value) && value.length === 1 ? value[0] : value;
}

/** A table's entry for a key that came from outside, where "constructor" must find nothing. */
export function entryOf<T>(table: Readonly<Record<string, T>>, key: unknown): T | undefined {
  return typeof key === 'string' && Object.hasOwn(table, key) ? table[key] : undefined;
}

export function keyOf<K extends string>(table: Readonly<Record<K, unknown>>, value: unknown): K | undefined {
  return (Object.keys(table) as K[]).find((key) => table[key] === value);
}

export function isOneOf(value: unknown, options: readonly unknown[]): boolean {
  return options.includes(value);
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

export function mapValues(object: JsonObject, change: (value: unknown, key: string) => unknown): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

export function filterKeys(object: JsonObject, keep: (key: string, value: unknown) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([key, value]) => keep(key, value)));
}

export function omit(object: JsonObject, keys: readonly string[]): JsonObject {
  return filterKeys(object, (key) => !keys.includes(key));
}

export function defined(object: JsonObject): JsonObject {
  return filterKeys(object, (_, value) => value !== undefined);
}

/** The value at a path such as `source.dateRange.date_from`. */
export function get(root: unknown, path: string): unknown {
  return valueAt(root, path.split('.'));
}

/** A copy with the value at a dotted path replaced, or removed if `value` is undefined. */
export function put(root: JsonObject, path: string, value: unknown): JsonObject {
  if (value === undefined && get(root, path) === undefined) return root;
  const [key = '', ...rest] = path.split('.');
  return defined({ ...root, [key]: rest.length ? put(objectOf(root[key]), rest.join('.'), value) : value });
}

/** Whether a key holds the user's own data, in which nothing is PostHog's to interpret. */
export function isUserData(object: JsonObject, key: string): boolean {
  if (object.kind === 'HogQLQuery' || object.kind === 'sql') return key === 'values' || key === 'variables';
  return key === 'value' || key === 'payloads';
}

/** A copy in which `change` has been applied to every object outside user data, outermost first. */
export function mapObjects(value: unknown, change: (object: JsonObject, path: Path) => JsonObject): unknown {
  const walk = (item: unknown, path: Path): unknown => {
    if (isList(item)) return item.map((element, index) => walk(element, [...path, index]));
    if (!isObject(item)) return item;
    const object = change(item, path);
    return mapValues(object, (child, key) => (isUserData(object, key) ? child : walk(child, [...path, key])));
  };
  return walk(value, []);
}

/** Every object outside user data, with its path. */
export function objectsIn(value: unknown): [JsonObject, Path][] {
  const found: [JsonObject, Path][] = [];
  mapObjects(value, (object, path) => {
    found.push([object, path]);
    return object;
  });
  return found;
}

/** PostHog keeps "7" where it was sent "7", and reads it as 7. */
export function asInteger(value: unknown): unknown {
  return typeof value === 'string' && /^-?\d{1,15}$/.test(value) ? Number(value) : value;
}
