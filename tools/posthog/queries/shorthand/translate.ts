import { objectOf, type JsonObject } from '../../support/json.js';
import type { Ids } from '../../support/references.js';
import { savable } from '../normal/migrations.js';
import { withIds } from '../references.js';
import { entryOf } from '../tree.js';
import { wrapped } from '../wrapper.js';
import { readValid, writeAll, type Fields } from './field.js';
import { funnel } from './funnel.js';
import { paths } from './paths.js';
import { retention } from './retention.js';
import type { InsightShorthand } from './schema.js';
import { withSqlInside } from './sql-apart.js';
import { sql } from './sql.js';
import { lifecycle, stickiness, trends } from './trends.js';

interface Shorthand {
  fields: Fields;
  /** The query before any field is written. */
  start: JsonObject;
}

const KINDS: Record<string, Shorthand> = {
  trends: { fields: trends, start: { kind: 'TrendsQuery' } },
  funnel: { fields: funnel, start: { kind: 'FunnelsQuery' } },
  retention: { fields: retention, start: { kind: 'RetentionQuery' } },
  lifecycle: { fields: lifecycle, start: { kind: 'LifecycleQuery' } },
  stickiness: { fields: stickiness, start: { kind: 'StickinessQuery' } },
  paths: { fields: paths, start: { kind: 'PathsQuery', pathsFilter: {} } },
  sql: { fields: sql, start: { kind: 'DataVisualizationNode', source: { kind: 'HogQLQuery' } } },
};

/** The wrapped query that a spec stands for, still with its slugs. */
export function expand(spec: JsonObject): JsonObject {
  const shorthand = entryOf(KINDS, spec.kind);
  return wrapped(
    shorthand ? writeAll(shorthand.fields, spec, shorthand.start) : savable(objectOf(withSqlInside(spec).query)),
  );
}

/** The query to send to PostHog. */
export function toQuery(spec: InsightShorthand, ids: Ids): JsonObject {
  return withIds(expand(spec), ids);
}

/** As much of a query in normal form as shorthand can say. Undefined if there is no shorthand for its kind. */
export function abbreviate(normal: JsonObject, spelledOut: boolean): JsonObject | undefined {
  const inner = normal.kind === 'InsightVizNode' ? objectOf(normal.source) : normal;
  const [kind, shorthand] = Object.entries(KINDS).find(([, { start }]) => start.kind === inner.kind) ?? [];
  return shorthand && { kind, ...readValid(shorthand.fields, inner, spelledOut) };
}
