import * as z from 'zod';
import { objectOf, type JsonObject } from '../../support/json.js';
import { entryOf, get, keyOf, put } from '../tree.js';
import { funnelBreakdown } from './breakdown.js';
import { byGroup, intervals, scope } from './common.js';
import { natural, plain, positive, text, unlessDefault, type Optional } from './field.js';
import { exclusions, steps } from './series.js';

// There is no "m": it would be read as minutes here, but means months in a date.
const UNITS = { s: 'second', min: 'minute', h: 'hour', d: 'day', w: 'week', mo: 'month' };
const WINDOW = /^([1-9]\d*)(s|min|h|d|w|mo)$/;

function withWindow(query: JsonObject, amount: unknown, unit: unknown): JsonObject {
  const window = { funnelWindowInterval: amount, funnelWindowIntervalUnit: unit };
  return { ...query, funnelsFilter: { ...objectOf(query.funnelsFilter), ...window } };
}

function windowOf(query: JsonObject): { amount: unknown; unit: unknown } {
  const { funnelWindowInterval = 14, funnelWindowIntervalUnit = 'day' } = objectOf(query.funnelsFilter);
  return { amount: funnelWindowInterval, unit: funnelWindowIntervalUnit };
}

const windowMinutes: Optional<typeof positive> = {
  schema: positive.optional().describe('The minutes that a person has to complete the funnel. Default: 60.'),
  write: (query, value = 60) => withWindow(query, value, 'minute'),
  read(query, spelledOut) {
    const { amount, unit } = windowOf(query);
    return unit === 'minute' ? unlessDefault(amount, 60, spelledOut) : undefined;
  },
};

const window: Optional<z.ZodString> = {
  schema: z
    .string()
    .regex(WINDOW, 'Expected a number and one of s, min, h, d, w or mo, such as 14d.')
    .optional()
    .describe('Instead of window_minutes: a time such as 90s, 30min, 12h, 14d, 2w or 1mo.'),
  write(query, value) {
    const match = typeof value === 'string' && WINDOW.exec(value);
    return match ? withWindow(query, Number(match[1]), entryOf(UNITS, match[2])) : query;
  },
  read(query) {
    const { amount, unit } = windowOf(query);
    return unit === 'minute' || typeof amount !== 'number' ? undefined : `${amount}${keyOf(UNITS, unit)}`;
  },
};

const interval: Optional<typeof intervals> = {
  schema: intervals.optional().describe('With view "trends": the time that each point covers. Otherwise no effect.'),
  write: (query, value = 'day', spec) => (spec.view === 'trends' ? put(query, 'interval', value) : query),
  read: (query, spelledOut) =>
    get(query, 'funnelsFilter.funnelVizType') === 'trends'
      ? unlessDefault(query.interval ?? 'day', 'day', spelledOut)
      : undefined,
};

/** A choice in `funnelsFilter`, where the first option is the default. */
function choice<const Options extends readonly [string, ...string[]]>(
  key: string,
  options: Options,
  description: string,
): Optional<z.ZodEnum<z.core.util.ToEnum<Options[number]>>> {
  return plain(`funnelsFilter.${key}`, z.enum(options), description, { default: options[0] });
}

export const funnel = {
  steps,
  window_minutes: windowMinutes,
  window,
  order: choice(
    'funnelOrderType',
    ['ordered', 'strict', 'unordered'],
    'In order, in order with nothing between, or not.',
  ),
  exclusions,
  view: choice('funnelVizType', ['steps', 'trends', 'time_to_convert', 'flow'], 'What is shown.'),
  interval,
  ...scope,
  ...funnelBreakdown,
  attribution: choice(
    'breakdownAttributionType',
    ['first_touch', 'last_touch', 'all_events', 'step'],
    'Which event gives a person their breakdown value.',
  ),
  attribution_index: plain(
    'funnelsFilter.breakdownAttributionValue',
    natural,
    'With attribution "step": which, from 0.',
  ),
  group_type_index: byGroup,
  aggregate_by: plain('funnelsFilter.funnelAggregateByHogQL', text, 'Count the values of this expression, not people.'),
  relative_to: choice('funnelStepReference', ['total', 'previous'], 'Rates are of the first step, or the previous.'),
  layout: choice('layout', ['vertical', 'horizontal'], 'Which way the bars point.'),
  bins: plain('funnelsFilter.binCount', positive, 'With view "time_to_convert": the number of bars.'),
};
