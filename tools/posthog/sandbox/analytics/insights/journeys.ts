import type { Event, Test } from '../scene.js';

export interface Rules {
  order: string;
  steps: Test[];
  exclusions: { matches: Test; from: number; to: number }[];
  /** The last instant of the conversion window that opens at `start`. */
  deadline(start: number): number;
}

/** One attempt at a funnel. */
export interface Journey {
  /** When each step was reached. */
  times: number[];
  isExcluded: boolean;
}

/** Every attempt that one person's events hold. Each event serves for one step of an attempt. */
export function journeysOf(events: readonly Event[], rules: Rules): Journey[] {
  const firstStep = (event: Event): number => rules.steps.findIndex((matches) => matches(event));
  // Events of the same instant may count in any order, so take the one that suits.
  const sorted = events.toSorted((a, b) => a.timestamp - b.timestamp || firstStep(a) - firstStep(b));
  return sorted.flatMap((event, index) => {
    const enters = rules.order === 'unordered' ? firstStep(event) >= 0 : firstStep(event) === 0;
    return enters ? [follow(sorted.slice(index), rules.deadline(event.timestamp), rules)] : [];
  });
}

/** The attempt that got furthest. If that one met an exclusion, the person is left out of the funnel altogether. */
export function bestOf(journeys: readonly Journey[]): Journey | undefined {
  const [best] = journeys.toSorted(
    (a, b) =>
      b.times.length - a.times.length ||
      Number(a.isExcluded) - Number(b.isExcluded) ||
      (a.times.at(-1) ?? 0) - (b.times.at(-1) ?? 0) ||
      (b.times[0] ?? 0) - (a.times[0] ?? 0),
  );
  return best?.isExcluded ? undefined : best;
}

function follow(events: readonly Event[], deadline: number, { order, steps, exclusions }: Rules): Journey {
  const journey: Journey = { times: [], isExcluded: false };
  const taken = new Map<Test, Event>();
  for (const event of events) {
    const reached = journey.times.length;
    if (event.timestamp > deadline || reached === steps.length) break;
    if (order === 'unordered' ? assign(event, steps, taken, new Set()) : steps[reached]?.(event)) {
      journey.times.push(event.timestamp);
      continue;
    }
    journey.isExcluded ||= exclusions.some(
      ({ matches, from, to }) => reached > from && reached <= to && matches(event),
    );
    if (order === 'strict') break;
  }
  return journey;
}

/** Gives the event a free step, moving earlier events to other steps that they fit if need be. */
function assign(event: Event, steps: Test[], taken: Map<Test, Event>, tried: Set<Test>): boolean {
  return steps.some((step) => {
    if (tried.has(step) || !step(event)) return false;
    tried.add(step);
    const holder = taken.get(step);
    if (holder && !assign(holder, steps, taken, tried)) return false;
    taken.set(step, event);
    return true;
  });
}
