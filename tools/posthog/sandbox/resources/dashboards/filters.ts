import { isEmpty, isList, isObject, type JsonObject } from '../../../support/json.js';
import { invalid } from '../../http/errors.js';
import { object } from '../../http/fields.js';
import type { ServerVersion } from '../../options.js';

function flattened(properties: unknown, attr: string): unknown[] {
  if (isList(properties)) return properties.flatMap((item) => flattened(item, attr));
  if (!isObject(properties)) throw invalid('Properties must be a list of filters.', attr);
  if (!isList(properties.values)) return [properties];
  if (properties.type !== 'AND') throw invalid('Only AND groups are supported in dashboard filters.', attr);
  return flattened(properties.values, attr);
}

/** A dashboard's `filters` as they are stored: `properties` becomes a flat list, or goes if it is empty. */
export function filtersField(value: unknown, attr: string): JsonObject {
  const filters = object(value, attr);
  if (filters.properties == null) return filters;
  filters.properties = flattened(filters.properties, attr);
  if (isEmpty(filters.properties)) delete filters.properties;
  return filters;
}

const listed = (value: unknown): unknown[] => (isList(value) ? value : []);
const present = (filters: JsonObject): JsonObject =>
  Object.fromEntries(Object.entries(filters).filter(([, value]) => value != null));

/** What a tile is filtered by. */
export function effectiveFilters(dashboard: JsonObject, tile: JsonObject | null, server: ServerVersion): JsonObject {
  if (!tile || isEmpty(tile)) return dashboard;
  if (server === 'older' || tile.ignoreDashboardFilters) return tile;
  const own = listed(tile.properties).filter(isObject);
  const inherited = listed(dashboard.properties)
    .filter(isObject)
    .filter((lower) => !own.some((higher) => higher.key === lower.key && higher.type === lower.type));
  return { ...dashboard, ...present(tile), properties: [...inherited, ...own] };
}

/** A query, wrapped or bare, with a dashboard's filters merged in. */
export function withFilters(query: JsonObject, filters: JsonObject): JsonObject {
  if (isObject(query.source)) return { ...query, source: withFilters(query.source, filters) };
  const { date_from = null, date_to = null, explicitDate, breakdown_filter, interval, filterTestAccounts } = filters;
  const added = listed(filters.properties);
  const dates = (date_from !== null || date_to !== null) && {
    dateRange: { date_from, date_to, ...present({ explicitDate }) },
  };
  if (query.kind === 'HogQLQuery') {
    const own = isObject(query.filters) ? query.filters : {};
    const properties = added.length > 0 && { properties: [...listed(own.properties), ...added] };
    return { ...query, filters: { ...own, ...dates, ...properties, ...present({ filterTestAccounts }) } };
  }
  const kind = String(query.kind).replace(/Query$/, '');
  if (!['Trends', 'Funnels', 'Retention', 'Lifecycle', 'Stickiness', 'Paths'].includes(kind)) return query;
  const result: JsonObject = { ...query, ...dates, ...present({ filterTestAccounts }) };
  if (added.length > 0) {
    const own = isList(query.properties) ? { type: 'AND', values: query.properties } : query.properties;
    result.properties = isEmpty(query.properties)
      ? added
      : { type: 'AND', values: [own, { type: 'AND', values: added }] };
  }
  if (breakdown_filter && ['Trends', 'Funnels', 'Retention'].includes(kind)) result.breakdownFilter = breakdown_filter;
  if (interval && kind !== 'Retention' && kind !== 'Paths') result.interval = interval;
  return result;
}
