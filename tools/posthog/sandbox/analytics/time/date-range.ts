import { invalid, refuseKeys } from '../errors.js';
import type { CompareFilter, DateRange, Unit } from '../nodes.js';
import type { Span, Scene } from '../scene.js';
import { DAY, isShorterThanDay, modulo } from './calendar.js';

const UNITS: Record<string, [Unit, number]> = {
  s: ['second', 1],
  M: ['minute', 1],
  h: ['hour', 1],
  d: ['day', 1],
  w: ['week', 1],
  m: ['month', 1],
  q: ['month', 3],
  y: ['month', 12],
};

interface Moment {
  instant: number;
  /** Set where the text was not an ISO date. */
  relative?: { unit: Unit; count: number };
}

/** Reads an ISO date or `-30d`, `-1mStart` and the like. Like PostHog it matches loosely, and nonsense means now. */
export function parseMoment({ calendar, now }: Pick<Scene, 'calendar' | 'now'>, text: string): Moment {
  const absolute = calendar.parse(text);
  if (absolute !== undefined) return { instant: absolute };
  const [, digits = 0, letter = '', position] = /(\d+)?([hdwmqysHDWMQY])(Start|End)?/.exec(text) ?? [];
  const [unit, size] = UNITS[letter] ?? ['day', 0];
  const count = Number(digits) * size;
  if (count > (isShorterThanDay(unit) ? 1e7 : 2e4)) throw invalid(`The date "${text}" is out of range.`);
  let instant = calendar.add(now, -count, unit);
  if (position && size > 1) {
    const monthsIn = new Date(calendar.wall(instant)).getUTCMonth() % size;
    instant = calendar.add(instant, (position === 'End' ? size - 1 : 0) - monthsIn, 'month');
  }
  if (position) instant = position === 'Start' ? calendar.startOf(instant, unit) : calendar.endOf(instant, unit);
  return { instant, relative: { unit, count } };
}

/** The dates that a query asks for: a relative start is rounded down and, unless explicit, the end is rounded up. */
export function resolveRange(scene: Scene, range: DateRange | null | undefined, interval: Unit): Span {
  refuseKeys(range, ['daysOfWeek', 'excludeIncompletePeriods']);
  const { calendar } = scene;
  const end = parseMoment(scene, range?.date_to || '');
  let to = end.instant;
  if (!range?.explicitDate && !isShorterThanDay(interval)) to = calendar.endOf(to, 'day');
  else if (!range?.explicitDate && end.relative) to = calendar.endOf(to, interval);

  if (range?.date_from === 'all') return { from: scene.events[0]?.timestamp ?? scene.now, to };
  const { instant, relative } = parseMoment(scene, range?.date_from ?? '-7d');
  if (!relative || (range?.date_from && (interval === 'minute' || interval === 'second'))) return { from: instant, to };
  return { from: calendar.startOf(instant, relative.unit === 'hour' ? 'hour' : 'day'), to };
}

/** The events that trends and stickiness read: from the start of the first day or hour, in whole seconds. */
export function eventSpan(scene: Scene, range: DateRange | null | undefined, interval: Unit, span: Span): Span {
  const { calendar } = scene;
  const { relative } = parseMoment(scene, range?.date_from ?? '-7d');
  const isRolling = relative && (isShorterThanDay(interval) || (interval === 'day' && relative.unit === 'hour'));
  const unit = range?.explicitDate || isRolling ? 'second' : isShorterThanDay(interval) ? interval : 'day';
  return { from: calendar.startOf(span.from, unit), to: calendar.startOf(span.to, 'second') };
}

export interface Period {
  span: Span;
  /** The keys that mark a compared item in the result. */
  marks: { compare?: true; compare_label?: 'current' | 'previous' };
}

/** The period of the query and, if it compares, the earlier one. */
export function periods(
  scene: Scene,
  query: { dateRange?: DateRange | null; compareFilter?: CompareFilter | null },
  interval: Unit,
): Period[] {
  const span = resolveRange(scene, query.dateRange, interval);
  if (!query.compareFilter?.compare) return [{ span, marks: {} }];
  const shift = query.compareFilter.compare_to;
  const back = (now: number): number => parseMoment({ calendar: scene.calendar, now }, shift ?? '').instant;
  const previous = shift
    ? { from: back(span.from), to: back(span.to) }
    : before(scene, query.dateRange, interval, span);
  return [
    { span, marks: { compare: true, compare_label: 'current' } },
    { span: previous, marks: { compare: true, compare_label: 'previous' } },
  ];
}

function before(scene: Scene, range: DateRange | null | undefined, interval: Unit, span: Span): Span {
  const { calendar } = scene;
  const [from, to] = [calendar.wall(span.from), calendar.wall(span.to)];
  let start = from - (to - from);
  if (interval !== 'minute' && interval !== 'second') start += modulo(from, DAY) - modulo(start, DAY);
  // "-7d" is eight days long. PostHog lets the two periods share a day, so that their weekdays line up.
  const { relative } = parseMoment(scene, range?.date_from ?? '-7d');
  const isWholeWeeks = relative?.unit === 'day' && relative.count > 0 && relative.count % 7 === 0;
  const endsRelative = range?.date_to && parseMoment(scene, range.date_to).relative;
  if (interval === 'day' && isWholeWeeks && !endsRelative) start += DAY;
  return { from: calendar.instant(start), to: calendar.instant(start + (to - from)) };
}
