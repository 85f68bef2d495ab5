import * as z from 'zod';
import * as filters from './filters.js';
import { dateRange, each, flag, interval, newer, node, number, oneOf, record, runnable } from './parts.js';
import { text, texts, usually, whole } from './parts.js';
import { queryProperties, webFilters } from './properties.js';
import { funnelSeries, lifecycleSeries, stickinessSeries, trendsSeries } from './series.js';

const { breakdownFilter, compareFilter } = filters;

const ungrouped = {
  ...runnable,
  dateRange,
  properties: usually([], queryProperties),
  filterTestAccounts: usually(false, flag),
  ...each(number, 'samplingFactor dataColorTheme'),
};
const common = { ...ungrouped, aggregation_group_type_index: whole };
const daily = { interval: usually('day', interval) };
const conversionGoal = z.union([record({ actionId: whole }), record({ customEventName: text })]);

export const funnelsQuery = node(
  'FunnelsQuery',
  { series: funnelSeries },
  { ...common, interval, breakdownFilter, funnelsFilter: filters.funnelsFilter, compareFilter: newer(compareFilter) },
);

export const stickinessQuery = node(
  'StickinessQuery',
  { series: stickinessSeries },
  { ...ungrouped, ...daily, intervalCount: whole, compareFilter, stickinessFilter: filters.stickinessFilter },
);

const funnelPathsFilter = record(
  { funnelSource: funnelsQuery },
  {
    funnelStep: whole,
    funnelPathType: oneOf('funnel_path_before_step funnel_path_between_steps funnel_path_after_step'),
  },
);

const { properties, ...webCommon } = common;
const web = {
  ...webCommon,
  ...each(flag, 'filterTestAccounts doPathCleaning includeRevenue useSessionsTable'),
  sampling: record({}, { enabled: flag, forceSamplingRate: record({ numerator: number }, { denominator: number }) }),
  orderBy: texts,
  interval,
  compareFilter,
  conversionGoal,
};
const breakdownBy = oneOf(`
  Page InitialPage ExitPage ExitClick PreviousPage ScreenName InitialChannelType InitialReferringDomain
  InitialReferringURL InitialUTMSource InitialUTMCampaign InitialUTMMedium InitialUTMTerm InitialUTMContent
  InitialUTMSourceMediumCampaign Browser OS Viewport DeviceType Country Region City Timezone Language
  FrustrationMetrics`);

export const webQueries = [
  node('WebOverviewQuery', { properties: webFilters }, web),
  node(
    'WebStatsTableQuery',
    { properties: webFilters, breakdownBy },
    {
      ...web,
      ...each(whole, 'limit offset'),
      ...each(flag, 'includeAvgTimeOnPage includeBounceRate includeHost includeScrollDepth'),
    },
  ),
];

/** What an InsightVizNode can show. */
export const insightQueries = [
  node(
    'TrendsQuery',
    { series: trendsSeries },
    { ...common, ...daily, breakdownFilter, compareFilter, conversionGoal, trendsFilter: filters.trendsFilter },
  ),
  funnelsQuery,
  node('RetentionQuery', { retentionFilter: filters.retentionFilter }, { ...common, breakdownFilter }),
  node('PathsQuery', { pathsFilter: filters.pathsFilter }, { ...common, funnelPathsFilter }),
  stickinessQuery,
  node(
    'LifecycleQuery',
    { series: lifecycleSeries },
    { ...common, ...daily, customAggregationTarget: flag, lifecycleFilter: filters.lifecycleFilter },
  ),
  ...webQueries,
];
