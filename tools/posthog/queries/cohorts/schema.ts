import * as z from 'zod';
import type { JsonObject } from '../../support/json.js';
import { boolean, oneOf, onlyWith, positive, rawObject, reference, refinement, text } from '../shorthand/field.js';
import type { Complain } from '../shorthand/field.js';
import { checkComparison, comparisonShape, propertySchema } from '../shorthand/properties.js';
import { unchecked } from '../shorthand/schema.js';
import { get, isOneOf, listOf } from '../tree.js';

export const COUNTS = { at_least: 'gte', at_most: 'lte', exactly: 'exact' } as const;

const single = {
  person: text.optional().describe('The name of a person property to compare.'),
  ...comparisonShape,
  performed: text.optional().describe('An event that the person did.'),
  performed_action: reference.optional().describe('The slug of an action that the person did.'),
  within: z
    .string()
    .regex(/^[1-9]\d*[hdwmy]$/, 'Expected a number and one of h, d, w, m (months) or y, such as 30d.')
    .optional()
    .describe('How far back to look, such as 24h, 30d, 2w, 6m (months) or 1y.'),
  since: text.optional().describe('Instead of within: the start, as an ISO date or a relative one such as mStart.'),
  until: text.optional().describe('With since: the end. Default: now.'),
  at_least: positive.optional().describe('The person did it this many times or more.'),
  at_most: positive.optional().describe('The person did it, but no more than this many times.'),
  exactly: positive.optional().describe('The person did it exactly this many times.'),
  first_time: boolean.optional().describe('The person did it for the first time in that window.'),
  properties: z.array(propertySchema).optional().describe('Filters on the event, which must all match.'),
  cohort: reference.optional().describe('The slug of a cohort that the person is in.'),
  not: boolean.optional().describe('The condition must be false.'),
};

export interface Condition extends z.infer<z.ZodObject<typeof single>> {
  any?: Condition[] | undefined;
  all?: Condition[] | undefined;
}

function checkPerformed(condition: JsonObject, form: string, complain: Complain): void {
  const counts = [...Object.keys(COUNTS), 'first_time'];
  onlyWith(condition, form, ['within', 'since', 'until', ...counts, 'properties', 'not'], complain);
  oneOf({ ...condition, first_time: condition.first_time || undefined }, counts, complain, false);
  if (oneOf(condition, ['within', 'since'], complain) === 'within' && condition.until !== undefined) {
    complain('"until" goes with "since", not with "within".', 'until');
  }
  const isOnEvent = (filter: unknown): boolean =>
    get(filter, 'cohort') === undefined && isOneOf(get(filter, 'type'), [undefined, 'event', 'element', 'hogql']);
  if (!listOf(condition.properties).every(isOnEvent)) {
    complain('Only event, element and sql filters can go here. Make the others conditions of their own.', 'properties');
  }
}

function checkCondition(condition: JsonObject, complain: Complain): void {
  const form = oneOf(condition, ['person', 'performed', 'performed_action', 'cohort', 'any', 'all'], complain);
  if (form === 'person') {
    onlyWith(condition, form, ['operator', 'value', 'not'], complain);
    checkComparison(condition, complain);
  } else if (form?.startsWith('performed')) checkPerformed(condition, form, complain);
  else if (form) onlyWith(condition, form, form === 'cohort' ? ['not'] : [], complain);
}

const conditions = z.lazy(() => z.array(condition).min(1)).optional();

const condition: z.ZodType<Condition, Condition> = z
  .strictObject({
    ...single,
    any: conditions.describe('Conditions of which one must hold.'),
    all: conditions.describe('Conditions that must all hold.'),
  })
  .superRefine(refinement(checkCondition));

/** The fields that say who is in a cohort. `checkCohort` sees to it that there is exactly one definition. */
export const cohortShape = {
  match: z.enum(['all', 'any']).optional().describe('How many of the conditions must hold. Default: "all".'),
  conditions: conditions.describe('What puts a person in the cohort.'),
  filters: rawObject.optional().describe('Instead of conditions: the filters as PostHog stores them.'),
  query: z
    .union([text, rawObject])
    .optional()
    .describe('Instead of conditions: SQL, a HogQLQuery or an ActorsQuery, run once to fill a static cohort.'),
  static: boolean.optional().describe('Find the people once, on creation. Default: only with query.'),
  unchecked,
};

export type CohortDefinition = z.infer<z.ZodObject<typeof cohortShape>>;

let bare: z.ZodType | undefined;

export function isDefinition(fields: unknown): fields is CohortDefinition {
  return (bare ??= z.strictObject(cohortShape)).safeParse(fields).success;
}
