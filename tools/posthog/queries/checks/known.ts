// What PostHog is known to accept. Newer servers accept more, so nothing here refuses a name for being unknown.
import { words } from '../tree.js';
import { AXIS_FORMATS, BREAKDOWN_TYPES, DISPLAYS, FUNNEL_MATHS, INTERVALS, MATHS, OPERATORS } from '../vocabulary.js';
import { PERIODS, PROPERTY_TYPES, RETENTION_TYPES } from '../vocabulary.js';
import { SOURCE_KINDS, WRAPPERS } from '../wrapper.js';

const NODE = 'kind version response';
const QUERY = `${NODE} modifiers tags`;
const PAGED = `${QUERY} limit offset properties fixedProperties`;
const INSIGHT = `${QUERY} dateRange properties filterTestAccounts samplingFactor dataColorTheme aggregation_group_type_index`;
const SERIES = `${NODE} name custom_name properties fixedProperties optionalInFunnel funnelFromStep funnelToStep
  math math_property math_property_type math_property_revenue_currency math_hogql math_group_type_index math_multiplier`;
const TABLE = `${SERIES} id table_name timestamp_field id_field dw_source_type`;
const LEGEND = 'showLegend showValuesOnSeries';
const COLOURS = 'hiddenLegendIndexes resultCustomizationBy resultCustomizations';
const ENTITY =
  'id type kind name custom_name order uuid properties table_name timestamp_field aggregation_target_field';
const AXIS = 'column settings';
const CONDITION = 'type key value negation bytecode bytecode_error conditionHash';

const KEYS = {
  InsightVizNode: `kind version source full embedded vizSpecificOptions hidePersonsModal hideTooltipOnScroll showHeader
    showTable showCorrelationTable showFilters showResults showLastComputation showLastComputationRefresh
    suppressSessionAnalysisWarning`,
  DataVisualizationNode: 'kind version source display chartSettings tableSettings',
  DataTableNode: `${NODE} tags source full embedded expandable allowSorting context contextKey propertiesViaUrl
    columns defaultColumns hiddenColumns pinnedColumns showAbsoluteTime showActions showColumnConfigurator showCount
    showDateRange showElapsedTime showEventFilter showEventsFilter showExport showHogQLEditor showOpenEditorButton
    showPersistentColumnConfigurator showPropertyFilter showRecordingColumn showReload showResultsTable showSavedFilters
    showSavedQueries showSearch showSourceQueryOptions showTableViews showTestAccountFilters showTimings`,
  TrendsQuery: `${INSIGHT} series interval trendsFilter breakdownFilter compareFilter conversionGoal`,
  FunnelsQuery: `${INSIGHT} series interval funnelsFilter breakdownFilter compareFilter`,
  RetentionQuery: `${INSIGHT} retentionFilter breakdownFilter`,
  LifecycleQuery: `${INSIGHT} series interval lifecycleFilter customAggregationTarget`,
  StickinessQuery: `${INSIGHT} series interval intervalCount stickinessFilter compareFilter`,
  PathsQuery: `${INSIGHT} pathsFilter funnelPathsFilter`,
  HogQLQuery: `${QUERY} query name filters values variables explain connectionId sendRawQuery`,
  EventsQuery: `${PAGED} select where orderBy event events actionId actionSteps after before personId source filterTestAccounts`,
  ActorsQuery: `${PAGED} select orderBy search source`,
  PersonsNode: `${PAGED} cohort distinctId search`,
  InsightActorsQuery: `${QUERY} source breakdown compare day interval series status includeRecordings`,
  EventsNode: `${SERIES} event limit orderBy`,
  ActionsNode: `${SERIES} id`,
  GroupNode: `${SERIES} nodes operator limit orderBy`,
  DataWarehouseNode: `${TABLE} distinct_id_field`,
  FunnelsDataWarehouseNode: `${TABLE} aggregation_target_field`,
  LifecycleDataWarehouseNode: `${TABLE} aggregation_target_field created_at_field`,
  dateRange: 'date_from date_to explicitDate daysOfWeek excludeIncompletePeriods',
  filters: 'dateRange properties filterTestAccounts',
  compareFilter: 'compare compare_to',
  breakdownFilter: `breakdown breakdowns breakdown_type breakdown_limit breakdown_group_type_index breakdown_normalize_url
    breakdown_hide_other_aggregation breakdown_histogram_bin_count breakdown_path_cleaning`,
  breakdowns: 'property type group_type_index histogram_bin_count normalize_url',
  trendsFilter: `${LEGEND} ${COLOURS} display formula formulas formulaNodes goalLines smoothingIntervals yAxisScaleType
    aggregationAxisFormat aggregationAxisPrefix aggregationAxisPostfix decimalPlaces minDecimalPlaces confidenceLevel
    breakdown_histogram_bin_count detailedResultsAggregationType excludeBoxPlotOutliers hideWeekends movingAverageIntervals
    showAlertThresholdLines showConfidenceIntervals showLabelsOnSeries showMovingAverage showMultipleYAxes
    showPercentStackView showTrendLines`,
  formulaNodes: 'formula custom_name',
  goalLines: 'label value borderColor displayIfCrossed displayLabel position',
  funnelsFilter: `funnelVizType funnelOrderType funnelWindowInterval funnelWindowIntervalUnit funnelFromStep funnelToStep
    funnelStepReference funnelAggregateByHogQL exclusions layout binCount breakdownAttributionType breakdownAttributionValue
    breakdownSorting customAggregationTarget goalLines hiddenLegendBreakdowns resultCustomizations showTrendLines
    showValuesOnSeries useUdf`,
  retentionFilter: `targetEntity returningEntity period totalIntervals retentionType retentionReference cumulative
    minimumOccurrences meanRetentionCalculation retentionCustomBrackets timeWindowMode aggregationType aggregationProperty
    aggregationPropertyType customAggregationTarget dashboardDisplay display goalLines selectedInterval showTrendLines`,
  targetEntity: ENTITY,
  returningEntity: ENTITY,
  lifecycleFilter: `${LEGEND} stacked toggledLifecycles`,
  stickinessFilter: `${LEGEND} ${COLOURS} display computedAs showMultipleYAxes stickinessCriteria`,
  stickinessCriteria: 'operator value',
  pathsFilter: `includeEventTypes pathsHogQLExpression startPoint endPoint excludeEvents pathGroupings pathReplacements
    localPathCleaningFilters stepLimit edgeLimit minEdgeWeight maxEdgeWeight pathStartKey pathEndKey pathDropoffKey
    showFullUrls`,
  funnelPathsFilter: 'funnelSource funnelPathType funnelStep',
  chartSettings: `${LEGEND} xAxis xAxisLabel yAxis yAxisAtZero leftYAxisSettings rightYAxisSettings goalLines heatmap
    seriesBreakdownColumn stackBars100 showNullsAsZero showPieTotal showTotalRow showXAxisBorder showXAxisTicks
    showYAxisBorder`,
  tableSettings: 'columns conditionalFormatting pinnedColumns transpose',
  xAxis: AXIS,
  yAxis: AXIS,
  property: 'type key value operator label cohort_name group_type_index group_key_names',
  group: 'type values',
  cohortFilters: 'properties filterTestAccounts',
  condition: `${CONDITION} operator`,
  behavioral: `${CONDITION} event_type time_value time_interval explicit_datetime explicit_datetime_to operator
    operator_value event_filters seq_event seq_event_type seq_time_value seq_time_interval total_periods min_periods`,
};

/** The keys of an object, by its kind or else by the key that holds it. */
export function knownKeys(shape: string): string[] | undefined {
  return Object.hasOwn(KEYS, shape) ? words(KEYS[shape as keyof typeof KEYS]) : undefined;
}

export const KNOWN_KINDS = [
  ...WRAPPERS,
  ...SOURCE_KINDS,
  ...Object.keys(KEYS).filter((shape) => /^[A-Z]/.test(shape)),
  ...words(`HogQuery CalendarHeatmapQuery FunnelsActorsQuery StickinessActorsQuery FunnelCorrelationQuery
    FunnelCorrelationActorsQuery ExperimentActorsQuery ExperimentQuery ExperimentMetric ExperimentEventExposureConfig
    ExperimentDataWarehouseNode`),
];

const DISPLAY_TYPES = [...Object.values(DISPLAYS), 'Metric', 'ActionsDonut'];
const ALL_BREAKDOWN_TYPES = [...BREAKDOWN_TYPES, 'cohort'];
const ENTITY_TYPES = words('events actions data_warehouse new_entity groups');
const SUBJECTS = ['events', 'actions'];
const TIME_INTERVALS = words('minute hour day week month year');

/** The texts that a key can hold, by `shape.key` or else by key. */
export const KNOWN_VALUES: Record<string, readonly string[]> = {
  interval: INTERVALS,
  math: [...MATHS, ...FUNNEL_MATHS],
  display: DISPLAY_TYPES,
  breakdown_type: ALL_BREAKDOWN_TYPES,
  aggregationAxisFormat: AXIS_FORMATS,
  yAxisScaleType: ['linear', 'log10'],
  resultCustomizationBy: ['value', 'position'],
  funnelVizType: words('steps trends time_to_convert flow'),
  funnelOrderType: words('ordered strict unordered'),
  funnelStepReference: ['total', 'previous'],
  funnelWindowIntervalUnit: words('second minute hour day week month'),
  breakdownAttributionType: words('first_touch last_touch all_events step'),
  layout: ['vertical', 'horizontal'],
  period: Object.values(PERIODS),
  retentionType: Object.values(RETENTION_TYPES),
  retentionReference: ['total', 'previous'],
  meanRetentionCalculation: words('simple weighted none'),
  timeWindowMode: ['strict_calendar_dates', '24_hour_windows'],
  toggledLifecycles: words('new returning resurrecting dormant'),
  computedAs: ['non_cumulative', 'cumulative'],
  includeEventTypes: words('$pageview $screen custom_event hogql'),
  'breakdowns.type': ALL_BREAKDOWN_TYPES,
  'targetEntity.type': ENTITY_TYPES,
  'returningEntity.type': ENTITY_TYPES,
  'property.type': [...PROPERTY_TYPES, 'empty', 'person_metadata'],
  'property.operator': OPERATORS,
  'group.type': ['AND', 'OR'],
  'condition.type': words('person person_metadata cohort behavioral'),
  'condition.operator': OPERATORS,
  'behavioral.event_type': SUBJECTS,
  'behavioral.seq_event_type': SUBJECTS,
  'behavioral.time_interval': TIME_INTERVALS,
  'behavioral.seq_time_interval': TIME_INTERVALS,
  'behavioral.value':
    words(`performed_event performed_event_multiple performed_event_first_time performed_event_sequence
    performed_event_regularly stopped_performing_event restarted_performing_event`),
};

export const REQUIRED_KEYS: Record<string, string[]> = {
  InsightVizNode: ['source'],
  DataVisualizationNode: ['source'],
  DataTableNode: ['source'],
  TrendsQuery: ['series'],
  FunnelsQuery: ['series'],
  LifecycleQuery: ['series'],
  StickinessQuery: ['series'],
  RetentionQuery: ['retentionFilter'],
  PathsQuery: ['pathsFilter'],
  HogQLQuery: ['query'],
  EventsQuery: ['select'],
  ActionsNode: ['id'],
  source: ['kind'],
  query: ['kind'],
  group: ['type', 'values'],
  cohortFilters: ['properties'],
  condition: ['type', 'key'],
  behavioral: ['key', 'value', 'event_type'],
};
