import { unsupported } from '../errors.js';
import { aggregateOf } from '../hogql/snippets.js';
import { groupBy, mean, quantile, sum } from '../lists.js';
import { type ActorOf, actorBy, personOrGroup } from '../matching/entities.js';
import { propertyReader } from '../matching/filters.js';
import { toNumber } from '../matching/values.js';
import type { Entity } from '../nodes.js';
import type { Event, Scene } from '../scene.js';

/** Turns the events of one bucket, or of the whole range, into a number. */
export type Measure = (events: readonly Event[]) => number | null;

const STATISTICS = new Map<string, (numbers: number[]) => number | null>([
  ['sum', sum],
  ['avg', mean],
  ['min', (numbers) => quantile(numbers, 0) ?? 0],
  ['max', (numbers) => quantile(numbers, 1) ?? 0],
  ['median', (numbers) => quantile(numbers, 0.5)],
  ['p75', (numbers) => quantile(numbers, 0.75)],
  ['p90', (numbers) => quantile(numbers, 0.9)],
  ['p95', (numbers) => quantile(numbers, 0.95)],
  ['p99', (numbers) => quantile(numbers, 0.99)],
]);

const count: Measure = (events) => events.length;

function distinct(actorOf: ActorOf): Measure {
  return (events) => groupBy(events, actorOf).size;
}

/** A math that lacks its property, group type or expression silently counts events, as in PostHog. */
export function measureOf(scene: Scene, series: Entity): Measure {
  const math = series.math ?? 'total';
  const groupType = series.math_group_type_index;
  if (['total', 'first_time_for_user', 'first_matching_event_for_user'].includes(math)) return count;
  if (['dau', 'weekly_active', 'monthly_active'].includes(math)) return distinct(personOrGroup(groupType));
  if (math === 'unique_session') return distinct(actorBy('$session_id'));
  if (math === 'unique_group') return groupType == null ? count : distinct(personOrGroup(groupType));
  if (math === 'hogql') {
    if (!series.math_hogql) return count;
    const aggregate = aggregateOf(scene, series.math_hogql);
    return (events) => finite(toNumber(aggregate(events)));
  }

  const statistic = STATISTICS.get(math.replace(/_count_per_actor$/, ''));
  if (!statistic) throw unsupported(`the math "${math}"`);
  if (math.endsWith('_count_per_actor'))
    return (events) => statistic([...groupBy(events, personOrGroup(groupType)).values()].map((own) => own.length));
  if (!series.math_property) return count;
  if (series.math_property === '$session_duration') throw unsupported('session durations');
  const type = (series.math_property_type ?? 'event_properties').replace(/_properties$/, '');
  const read = propertyReader(scene, type, series.math_property);
  return (events) => statistic(events.flatMap((event) => toNumber(read(event)) ?? [])) ?? 0;
}

export function finite(number: number | null): number {
  return number !== null && Number.isFinite(number) ? number : 0;
}
