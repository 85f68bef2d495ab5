/** The parts of PostHog's query nodes that decide the numbers. Any optional key may also be null. */
type Optional<T> = { [K in keyof T]?: T[K] | null };

export type Unit = 'second' | 'minute' | 'hour' | 'day' | 'week' | 'month';

export type DateRange = Optional<{ date_from: string; date_to: string; explicitDate: boolean }>;

/** One condition or, with `values`, an AND/OR group of them. */
export type Filter = Optional<{
  type: string;
  key: string | number;
  operator: string;
  value: unknown;
  negation: boolean;
  values: Filter[];
}>;
export type Filters = Filter | Filter[] | null | undefined;

export type Entity = Optional<{
  kind: string;
  event: string;
  id: number | string;
  name: string;
  custom_name: string;
  operator: string;
  nodes: Entity[];
  properties: Filter[];
  fixedProperties: Filter[];
  math: string;
  math_property: string;
  math_property_type: string;
  math_hogql: string;
  math_group_type_index: number;
}>;

export type BreakdownFilter = Optional<{
  breakdown: string | number | (string | number)[];
  breakdown_type: string;
  breakdown_normalize_url: boolean;
  breakdowns: ({ property: string | number } & Optional<{ type: string; normalize_url: boolean }>)[];
  breakdown_limit: number;
  breakdown_hide_other_aggregation: boolean;
}>;

export type CompareFilter = Optional<{ compare: boolean; compare_to: string }>;

export type Scope = Optional<{ dateRange: DateRange; properties: Filters; filterTestAccounts: boolean }>;

export type TrendsFilter = Optional<{
  display: string;
  formula: string;
  formulas: string[];
  formulaNodes: { formula: string; custom_name?: string | null }[];
  smoothingIntervals: number;
}>;

export type FunnelsFilter = Optional<{
  funnelVizType: string;
  funnelOrderType: string;
  funnelWindowInterval: number;
  funnelWindowIntervalUnit: Unit;
  funnelFromStep: number;
  funnelToStep: number;
  funnelAggregateByHogQL: string;
  exclusions: (Entity & { funnelFromStep: number; funnelToStep: number })[];
  breakdownAttributionType: string;
  breakdownAttributionValue: number;
  binCount: number;
}>;

export type RetentionEntity = Optional<{ type: string; id: string | number; properties: Filter[] }>;

export type RetentionFilter = Optional<{
  period: 'Hour' | 'Day' | 'Week' | 'Month';
  totalIntervals: number;
  retentionType: string;
  targetEntity: RetentionEntity;
  returningEntity: RetentionEntity;
  minimumOccurrences: number;
  cumulative: boolean;
  timeWindowMode: string;
  aggregationType: string;
}>;

export type Query = { kind: string } & Scope &
  Optional<{
    series: Entity[];
    interval: Unit;
    intervalCount: number;
    samplingFactor: number;
    aggregation_group_type_index: number;
    modifiers: Optional<{ convertToProjectTimezone: boolean }>;
    breakdownFilter: BreakdownFilter;
    compareFilter: CompareFilter;
    trendsFilter: TrendsFilter;
    funnelsFilter: FunnelsFilter;
    retentionFilter: RetentionFilter;
    stickinessFilter: Optional<{ computedAs: string; stickinessCriteria: { operator: string; value: number } }>;
    query: string;
    filters: Scope;
    values: Record<string, unknown>;
  }>;
