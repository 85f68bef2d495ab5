import { commonOrder } from '../support/align.js';
import { unique } from '../support/collections.js';
import { canonical, equal, formatPath, isList, isObject, type Path } from '../support/json.js';
import type { FieldChange } from './plan-types.js';

export function fieldChange(path: Path, before: unknown, after: unknown): FieldChange {
  return { path: formatPath(path), before: before ?? null, after: after ?? null };
}

/** The smallest values that differ. A list of plain values, such as tags, counts as one value. */
export function diffValues(before: unknown, after: unknown, path: Path = []): FieldChange[] {
  if (equal(before, after)) return [];
  if (isObject(before) && isObject(after)) {
    const keys = unique([...Object.keys(after), ...Object.keys(before)]);
    return keys.flatMap((key) => diffValues(before[key], after[key], [...path, key]));
  }
  if (isList(before) && isList(after) && [...before, ...after].some(isObject)) return diffLists(before, after, path);
  return [fieldChange(path, before, after)];
}

function diffLists(before: unknown[], after: unknown[], path: Path): FieldChange[] {
  if (before.length === after.length) return after.flatMap((item, i) => diffValues(before[i], item, [...path, i]));
  const kept = commonOrder(before.map(canonical), after.map(canonical));
  const stayed = new Set(kept.values());
  return [
    ...before.flatMap((item, i) => (stayed.has(i) ? [] : [fieldChange([...path, i], item, null)])),
    ...after.flatMap((item, i) => (kept.has(i) ? [] : [fieldChange([...path, i], null, item)])),
  ];
}
