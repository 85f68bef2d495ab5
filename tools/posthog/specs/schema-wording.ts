import type * as z from 'zod';
import { formatPath, isList, isObject, type Path } from '../support/json.js';
import { characters, count, didYouMean } from '../support/words.js';

export interface Wording {
  message: string;
  hint?: string;
}

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
  null: 'null',
};

const MOST_CHOICES = 30;

export function quoted(value: unknown): string {
  if (typeof value !== 'string') return String(value);
  // A no-break or zero-width space, pasted from a web page, would make the message look wrong.
  const spelledOut = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value).replace(
    /[^\S ]|[\u200b\u2060]/g,
    spelledOut,
  );
}

/** `a, b or c` */
export function alternatives(words: readonly string[]): string {
  const unique = [...new Set(words)];
  const shown =
    unique.length > MOST_CHOICES
      ? [...unique.slice(0, MOST_CHOICES), `${unique.length - MOST_CHOICES} others`]
      : unique;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}`;
}

/** What a message calls a value: its key, with any indexes after it. The position says the rest. */
export function subject(path: Path): string {
  const lastKey = path.findLastIndex((step) => typeof step === 'string');
  return path.length === 0 ? 'The file' : `"${formatPath(path.slice(Math.max(0, lastKey)))}"`;
}

/** What a place takes: some types, some fixed values, or both. */
export interface Expectation {
  types: string[];
  values: unknown[];
  /** Where it takes an object: the key that says what the object is. */
  firstKey?: string;
}

export function expectationText({ types, values }: Expectation): string {
  return alternatives([
    ...values.map(String),
    ...types.flatMap((type) => (type === 'boolean' ? ['true', 'false'] : (TYPE_NAMES[type] ?? type))),
  ]);
}

export function mismatch(path: Path, value: unknown, expected: Expectation): Wording {
  const wanted = expectationText(expected);
  if (value === null) return { message: `${subject(path)} has no value.`, hint: `It must be ${wanted}.` };
  const found = isList(value) ? 'a list' : isObject(value) ? 'an object' : quoted(value);
  if (expected.values.length === 0) {
    const bareItem = expected.firstKey && typeof value === 'string' && typeof path.at(-1) === 'number';
    return {
      message: `${subject(path)} must be ${wanted}, not ${found}.`,
      hint: bareItem
        ? `Give it a key, as in { ${expected.firstKey}: ${found} }.`
        : typeHint(value, expected.types, wanted),
    };
  }
  const suggestion = typeof value === 'string' ? didYouMean(value, expected.values.map(String)) : undefined;
  return { message: `${subject(path)} cannot be ${found}.`, hint: `${suggestion ?? ''} It must be ${wanted}.`.trim() };
}

function typeHint(value: unknown, types: string[], wanted: string): string {
  if (types.length > 2) return 'Replace it with one of those.';
  if (types.includes('array') && !isList(value)) return 'Put it in brackets, even if it is the only item: [ … ]';
  if (types.includes('string') && typeof value === 'object') {
    return 'If it is text that starts with a bracket or contains ": ", put it in quotes.';
  }
  if (types.includes('boolean')) return 'Write true or false, without quotes.';
  if (types.includes('number') && typeof value === 'string') return 'Write digits only, with a point for decimals.';
  return types.includes('object') || types.includes('record')
    ? 'Give it keys and values: { key: value }'
    : `Replace it with ${wanted}.`;
}

export function outOfRange(
  path: Path,
  value: unknown,
  detail: z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall,
): Wording {
  const isBig = detail.code === 'too_big';
  const limit = Number(isBig ? detail.maximum : detail.minimum);
  const [inclusive, exclusive] = isBig ? ['at most', 'less than'] : ['at least', 'more than'];
  const bound = detail.exact ? 'exactly' : detail.inclusive === false ? exclusive : inclusive;
  if (typeof value !== 'string' && !isList(value)) {
    const hint = `Use a ${isBig ? 'smaller' : 'larger'} number.`;
    return { message: `${subject(path)} must be ${bound} ${limit}, not ${quoted(value)}.`, hint };
  }
  const [size, unit] = isList(value) ? [value.length, 'item'] : [characters(value), 'character'];
  const hint = isBig ? 'Shorten it.' : `Give it ${bound} ${count(limit, unit)}.`;
  if (!isBig && (size === 0 || size >= limit)) return { message: `${subject(path)} is empty.`, hint };
  return { message: `${subject(path)} must have ${bound} ${count(limit, unit)}, not ${size}.`, hint };
}

export function badFormat(
  path: Path,
  value: unknown,
  { format, pattern }: z.core.$ZodIssueInvalidStringFormat,
): Wording {
  const hint = format === 'regex' ? `It must match ${pattern}.` : `It must be a valid ${format.replaceAll('_', ' ')}.`;
  return { message: `${subject(path)} cannot be ${quoted(value)}.`, hint };
}
