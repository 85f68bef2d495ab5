import { unsupported } from '../errors.js';
import { mean, quantile, sum } from '../lists.js';
import { toNumber, toText } from '../matching/values.js';
import type { Unit } from '../nodes.js';
import type { Scene } from '../scene.js';
import { Day, instantOf, Interval, numberOf, order, present } from './operations.js';

export interface Scalar {
  /** The fewest and the most arguments. */
  arity: [number, number];
  apply(scene: Scene, args: unknown[]): unknown;
}

/** A function of one value, which is null if that is. */
function unary(apply: (value: unknown, scene: Scene) => unknown): Scalar {
  return { arity: [1, 1], apply: (scene, [value]) => (value === null ? null : apply(value, scene)) };
}

function startOf(unit: Unit, Type: new (instant: number) => Date): Scalar {
  return unary((value, { calendar }) => new Type(calendar.startOf(instantOf(calendar, value), unit)));
}

function interval(unit: Unit, size = 1): Scalar {
  return unary((count) => new Interval(numberOf(count) * size, unit));
}

/** ClickHouse rounds a float's half to the even neighbour. */
function round(value: number, digits: number): number {
  const scaled = value * 10 ** digits;
  return (Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled)) / 10 ** digits;
}

const firstSet: Scalar['apply'] = (_, args) => args.find((value) => value !== null) ?? null;

export const SCALARS = new Map<string, Scalar>(
  Object.entries({
    now: { arity: [0, 0], apply: ({ now }) => new Date(now) },
    today: { arity: [0, 0], apply: ({ now, calendar }) => new Day(calendar.startOf(now, 'day')) },
    if: { arity: [3, 3], apply: (_, [condition, then, otherwise]) => (condition ? then : otherwise) },
    multiIf: {
      arity: [3, Infinity],
      apply: (_, args) => args.find((_, index) => (index % 2 ? args[index - 1] : index === args.length - 1)),
    },
    not: unary((value) => Number(!value)),
    coalesce: { arity: [1, Infinity], apply: firstSet },
    ifNull: { arity: [2, 2], apply: firstSet },
    nullIf: { arity: [2, 2], apply: (_, [a, b]) => (a === b ? null : a) },
    isNull: { arity: [1, 1], apply: (_, [value]) => Number(value === null) },
    isNotNull: { arity: [1, 1], apply: (_, [value]) => Number(value !== null) },
    round: {
      arity: [1, 2],
      apply: (_, [value, digits = 0]) => (value === null ? null : round(numberOf(value), numberOf(digits))),
    },
    floor: unary((value) => Math.floor(numberOf(value))),
    ceil: unary((value) => Math.ceil(numberOf(value))),
    abs: unary((value) => Math.abs(numberOf(value))),
    toFloat: unary(toNumber),
    toInt: unary((value) => (toNumber(value) === null ? null : Math.trunc(Number(value)))),
    toString: unary((value, { calendar }) => {
      if (value instanceof Date && !(value instanceof Day)) throw unsupported('toString() of a time');
      return toText(present(calendar, value));
    }),
    lower: unary((value) => toText(value).toLowerCase()),
    upper: unary((value) => toText(value).toUpperCase()),
    concat: { arity: [1, Infinity], apply: (w, args) => args.map((arg) => toText(present(w.calendar, arg))).join('') },
    toDateTime: unary((value, { calendar }) => new Date(instantOf(calendar, value))),
    toDate: startOf('day', Day),
    toStartOfHour: startOf('hour', Date),
    toStartOfDay: startOf('day', Date),
    toStartOfWeek: startOf('week', Day),
    toStartOfMonth: startOf('month', Day),
    toIntervalSecond: interval('second'),
    toIntervalMinute: interval('minute'),
    toIntervalHour: interval('hour'),
    toIntervalDay: interval('day'),
    toIntervalWeek: interval('week'),
    toIntervalMonth: interval('month'),
    toIntervalQuarter: interval('month', 3),
    toIntervalYear: interval('month', 12),
  } satisfies Record<string, Scalar>),
);

export function distinctValues(values: unknown[]): unknown[] {
  return [...new Map(values.map((value) => [typeof value === 'object' ? toText(value) : value, value])).values()];
}

function extreme(sign: number): Aggregate {
  return (values, { calendar }) =>
    values.length ? values.reduce((best, value) => (sign * order(calendar, value, best) > 0 ? value : best)) : null;
}

type Aggregate = (values: unknown[], scene: Scene, parameter: number) => unknown;

/** Each is given the values that are not null, and also exists with the suffix `If`. */
export const AGGREGATES = new Map<string, Aggregate>([
  ['count', (values) => values.length],
  ['uniq', (values) => distinctValues(values).length],
  ['uniqExact', (values) => distinctValues(values).length],
  ['countDistinct', (values) => distinctValues(values).length],
  ['sum', (values) => sum(values.map(numberOf))],
  ['avg', (values) => mean(values.map(numberOf))],
  ['median', (values) => quantile(values.map(numberOf), 0.5)],
  ['quantile', (values, _, level) => quantile(values.map(numberOf), level)],
  ['min', extreme(-1)],
  ['max', extreme(1)],
]);

/** Names in camel case must be spelled exactly; the plain SQL ones take any case. */
export function lookUp<T>(functions: ReadonlyMap<string, T>, name = ''): T | undefined {
  return functions.get(name) ?? functions.get(name.toLowerCase());
}
