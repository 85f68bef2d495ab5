import { distance } from 'fastest-levenshtein';

/** The candidate that `word` most likely is a typo of. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    // In a very short word, two edits are a typo only if they swap letters: "key" is no slip for "any".
    const alike = 2 * edits <= word.length || (edits < word.length && letters(word) === letters(candidate));
    if (edits < limit && alike) [best, limit] = [candidate, edits];
  }
  return best;
}

const letters = (word: string): string => [...word.toLowerCase()].sort().join('');

/** `Did you mean "x"?`, if a candidate is near enough. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const match = nearest(word, candidates);
  return match === undefined ? undefined : `Did you mean ${JSON.stringify(match)}?`;
}

/** Joins those of the sentences that apply. */
export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

/** `1 tile`, `2 tiles` */
export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}

/** PostHog's limits count code points, where JavaScript counts UTF-16 units. */
export function characters(text: string): number {
  return [...text].length;
}

/** Text that reads better in a file of its own than inside a spec. */
export function isLongText(text: string): boolean {
  return text.length > 240 || text.split('\n').length > 5;
}

// eslint-disable-next-line no-control-regex -- PostHog trims with Python, which takes these for white space too
const BLANK = /[\s\u001c-\u001f\u0085]/;

/** Text as PostHog stores it: without white space at either end. */
export function trimmed(text: string | null | undefined): string {
  const whole = text ?? '';
  let [start, end] = [0, whole.length];
  while (start < end && BLANK.test(whole.charAt(start))) start++;
  while (end > start && BLANK.test(whole.charAt(end - 1))) end--;
  return whole.slice(start, end);
}

/** Somebody's text, ended so that another sentence can follow. */
export function asSentence(text: string | undefined): string {
  return trimmed(text).replace(/(?<![.!?])$/, '.');
}
