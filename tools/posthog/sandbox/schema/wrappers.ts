import * as z from 'zod';
import { insightQueries } from './insight-queries.js';
import { anyObject, display, each, flag, goalLines, logTags, node, number, oneOf, record } from './parts.js';
import { tagged, text, texts } from './parts.js';
import { hogqlQuery, tableQueries } from './table-queries.js';

const insightViz = node(
  'InsightVizNode',
  { source: tagged('kind', insightQueries) },
  {
    ...each(
      flag,
      `full embedded hidePersonsModal hideTooltipOnScroll showCorrelationTable showFilters showHeader showResults
       showTable showLastComputation showLastComputationRefresh suppressSessionAnalysisWarning`,
    ),
    vizSpecificOptions: record(
      {},
      {
        ActionsPie: record({}, each(flag, 'disableHoverOffset hideAggregation')),
        RETENTION: record({}, each(flag, 'hideLineGraph hideSizeColumn useSmallLayout')),
      },
    ),
  },
);

const dataTable = node(
  'DataTableNode',
  { source: tagged('kind', tableQueries) },
  {
    ...each(
      flag,
      `full embedded expandable allowSorting propertiesViaUrl showAbsoluteTime showActions showColumnConfigurator
       showCount showDateRange showElapsedTime showEventFilter showEventsFilter showExport showHogQLEditor
       showOpenEditorButton showPersistentColumnConfigurator showRecordingColumn showReload showResultsTable
       showSavedFilters showSavedQueries showSearch showSourceQueryOptions showTableViews showTestAccountFilters
       showTimings`,
    ),
    ...each(texts, 'columns defaultColumns hiddenColumns pinnedColumns'),
    showPropertyFilter: z.union([flag, texts]),
    context: record({ type: oneOf('event_definition team_columns') }, { eventDefinitionId: text }),
    contextKey: text,
    response: anyObject,
    tags: logTags,
  },
);

const columnSettings = {
  display: record(
    {},
    {
      ...each(text, 'color label'),
      displayType: oneOf('auto line bar area'),
      trendLine: flag,
      yAxisPosition: oneOf('left right'),
    },
  ),
  formatting: record(
    {},
    { ...each(text, 'prefix suffix'), decimalPlaces: number, style: oneOf('none number short percent') },
  ),
};
const column = record({ column: text }, { settings: record({}, columnSettings) });

const yAxis = record(
  {},
  { label: text, scale: oneOf('linear logarithmic'), ...each(flag, 'showGridLines showTicks startAtZero') },
);

const heatmap = record(
  {},
  {
    ...each(text, 'gradientPreset nullLabel nullValue sortColumn valueColumn'),
    ...each(text, 'xAxisColumn xAxisLabel yAxisColumn yAxisLabel'),
    gradient: z.array(record({ color: text, value: number })),
    gradientScaleMode: oneOf('absolute relative'),
    sortOrder: oneOf('asc desc'),
  },
);

const chartSettings = record(
  {},
  {
    xAxis: column,
    yAxis: z.array(column),
    ...each(yAxis, 'leftYAxisSettings rightYAxisSettings'),
    ...each(text, 'seriesBreakdownColumn xAxisLabel'),
    ...each(flag, 'showLegend showNullsAsZero showPieTotal showTotalRow showValuesOnSeries'),
    ...each(flag, 'showXAxisBorder showXAxisTicks showYAxisBorder stackBars100 yAxisAtZero'),
    goalLines,
    heatmap,
  },
);

const formattingRule = record(
  { ...each(text, 'id templateId columnName input color'), bytecode: z.array(z.unknown()) },
  { colorMode: oneOf('light dark') },
);

const tableSettings = record(
  {},
  { columns: z.array(column), conditionalFormatting: z.array(formattingRule), pinnedColumns: texts, transpose: flag },
);

export const wrappers = [
  insightViz,
  dataTable,
  node('DataVisualizationNode', { source: hogqlQuery }, { display, chartSettings, tableSettings }),
];
