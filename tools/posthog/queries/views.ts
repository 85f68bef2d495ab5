import { equal, isEmpty, isList, isObject, objectOf, type JsonObject } from '../support/json.js';
import type { Slugs } from '../support/references.js';
import { normalQuery } from './normal/query.js';
import { reversible, withIds, withSlugs } from './references.js';
import { abbreviate, expand } from './shorthand/translate.js';
import { defined, get } from './tree.js';

/** What `whole` has that `said` has not, in the same places. Null marks what only `said` has. */
function remainder(whole: unknown, said: unknown): unknown {
  if (equal(whole, said)) return undefined;
  if (isObject(whole) && (isObject(said) || said === undefined)) {
    const keys = Object.keys({ ...whole, ...said });
    return defined(Object.fromEntries(keys.map((key) => [key, remainder(whole[key], said?.[key])])));
  }
  const isParallel = isList(whole) && isList(said) && whole.length === said.length && whole.every(isObject);
  return isParallel ? whole.map((item, index) => remainder(item, said[index]) ?? {}) : (whole ?? null);
}

/** `value` with empty containers wherever only `other` has one, so that a diff goes down to the keys that differ. */
function padded(value: unknown, other: unknown): unknown {
  if (isObject(other) && (isObject(value) || value === undefined)) {
    const object = objectOf(value);
    const keys = Object.keys({ ...object, ...other });
    return defined(Object.fromEntries(keys.map((key) => [key, padded(object[key], other[key])])));
  }
  const isMissingList = value === undefined && isList(other) && other.length > 0 && other.every(isObject);
  return isMissingList ? other.map((item) => padded(undefined, item)) : value;
}

function viewOf(normal: JsonObject, slugs: Slugs, spelledOut: boolean): JsonObject {
  const { slugs: naming, ids } = reversible(slugs);
  const named = withSlugs(normal, naming);
  const fields = abbreviate(named, spelledOut);
  if (!fields) return { kind: 'query', query: named };
  const said = withSlugs(normalQuery(withIds(expand(fields), ids)), naming);
  const query = remainder(named, said);
  return isEmpty(query) ? fields : { ...fields, query };
}

/**
 * Two queries in normal form as a spec would put them, for a plan to compare field by field. What shorthand cannot say
 * is under `query`. They differ whenever the queries do. For a create, the first is empty and the second is short.
 */
export function queryViews(
  before: JsonObject | null,
  after: JsonObject,
  specKind: string,
  slugs: Slugs,
): [JsonObject, JsonObject] {
  // Between two kinds, every default would show as a change.
  const isSameKind = before !== null && get(before, 'source.kind') === get(after, 'source.kind');
  const raw = (normal: JsonObject): JsonObject => ({ kind: 'query', query: withSlugs(normal, slugs) });
  const view = (normal: JsonObject): JsonObject =>
    specKind === 'query' ? raw(normal) : viewOf(normal, slugs, isSameKind);
  if (before === null) return [{}, view(after)];
  const [old, fresh] = [view(before), view(after)];
  const pad = (one: JsonObject, other: JsonObject): JsonObject =>
    one.kind === other.kind && one.kind !== 'query' ? defined({ ...one, query: padded(one.query, other.query) }) : one;
  return distinct([pad(old, fresh), pad(fresh, old)], [{ query: before }, { query: after }]);
}

/** Views can hide a difference, as between a cohort's name in SQL and the same text as a slug. The originals cannot. */
export function distinct(
  views: [JsonObject, JsonObject],
  originals: [JsonObject, JsonObject],
): [JsonObject, JsonObject] {
  return equal(...views) && !equal(...originals) ? originals : views;
}
