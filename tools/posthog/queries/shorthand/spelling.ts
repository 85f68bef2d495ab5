import { equal, isList, isObject, type JsonObject } from '../../support/json.js';
import { defined } from '../tree.js';

/** `written` with only the changes that lead from `before`, which is its shortest form, to `after`. */
function merge(written: unknown, before: unknown, after: unknown): unknown {
  if (equal(before, after) && (before === undefined) === (after === undefined)) return written;
  if (isObject(written) && isObject(before) && isObject(after)) {
    const keys = Object.keys({ ...written, ...after });
    return defined(Object.fromEntries(keys.map((key) => [key, merge(written[key], before[key], after[key])])));
  }
  if (!isList(written) || !isList(before) || !isList(after) || written.length !== before.length) return after;
  return after.map((item, index) => {
    const same = equal(before[index], item) ? index : before.findIndex((old) => equal(old, item));
    if (same >= 0) return written[same];
    const wasEdited = index < before.length && !after.some((other) => equal(other, before[index]));
    return wasEdited ? merge(written[index], before[index], item) : item;
  });
}

/** Fields that mean what `after` does, spelled like `written` as far as `isRight` allows. */
export function respelled(
  written: JsonObject,
  before: JsonObject,
  after: JsonObject,
  isRight: (fields: JsonObject) => boolean,
): JsonObject {
  const merged = merge(written, before, after) as JsonObject;
  if (isRight(merged)) return merged;
  // Two keys can be two ways to say one thing, and then only some of the merged keys fit.
  return Object.keys(merged).reduce((best, key) => {
    const trial = { ...best, [key]: merged[key] };
    return isRight(trial) ? trial : best;
  }, after);
}
