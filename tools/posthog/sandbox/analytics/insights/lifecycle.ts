import { invalid, refuseKeys } from '../errors.js';
import { groupBy, sum, within } from '../lists.js';
import { matcherOf } from '../matching/entities.js';
import { scopeTest } from '../matching/filters.js';
import type { Query } from '../nodes.js';
import { Buckets } from '../time/buckets.js';
import { resolveRange } from '../time/date-range.js';
import type { Computed, Scene } from '../scene.js';
import { actionOf } from './trends.js';

const STATUSES = ['new', 'returning', 'resurrecting', 'dormant'] as const;

/** People are new in the period in which their profile was made, not in that of their first matching event. */
export function lifecycle(scene: Scene, query: Query): Computed {
  refuseKeys(query, ['aggregation_group_type_index']);
  const [entity] = query.series ?? [];
  if (!entity) throw invalid('The query needs at least one series.');
  const matcher = matcherOf(scene, entity);
  const interval = query.interval ?? 'day';
  const span = resolveRange(scene, query.dateRange, interval);
  const buckets = new Buckets(scene.calendar, span, interval);

  // The period before the range decides who is returning or dormant in the first.
  const from = scene.calendar.startOf(buckets.whole.from - 1, interval);
  const events = within(scene.events, { from, to: buckets.whole.to })
    .filter((event) => event.properties.$process_person_profile !== false && matcher.matches(event))
    .filter(scopeTest(scene, query));
  const people = [...groupBy(events, (event) => event.person)].map(([person, own]) => {
    const active = new Set(own.map((event) => buckets.indexOf(event.timestamp)));
    const created = buckets.indexOf(person.createdAt);
    return (index: number): string | undefined => {
      if (!active.has(index)) return active.has(index - 1) ? 'dormant' : undefined;
      return created === index ? 'new' : active.has(index - 1) ? 'returning' : 'resurrecting';
    };
  });

  const action = actionOf({ entity, order: 0, matcher });
  const results = STATUSES.map((status) => {
    const counts = buckets.spans.map((_, index) => people.filter((statusIn) => statusIn(index) === status).length);
    const data = status === 'dormant' ? counts.map((count) => 0 - count) : counts;
    return { status, label: `${matcher.name} - ${status}`, action, data, count: sum(data), ...buckets.axis() };
  });
  return { response: { results }, span };
}
