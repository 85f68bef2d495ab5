import { isEmpty, isList, isObject, objectOf, type JsonObject } from '../../support/json.js';
import type { ReportWindow } from '../types.js';
import { lastInstant } from '../windows.js';

/** Keys that only draw a chart, or that would split, repeat or estimate its numbers. */
const NOT_MEASURED = new Set(
  'breakdownFilter compareFilter samplingFactor dateRange interval dataColorTheme response tags'.split(' '),
);

/** Their contents are the user's own data, where null and empty mean something. */
const VERBATIM = new Set(['value', 'values', 'variables']);

const DEFAULTS: JsonObject = { filterTestAccounts: false, math: 'total' };

/**
 * Drops nulls, empty containers and defaults. A dashboard with filters spells them all out and one without does not, and
 * the same insight on both should cost one query.
 */
export function tidy(node: JsonObject): JsonObject {
  const inner = (value: unknown): unknown => (isList(value) ? value.map(inner) : isObject(value) ? tidy(value) : value);
  const entries = Object.entries(node).flatMap(([key, value]): [string, unknown][] => {
    if (value == null || value === DEFAULTS[key]) return [];
    if (key === 'values' && isList(value)) return [[key, inner(value)]];
    if (VERBATIM.has(key)) return [[key, value]];
    const tidied = inner(value);
    return isEmpty(tidied) ? [] : [[key, tidied]];
  });
  return Object.fromEntries(entries);
}

export function omit(node: unknown, keys: Iterable<string>): JsonObject {
  const unwanted = new Set(keys);
  return Object.fromEntries(Object.entries(objectOf(node)).filter(([key]) => !unwanted.has(key)));
}

export function pick(node: unknown, keys: string[]): JsonObject {
  return Object.fromEntries(Object.entries(objectOf(node)).filter(([key]) => keys.includes(key)));
}

/** An insight's query over other dates. Keys that the report does not know are kept, as they may filter. */
export function queryOver(source: JsonObject, dateRange: JsonObject, changes: JsonObject): JsonObject {
  return tidy({
    ...omit(source, NOT_MEASURED),
    dateRange: { ...pick(source.dateRange, ['daysOfWeek']), ...dateRange },
    ...changes,
  });
}

/** Exactly this window, whatever the project's time zone. */
export function exactly(window: ReportWindow): JsonObject {
  return { date_from: window.from, date_to: lastInstant(window), explicitDate: true };
}

export function hasBreakdown(source: JsonObject): boolean {
  const { breakdown, breakdowns } = objectOf(source.breakdownFilter);
  return (!isEmpty(breakdown) && breakdown !== '') || !isEmpty(breakdowns);
}

/** For the kinds whose breakdown the report leaves out. */
export function breakdownNotes(source: JsonObject): string[] {
  return hasBreakdown(source) ? ['Its breakdown is left out; this is the total.'] : [];
}
