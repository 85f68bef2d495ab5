import { isEmpty, isList, isObject, objectOf, type JsonObject } from '../support/json.js';
import { objectsOf } from './recipes/recipe.js';

/**
 * A tile's query with the filters that PostHog would compute it with. PostHog merges them into the query itself, by rules
 * that differ between its versions, so a query that has them is left alone. But some versions merge only the
 * dashboard's, although they compute the tile with its own instead.
 */
export function withTileFilters(query: JsonObject, dashboard: JsonObject, tile: JsonObject): JsonObject {
  if (isObject(query.source)) return { ...query, source: withTileFilters(query.source, dashboard, tile) };
  // PostHog does not filter warehouse tables by a dashboard's properties.
  if (objectsOf(query.series).some(({ kind }) => String(kind).includes('DataWarehouse'))) return query;
  if (query.kind === 'HogQLQuery') {
    const filters = objectOf(query.filters);
    const properties = completed(filters.properties, dashboard, tile);
    // SQL takes no groups, only a flat list.
    return { ...query, filters: { ...filters, properties: conditionsOf(properties) } };
  }
  const breakdownFilter = isEmpty(tile.breakdown_filter) ? query.breakdownFilter : tile.breakdown_filter;
  return { ...query, breakdownFilter, properties: completed(query.properties, dashboard, tile) };
}

function completed(properties: unknown, dashboard: JsonObject, tile: JsonObject): unknown {
  const [inherited, own] = [conditionsOf(dashboard.properties), conditionsOf(tile.properties)];
  const present = conditionsOf(properties);
  const find = (wanted: JsonObject): JsonObject | undefined => present.findLast((one) => isSame(one, wanted));
  if (own.length === 0) return isEmpty(tile) && !inherited.every(find) ? both(properties, inherited) : properties;
  if (own.every(find)) return properties;
  if (inherited.every(find)) return both(without(properties, inherited.map(find)), own);
  const kept = inherited.filter(({ key }) => !tile.ignoreDashboardFilters && !own.some((one) => one.key === key));
  return both(properties, [...kept, ...own]);
}

/** The conditions in a list of property filters, or in groups of them. */
function conditionsOf(node: unknown): JsonObject[] {
  if (isList(node)) return node.flatMap(conditionsOf);
  if (!isObject(node) || isEmpty(node)) return [];
  return isList(node.values) ? conditionsOf(node.values) : [node];
}

/** Merging fills in a condition's type and operator, and can turn "7" into 7. */
function isSame(a: JsonObject, b: JsonObject): boolean {
  const agree = (key: string): boolean => a[key] == null || b[key] == null || a[key] === b[key];
  const valueOf = ({ value }: JsonObject): string => JSON.stringify([value ?? []].flat().map(String));
  return ['key', 'type', 'operator'].every(agree) && valueOf(a) === valueOf(b);
}

function without(node: unknown, unwanted: unknown[]): unknown {
  if (isObject(node) && isList(node.values)) return { ...node, values: without(node.values, unwanted) };
  if (!isList(node)) return node;
  const rest = node.filter((item) => !unwanted.includes(item)).map((item) => without(item, unwanted));
  return rest.filter((item) => conditionsOf(item).length > 0);
}

function both(properties: unknown, added: JsonObject[]): unknown {
  if (conditionsOf(properties).length === 0) return added;
  if (isList(properties)) return [...properties, ...added];
  return { type: 'AND', values: [properties, { type: 'AND', values: added }] };
}
