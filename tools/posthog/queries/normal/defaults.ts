// These tables are part of the normal form, which is a stored format: see query.ts before changing one.
import type { JsonObject } from '../../support/json.js';
import { words } from '../tree.js';

const INSIGHT = { filterTestAccounts: false };
const OVER_TIME = { ...INSIGHT, interval: 'day' };
const SERIES = { math: 'total', optionalInFunnel: false, custom_name: '' };
const CHART = { showLegend: false, showValuesOnSeries: false, showMultipleYAxes: false, showTrendLines: false };
const PAGEVIEW = { type: 'events', id: '$pageview' };

/** The values that mean the same as leaving the key out, by a node's kind or else by the key that holds the object. */
export const DEFAULTS: Record<string, JsonObject> = {
  InsightVizNode: { hidePersonsModal: false },
  DataVisualizationNode: { display: 'ActionsTable' },
  DataTableNode: {},
  TrendsQuery: OVER_TIME,
  FunnelsQuery: OVER_TIME,
  LifecycleQuery: OVER_TIME,
  StickinessQuery: OVER_TIME,
  RetentionQuery: INSIGHT,
  PathsQuery: INSIGHT,
  HogQLQuery: { explain: false, sendRawQuery: false },
  EventsQuery: INSIGHT,
  ActorsQuery: {},
  PersonsNode: {},
  EventsNode: SERIES,
  ActionsNode: SERIES,
  GroupNode: SERIES,
  DataWarehouseNode: SERIES,
  FunnelsDataWarehouseNode: SERIES,
  LifecycleDataWarehouseNode: SERIES,
  filters: INSIGHT,
  dateRange: { explicitDate: false, excludeIncompletePeriods: false },
  compareFilter: { compare: false },
  formulaNodes: { custom_name: '' },
  formatting: { prefix: '', suffix: '' },
  breakdowns: { normalize_url: false },
  breakdownFilter: {
    breakdown_hide_other_aggregation: false,
    breakdown_normalize_url: false,
    breakdown_path_cleaning: false,
  },
  trendsFilter: {
    ...CHART,
    display: 'ActionsLineGraph',
    aggregationAxisFormat: 'numeric',
    aggregationAxisPrefix: '',
    aggregationAxisPostfix: '',
    excludeBoxPlotOutliers: true,
    hideWeekends: false,
    resultCustomizationBy: 'value',
    showAlertThresholdLines: false,
    showConfidenceIntervals: false,
    showLabelsOnSeries: false,
    showMovingAverage: false,
    showPercentStackView: false,
    smoothingIntervals: 1,
    yAxisScaleType: 'linear',
  },
  funnelsFilter: {
    ...CHART,
    breakdownAttributionType: 'first_touch',
    funnelOrderType: 'ordered',
    funnelStepReference: 'total',
    funnelVizType: 'steps',
    funnelWindowInterval: 14,
    funnelWindowIntervalUnit: 'day',
    layout: 'vertical',
  },
  retentionFilter: {
    ...CHART,
    aggregationPropertyType: 'event',
    aggregationType: 'count',
    cumulative: false,
    minimumOccurrences: 1,
    period: 'Day',
    retentionReference: 'total',
    retentionType: 'retention_recurring',
    timeWindowMode: 'strict_calendar_dates',
    totalIntervals: 8,
    targetEntity: PAGEVIEW,
    returningEntity: PAGEVIEW,
  },
  lifecycleFilter: { ...CHART, stacked: true },
  stickinessFilter: {
    ...CHART,
    computedAs: 'non_cumulative',
    display: 'ActionsLineGraph',
    resultCustomizationBy: 'value',
  },
  pathsFilter: { edgeLimit: 50, stepLimit: 5, pathReplacements: false },
};

const ENTITY_LABELS = words('name order uuid');

/** Keys that say how the app last showed the query, or that repeat another key as a label. */
export const NOISE: Record<string, string[]> = {
  InsightVizNode: words(`
    full embedded showHeader showTable showCorrelationTable showFilters showResults
    showLastComputation showLastComputationRefresh suppressSessionAnalysisWarning hideTooltipOnScroll`),
  DataTableNode: ['full', 'embedded'],
  EventsNode: ['name'],
  ActionsNode: ['name'],
  GroupNode: ['name'],
  DataWarehouseNode: ['name'],
  FunnelsDataWarehouseNode: ['name'],
  LifecycleDataWarehouseNode: ['name'],
  targetEntity: ENTITY_LABELS,
  returningEntity: ENTITY_LABELS,
};

/** Noise in a node of any kind. */
export const NODE_NOISE = ['version', 'tags', 'response'];

/** Keys that PostHog requires even when there is nothing in them. */
export const REQUIRED: Record<string, JsonObject> = {
  TrendsQuery: { series: [] },
  FunnelsQuery: { series: [] },
  LifecycleQuery: { series: [] },
  StickinessQuery: { series: [] },
  RetentionQuery: { retentionFilter: {} },
  PathsQuery: { pathsFilter: {} },
  EventsQuery: { select: [] },
  GroupNode: { nodes: [] },
  ErrorTrackingQuery: { dateRange: {} },
  customChannelTypeRules: { items: [] },
  conditionalFormatting: { bytecode: [] },
};
