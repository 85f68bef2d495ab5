import { isList, isObject, type JsonObject } from '../../../support/json.js';
import type { ServerVersion } from '../../options.js';

const LATEST: Record<ServerVersion, Record<string, number>> = {
  older: { TrendsQuery: 2, StickinessQuery: 2, RetentionQuery: 2 },
  newer: { TrendsQuery: 4, StickinessQuery: 4, RetentionQuery: 2, FunnelsQuery: 2, LifecycleQuery: 2 },
};

/** A copy of a query as PostHog reads it out: every node brought up to date and stamped with its `version`. */
export function migrated<T>(value: T, server: ServerVersion): T {
  if (isList(value)) return value.map((item) => migrated(item, server)) as T;
  if (!isObject(value)) return value;
  const node = Object.fromEntries(Object.entries(value).map(([key, item]) => [key, migrated(item, server)]));
  const latest = typeof node.kind === 'string' ? LATEST[server][node.kind] : undefined;
  const version = Number(node.version ?? 1);
  if (typeof latest !== 'number' || version >= latest) return node as T;
  if (version < 2) {
    replaceShowMean(node.retentionFilter);
    replaceHiddenIndexes(node.trendsFilter ?? node.stickinessFilter);
  }
  if (server === 'newer' && isList(node.series)) {
    for (const entity of node.series.filter(isObject)) entity.kind ??= impliedKind(entity);
  }
  return { ...node, version: latest } as T;
}

export function impliedKind(entity: JsonObject): string {
  if ('table_name' in entity) return 'DataWarehouseNode';
  if ('nodes' in entity) return 'GroupNode';
  return 'id' in entity ? 'ActionsNode' : 'EventsNode';
}

function replaceShowMean(filter: unknown): void {
  if (!isObject(filter) || !('showMean' in filter)) return;
  if (filter.showMean != null) filter.meanRetentionCalculation ??= filter.showMean ? 'simple' : 'none';
  delete filter.showMean;
}

function replaceHiddenIndexes(filter: unknown): void {
  if (!isObject(filter) || !('hiddenLegendIndexes' in filter)) return;
  const hidden = isList(filter.hiddenLegendIndexes) ? filter.hiddenLegendIndexes : [];
  delete filter.hiddenLegendIndexes;
  if (hidden.length === 0) return;
  const entries = hidden.map((index) => [String(index), { assignmentBy: 'position', hidden: true }] as const);
  filter.resultCustomizationBy = 'position';
  filter.resultCustomizations = Object.fromEntries(entries);
}
