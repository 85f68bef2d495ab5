import * as z from 'zod';
import { objectOf, type JsonObject } from '../../support/json.js';
import { defined, get, listOf, put } from '../tree.js';
import { AXIS_FORMATS, DISPLAYS } from '../vocabulary.js';
import { breakdown, byGroup, compare, interval, legend, scope, showValues } from './common.js';
import { flag, natural, plain, positive, text, worded, type Optional } from './field.js';
import { countedEvents, lifecycleEvents } from './series.js';

const FORMULAS = 'trendsFilter.formulaNodes';

function formulasOf(query: JsonObject): unknown[] {
  return listOf(get(query, FORMULAS))
    .map(objectOf)
    .map(({ formula, custom_name: name }) => (name === undefined ? formula : { formula, name }));
}

function loneFormula(query: JsonObject): string | undefined {
  const [first, ...rest] = formulasOf(query);
  return typeof first === 'string' && rest.length === 0 ? first : undefined;
}

const formula: Optional<z.ZodString> = {
  schema: text.optional().describe('Show this formula, such as A / B, in place of the series.'),
  write: (query, value) => (value === undefined ? query : put(query, FORMULAS, [{ formula: value }])),
  read: loneFormula,
};

const namedFormula = z.strictObject({
  formula: text.describe('Arithmetic on the series A, B, C and so on.'),
  name: text.optional().describe('The label shown for it.'),
});

const formulaList = z.array(z.union([text, namedFormula]));

const formulas: Optional<typeof formulaList> = {
  schema: formulaList.optional().describe('Instead of formula: several, each a text or { formula, name }.'),
  write(query, value) {
    const nodes = listOf(value).map((item) =>
      defined({ formula: get(item, 'formula') ?? item, custom_name: get(item, 'name') }),
    );
    return nodes.length ? put(query, FORMULAS, nodes) : query;
  },
  read: (query) => (loneFormula(query) === undefined && get(query, FORMULAS) ? formulasOf(query) : undefined),
};

const goal = z.strictObject({
  label: z.string().describe('The text beside the line.'),
  value: z.number().describe('Where the line is drawn.'),
});

const SCALES = { linear: 'linear', log: 'log10' };

export const trends = {
  events: countedEvents,
  formula,
  formulas,
  interval,
  ...scope,
  ...breakdown,
  compare,
  group_type_index: byGroup,
  display: worded('trendsFilter.display', DISPLAYS, 'The kind of chart.', { default: 'line' }),
  legend: legend('trendsFilter'),
  show_values: showValues('trendsFilter'),
  show_labels: flag('trendsFilter.showLabelsOnSeries', "Write each series' name on the chart."),
  show_alert_thresholds: flag('trendsFilter.showAlertThresholdLines', "Draw the thresholds of the insight's alerts."),
  show_trend_lines: flag('trendsFilter.showTrendLines', 'Draw a fitted line for each series.'),
  percent_stack: flag('trendsFilter.showPercentStackView', 'Stack the series as shares of their total.'),
  multiple_y_axes: flag('trendsFilter.showMultipleYAxes', 'Give each series an axis of its own.'),
  hide_weekends: flag('trendsFilter.hideWeekends', 'Leave out Saturdays and Sundays.'),
  scale: worded('trendsFilter.yAxisScaleType', SCALES, 'The scale of the y axis.', { default: 'linear' }),
  format: plain('trendsFilter.aggregationAxisFormat', z.enum(AXIS_FORMATS), 'How values are written.', {
    default: 'numeric',
  }),
  prefix: plain('trendsFilter.aggregationAxisPrefix', text, 'Text before each value.'),
  suffix: plain('trendsFilter.aggregationAxisPostfix', text, 'Text after each value.'),
  decimals: plain('trendsFilter.decimalPlaces', natural, 'The most decimal places to show.'),
  smoothing: plain('trendsFilter.smoothingIntervals', positive, 'Average over this many points.', { default: 1 }),
  goals: plain('trendsFilter.goalLines', z.array(goal), 'Horizontal lines to draw.'),
};

export const lifecycle = {
  events: lifecycleEvents,
  interval,
  ...scope,
  group_type_index: byGroup,
  statuses: plain(
    'lifecycleFilter.toggledLifecycles',
    z.array(z.enum(['new', 'returning', 'resurrecting', 'dormant'])).min(1),
    'The statuses to show. Default: all four.',
  ),
  stacked: flag('lifecycleFilter.stacked', 'Stack the bars.', true),
  legend: legend('lifecycleFilter'),
  show_values: showValues('lifecycleFilter'),
};

const criteria = z.strictObject({
  operator: z.enum(['gte', 'lte', 'exact']).describe('How the count is compared.'),
  value: positive.describe('The number of events.'),
});

export const stickiness = {
  events: countedEvents,
  interval,
  ...scope,
  compare,
  criteria: plain('stickinessFilter.stickinessCriteria', criteria, 'How many events make an interval active.'),
  computed_as: plain(
    'stickinessFilter.computedAs',
    z.enum(['non_cumulative', 'cumulative']),
    'Count people active in exactly, or in at least, each number of intervals.',
    { default: 'non_cumulative' },
  ),
  display: worded('stickinessFilter.display', DISPLAYS, 'The kind of chart.', { default: 'line' }),
  legend: legend('stickinessFilter'),
  show_values: showValues('stickinessFilter'),
};
