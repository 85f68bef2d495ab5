import * as z from 'zod';
import { diffValues } from '../engine/diff.js';
import type { BaseSpec, Kind, Link, Remote, ShowField } from '../engine/kind.js';
import { readMarker } from '../engine/marker.js';
import { unique } from '../support/collections.js';
import { isEmpty } from '../support/json.js';
import type { Slugs } from '../support/references.js';
import { characters, trimmed } from '../support/words.js';

export const slug = z
  .string()
  .max(200)
  .regex(/^[a-z0-9-]+$/, 'A slug has only lower-case letters, digits and hyphens, as in paid-orders.');

/** Text within one of PostHog's limits, which count code points after trimming. */
export function limitedText(limit: number): z.ZodString {
  const length = (text: unknown): number => characters(trimmed(String(text)));
  return z
    .string()
    .refine((text) => length(text) <= limit, {
      error: ({ input }) =>
        `This has ${length(input)} characters, and PostHog takes ${limit}. Shorten it by ${length(input) - limit}.`,
    })
    .refine(
      (text) => !text.includes('\0') && !/\p{Cs}/u.test(text),
      'PostHog cannot store a NUL or half a surrogate pair. Remove it.',
    )
    .meta(Number.isFinite(limit) ? { maxLength: limit } : {});
}

/** Text that shares its place with the marker. */
export function markedText(limit: number): z.ZodString {
  return limitedText(limit).refine(
    (text) => !readMarker(text).marker,
    'This holds a [managed: …] marker, which apply writes by itself. Remove it from the spec.',
  );
}

const SHORT_ID = /^(?=.*[a-z])[a-z0-9]{6,12}$/i;

export const numericId = z
  .int({
    error: ({ input }) =>
      typeof input === 'string' && SHORT_ID.test(input)
        ? "This must be a number, not the short id from an insight's address. Set it to null, and apply fills it in."
        : undefined,
  })
  .positive()
  .nullable()
  .optional()
  .describe("The object's id in the home project. Apply fills it in.");

export const uuid = z
  .guid('This is not a UUID. Set it to null, and apply fills it in.')
  .nullable()
  .optional()
  .describe("The object's id in the home project. Apply fills it in.");

/** The keys that need no PostHog field. */
export function bookkeeping<const Field extends string>(
  ignorable: readonly [Field, ...Field[]],
): {
  $schema: z.ZodOptional<z.ZodString>;
  slug: z.ZodOptional<z.ZodString>;
  posthog_id: typeof numericId;
  ignore: z.ZodOptional<z.ZodArray<z.ZodEnum<{ [Key in Field]: Key }>>>;
  deleted: z.ZodOptional<z.ZodBoolean>;
} {
  return {
    $schema: z.string().optional().describe('The JSON Schema that editors check this file against.'),
    slug: slug.optional().describe("What other specs call this one. Default: the file's name."),
    posthog_id: numericId,
    ignore: z.array(z.enum(ignorable)).optional().describe('Fields that are set once and then left to the UI.'),
    deleted: z
      .boolean()
      .optional()
      .describe('true makes this a tombstone: apply deletes the object, then the file may go.'),
  };
}

export const name = limitedText(400).describe('The name shown in PostHog.');

export function description(limit: number): z.ZodOptional<z.ZodString> {
  return markedText(limit).optional().describe("Shown in PostHog, followed by the tool's marker.");
}

export const tags = z
  .array(limitedText(255).refine((tag) => trimmed(tag) !== '', 'A tag cannot be blank. Remove it.'))
  .optional()
  .describe('PostHog lower-cases tags and keeps no order.');

export function normalTags(list: readonly string[] | null | undefined): string[] {
  return unique((list ?? []).map((tag) => trimmed(tag).toLowerCase()).filter(Boolean)).sort();
}

export const byName: Kind<never, Remote & { name?: string | null }>['identity'] = {
  field: 'name',
  of: (object) => trimmed(object.name),
};

export function inDescription(
  limit: number,
): Kind<never, Remote & { description?: string | null }, { description: string }>['marker'] {
  return {
    field: 'description',
    limit,
    read: (object) => object.description,
    write: (text) => ({ description: text }),
  };
}

/** The objects whose ids `translate` asks about. */
export function linksIn(translate: (slugs: Slugs) => unknown): Link[] {
  const links: Link[] = [];
  translate({
    of(kind, id) {
      links.push({ kind, id });
      return id;
    },
  });
  return links;
}

/** What a spec calls the object whose id a State holds. */
export function slugFor(kind: string, id: unknown, slugs: Slugs): unknown {
  return typeof id === 'number' ? slugs.of(kind, id) : id;
}

/** Shows a field that is named after a kind and holds an id of it. */
export function showReference(kind: string): ShowField<BaseSpec> {
  return (before, after, { slugs }) => diffValues(slugFor(kind, before, slugs), slugFor(kind, after, slugs), [kind]);
}

/** A spec's fields without those that say nothing. */
export function withoutBlanks(fields: Record<string, unknown>): Record<string, unknown> {
  const blank = (value: unknown): boolean => value === '' || value === false || isEmpty(value);
  return Object.fromEntries(Object.entries(fields).filter(([key, value]) => key === 'name' || !blank(value)));
}
