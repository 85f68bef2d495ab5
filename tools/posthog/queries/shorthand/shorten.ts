import { equal, isObject, objectOf, type JsonObject } from '../../support/json.js';
import type { Slugs } from '../../support/references.js';
import { isLongText } from '../../support/words.js';
import { quickProblems } from '../checks/insight.js';
import { hasError } from '../checks/problems.js';
import { normalQuery, tidyQuery } from '../normal/query.js';
import { reversible, withIds, withSlugs } from '../references.js';
import { filterKeys, get } from '../tree.js';
import { wrapped } from '../wrapper.js';
import { INSIGHT_KEYS, isShorthand } from './schema.js';
import { respelled } from './spelling.js';
import { withSqlApart, withSqlInside } from './sql-apart.js';
import { abbreviate, expand } from './translate.js';

/**
 * The shortest spec fields that mean what a query does: shorthand if that loses nothing, else the query without its
 * defaults. Given `like`, a spec as it is written now, they keep its kind and its spelling where they can. A spec that
 * has `sql_file` gets it back, with the file's new text as `sql`.
 */
export function toShorthand(query: unknown, slugs: Slugs, like?: JsonObject): JsonObject {
  const wasApart = like?.sql !== undefined || like?.sql_file !== undefined;
  const whole = shortestFields(query, slugs, like && withSqlInside(like));
  const fields = withSqlApart(whole, (sql) => (like ? wasApart : isLongText(sql)));
  return fields.sql !== undefined && like?.sql_file !== undefined ? { ...fields, sql_file: like.sql_file } : fields;
}

function shortestFields(query: unknown, slugs: Slugs, like?: JsonObject): JsonObject {
  const { slugs: naming, ids } = reversible(slugs);
  const tidy = tidyQuery(query) ?? {};
  const named = withSlugs(tidy, naming);
  const queryOf = (fields: JsonObject): JsonObject => withIds(expand(fields), ids);

  const short = abbreviate(named, false);
  const fits = short && isShorthand(short) && equal(tidyQuery(queryOf(short)), tidy);
  let fields: JsonObject = fits && like?.kind !== 'query' ? short : { kind: 'query', query: named };

  if (like) {
    const given = like.sql_file === undefined ? like : { sql: fields.sql, ...like };
    const written = filterKeys(given, (key) => INSIGHT_KEYS.includes(key) && key !== 'sql_file' && key !== 'unchecked');
    const normal = normalQuery(query);
    const isRight = (trial: JsonObject): boolean => isShorthand(trial) && equal(normalQuery(queryOf(trial)), normal);
    if (isRight(written)) fields = written;
    else if (written.kind === fields.kind && isShorthand(written)) {
      const [before, after] = comparable(written, fields);
      fields = respelled(written, before, after, isRight);
    }
    if (like.unchecked !== undefined) fields = { ...fields, unchecked: like.unchecked };
  }
  return hasError(quickProblems(fields)) ? { ...fields, unchecked: true } : fields;
}

/** The shortest form of what is `written`, and the new `fields`. Both are bare if the written query is. */
function comparable(written: JsonObject, fields: JsonObject): [JsonObject, JsonObject] {
  const tidy = tidyQuery(expand(written)) ?? {};
  if (written.kind !== 'query') return [abbreviate(tidy, false) ?? {}, fields];
  const source = get(fields, 'query.source');
  const staysBare =
    get(written, 'query.source') === undefined && isObject(source) && equal(wrapped(source), fields.query);
  if (!staysBare) return [{ kind: 'query', query: tidy }, fields];
  return [
    { kind: 'query', query: objectOf(tidy.source) },
    { kind: 'query', query: source },
  ];
}
