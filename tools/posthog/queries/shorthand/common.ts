import * as z from 'zod';
import { get, put } from '../tree.js';
import { INTERVALS } from '../vocabulary.js';
import { breakdownFields } from './breakdown.js';
import { boolean, flag, groupIndex, plain, text, unlessDefault, type Optional } from './field.js';
import { queryFilters } from './properties.js';

export const DATE_FORMS = 'a relative date such as -30d or mStart, an ISO date, or "all"';

const dateFrom: Optional<z.ZodNullable<z.ZodString>> = {
  schema: text.nullable().optional().describe(`The start: ${DATE_FORMS}. Null leaves it to PostHog. Default: "-30d".`),
  write: (query, value = '-30d') => (value === null ? query : put(query, 'dateRange.date_from', value)),
  read: (query, spelledOut) => unlessDefault(get(query, 'dateRange.date_from') ?? null, '-30d', spelledOut),
};

/** The fields of every insight kind but sql and query. */
export const scope = {
  date_from: dateFrom,
  date_to: plain('dateRange.date_to', text, 'The end, which is included. Default: now.'),
  explicit_date: flag('dateRange.explicitDate', 'Use the times as given, without rounding them to whole days.'),
  ...queryFilters,
  filter_test_accounts: flag('filterTestAccounts', "Leave out the project's internal and test users."),
  sampling: plain('samplingFactor', z.number().positive().max(1), 'Estimate from this fraction of the events.'),
};

export const intervals = z.enum(INTERVALS);

export const interval = plain('interval', intervals, 'The time that each point covers.', {
  default: 'day',
  sent: true,
});

export const byGroup = plain('aggregation_group_type_index', groupIndex, 'Count groups of this type, not people.');

export const breakdown = breakdownFields('breakdownFilter');

const compareSchema = z.union([boolean, text]);

export const compare: Optional<typeof compareSchema> = {
  schema: compareSchema.optional().describe('Also show the previous period (true), or an earlier one such as -1y.'),
  write(query, value) {
    if (!value) return query;
    return { ...query, compareFilter: value === true ? { compare: true } : { compare: true, compare_to: value } };
  },
  read(query, spelledOut) {
    const value = get(query, 'compareFilter.compare_to') ?? get(query, 'compareFilter.compare') ?? false;
    return unlessDefault(value, false, spelledOut);
  },
};

export function legend(filter: string): Optional<z.ZodBoolean> {
  return flag(`${filter}.showLegend`, 'Show the legend.');
}

export function showValues(filter: string): Optional<z.ZodBoolean> {
  return flag(`${filter}.showValuesOnSeries`, 'Write the value beside each point.');
}
