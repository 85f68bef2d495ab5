import { isList, isObject, type JsonObject } from '../../support/json.js';
import { characters } from '../../support/words.js';
import { invalid } from './errors.js';
import { asStored } from './shuffle.js';

/** Checks and converts one value of a request as Django REST Framework does, with its error codes. */
export type Field<T> = (value: unknown, attr: string) => T;

function field<T>(convert: Field<T>): Field<T> {
  return (value, attr) => {
    if (value == null) throw invalid('This field may not be null.', attr, 'null');
    return convert(value, attr);
  };
}

export function nullable<T>(inner: Field<T>): Field<T | null> {
  return (value, attr) => (value == null ? null : inner(value, attr));
}

// Python and JavaScript disagree on what whitespace is: the byte-order mark is none, and these five are.
const isSpace = (char: string): boolean =>
  (char.trim() === '' && char !== '\ufeff') || '\x1c\x1d\x1e\x1f\x85'.includes(char);

export function strip(value: string): string {
  let [start, end] = [0, value.length];
  while (start < end && isSpace(value.charAt(start))) start++;
  while (end > start && isSpace(value.charAt(end - 1))) end--;
  return value.slice(start, end);
}

export function text(max = Infinity, { blank = true } = {}): Field<string> {
  return field((value, attr) => {
    if (typeof value !== 'string' && typeof value !== 'number') throw invalid('Not a valid string.', attr);
    const result = strip(String(value));
    if (result === '' && !blank) throw invalid('This field may not be blank.', attr, 'blank');
    if (result.length > max && characters(result) > max) {
      throw invalid(`Ensure this field has no more than ${max} characters.`, attr, 'max_length');
    }
    if (result.includes('\0')) throw invalid('Null characters are not allowed.', attr, 'null_characters_not_allowed');
    if (/\p{Surrogate}/u.test(result)) {
      throw invalid('Surrogate characters are not allowed.', attr, 'surrogate_characters_not_allowed');
    }
    return result;
  });
}

export const boolean: Field<boolean> = field((value, attr) => {
  if (value === true || value === 'true' || value === 1) return true;
  if (value === false || value === 'false' || value === 0) return false;
  throw invalid('Must be a valid boolean.', attr);
});

export const integer: Field<number> = field((value, attr) => {
  const result = typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value;
  if (typeof result !== 'number' || !Number.isInteger(result)) throw invalid('A valid integer is required.', attr);
  return result;
});

export function choice<const T extends string | number>(...choices: T[]): Field<T> {
  return field((value, attr) => {
    if (choices.includes(value as T)) return value as T;
    throw invalid(`${JSON.stringify(value)} is not a valid choice.`, attr, 'invalid_choice');
  });
}

export function listOf<T>(item: Field<T>): Field<T[]> {
  return field((value, attr) => {
    if (!isList(value)) throw invalid(`Expected a list of items but got type "${typeof value}".`, attr, 'not_a_list');
    return value.map((entry) => item(entry, attr));
  });
}

/** A JSON column, which does not keep the order of keys. */
export const object: Field<JsonObject> = field((value, attr) => {
  if (!isObject(value)) throw invalid(`Expected a dictionary but got type "${typeof value}".`, attr, 'not_a_dict');
  return asStored(value);
});

/** A time without an offset is UTC. It reads back in UTC, with a fraction only if it has one. */
export const instant: Field<string> = field((value, attr) => {
  const form = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.(\d+))?(Z|[+-]\d\d:?\d\d)?)?$/;
  const [, day = '', clock = '00:00', fraction = '', zone = 'Z'] =
    (typeof value === 'string' && form.exec(value)) || [];
  const time = new Date(`${day}T${clock}${zone}`);
  if (Number.isNaN(time.getTime()) || !new Date(day).toISOString().startsWith(day)) {
    throw invalid('Datetime has wrong format. Use YYYY-MM-DDThh:mm[:ss[.uuuuuu]][+HH:MM|-HH:MM|Z].', attr);
  }
  const micros = fraction.padEnd(6, '0').slice(0, 6);
  return `${time.toISOString().slice(0, 19)}${Number(micros) ? `.${micros}` : ''}Z`;
});

export type Values<Spec> = { [Name in keyof Spec]?: Spec[Name] extends Field<infer T> ? T : never };

/** The writable fields that the body has. Others are dropped without a word, and only the first error is told. */
export function readFields<Spec extends Record<string, Field<unknown>>>(
  body: JsonObject,
  spec: Spec,
  prefix = '',
): Values<Spec> {
  const sent = Object.entries(spec).filter(([name]) => body[name] !== undefined);
  return Object.fromEntries(sent.map(([name, read]) => [name, read(body[name], prefix + name)])) as Values<Spec>;
}

export function required<T>(value: T | undefined, attr: string): T {
  if (value === undefined) throw invalid('This field is required.', attr, 'required');
  return value;
}
