import { compareText, isList, isObject } from '../../support/json.js';

/** A seeded generator, so that a run can be repeated. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export function shuffled<T>(items: readonly T[], random: () => number): T[] {
  const result = [...items];
  for (let last = result.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [result[last], result[other]] = [result[other] as T, result[last] as T];
  }
  return result;
}

/** A deep copy with the keys of every object in the given order. */
export function reordered<T>(value: T, order: (keys: string[]) => string[]): T {
  if (isList(value)) return value.map((item) => reordered(item, order)) as T;
  if (!isObject(value)) return value;
  return Object.fromEntries(order(Object.keys(value)).map((key) => [key, reordered(value[key], order)])) as T;
}

/** Postgres keeps the keys of JSON by length, then by their bytes. */
export function asStored<T>(value: T): T {
  return reordered(value, (keys) => keys.sort((a, b) => a.length - b.length || compareText(a, b)));
}
