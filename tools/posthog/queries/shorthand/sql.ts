import * as z from 'zod';
import { get, listOf, put } from '../tree.js';
import { DISPLAYS } from '../vocabulary.js';
import { DATE_FORMS } from './common.js';
import { flag, plain, rawObject, text, worded, type Optional } from './field.js';
import { flatFilters } from './properties.js';

const columnList = z.array(text);

const y: Optional<typeof columnList> = {
  schema: columnList.optional().describe('The columns that a chart draws.'),
  write(node, value) {
    const axes = listOf(value).map((column) => ({ column }));
    return axes.length ? put(node, 'chartSettings.yAxis', axes) : node;
  },
  read(node) {
    const columns = listOf(get(node, 'chartSettings.yAxis')).map((axis) => get(axis, 'column'));
    return columns.length ? columns : undefined;
  },
};

/** Unlike the other kinds, these paths start at the wrapper, which holds the chart's settings. */
export const sql = {
  sql: plain('source.query', text, 'A HogQL SELECT.'),
  values: plain('source.values', rawObject, 'Constants for the {name} placeholders in the SQL.'),
  date_from: plain('source.filters.dateRange.date_from', text, `For {filters} in the SQL, the start: ${DATE_FORMS}.`),
  date_to: plain('source.filters.dateRange.date_to', text, 'For {filters} in the SQL, the end.'),
  ...flatFilters('source.filters.properties', 'For {filters} in the SQL: filters that must all match.'),
  filter_test_accounts: flag('source.filters.filterTestAccounts', 'For {filters} in the SQL: leave out test users.'),
  display: worded('display', DISPLAYS, 'The kind of chart.', { default: 'table' }),
  x: plain('chartSettings.xAxis.column', text, "The column on a chart's x axis."),
  y,
  series_by: plain('chartSettings.seriesBreakdownColumn', text, 'Draw a line for each value of this column.'),
  legend: plain('chartSettings.showLegend', z.boolean(), 'Show the legend.'),
};
