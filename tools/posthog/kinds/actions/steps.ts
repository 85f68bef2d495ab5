import * as z from 'zod';
import { fromProperties, normalProperties, propertySchema, toProperties } from '../../queries/index.js';
import { error, warning } from '../../queries/checks/problems.js';
import { refinement, type Complain } from '../../queries/shorthand/field.js';
import { defined, filterKeys, listOf, omit } from '../../queries/tree.js';
import { isEmpty, objectOf, type JsonObject } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';
import type { Ids, Slugs } from '../../support/references.js';
import { trimmed } from '../../support/words.js';
import { hints } from '../hints.js';
import { regexFault } from '../regex.js';

/** The parts of a step that can be matched in several ways, and the way that holds if none is named. */
const MATCHING = { url: 'contains', text: 'exact', href: 'exact' } as const;
const PARTS = ['url', 'text', 'href'] as const;

const words = z.string().refine((text) => trimmed(text) !== '', 'This cannot be blank. Fill it in or remove it.');
const matching = (part: keyof typeof MATCHING): z.ZodOptional<z.ZodType<'contains' | 'exact' | 'regex'>> =>
  z.enum(['contains', 'exact', 'regex']).optional().describe(`How ${part} is compared. Default: "${MATCHING[part]}".`);

const stepShape = {
  event: words.nullable().describe("The event's name, or null for all events."),
  url: words.optional().describe("The page's address."),
  url_matching: matching('url'),
  selector: words.optional().describe('With $autocapture: a CSS selector for the element.'),
  tag_name: words.optional().describe("With $autocapture: the element's tag. A selector can say the same."),
  text: words.optional().describe("With $autocapture: the element's text."),
  text_matching: matching('text'),
  href: words.optional().describe("With $autocapture: the link's target."),
  href_matching: matching('href'),
  properties: z.array(propertySchema).optional().describe('Filters that must all match.'),
};

function checkStep(step: JsonObject, complain: Complain): void {
  for (const part of PARTS.filter((one) => step[`${one}_matching`] && step[one] === undefined)) {
    complain(`There is no "${part}" to match. Add it, or remove this.`, `${part}_matching`);
  }
}

const step = z
  .strictObject(stepShape, hints({ shape: 'Write a step as { event: signed_up }.' }))
  .superRefine(refinement(checkStep));

export type Step = z.output<typeof step>;

export const stepsSchema = z.array(step).describe('Alternatives: an event counts if it matches any one step.');

export function toSteps(steps: Step[], ids: Ids): JsonObject[] {
  return steps.map(({ properties, ...rest }) => ({ ...rest, properties: toProperties(properties, ids) }));
}

/** PostHog trims each text, and reads back every key, with null or a default where none was given. */
export function normalStep(stored: JsonObject): JsonObject {
  const entries = Object.entries(omit(stored, ['selector_regex'])).map(([key, value]): [string, unknown] => [
    key,
    typeof value === 'string' ? trimmed(value) : key === 'properties' ? normalProperties(value) : value,
  ]);
  const said = filterKeys(Object.fromEntries(entries), (_key, value) => value !== '' && !isEmpty(value));
  const idle = PARTS.filter((part) => !(part in said) || said[`${part}_matching`] === MATCHING[part]);
  return {
    event: null,
    ...omit(
      said,
      idle.map((part) => `${part}_matching`),
    ),
  };
}

export function fromSteps(normal: unknown, slugs: Slugs): JsonObject[] {
  return listOf(normal).map((item) => {
    const { properties, ...rest } = objectOf(item);
    return defined({ ...rest, properties: properties ? fromProperties(properties, slugs) : undefined });
  });
}

/** The steps in the shape in which queries name their events. */
export function asSeries(normal: unknown): JsonObject[] {
  return listOf(normal).map((item) => ({ kind: 'EventsNode', ...objectOf(item) }));
}

export function checkSteps(steps: Step[]): Problem[] {
  if (steps.length === 0)
    return [warning(['steps'], 'The action has no steps.', 'Add one, such as { event: signed_up }.')];
  return steps.flatMap((item, index) =>
    PARTS.flatMap((part) => {
      const [value, how] = [item[part], item[`${part}_matching`]];
      const fault = how === 'regex' && regexFault(value ?? '', { re2: true });
      return fault ? [error(['steps', index, part], fault, 'Correct it, or match with "contains" or "exact".')] : [];
    }),
  );
}
