const FILTER_DEFAULTS = {
  TrendsQuery: {
    trendsFilter: {
      display: 'ActionsLineGraph',
      showLegend: false,
      yAxisScaleType: 'linear',
      showValuesOnSeries: false,
      smoothingIntervals: 1,
      showPercentStackView: false,
      aggregationAxisFormat: 'numeric',
      showAlertThresholdLines: false,
      decimalPlaces: null,
    },
    breakdownFilter: null,
    compareFilter: null,
    interval: 'day',
  },
  FunnelsQuery: {
    funnelsFilter: {
      layout: 'vertical',
      exclusions: [],
      funnelVizType: 'steps',
      funnelOrderType: 'ordered',
      funnelStepReference: 'total',
      funnelWindowInterval: 14,
      funnelWindowIntervalUnit: 'day',
      breakdownAttributionType: 'first_touch',
    },
    breakdownFilter: null,
  },
  RetentionQuery: { retentionFilter: { period: 'Day', totalIntervals: 8, cumulative: null }, breakdownFilter: null },
  LifecycleQuery: { lifecycleFilter: { showLegend: false }, interval: 'day' },
  StickinessQuery: { stickinessFilter: {}, compareFilter: null, interval: 'day' },
  PathsQuery: { pathsFilter: { edgeLimit: 50, stepLimit: 5 } },
};

function underneath(own, defaults) {
  if (own == null) return defaults;
  if (defaults?.constructor !== Object || own.constructor !== Object) return own;
  return {
    ...own,
    ...Object.fromEntries(Object.entries(defaults).map(([key, item]) => [key, underneath(own[key], item)])),
  };
}

/** A query as the app saves it when someone opens the insight and changes nothing. It means the same. */
export function withAppNoise(query) {
  const { source } = query;
  if (source?.kind === 'HogQLQuery') {
    const wrapper = query.kind === 'DataTableNode' ? { full: true } : { chartSettings: {}, tableSettings: {} };
    return underneath(query, { ...wrapper, source: { variables: {}, filters: null } });
  }
  if (!FILTER_DEFAULTS[source?.kind]) return query;
  const noisy = underneath(source, {
    ...FILTER_DEFAULTS[source.kind],
    properties: [],
    filterTestAccounts: false,
    samplingFactor: null,
    dateRange: { date_to: null, explicitDate: false },
  });
  if (source.series) {
    noisy.series = source.series.map((entity) =>
      underneath(entity, { name: entity.event ?? 'All events', math: 'total', properties: [], math_property: null }),
    );
  }
  return { full: true, showHeader: true, ...query, source: noisy };
}
