import type { Problem } from '../../support/problem.js';
import { isOneOf, objectsIn } from '../tree.js';
import { warning } from './problems.js';

const DATE_KEYS = ['date_from', 'date_to', 'compare', 'compare_to', 'since', 'until', 'explicit_datetime'];
const RELATIVE = /^-?(\d+[hdwmqyMs](Start|End)?|[hdwmqy](Start|End))$/;
const ISO = /^(\d{4}-\d\d-\d\d)([T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?(Z|[+-]\d\d(:?\d\d)?)?)?$/;

function isDate(text: string): boolean {
  const day = ISO.exec(text)?.[1];
  // JavaScript reads 30 February as a day in March.
  return day !== undefined && new Date(day).toJSON()?.startsWith(day) === true;
}

/** PostHog never refuses a date: what it cannot read, it matches loosely or takes as now. */
export function dateProblems(spec: unknown): Problem[] {
  return objectsIn(spec).flatMap(([object, path]) =>
    DATE_KEYS.flatMap((key) => {
      const value = object[key];
      if (typeof value !== 'string' || value === '' || (key === 'compare' && path.length > 0)) return [];
      const at = [...path, key];
      if (/^-\d+m$/.test(value) && isOneOf(object.interval, ['second', 'minute'])) {
        return [warning(at, `"${value}" means months.`, `For minutes, write "${value.toUpperCase()}".`)];
      }
      if (RELATIVE.test(value) || isDate(value) || (value === 'all' && key !== 'date_to')) return [];
      const hint = 'Write a relative date such as -30d, -1mStart or dStart, or an ISO date such as 2026-03-01.';
      return [warning(at, `PostHog may silently misread the date ${JSON.stringify(value)}.`, hint)];
    }),
  );
}
