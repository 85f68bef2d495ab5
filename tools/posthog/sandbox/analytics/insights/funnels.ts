import type { JsonObject } from '../../../support/json.js';
import { invalid, refuseKeys, unsupported } from '../errors.js';
import { valueOf } from '../hogql/snippets.js';
import { groupBy, within } from '../lists.js';
import { type ActorOf, personOrGroup } from '../matching/entities.js';
import { scopeTest } from '../matching/filters.js';
import { toText } from '../matching/values.js';
import type { FunnelsFilter, Query } from '../nodes.js';
import { Buckets } from '../time/buckets.js';
import { resolveRange } from '../time/date-range.js';
import type { Computed, Event, Scene } from '../scene.js';
import { type Breakdown, breakdownOf, cohortValue, type Parts, ranked, slice } from './breakdowns.js';
import { rulesOf } from './funnel-rules.js';
import { conversionTrend, stepCounts, timeToConvert } from './funnel-views.js';
import { bestOf, type Journey, journeysOf, type Rules } from './journeys.js';

export function funnels(scene: Scene, query: Query): Computed {
  refuseKeys(query.breakdownFilter, ['breakdowns']);
  refuseKeys(query.compareFilter, ['compare']);
  const rules = rulesOf(scene, query);
  const filter = query.funnelsFilter ?? {};
  const view = filter.funnelVizType ?? 'steps';
  const span = resolveRange(scene, query.dateRange, query.interval ?? 'day');
  const breakdown = view === 'time_to_convert' ? undefined : breakdownOf(scene, query.breakdownFilter);

  // In a strict funnel any other event breaks the chain, so all of them matter.
  const relevant = [...rules.steps, ...rules.exclusions.map((exclusion) => exclusion.matches)];
  const events = within(scene.events, span)
    .filter((event) => rules.order === 'strict' || relevant.some((matches) => matches(event)))
    .filter(scopeTest(scene, query));
  const entrants = [...groupBy(events, actorOf(scene, query)).values()]
    .flatMap((own) => (breakdown ? attribute(own, breakdown, filter, rules) : [{ parts: [], items: own }]))
    .map(({ parts, items }) => ({ parts, journeys: journeysOf(items, rules) }))
    .filter(({ journeys }) => journeys.length > 0);

  const present = (people: Journey[][], marks: JsonObject): unknown => {
    if (view === 'steps') return stepCounts(scene, query, people, marks);
    if (view === 'time_to_convert') return timeToConvert(query, people);
    if (view !== 'trends') throw unsupported(`a funnel shown as "${view}"`);
    return { ...conversionTrend(query, people, new Buckets(scene.calendar, span, query.interval ?? 'day')), ...marks };
  };
  const journeysIn = (some: typeof entrants): Journey[][] => some.map((entrant) => entrant.journeys);
  if (!breakdown) {
    const result = present(journeysIn(entrants), {});
    return { response: { results: view === 'trends' ? [result] : result }, span };
  }

  const counted = view === 'steps' ? entrants.filter(({ journeys }) => bestOf(journeys)) : entrants;
  const slices = ranked(
    slice(counted, ({ parts }) => [parts]),
    ({ items }) => items.length,
  );
  const rest = slices.splice(breakdown.limit).flatMap(({ items }) => items);
  if (rest.length) slices.push({ parts: ['Other'], items: rest });
  const results = slices.map(({ parts, items }) => {
    const name = breakdown.cohortNames?.get(parts[0] ?? '');
    const marks = { breakdown: name ?? parts, breakdown_value: name === undefined ? parts : cohortValue(parts) };
    return present(journeysIn(items), marks);
  });
  return { response: { results }, span };
}

function actorOf(scene: Scene, query: Query): ActorOf {
  const expression = query.funnelsFilter?.funnelAggregateByHogQL;
  if (!expression) return personOrGroup(query.aggregation_group_type_index);
  const read = valueOf(scene, expression);
  return (event) => toText(read(event)) || undefined;
}

/** The breakdown values that one person is counted under, each with the events that count for it. */
function attribute(
  events: Event[],
  breakdown: Breakdown,
  filter: FunnelsFilter,
  { steps }: Rules,
): { parts: Parts; items: Event[] }[] {
  const partsOf = (event: Event): Parts[] => breakdown.partsOf(event);
  const type = filter.breakdownAttributionType ?? 'first_touch';
  if (type === 'all_events' || breakdown.cohortNames) return slice(events, partsOf);
  if (type === 'step') {
    const matches = steps[filter.breakdownAttributionValue ?? 0];
    if (!matches) throw invalid('The breakdown is attributed to a step that the funnel does not have.');
    return slice(events.filter(matches), partsOf).map(({ parts, items }) => ({
      parts,
      items: events.filter((event) => !matches(event) || items.includes(event)),
    }));
  }
  const touches = events.filter((event) => steps.some((matches) => matches(event))).flatMap(partsOf);
  if (type === 'last_touch') touches.reverse();
  const parts = touches.find((touch) => touch.some(Boolean)) ?? touches[0];
  return parts ? [{ parts, items: events }] : [];
}
