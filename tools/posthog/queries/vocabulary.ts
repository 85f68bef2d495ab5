/** PostHog's names for things, shared by the shorthand's schemas and the checks on raw queries. */

// prettier-ignore
export const OPERATORS = [
  'exact', 'is_not', 'icontains', 'not_icontains', 'icontains_multi', 'not_icontains_multi', 'regex', 'not_regex',
  'gt', 'gte', 'lt', 'lte', 'min', 'max', 'between', 'not_between', 'in', 'not_in', 'is_set', 'is_not_set',
  'is_date_exact', 'is_date_before', 'is_date_after', 'is_cleaned_path_exact', 'flag_evaluates_to',
  'semver_eq', 'semver_neq', 'semver_gt', 'semver_gte', 'semver_lt', 'semver_lte',
  'semver_tilde', 'semver_caret', 'semver_wildcard',
] as const;

export const VALUELESS_OPERATORS = ['is_set', 'is_not_set'];

// prettier-ignore
export const PROPERTY_TYPES = [
  'event', 'person', 'session', 'group', 'element', 'event_metadata', 'feature', 'flag', 'cohort', 'hogql',
  'recording', 'log_entry', 'data_warehouse', 'data_warehouse_person_property', 'error_tracking_issue',
  'log', 'log_attribute', 'log_resource_attribute', 'span', 'span_attribute', 'span_resource_attribute',
  'revenue_analytics', 'workflow_variable',
] as const;

// prettier-ignore
export const BREAKDOWN_TYPES = [
  'event', 'person', 'session', 'group', 'hogql', 'event_metadata',
  'data_warehouse', 'data_warehouse_person_property', 'revenue_analytics',
] as const;

export const PROPERTY_MATHS = ['sum', 'avg', 'min', 'max', 'median', 'p75', 'p90', 'p95', 'p99'] as const;

export const FUNNEL_MATHS = ['total', 'first_time_for_user', 'first_time_for_user_with_filters'] as const;

// prettier-ignore
export const MATHS = [
  'total', 'dau', 'weekly_active', 'monthly_active', 'unique_session', 'unique_group',
  'first_time_for_user', 'first_matching_event_for_user', ...PROPERTY_MATHS,
  'avg_count_per_actor', 'min_count_per_actor', 'max_count_per_actor', 'median_count_per_actor',
  'p75_count_per_actor', 'p90_count_per_actor', 'p95_count_per_actor', 'p99_count_per_actor', 'hogql',
] as const;

export const INTERVALS = ['second', 'minute', 'hour', 'day', 'week', 'month'] as const;

// prettier-ignore
export const AXIS_FORMATS = [
  'numeric', 'duration', 'duration_ms', 'percentage', 'percentage_scaled', 'currency', 'short',
] as const;

export const DISPLAYS = {
  line: 'ActionsLineGraph',
  bar: 'ActionsBar',
  unstacked_bar: 'ActionsUnstackedBar',
  stacked_bar: 'ActionsStackedBar',
  area: 'ActionsAreaGraph',
  cumulative: 'ActionsLineGraphCumulative',
  number: 'BoldNumber',
  pie: 'ActionsPie',
  bar_value: 'ActionsBarValue',
  table: 'ActionsTable',
  world_map: 'WorldMap',
  calendar_heatmap: 'CalendarHeatmap',
  heatmap: 'TwoDimensionalHeatmap',
  box_plot: 'BoxPlot',
  auto: 'Auto',
} as const;

export const RETENTION_TYPES = {
  recurring: 'retention_recurring',
  first_time: 'retention_first_time',
  first_ever: 'retention_first_ever_occurrence',
} as const;

export const PERIODS = { hour: 'Hour', day: 'Day', week: 'Week', month: 'Month' } as const;

/** The units of a cohort condition's window, by the letter that stands for each in a relative date. */
export const TIME_UNITS = { h: 'hour', d: 'day', w: 'week', m: 'month', y: 'year' } as const;
