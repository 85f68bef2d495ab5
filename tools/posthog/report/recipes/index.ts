import { isObject, type JsonObject } from '../../support/json.js';
import { funnel } from './funnel.js';
import { lifecycle } from './lifecycle.js';
import { type Context, type Measure, type Recipe, textOf, withoutNumbers } from './recipe.js';
import { retention } from './retention.js';
import { sql } from './sql.js';
import { stickiness } from './stickiness.js';
import { trends } from './trends.js';

const WRAPPERS: unknown[] = ['InsightVizNode', 'DataVisualizationNode', 'DataTableNode'];

const RECIPES = new Map<unknown, Recipe>([
  ['TrendsQuery', trends],
  ['FunnelsQuery', funnel],
  ['RetentionQuery', retention],
  ['StickinessQuery', stickiness],
  ['LifecycleQuery', lifecycle],
  ['HogQLQuery', sql],
]);

/** The rows for an insight's query, wrapped or bare. */
export async function measure(query: JsonObject, context: Context): Promise<Measure[]> {
  if (WRAPPERS.includes(query.kind) && isObject(query.source)) return measure(query.source, context);
  const recipe = RECIPES.get(query.kind);
  if (recipe) return recipe(query, context);
  return [withoutNumbers('unsupported', `${textOf(query.kind) ?? 'This kind of query'} has no weekly number.`)];
}
