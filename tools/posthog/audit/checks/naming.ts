import { distance } from 'fastest-levenshtein';
import { isBuiltInEvent } from '../../kinds/events/built-in.js';
import { groupBy } from '../../support/collections.js';
import { placesOf } from '../code.js';
import { wordsOf } from '../names.js';
import type { Observation } from '../types.js';
import { quoted } from '../words.js';
import type { Evidence } from './evidence.js';

/** The first that fits names the style, and wins a tie. A single word fits several, so it has none. */
const STYLES: [string, RegExp][] = [
  ['snake_case', /^[\p{Ll}\d]+(_+[\p{Ll}\d]+)+$/u],
  ['lower case with spaces', /^[\p{Ll}\d]+( [\p{L}\d'-]+)+$/u],
  ['kebab-case', /^[\p{Ll}\d]+(-[\p{Ll}\d]+)+$/u],
  ['camelCase', /^\p{Ll}[\p{Ll}\d]*\p{Lu}[\p{L}\d]*$/u],
  ['Capitals with spaces', /^\p{Lu}[\p{L}\d'-]*( [\p{L}\d'-]+)+$/u],
  ['UPPER_SNAKE_CASE', /^[\p{Lu}\d]+(_+[\p{Lu}\d]+)+$/u],
  ['PascalCase', /^\p{Lu}+[\p{Ll}\d]+\p{Lu}[\p{L}\d]*$/u],
];

function customEvents({ code }: Evidence): string[] {
  return [...code.events.keys()].filter((name) => !isBuiltInEvent(name));
}

/** A plural, or one slip in a word that is too long to be another word by chance, as `in` and `on` are. */
function isRespelling(a: string, b: string): boolean {
  const [short = '', long = ''] = [a, b].sort((x, y) => x.length - y.length);
  if (short.length > 2 && [`${short}s`, `${short}es`].includes(long)) return true;
  if (short.length < 5 || /\d/.test(a + b) || a[0] !== b[0]) return false;
  const first = [...a].findIndex((letter, index) => letter !== b[index]);
  const swapped = a.slice(0, first) + a.charAt(first + 1) + a.charAt(first) + a.slice(first + 2);
  return distance(a, b) === 1 || swapped === b;
}

function similarPairs(names: string[]): string[][] {
  const pairs = new Map<string, string[]>();
  const all = names.map((name) => ({ name, words: wordsOf(name) })).filter(({ words }) => words.length > 0);
  const pairUp = <T extends { name: string }>(
    items: T[],
    key: (item: T) => string,
    fit?: (a: T, b: T) => boolean,
  ): void => {
    for (const group of groupBy(items, key).values()) {
      for (const [index, a] of group.entries()) {
        for (const b of group.slice(index + 1)) {
          if (a.name !== b.name && (fit?.(a, b) ?? true)) pairs.set(JSON.stringify([a.name, b.name]), [a.name, b.name]);
        }
      }
    }
  };
  pairUp(all, ({ words }) => words.join(''));
  // In a longer name the order has a meaning: free_to_pro is not pro_to_free.
  pairUp(
    all.filter(({ words }) => words.length === 2),
    ({ words }) => words.toSorted().join(' '),
  );
  pairUp(
    all.flatMap(({ name, words }) => words.map((word, index) => ({ name, word, rest: words.with(index, '*') }))),
    ({ rest }) => rest.join(' '),
    (a, b) => isRespelling(a.word, b.word),
  );
  return [...pairs.values()];
}

export function nearDuplicates(evidence: Evidence): Observation[] {
  const { code, specs } = evidence;
  return similarPairs(customEvents(evidence).sort()).map((pair) => ({
    check: 'near-duplicate',
    subject: pair.join(':'),
    severity: 'warning',
    message: `${pair.map(quoted).join(' and ')} look like one event, but PostHog counts them apart.`,
    hint: 'If they are one, send one name everywhere.',
    // The name that no spec uses is the likelier mistake.
    places: placesOf(
      pair
        .toSorted((a, b) => Number(specs.users.has(a)) - Number(specs.users.has(b)))
        .flatMap((name) => code.events.get(name) ?? []),
    ),
    affected: specs.affectedByEvents(...pair),
  }));
}

/** Of a name such as `billing:order_paid`, the last part that shows a style counts. */
function styleOf(name: string): string | undefined {
  const styles = name.split(/\s*[:./]\s*/).map((part) => STYLES.find(([, form]) => form.test(part))?.[0]);
  return styles.findLast(Boolean);
}

export function mixedStyles(evidence: Evidence): Observation[] {
  const { code, specs } = evidence;
  const byStyle = groupBy(customEvents(evidence), styleOf);
  const [usual, ...others] = STYLES.map(([style]) => ({ style, names: byStyle.get(style) ?? [] })).sort(
    (a, b) => b.names.length - a.names.length,
  );
  return others.flatMap(({ style, names }) =>
    names.map((name) => ({
      check: 'naming-style',
      subject: name,
      severity: 'info',
      message: `${quoted(name)} is in ${style}, but the usual style here is ${usual?.style}.`,
      places: placesOf(code.events.get(name) ?? []),
      affected: specs.affectedByEvents(name),
    })),
  );
}
