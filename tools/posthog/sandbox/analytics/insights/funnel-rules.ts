import { equal } from '../../../support/json.js';
import { invalid, unsupported } from '../errors.js';
import { firstPerPerson } from '../lists.js';
import { matcherOf } from '../matching/entities.js';
import type { Entity, Query } from '../nodes.js';
import type { Test, Scene } from '../scene.js';
import type { Rules } from './journeys.js';

/** Checks a funnel as PostHog does on running it, not on saving it. */
export function rulesOf(scene: Scene, query: Query): Rules {
  const [series, filter] = [query.series ?? [], query.funnelsFilter ?? {}];
  if (series.length < 2)
    throw invalid('Funnels require at least two steps.', null, 'funnels_require_at_least_two_steps');
  if (series.length > 32) throw invalid('Funnels support at most 32 steps.', null, 'funnel_max_steps_exceeded');
  const order = filter.funnelOrderType ?? 'ordered';

  const exclusions = (filter.exclusions ?? []).map((exclusion) => {
    const { funnelFromStep: from, funnelToStep: to } = exclusion;
    if (!(from >= 0 && from < to && to < series.length))
      throw invalid('An exclusion must run from one step of the funnel to a later one.');
    if (order === 'unordered' && (from > 0 || to < series.length - 1))
      throw invalid('An exclusion in an unordered funnel must cover all its steps.');
    if (series.slice(from, to + 1).some((step) => equal(identity(step), identity(exclusion))))
      throw invalid('An exclusion cannot be one of the steps that it covers.');
    return { matches: matcherOf(scene, exclusion).matches, from, to };
  });

  // The window is a fixed number of seconds, whatever the calendar does.
  const seconds = { second: 1, minute: 60, hour: 3600, day: 86_400, week: 7 * 86_400, month: 31 * 86_400 };
  const window = (filter.funnelWindowInterval ?? 14) * seconds[filter.funnelWindowIntervalUnit ?? 'day'] * 1000;
  return { order, exclusions, steps: series.map((step) => stepTest(scene, step)), deadline: (start) => start + window };
}

function identity({ event, id, properties }: Entity): unknown {
  return [event, id == null ? null : Number(id), properties ?? []];
}

function stepTest(scene: Scene, step: Entity): Test {
  const { isKind, matches } = matcherOf(scene, step);
  if (step.math === 'first_matching_event_for_user') throw unsupported(`a funnel step with the math ${step.math}`);
  if (!step.math?.startsWith('first_time_for_user')) return matches;
  const firsts = new Set(firstPerPerson(scene.events.filter(step.math === 'first_time_for_user' ? isKind : matches)));
  return (event) => firsts.has(event) && matches(event);
}
