export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** `insight/signups` or `insight/701`: an object's key in maps that hold several kinds. */
export function keyOf(kind: string, slugOrId: string | number): string {
  return `${kind}/${slugOrId}`;
}
