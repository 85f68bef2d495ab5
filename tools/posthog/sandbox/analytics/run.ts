import { refuseKeys, unsupported } from './errors.js';
import { withParser } from './hogql/parser.js';
import { hogql } from './hogql/select.js';
import { funnels } from './insights/funnels.js';
import { lifecycle } from './insights/lifecycle.js';
import { retention } from './insights/retention.js';
import { stickiness } from './insights/stickiness.js';
import { trends } from './insights/trends.js';
import type { Query } from './nodes.js';
import type { Computed, Scene } from './scene.js';

const RUNNERS = new Map<string, (scene: Scene, query: Query) => Computed>([
  ['TrendsQuery', trends],
  ['FunnelsQuery', funnels],
  ['RetentionQuery', retention],
  ['StickinessQuery', stickiness],
  ['LifecycleQuery', lifecycle],
  ['HogQLQuery', hogql],
]);

/** Computes a query that has passed the schema. Throws an ApiError rather than guess. */
export async function runQuery(scene: Scene, query: Query): Promise<Computed> {
  const run = RUNNERS.get(query.kind);
  if (!run) throw unsupported(`running a query of kind ${query.kind}`);
  refuseKeys(query, ['conversionGoal']);
  if ((query.samplingFactor ?? 1) !== 1) throw unsupported('a query with samplingFactor');
  if (query.modifiers?.convertToProjectTimezone === false) throw unsupported("dates outside the project's time zone");
  return withParser(() => run(scene, query));
}
