import * as z from 'zod';
import type { Problem } from '../../support/problem.js';
import { characters, trimmed } from '../../support/words.js';
import { bookkeeping, description, limitedText, tags, uuid } from '../common.js';
import { hints } from '../hints.js';

export const PROPERTY_TYPES = ['string', 'number', 'boolean', 'datetime', 'object', 'array'] as const;

const NAME_LIMIT = 200;

const PROPERTIES = 'Write each property under its name, as plan: { type: string, required: true }.';

const property = z.strictObject(
  {
    type: z.enum(PROPERTY_TYPES),
    required: z.boolean().optional().describe('Every call must send it. Default: false.'),
    values: z
      .array(z.union([z.string(), z.number()]))
      .min(1)
      .optional()
      .describe('The only values allowed, for a string or a number. They stay in git.'),
    description: limitedText(Infinity).optional(),
  },
  hints({ shape: PROPERTIES, keys: [[['allowed', 'allowed_values', 'enum'], 'List the allowed values as "values".']] }),
);

const deprecated = z.strictObject(
  {
    reason: z.string().min(1).describe('Why it is going away.'),
    remove_after: z.iso
      .date('Write a day as 2026-03-30.')
      .optional()
      .describe('The last day that it is certain to exist.'),
    use: z.string().min(1).optional().describe('The name of the event that replaces it.'),
  },
  hints({
    shape: 'Write it as { reason: Replaced, remove_after: 2026-03-30, use: other_event }. Only the reason is required.',
  }),
);

export const eventSchema = z.strictObject({
  ...bookkeeping(['description', 'tags', 'owner', 'properties']),
  posthog_id: uuid,
  name: limitedText(400)
    .refine((text) => text !== '', 'An event needs a name. Write it as the code sends it.')
    .refine((text) => text === trimmed(text), "PostHog's API drops white space around a name. Remove it.")
    .describe("The event's exact name, as the code sends it."),
  description: description(Infinity),
  owner: z.string().min(1).optional().describe("A member's e-mail address. Other text, such as a team, stays in git."),
  tags,
  properties: z
    .record(z.string(), property, hints({ shape: PROPERTIES }))
    .optional()
    .describe('What the event carries, by name.'),
  deprecated: deprecated.optional().describe('Makes validate warn wherever the event is used. It stays in git.'),
});

export type EventSpec = z.output<typeof eventSchema>;
export type EventProperty = z.output<typeof property>;

/** A Map, since a property may be called `constructor`. */
export function propertiesOf(spec: Pick<EventSpec, 'properties'>): Map<string, EventProperty> {
  return new Map(Object.entries(spec.properties ?? {}));
}

export function checkEvent(spec: EventSpec): Problem[] {
  return [...propertiesOf(spec)].flatMap(([name, declared]) => [...checkName(name), ...checkValues(name, declared)]);
}

function checkName(name: string): Problem[] {
  if (name !== '' && name === trimmed(name) && characters(name) <= NAME_LIMIT && !/[\0\p{Cs}]/u.test(name)) return [];
  const message = `A property's name has 1 to ${NAME_LIMIT} characters of text, with no white space around them.`;
  return [{ severity: 'error', path: ['properties', name], atKey: true, message, hint: 'Rename it.' }];
}

function checkValues(name: string, { type, values }: EventProperty): Problem[] {
  const problem = (message: string, hint: string, ...index: number[]): Problem[] => [
    { severity: 'error', path: ['properties', name, 'values', ...index], message, hint },
  ];
  if (!values) return [];
  if (type !== 'string' && type !== 'number')
    return problem(
      `A property of type ${type} cannot list its values.`,
      'Remove them, or make it a string or a number.',
    );
  return values.flatMap((value, index) => {
    const text = JSON.stringify(value);
    const remedy = type === 'string' ? 'Put it in quotes, or change the type.' : 'Write a number, or change the type.';
    if (typeof value !== type) return problem(`${text} is not a ${type}.`, remedy, index);
    return values.indexOf(value) < index ? problem(`${text} is listed twice.`, 'Remove one.', index) : [];
  });
}
