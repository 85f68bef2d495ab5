import type { JsonObject } from '../../../support/json.js';
import { unsupported } from '../../http/errors.js';

export function regexOf(pattern: string): RegExp | undefined {
  try {
    return pattern.startsWith('(?i)') ? new RegExp(pattern.slice(4), 'i') : new RegExp(pattern);
  } catch {
    return undefined;
  }
}

const DAYS: Record<string, number> = { h: 1 / 24, d: 1, w: 7, m: 30, y: 365 };

/** NaN unless it is a date, or a distance from now such as `-7d`. */
export function timeOf(value: unknown): number {
  const [, amount, unit = ''] = /^-?(\d+)([hdwmy])$/.exec(String(value)) ?? [];
  if (amount) return Date.now() - Number(amount) * (DAYS[unit] ?? NaN) * 86_400_000;
  return /^\d{4}-\d\d-\d\d/.test(String(value)) ? Date.parse(String(value)) : NaN;
}

const asText = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
const lower = (value: unknown): string => asText(value).toLowerCase();

type Test = (actual: unknown, wanted: unknown) => boolean;

const exact: Test = (actual, wanted) => [wanted].flat().some((one) => lower(one) === lower(actual));
const icontains: Test = (actual, wanted) => [wanted].flat().some((one) => lower(actual).includes(lower(one)));

const TESTS: Record<string, Test> = {
  exact,
  icontains,
  icontains_multi: icontains,
  regex: (actual, wanted) => regexOf(asText(wanted))?.test(asText(actual)) ?? false,
  gt: (actual, wanted) => Number(actual) > Number(wanted),
  gte: (actual, wanted) => Number(actual) >= Number(wanted),
  lt: (actual, wanted) => Number(actual) < Number(wanted),
  lte: (actual, wanted) => Number(actual) <= Number(wanted),
  is_set: () => true,
  is_date_exact: (actual, wanted) => timeOf(actual) === timeOf(wanted),
  is_date_before: (actual, wanted) => timeOf(actual) < timeOf(wanted),
  is_date_after: (actual, wanted) => timeOf(actual) > timeOf(wanted),
};

const ALIASES: Record<string, string> = { is_not: 'not_exact', is_not_set: 'not_is_set', min: 'gte', max: 'lte' };

/** A person who lacks the property passes only the negative operators. */
export function matchesProperty(filter: JsonObject, properties: JsonObject): boolean {
  const given = typeof filter.operator === 'string' ? filter.operator : 'exact';
  const operator = ALIASES[given] ?? given;
  const test = TESTS[operator.replace(/^not_/, '')];
  if (!test) throw unsupported(`evaluating flags with the operator ${given}`);
  const key = String(filter.key);
  const actual = Object.hasOwn(properties, key) ? properties[key] : null;
  return (actual != null && test(actual, filter.value)) !== operator.startsWith('not_');
}
