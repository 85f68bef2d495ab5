import { unsupported } from '../errors.js';
import { firstPerPerson, groupBy, sum, within } from '../lists.js';
import { type Matcher, personOrGroup } from '../matching/entities.js';
import type { Entity, Query, Unit } from '../nodes.js';
import type { Buckets } from '../time/buckets.js';
import { SECOND } from '../time/calendar.js';
import type { Event, Span, Test, Scene } from '../scene.js';
import { type Breakdown, OTHER, type Parts, ranked, slice } from './breakdowns.js';
import { measureOf } from './maths.js';

/** The numbers of one series for one breakdown value: one per bucket, or a single one for a total value. */
export interface Line {
  parts: Parts;
  values: (number | null)[];
}

/** What the series of a trends query have in common for one period. */
export interface Frame {
  scene: Scene;
  query: Query;
  interval: Unit;
  span: Span;
  /** Absent for a total value. */
  buckets?: Buckets;
  breakdown?: Breakdown;
  inScope: Test;
}

export function linesOf(frame: Frame, series: Entity, matcher: Matcher): { lines: Line[]; hasMore: boolean } {
  const { scene, query, breakdown } = frame;
  const windows = windowsOf(frame, series);
  const read = { from: windows[0]?.from ?? 0, to: frame.span.to };
  const matches: Test = (event) => matcher.matches(event) && frame.inScope(event);
  let events = scene.events;
  if (series.math === 'first_time_for_user') events = firstPerPerson(events.filter(matcher.isKind));
  if (series.math === 'first_matching_event_for_user') events = firstPerPerson(events.filter(matches));
  events = within(events, read).filter(matches);

  const measure = measureOf(scene, series);
  const isCumulative = query.trendsFilter?.display === 'ActionsLineGraphCumulative';
  const valuesOf = (own: readonly Event[]): Line['values'] => {
    if (!frame.buckets) return windows.map((window) => measure(within(own, window)));
    const counted = isCumulative ? onceEach(own, series) : own;
    const data = windows.map((window) => measure(within(counted, window)) ?? 0);
    return isCumulative ? runningTotal(data) : smooth(data, query.trendsFilter?.smoothingIntervals ?? 1);
  };
  if (!breakdown) return { lines: [{ parts: [], values: valuesOf(events) }], hasMore: false };

  const slices = slice(events, (event) => breakdown.partsOf(event));
  const lines = ordered(slices.map(({ parts, items }) => ({ parts, values: valuesOf(items) })));
  const rest = lines.splice(breakdown.limit);
  // PostHog adds the numbers up, even where they are unique counts or percentiles.
  if (rest[0] && !query.breakdownFilter?.breakdown_hide_other_aggregation) {
    const values = windows.map((_, index) => sum(rest.map((line) => line.values[index] ?? 0)));
    lines.push({ parts: rest[0].parts.map(() => OTHER), values });
  }
  return { lines, hasMore: rest.length > 0 };
}

export function totalOf(line: Line): number {
  return sum(line.values.map((value) => value ?? 0));
}

/** By size, except that "no value" and then "other" come last. */
export function ordered(lines: Line[]): Line[] {
  const place = ({ parts }: Line): number => (parts.includes(OTHER) ? 2 : parts.includes('') ? 1 : 0);
  return ranked(lines, totalOf).sort((a, b) => place(a) - place(b));
}

/** The stretch of time behind each number. */
function windowsOf({ scene: { calendar }, span, buckets, interval }: Frame, { math }: Entity): Span[] {
  const clipped = buckets?.spans.map(({ from, to }) => ({ from: Math.max(from, span.from), to })) ?? [span];
  const isWeekly = math === 'weekly_active' && interval !== 'week' && interval !== 'month';
  const isMonthly = math === 'monthly_active' && interval !== 'month';
  if (!isWeekly && !isMonthly) return clipped;
  const days = isWeekly ? 7 : 30;
  if (!buckets) return [{ from: calendar.add(span.to + SECOND, -days, 'day'), to: span.to }];
  if (interval !== 'day') throw unsupported(`${math} by the ${interval}`);
  return buckets.spans.map(({ to }) => ({ from: calendar.add(to + 1, -days, 'day'), to }));
}

/** A cumulative graph counts each person or group once, where they first appear. */
function onceEach(events: readonly Event[], series: Entity): readonly Event[] {
  const isUnique = series.math === 'dau' || (series.math === 'unique_group' && series.math_group_type_index != null);
  if (!isUnique) return events;
  return [...groupBy(events, personOrGroup(series.math_group_type_index)).values()].flatMap((own) => own.slice(0, 1));
}

function runningTotal(data: number[]): number[] {
  let total = 0;
  return data.map((value) => (total += value));
}

function smooth(data: number[], width: number): number[] {
  if (width <= 1) return data;
  return data.map((_, index) => {
    const trailing = data.slice(Math.max(0, index + 1 - width), index + 1);
    return Math.floor(sum(trailing) / trailing.length);
  });
}
