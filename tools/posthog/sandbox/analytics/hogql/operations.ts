import { compareText, isList } from '../../../support/json.js';
import { unsupported } from '../errors.js';
import { likeRegex, toNumber, toRegex, toText } from '../matching/values.js';
import type { Unit } from '../nodes.js';
import type { Calendar } from '../time/calendar.js';
import { queryError } from './parser.js';

export class Interval {
  constructor(
    readonly count: number,
    readonly unit: Unit,
  ) {}
}

/** A Date without a time of day. It stands at local midnight. */
export class Day extends Date {}

/** How a value appears in a result. JSON has no infinity, so that becomes null. */
export function present(calendar: Calendar, value: unknown): unknown {
  if (value instanceof Day) return calendar.text(value.getTime()).slice(0, 10);
  if (value instanceof Date) return calendar.iso(value.getTime());
  if (value instanceof Interval) throw unsupported('an interval as a result');
  if (isList(value)) return value.map((item) => present(calendar, item));
  return typeof value === 'number' && !Number.isFinite(value) ? null : value;
}

export function instantOf(calendar: Calendar, value: unknown): number {
  const instant = value instanceof Date ? value.getTime() : calendar.parse(toText(value));
  if (instant === undefined) throw queryError(`Cannot read ${JSON.stringify(value)} as a date.`);
  return instant;
}

export function numberOf(value: unknown): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  throw queryError(`Illegal type: ${JSON.stringify(value)} is not a number. Convert it with toFloat().`);
}

/** Negative, zero or positive, for values that are not null. NaN if they cannot be compared. */
export function order(calendar: Calendar, a: unknown, b: unknown): number {
  if (a instanceof Date || b instanceof Date) return instantOf(calendar, a) - instantOf(calendar, b);
  if (typeof a === 'number' || typeof b === 'number') return (toNumber(a) ?? NaN) - (toNumber(b) ?? NaN);
  return compareText(toText(a), toText(b));
}

type Operation = (a: unknown, b: unknown) => unknown;

const OPPOSITES: Record<string, string> = {
  '!=': '==',
  'not in': 'in',
  'not like': 'like',
  'not ilike': 'ilike',
  '!~': '=~',
  '!~*': '=~*',
};

/** Unlike in plain SQL, a comparison is never null: null equals null and differs from all else. */
export function comparison(calendar: Calendar, op: string): (a: unknown, b: unknown) => boolean {
  const opposite = OPPOSITES[op];
  if (opposite) {
    const test = comparison(calendar, opposite);
    return (a, b) => !test(a, b);
  }
  const by = (test: (difference: number) => boolean) => (a: unknown, b: unknown) =>
    a !== null && b !== null && test(order(calendar, a, b));
  const isSame = by((difference) => difference === 0);
  const matching = (compile: (pattern: string, flags: string) => RegExp, flags: string) => {
    const compiled = new Map<unknown, RegExp>();
    return (a: unknown, b: unknown) => {
      if (a === null || b === null) return false;
      const regex = compiled.get(b) ?? compile(toText(b), flags);
      compiled.set(b, regex);
      return regex.test(toText(a));
    };
  };
  const tests: Record<string, (a: unknown, b: unknown) => boolean> = {
    '==': (a, b) => a === b || isSame(a, b),
    '<': by((difference) => difference < 0),
    '<=': by((difference) => difference <= 0),
    '>': by((difference) => difference > 0),
    '>=': by((difference) => difference >= 0),
    in: (a, b) => (isList(b) ? b : [b]).some((item) => isSame(a, item)),
    like: matching(likeRegex, ''),
    ilike: matching(likeRegex, 'i'),
    '=~': matching(toRegex, ''),
    '=~*': matching(toRegex, 'i'),
  };
  const test = tests[op];
  if (!test) throw unsupported(`the HogQL operator ${op}`);
  return test;
}

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

export function arithmetic(calendar: Calendar, op: string): Operation {
  const operate = ARITHMETIC[op];
  if (!operate) throw unsupported(`the HogQL operator ${op}`);
  return (a, b) => {
    if (a === null || b === null) return null;
    if (!(a instanceof Date)) return operate(numberOf(a), numberOf(b));
    if (b instanceof Date || (op !== '+' && op !== '-')) throw unsupported(`the operator ${op} on these dates`);
    const { count, unit } = b instanceof Interval ? b : new Interval(numberOf(b), a instanceof Day ? 'day' : 'second');
    const instant = calendar.add(a.getTime(), op === '+' ? count : -count, unit);
    return a instanceof Day && instant === calendar.startOf(instant, 'day') ? new Day(instant) : new Date(instant);
  };
}
