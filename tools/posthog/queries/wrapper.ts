import type { JsonObject } from '../support/json.js';
import { isOneOf, words } from './tree.js';

export const INSIGHT_KINDS = words('TrendsQuery FunnelsQuery RetentionQuery PathsQuery StickinessQuery LifecycleQuery');

const CHART_KINDS = [...INSIGHT_KINDS, 'WebStatsTableQuery', 'WebOverviewQuery'];

const TABLE_KINDS = words(`
  EventsNode EventsQuery PersonsNode ActorsQuery GroupsQuery SessionsQuery SessionAttributionExplorerQuery
  WebExternalClicksTableQuery WebGoalsQuery WebVitalsQuery WebVitalsPathBreakdownQuery
  RevenueAnalyticsGrossRevenueQuery RevenueAnalyticsMetricsQuery RevenueAnalyticsMRRQuery RevenueAnalyticsOverviewQuery
  RevenueAnalyticsTopCustomersQuery RevenueExampleEventsQuery RevenueExampleDataWarehouseTablesQuery
  MarketingAnalyticsTableQuery MarketingAnalyticsAggregatedQuery NonIntegratedConversionsTableQuery
  ErrorTrackingQuery ErrorTrackingIssueCorrelationQuery ExperimentFunnelsQuery ExperimentTrendsQuery
  TracesQuery TraceQuery EndpointsUsageTableQuery`);

export const WRAPPERS = ['InsightVizNode', 'DataVisualizationNode', 'DataTableNode'];

export const SOURCE_KINDS = [...CHART_KINDS, ...TABLE_KINDS, 'HogQLQuery'];

/** A bare query draws as a blank tile. One of an unknown kind is left alone, since it may be a new wrapper. */
export function wrapped(query: JsonObject): JsonObject {
  if (isOneOf(query.kind, CHART_KINDS)) return { kind: 'InsightVizNode', source: query };
  if (query.kind === 'HogQLQuery') return { kind: 'DataVisualizationNode', source: query };
  return isOneOf(query.kind, TABLE_KINDS) ? { kind: 'DataTableNode', source: query } : query;
}
