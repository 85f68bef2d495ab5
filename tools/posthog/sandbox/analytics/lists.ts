import type { Event, Span } from './scene.js';

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K | undefined): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** How many items at the head of a sorted list pass the test. */
export function countLeading<T>(sorted: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(sorted[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function within(events: readonly Event[], { from, to }: Span): Event[] {
  return events.slice(
    countLeading(events, (event) => event.timestamp < from),
    countLeading(events, (event) => event.timestamp <= to),
  );
}

export function firstPerPerson(events: readonly Event[]): Event[] {
  return [...groupBy(events, (event) => event.person).values()].flatMap((own) => own.slice(0, 1));
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

export function mean(numbers: readonly number[]): number | null {
  return numbers.length ? sum(numbers) / numbers.length : null;
}

/** Interpolates between neighbours, as ClickHouse does. */
export function quantile(numbers: readonly number[], level: number): number | null {
  const sorted = numbers.toSorted((a, b) => a - b);
  const position = (sorted.length - 1) * level;
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below === undefined || above === undefined ? null : below + (above - below) * (position % 1);
}
