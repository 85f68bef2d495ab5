import * as z from 'zod';
import { boolean, oneOf, rawObject, refinement, shapeOf, text } from './field.js';
import { funnel } from './funnel.js';
import { paths } from './paths.js';
import { retention } from './retention.js';
import { checkSqlApart } from './sql-apart.js';
import { sql } from './sql.js';
import { lifecycle, stickiness, trends } from './trends.js';

export const unchecked = boolean
  .optional()
  .describe('Skip the checks on the query, for one that PostHog accepts although they report it.');

const kind = <Name extends string>(name: Name, description: string): z.ZodLiteral<Name> =>
  z.literal(name).describe(description);

const SHAPES = {
  trends: { kind: kind('trends', 'Events over time.'), ...shapeOf(trends), unchecked },
  funnel: { kind: kind('funnel', 'How many people complete each of some steps.'), ...shapeOf(funnel), unchecked },
  retention: { kind: kind('retention', 'How many people come back.'), ...shapeOf(retention), unchecked },
  lifecycle: { kind: kind('lifecycle', 'New, returning and dormant people.'), ...shapeOf(lifecycle), unchecked },
  stickiness: { kind: kind('stickiness', 'On how many days people are active.'), ...shapeOf(stickiness), unchecked },
  paths: { kind: kind('paths', 'The ways that people take.'), ...shapeOf(paths), unchecked },
  sql: {
    kind: kind('sql', 'A HogQL query.'),
    ...shapeOf(sql),
    sql_file: text.optional().describe('Instead of sql: the file that holds it, relative to this spec.'),
    unchecked,
  },
  query: {
    kind: kind('query', 'Any query, as PostHog stores it.'),
    query: rawObject.describe('The query. A slug may stand wherever the id of a cohort or an action would.'),
    sql: text.optional().describe('For a HogQLQuery: its text, which the query then leaves out.'),
    sql_file: text.optional().describe('Instead of sql: the file that holds it, relative to this spec.'),
    unchecked,
  },
};

type Kind = keyof typeof SHAPES;
type Option<Common extends z.ZodRawShape, K extends Kind> = z.ZodObject<Common & (typeof SHAPES)[K], z.core.$strict>;
type Options<Common extends z.ZodRawShape, Kinds extends Kind[]> = { [I in keyof Kinds]: Option<Common, Kinds[I]> };

export type InsightSchema<Common extends z.ZodRawShape> = z.ZodDiscriminatedUnion<
  Options<Common, ['trends', 'funnel', 'retention', 'lifecycle', 'stickiness', 'paths', 'sql', 'query']>,
  'kind'
>;

/** An insight's spec without the fields that all specs have. */
export type InsightShorthand = z.infer<InsightSchema<Record<never, never>>>;

/** The schema of an insight's spec, given the fields that all specs have. */
export function insightSchema<Common extends z.ZodRawShape>(common: Common): InsightSchema<Common> {
  const option = <K extends Kind>(name: K, exclusive?: string[]): Option<Common, K> => {
    const schema = z.strictObject({ ...common, ...SHAPES[name] }) as unknown as Option<Common, K>;
    if (!exclusive) return schema;
    const check = refinement((spec, complain) => {
      const given = oneOf(spec, exclusive, complain, name === 'sql');
      if (given && name === 'query') checkSqlApart(spec, given, complain);
    });
    return schema.superRefine(check);
  };
  return z.discriminatedUnion('kind', [
    option('trends', ['formula', 'formulas']),
    option('funnel', ['window_minutes', 'window']),
    option('retention'),
    option('lifecycle'),
    option('stickiness'),
    option('paths'),
    option('sql', ['sql', 'sql_file']),
    option('query', ['sql', 'sql_file']),
  ]);
}

/** The keys that a spec of some kind can have, beyond those of all specs. */
export const INSIGHT_KEYS = [...new Set(Object.values(SHAPES).flatMap((shape) => Object.keys(shape)))];

let bare: InsightSchema<Record<never, never>> | undefined;

export function isShorthand(fields: unknown): fields is InsightShorthand {
  return (bare ??= insightSchema({})).safeParse(fields).success;
}
