/** For each wanted item, the existing one that it continues, if any. Each test is tried on what earlier ones left. */
export function pairUp<T>(
  wanted: T[],
  existing: T[],
  tests: ((wanted: T, existing: T) => boolean)[],
): (T | undefined)[] {
  const free = new Set(existing);
  const pairs = wanted.map((): T | undefined => undefined);
  for (const test of tests) {
    wanted.forEach((item, index) => {
      const match = (pairs[index] ??= [...free].find((candidate) => test(item, candidate)));
      if (match !== undefined) free.delete(match);
    });
  }
  return pairs;
}
