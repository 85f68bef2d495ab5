import * as z from 'zod';
import {
  display,
  each,
  flag,
  goalLines,
  interval,
  number,
  oneOf,
  record,
  text,
  texts,
  usually,
  whole,
} from './parts.js';
import { exclusions, retentionEntity } from './series.js';

const off = usually(false, flag);
const textOrId = z.union([text, z.int()]);

const breakdownType = oneOf(`
  event person cohort group session hogql event_metadata revenue_analytics data_warehouse data_warehouse_person_property`);

const breakdown = record(
  { property: textOrId },
  { type: breakdownType, ...each(whole, 'group_type_index histogram_bin_count'), normalize_url: flag },
);

export const breakdownFilter = record(
  {},
  {
    breakdown: z.union([textOrId, z.array(textOrId)]),
    breakdown_type: usually('event', breakdownType),
    breakdowns: z.array(breakdown).max(3),
    ...each(whole, 'breakdown_group_type_index breakdown_histogram_bin_count breakdown_limit'),
    ...each(flag, 'breakdown_hide_other_aggregation breakdown_normalize_url breakdown_path_cleaning'),
  },
);

export const compareFilter = record({}, { compare: off, compare_to: text });

const color = text.regex(/^preset-([1-9]|1[0-5])$/);
const customizedBy = (by: string): z.ZodType =>
  z.record(text, record({ assignmentBy: oneOf(by).default(by) }, { color, hidden: flag }));

const customizations = {
  hiddenLegendIndexes: z.array(whole),
  resultCustomizationBy: usually('value', oneOf('value position')),
  resultCustomizations: z.union([customizedBy('value'), customizedBy('position')]),
};

export const trendsFilter = record(
  {},
  {
    display: usually('ActionsLineGraph', display),
    formula: text,
    formulas: texts,
    formulaNodes: z.array(record({ formula: text }, { custom_name: text })),
    smoothingIntervals: usually(1, whole),
    aggregationAxisFormat: usually(
      'numeric',
      oneOf('numeric duration duration_ms percentage percentage_scaled currency short'),
    ),
    ...each(text, 'aggregationAxisPrefix aggregationAxisPostfix'),
    ...each(number, 'breakdown_histogram_bin_count confidenceLevel decimalPlaces minDecimalPlaces'),
    movingAverageIntervals: number,
    detailedResultsAggregationType: oneOf('total average median'),
    yAxisScaleType: usually('linear', oneOf('log10 linear')),
    excludeBoxPlotOutliers: usually(true, flag),
    ...each(off, 'hideWeekends showAlertThresholdLines showLegend showMultipleYAxes'),
    ...each(off, 'showPercentStackView showValuesOnSeries'),
    ...each(flag, 'showConfidenceIntervals showLabelsOnSeries showMovingAverage showTrendLines'),
    ...customizations,
    goalLines,
  },
);

export const funnelsFilter = record(
  {},
  {
    funnelVizType: usually('steps', oneOf('steps time_to_convert trends flow')),
    funnelOrderType: usually('ordered', oneOf('strict unordered ordered')),
    funnelStepReference: usually('total', oneOf('total previous')),
    funnelWindowInterval: usually(14, whole),
    funnelWindowIntervalUnit: usually('day', interval),
    exclusions: usually([], exclusions),
    breakdownAttributionType: usually('first_touch', oneOf('first_touch last_touch all_events step')),
    layout: usually('vertical', oneOf('horizontal vertical')),
    ...each(whole, 'binCount breakdownAttributionValue funnelFromStep funnelToStep'),
    ...each(text, 'breakdownSorting funnelAggregateByHogQL'),
    ...each(flag, 'customAggregationTarget showTrendLines useUdf'),
    showValuesOnSeries: off,
    hiddenLegendBreakdowns: texts,
    resultCustomizations: customizedBy('value'),
    goalLines,
  },
);

export const retentionFilter = record(
  {},
  {
    ...each(retentionEntity, 'targetEntity returningEntity'),
    period: usually('Day', oneOf('Hour Day Week Month')),
    totalIntervals: usually(8, whole),
    retentionType: oneOf('retention_recurring retention_first_time retention_first_ever_occurrence'),
    retentionReference: oneOf('total previous'),
    retentionCustomBrackets: z.array(number),
    timeWindowMode: oneOf('strict_calendar_dates 24_hour_windows'),
    meanRetentionCalculation: oneOf('simple weighted none'),
    aggregationProperty: text,
    aggregationPropertyType: usually('event', oneOf('event person data_warehouse')),
    aggregationType: usually('count', oneOf('count sum avg')),
    dashboardDisplay: oneOf('table_only graph_only all'),
    ...each(whole, 'minimumOccurrences selectedInterval'),
    ...each(flag, 'cumulative customAggregationTarget showTrendLines'),
    display,
    goalLines,
  },
);

export const pathsFilter = record(
  {},
  {
    includeEventTypes: z.array(oneOf('$pageview $screen custom_event hogql')),
    edgeLimit: usually(50, whole),
    stepLimit: usually(5, whole),
    ...each(text, 'startPoint endPoint pathStartKey pathEndKey pathDropoffKey pathsHogQLExpression'),
    ...each(texts, 'excludeEvents pathGroupings'),
    ...each(whole, 'minEdgeWeight maxEdgeWeight'),
    ...each(flag, 'pathReplacements showFullUrls'),
    localPathCleaningFilters: z.array(record({}, { alias: text, regex: text, order: number })),
  },
);

export const stickinessOperator = oneOf('gte lte exact');

export const stickinessFilter = record(
  {},
  {
    computedAs: oneOf('non_cumulative cumulative'),
    stickinessCriteria: record({ operator: stickinessOperator, value: whole }),
    ...each(flag, 'showLegend showMultipleYAxes showValuesOnSeries'),
    ...customizations,
    display,
  },
);

export const lifecycleFilter = record(
  {},
  {
    toggledLifecycles: z.array(oneOf('new resurrecting returning dormant')),
    showLegend: off,
    showValuesOnSeries: flag,
    stacked: usually(true, flag),
  },
);
