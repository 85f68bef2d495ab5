import { canonical, isList, isObject } from '../support/json.js';

// Past this many pairs, comparing each changed item with each other one costs more than a tidy edit is worth.
const MOST_COMPARISONS = 250_000;

/** For each item of `after`, the index of the item of `before` that it is or was, if any. */
export function alignItems(before: unknown[], after: unknown[]): (number | undefined)[] {
  const sources: (number | undefined)[] = after.map(() => undefined);
  const free = new Set(before.keys());
  const pair = (target: number, source: number | undefined): void => {
    if (source !== undefined && sources[target] === undefined && free.delete(source)) sources[target] = source;
  };

  // The same item: in its place, else anywhere.
  const [oldTexts, newTexts] = [before.map(canonical), after.map(canonical)];
  newTexts.forEach((text, index) => pair(index, oldTexts[index] === text ? index : undefined));
  const places = new Map<string, number[]>();
  for (const [index, text] of oldTexts.entries()) {
    if (free.has(index))
      places
        .set(text, places.get(text) ?? [])
        .get(text)
        ?.push(index);
  }
  newTexts.forEach((text, index) => sources[index] === undefined && pair(index, places.get(text)?.shift()));

  // A changed item: the most alike first.
  const open = [...after.keys()].filter((index) => sources[index] === undefined);
  if (open.length * free.size <= MOST_COMPARISONS) {
    const [oldParts, newParts] = [before.map(partsOf), after.map(partsOf)];
    const candidates = open.flatMap((target) =>
      [...free].map((source) => ({ target, source, likeness: shared(oldParts[source], newParts[target]) })),
    );
    const distance = ({ target, source }: { target: number; source: number }): number => Math.abs(target - source);
    candidates.sort((a, b) => b.likeness - a.likeness || distance(a) - distance(b));
    for (const { target, source, likeness } of candidates) if (likeness > 0) pair(target, source);
  }

  // A replaced item: whatever stood after the same neighbour.
  for (const target of open) {
    const previous = target === 0 ? -1 : sources[target - 1];
    if (previous !== undefined && isComparable(before[previous + 1], after[target])) pair(target, previous + 1);
  }
  return sources;
}

function partsOf(value: unknown): Set<string> {
  return new Set((isObject(value) ? Object.entries(value) : isList(value) ? value : []).map(canonical));
}

function shared(a = new Set<string>(), b = new Set<string>()): number {
  return [...a].filter((part) => b.has(part)).length;
}

function isComparable(a: unknown, b: unknown): boolean {
  if (isObject(a) && isObject(b)) return Object.keys(a).some((key) => Object.hasOwn(b, key));
  return isList(a) === isList(b) && isObject(a) === isObject(b);
}
