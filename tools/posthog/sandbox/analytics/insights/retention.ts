import type { JsonObject } from '../../../support/json.js';
import { invalid, refuseKeys, unsupported } from '../errors.js';
import { groupBy, within } from '../lists.js';
import { type Matcher, matcherOf, personOrGroup } from '../matching/entities.js';
import { scopeTest } from '../matching/filters.js';
import type { Query, RetentionEntity } from '../nodes.js';
import { Buckets } from '../time/buckets.js';
import { resolveRange } from '../time/date-range.js';
import type { Computed, Event, Scene } from '../scene.js';
import { breakdownOf, OTHER, ranked, slice } from './breakdowns.js';

const UNITS = { Hour: 'hour', Day: 'day', Week: 'week', Month: 'month' } as const;

export function retention(scene: Scene, query: Query): Computed {
  const filter = query.retentionFilter ?? {};
  refuseKeys(filter, ['retentionCustomBrackets']);
  if (filter.timeWindowMode === '24_hour_windows') throw unsupported('retention in 24-hour windows');
  if ((filter.aggregationType ?? 'count') !== 'count') throw unsupported('retention of a property value');
  const [period, width] = [filter.period ?? 'Day', filter.totalIntervals ?? 8];
  if (width < 1 || width > 1000) throw invalid('totalIntervals must be between 1 and 1000.');

  const { calendar } = scene;
  const unit = UNITS[period];
  const asked = resolveRange(scene, query.dateRange, unit);
  if (!query.dateRange?.date_from) asked.from = calendar.add(calendar.startOfNext(asked.to, unit), -width, unit);
  const buckets = new Buckets(calendar, asked, unit);
  const periodOf = (event: Event): number => buckets.indexOf(event.timestamp);
  const actorOf = personOrGroup(query.aggregation_group_type_index);
  const inScope = scopeTest(scene, query);

  const target = entityMatcher(scene, filter.targetEntity);
  const isStart = (event: Event): boolean => target.matches(event) && inScope(event);
  const firstEach = (events: Event[]): Event[] =>
    [...groupBy(events, actorOf).values()].flatMap((own) => own.slice(0, 1));
  let candidates = scene.events;
  if (filter.retentionType === 'retention_first_time') candidates = firstEach(candidates.filter(isStart));
  if (filter.retentionType === 'retention_first_ever_occurrence')
    candidates = firstEach(candidates.filter(target.isKind));
  const starts = within(candidates, buckets.whole).filter(isStart);

  const returning = within(scene.events, buckets.whole).filter(entityMatcher(scene, filter.returningEntity).matches);
  const returns = new Map<string, number[]>();
  for (const [actor, own] of groupBy(returning.filter(inScope), actorOf)) {
    const active = [...groupBy(own, periodOf)].filter(([, some]) => some.length >= (filter.minimumOccurrences ?? 1));
    returns.set(
      actor,
      active.map(([index]) => index),
    );
  }
  const cameBack = (actor: string, index: number): boolean =>
    returns.get(actor)?.some((active) => (filter.cumulative ? active >= index : active === index)) ?? false;

  const rows = (events: Event[], value: string | null): JsonObject[] => {
    const byPeriod = groupBy(events, periodOf);
    return buckets.spans.map(({ from }, row) => {
      const cohort = [...groupBy(byPeriod.get(row) ?? [], actorOf).keys()];
      const values = Array.from({ length: width }, (_, later) => ({
        count: later === 0 ? cohort.length : cohort.filter((actor) => cameBack(actor, row + later)).length,
        label: `${period} ${later}`,
      }));
      return { date: calendar.iso(from), label: `${period} ${row}`, breakdown_value: value, values };
    });
  };

  const breakdown = breakdownOf(scene, query.breakdownFilter);
  if (!breakdown) return { response: { results: rows(starts, null) }, span: buckets.whole };
  const slices = ranked(
    slice(starts, (event) => breakdown.partsOf(event)),
    ({ items }) => groupBy(items, actorOf).size,
  );
  const rest = slices.splice(breakdown.limit).flatMap(({ items }) => items);
  if (rest.length) slices.push({ parts: [OTHER], items: rest });
  const results = slices.flatMap(({ parts, items }) => rows(items, parts.join('::')));
  return { response: { results }, span: buckets.whole };
}

function entityMatcher(scene: Scene, entity: RetentionEntity | null | undefined): Matcher {
  const { type, id, properties } = entity ?? { id: '$pageview' };
  if (type === 'actions') return matcherOf(scene, { kind: 'ActionsNode', id, properties });
  if (type && type !== 'events') throw unsupported(`retention of an entity of type "${type}"`);
  return matcherOf(scene, { event: id == null ? null : String(id), properties });
}
