import { isList, isObject, objectOf, type JsonObject } from '../../support/json.js';
import { entryOf, get, listOf, mapObjects, omit, put } from '../tree.js';

const WAREHOUSE_NODES = {
  TrendsQuery: 'DataWarehouseNode',
  StickinessQuery: 'DataWarehouseNode',
  LifecycleQuery: 'LifecycleDataWarehouseNode',
  FunnelsQuery: 'FunnelsDataWarehouseNode',
};

/** The migrations without which PostHog refuses to save a query: it validates first, and migrates only on reading. */
export function savable(query: JsonObject): JsonObject {
  return mapObjects(query, (node) => withSeriesKinds(withoutShowMean(node))) as JsonObject;
}

function withoutShowMean(node: JsonObject): JsonObject {
  const filter = node.retentionFilter;
  if (!isObject(filter) || !('showMean' in filter)) return node;
  const meanRetentionCalculation = filter.showMean ? 'simple' : 'none';
  return { ...node, retentionFilter: { meanRetentionCalculation, ...omit(filter, ['showMean']) } };
}

function withSeriesKinds(node: JsonObject): JsonObject {
  const warehouse = entryOf(WAREHOUSE_NODES, node.kind);
  if (!warehouse) return node;
  const stamp = (item: unknown): unknown => {
    if (!isObject(item) || item.kind != null) return item;
    const plain = 'id' in item && !('event' in item) ? 'ActionsNode' : 'EventsNode';
    return { ...item, kind: 'table_name' in item ? warehouse : 'nodes' in item ? 'GroupNode' : plain };
  };
  return ['series', 'funnelsFilter.exclusions'].reduce((result, path) => {
    const items = get(result, path);
    return isList(items) ? put(result, path, items.map(stamp)) : result;
  }, node);
}

/** What PostHog does on reading to the colours and hidden lines of a trends or stickiness query. */
export function withMigratedLegend(query: JsonObject, filterKey: string): JsonObject {
  const filter = withoutHiddenIndexes(objectOf(query[filterKey]));
  const entries = Object.entries(objectOf(filter.resultCustomizations));
  if (entries.length === 0) return put(query, `${filterKey}.hiddenLegendIndexes`, undefined);
  const compares = get(query, 'compareFilter.compare') === true;
  const lines = listOf(filter.formulaNodes).length || listOf(query.series).length;
  const merged =
    filter.resultCustomizationBy !== 'position'
      ? mergeByValue(entries, compares)
      : mergeByPosition(entries, compares && !query.breakdownFilter ? lines : 0);
  return { ...query, [filterKey]: { ...filter, resultCustomizations: Object.fromEntries(merged) } };
}

function withoutHiddenIndexes({ hiddenLegendIndexes, ...filter }: JsonObject): JsonObject {
  const hidden = listOf(hiddenLegendIndexes).filter((index) => typeof index === 'number');
  const entries = { ...objectOf(filter.resultCustomizations) };
  const byValue = Object.values(entries).some((entry) => get(entry, 'assignmentBy') === 'value');
  if (hidden.length === 0 || (byValue && filter.resultCustomizationBy !== 'position')) return filter;
  for (const index of hidden) entries[index] = { assignmentBy: 'position', ...objectOf(entries[index]), hidden: true };
  return { ...filter, resultCustomizationBy: 'position', resultCustomizations: entries };
}

/** The lines of a compared period once had positions of their own, after the `lines` of the current one. */
function mergeByPosition(entries: [string, unknown][], lines: number): Map<string, unknown> {
  const merged = new Map<string, unknown>();
  for (const [key, entry] of entries) {
    const position = lines && /^\d+$/.test(key) ? String(Number(key) % lines) : key;
    if (!merged.has(position)) merged.set(position, entry);
  }
  return merged;
}

/** Here a key is JSON, which once named the period too. */
function mergeByValue(entries: [string, unknown][], compares: boolean): Map<string, unknown> {
  const merged = new Map(entries.filter(([key]) => !('compare_label' in parseKey(key))));
  for (const [key, entry] of entries) {
    const { compare_label: period, ...series } = parseKey(key);
    const shared = JSON.stringify(series);
    if (period === 'current' && (compares || !merged.has(shared))) merged.set(shared, entry);
  }
  return merged;
}

function parseKey(key: string): JsonObject {
  try {
    return objectOf(JSON.parse(key));
  } catch {
    return {};
  }
}
