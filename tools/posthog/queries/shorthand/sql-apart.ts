import type { JsonObject } from '../../support/json.js';
import { get, omit, put } from '../tree.js';
import type { Complain } from './field.js';

/** Where a raw query, wrapped or bare, keeps its SQL. Undefined if it is no HogQL query. */
function sqlPath(spec: JsonObject): string | undefined {
  if (spec.kind !== 'query') return undefined;
  const node = ['query', 'query.source'].find((path) => get(spec, `${path}.kind`) === 'HogQLQuery');
  return node && `${node}.query`;
}

/** A raw spec may give its SQL beside the query, so that it can live in a file. This puts it in its place. */
export function withSqlInside(spec: JsonObject): JsonObject {
  const path = sqlPath(spec);
  return path && spec.sql !== undefined ? put(omit(spec, ['sql', 'sql_file']), path, spec.sql) : spec;
}

/** The reverse, for SQL that `isWanted`. */
export function withSqlApart(spec: JsonObject, isWanted: (sql: string) => boolean): JsonObject {
  const path = sqlPath(spec);
  const sql = path && get(spec, path);
  if (!path || typeof sql !== 'string' || !sql || !isWanted(sql)) return spec;
  return { kind: spec.kind, sql, ...put(spec, path, undefined) };
}

export function checkSqlApart(spec: JsonObject, key: string, complain: Complain): void {
  const path = sqlPath(spec);
  if (!path) complain(`"${key}" gives the text of a HogQLQuery, and this query is none. Remove it.`, key);
  else if (get(spec, path) !== undefined) complain(`Give either "${key}" or ${path}, not both.`, key);
}
