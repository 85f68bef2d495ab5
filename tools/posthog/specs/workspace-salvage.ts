import type * as z from 'zod';
import { isList, isObject, valueAt, type JsonObject, type Path } from '../support/json.js';

const ROUNDS = 6;

/**
 * What remains of an invalid spec once its faulty parts are cut away. It is never applied: it lets one run also report
 * the problems behind the first, such as an unknown slug in a file that has a mistyped key.
 */
export function salvage<T>(
  schema: z.ZodType<T>,
  original: JsonObject,
): { value: T; lostStructure: boolean } | undefined {
  // Not structuredClone, which would keep YAML aliases as shared objects.
  const value = JSON.parse(JSON.stringify(original)) as JsonObject;
  let lostStructure = false;
  for (let round = 0; round < ROUNDS; round++) {
    const result = schema.safeParse(value);
    if (result.success) return { value: result.data, lostStructure };
    // Backwards, so that taking an item out of a list does not shift the next one to go.
    for (const issue of result.error.issues.toReversed()) {
      const path = issue.path as Path;
      if (issue.code === 'unrecognized_keys') issue.keys.forEach((key) => cut(value, [...path, key]));
      else if (path.length === 1 && path[0] === 'name') value.name = '?';
      else cut(value, valueAt(value, path) === undefined ? path.slice(0, -1) : path);
      const key = String(path[0]);
      const isStructure = typeof original[key] === 'object' && !['tags', 'ignore', 'filters'].includes(key);
      lostStructure ||= issue.code !== 'unrecognized_keys' && isStructure;
    }
  }
  return undefined;
}

function cut(root: JsonObject, path: Path): void {
  const [parent, last] = [valueAt(root, path.slice(0, -1)), path.at(-1)];
  if (isList(parent) && typeof last === 'number') parent.splice(last, 1);
  else if (isObject(parent) && last !== undefined) delete parent[last];
}
