import * as z from 'zod';
import { equal, type JsonObject } from '../../support/json.js';
import { defined, entryOf, get, keyOf, put } from '../tree.js';

/**
 * One key of a spec, with both directions of its translation. A field deals in slugs only: they are turned into ids,
 * and back, on the whole query.
 */
export interface Field<Schema extends z.ZodType = z.ZodType> {
  schema: Schema;
  /** Puts the spec's value, undefined if it has none, into PostHog's object. */
  write(target: JsonObject, value: unknown, spec: JsonObject): JsonObject;
  /** The spec's value for an object in normal form. Defaults are left out unless `spelledOut`. */
  read(normal: JsonObject, spelledOut: boolean): unknown;
}

export type Fields = Record<string, Field>;

export type Optional<Schema extends z.ZodType> = Field<z.ZodOptional<Schema>>;

interface Options {
  /** What leaving the key out means, in the spec's terms. */
  default?: unknown;
  /** Send the default too, rather than rely on PostHog's. */
  sent?: boolean;
  /** PostHog's value for each of the spec's words. */
  words?: Readonly<Record<string, string>>;
}

/** A field that is one value at one dotted path. */
export function plain<Schema extends z.ZodType>(
  path: string,
  schema: Schema,
  description: string,
  { default: usual, sent, words = {} }: Options = {},
): Optional<Schema> {
  const note = usual === undefined ? '' : ` Default: ${JSON.stringify(usual)}.`;
  return {
    schema: schema.optional().describe(description + note),
    write(target, given) {
      const value = given ?? (sent ? usual : undefined);
      return value === undefined ? target : put(target, path, entryOf(words, value) ?? value);
    },
    read(normal, spelledOut) {
      const stored = get(normal, path) ?? usual;
      return unlessDefault(keyOf(words, stored) ?? stored, usual, spelledOut);
    },
  };
}

export function unlessDefault(value: unknown, usual: unknown, spelledOut: boolean): unknown {
  return spelledOut || !equal(value, usual) ? value : undefined;
}

/** A field that is one of a few words, each standing for one of PostHog's values. */
export function worded<Word extends string>(
  path: string,
  words: Readonly<Record<Word, string>>,
  description: string,
  options: Options,
): Optional<z.ZodEnum<{ [W in Word]: W }>> {
  const schema = z.enum(Object.keys(words) as Word[]) as z.ZodEnum<{ [W in Word]: W }>;
  return plain(path, schema, description, { ...options, words });
}

// Schemas are immutable, so fields share these rather than build their own at start-up.
export const text = z.string().min(1);
export const boolean = z.boolean();
export const positive = z.int().positive();
export const natural = z.int().nonnegative();
export const groupIndex = z.int().min(0).max(4);
export const rawObject = z.record(z.string(), z.unknown());
export const reference = z.union([
  z.string().regex(/^[a-z0-9-]+$/, 'Expected a slug, such as paying-users.'),
  positive,
]);

export function flag(path: string, description: string, usual = false): Optional<z.ZodBoolean> {
  return plain(path, boolean, description, { default: usual });
}

export function shapeOf<F extends Fields>(fields: F): { [Key in keyof F]: F[Key]['schema'] } {
  return Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, field.schema])) as {
    [Key in keyof F]: F[Key]['schema'];
  };
}

export function writeAll(fields: Fields, spec: JsonObject, start: JsonObject = {}): JsonObject {
  return Object.entries(fields).reduce((target, [key, field]) => field.write(target, spec[key], spec), start);
}

export function readAll(fields: Fields, normal: JsonObject, spelledOut: boolean): JsonObject {
  return defined(
    Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, field.read(normal, spelledOut)])),
  );
}

/** Like `readAll`, but leaves out each value that a spec could not hold. */
export function readValid(fields: Fields, normal: JsonObject, spelledOut: boolean): JsonObject {
  const entries = Object.entries(readAll(fields, normal, spelledOut));
  return Object.fromEntries(entries.filter(([key, value]) => fields[key]?.schema.safeParse(value).success));
}

/** Reports a problem with one key of the object being refined, or with the object itself. */
export type Complain = (message: string, key?: string) => void;

export function refinement(
  rule: (value: JsonObject, complain: Complain) => void,
): (value: object, context: z.RefinementCtx) => void {
  return (value, context) =>
    rule(value as JsonObject, (message, key) => context.addIssue({ code: 'custom', message, path: key ? [key] : [] }));
}

/** The one of `keys` that the object has. Complains if there are several, or none where one is `required`. */
export function oneOf(value: JsonObject, keys: string[], complain: Complain, required = true): string | undefined {
  const [first, second] = keys.filter((key) => value[key] !== undefined);
  if (second) complain(`Give either "${first}" or "${second}", not both.`, second);
  else if (!first && required) complain(`Give one of ${keys.map((key) => `"${key}"`).join(', ')}.`);
  return second ? undefined : first;
}

/** Complains about each key that does not go with `main`. */
export function onlyWith(value: JsonObject, main: string, allowed: string[], complain: Complain): void {
  for (const key of Object.keys(defined(value))) {
    if (key !== main && !allowed.includes(key)) complain(`"${key}" does not go with "${main}". Remove it.`, key);
  }
}
