import { isList, isObject, type Path } from '../support/json.js';

export interface Placed {
  path: Path;
  scalar: unknown;
}

/** Every scalar in a value, in the file's order. */
export function scalarsOf(value: unknown, path: Path = []): Placed[] {
  if (isList(value)) return value.flatMap((item, index) => scalarsOf(item, [...path, index]));
  if (isObject(value)) return Object.entries(value).flatMap(([key, item]) => scalarsOf(item, [...path, key]));
  return [{ path, scalar: value }];
}
