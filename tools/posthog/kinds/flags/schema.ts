import * as z from 'zod';
import { boolean, groupIndex, oneOf, onlyWith, reference, refinement, text } from '../../queries/shorthand/field.js';
import type { Complain } from '../../queries/shorthand/field.js';
import { checkComparison, comparisonShape } from '../../queries/shorthand/properties.js';
import { OPERATORS } from '../../queries/vocabulary.js';
import type { JsonObject } from '../../support/json.js';
import { bookkeeping, description, markedText, tags } from '../common.js';
import { hints } from '../hints.js';

export const IGNORABLE = ['description', 'tags', 'active', 'conditions', 'variants', 'payloads', 'settings'] as const;

const percentage = z.number().min(0).max(100);
const variantKey = z
  .string()
  .max(400)
  .regex(/^[\w./-]+$/, "A variant's key has only letters, digits and _ . / -, as in short-form.");
const payload = z.unknown();

function checkProperty(property: JsonObject, complain: Complain): void {
  const form = oneOf(property, ['person', 'group', 'cohort', 'flag'], complain);
  if (form === 'cohort') onlyWith(property, form, ['not'], complain);
  else if (form === 'flag') {
    onlyWith(property, form, ['value'], complain);
    if (!['undefined', 'boolean', 'string'].includes(typeof property.value)) {
      complain("A flag's value is true, false or the key of one of its variants.", 'value');
    }
  } else if (form) {
    onlyWith(property, form, ['operator', 'value'], complain);
    checkComparison(property, complain);
  }
}

const property = z
  .strictObject({
    person: text.optional().describe('The name of a person property to compare.'),
    group: text.optional().describe('With group_type_index: the name of a group property to compare.'),
    operator: z
      .enum(OPERATORS)
      .exclude(['in', 'not_in', 'min', 'max', 'flag_evaluates_to'])
      .optional()
      .describe('How the value is compared. Default: "exact".'),
    value: comparisonShape.value.describe(
      "What to compare with; a list matches any of its items. With flag: true (the default), false or a variant's key.",
    ),
    cohort: reference.optional().describe('The slug of a cohort that the person is in.'),
    not: boolean.optional().describe('With cohort: the person must not be in it.'),
    flag: reference.optional().describe('The slug of another flag, which must have this value for the person.'),
  })
  .superRefine(refinement(checkProperty));

// To follow the general advice, and remove the key, would give the flag to everyone.
const NESTED = 'Put it in the condition\'s "properties", as in { properties: [{ cohort: staff }], rollout: 100 }.';
const VARIANTS = 'Write the variants as [{ key: control, rollout: 50 }, { key: test, rollout: 50 }].';

const condition = z.strictObject(
  {
    properties: z.array(property).optional().describe('What must all hold. Default: everyone matches.'),
    rollout: percentage.describe('The percentage of those who match that gets the flag.'),
    variant: variantKey.optional().describe('Give them all this variant, whatever the split.'),
  },
  hints({ keys: [[Object.keys(property.shape), NESTED]] }),
);

const variant = z.strictObject(
  {
    key: variantKey.describe('The value that the code receives.'),
    rollout: percentage.describe("This variant's share, in percent, of those who get the flag."),
    name: z.string().optional().describe('What the variant is, for people.'),
  },
  hints({ shape: VARIANTS, keys: [[['payload'], 'Put it in the flag\'s "payloads", under this variant\'s key.']] }),
);

export const flagSchema = z.strictObject({
  ...bookkeeping(IGNORABLE),
  key: z
    .string()
    .max(400)
    .regex(/^[\w-]+$/, "A flag's key has only letters, digits, hyphens and underscores, as in new-nav.")
    .optional()
    .describe('What the code asks for. Default: the slug.'),
  name: markedText(400)
    .optional()
    .describe('A flag has no name in PostHog, so this is the first line of its description.'),
  description: description(Infinity),
  tags,
  active: boolean.describe('Whether the flag is on. While it is off, everyone gets false.'),
  rollout: percentage.optional().describe('The percentage of everyone that gets the flag.'),
  conditions: z
    .array(condition)
    .min(1)
    .optional()
    .describe('Instead of rollout: alternatives, of which any one admits a person.'),
  group_type_index: groupIndex.optional().describe('Roll out to groups of this type, from 0, rather than to people.'),
  variants: z
    .array(variant, hints({ shape: VARIANTS }))
    .min(1)
    .optional()
    .describe('Their shares total 100. Their order decides who gets which.'),
  payload: payload.optional().describe('Without variants: any JSON value, sent along when the flag is true.'),
  payloads: z.record(z.string(), payload).optional().describe("With variants: any JSON value for each variant's key."),
  persist: boolean.optional().describe("Keep a person's value when they log in. Default: false."),
  runtime: z.enum(['all', 'server', 'client']).optional().describe('Which SDKs evaluate it. Default: "all".'),
  bucket_by: z
    .enum(['distinct_id', 'device_id'])
    .optional()
    .describe('What the rollout is computed from. Default: "distinct_id".'),
  remote_config: boolean.optional().describe('The flag only delivers its payload. Default: false.'),
});

export type FlagSpec = z.output<typeof flagSchema>;
export type FlagProperty = z.output<typeof property>;
export type FlagCondition = z.output<typeof condition>;
export type Variant = z.output<typeof variant>;

/** A spec with both is invalid. It still must not mean the same as either alone, or pull would see no harm in it. */
export function conditionsOf({ rollout, conditions = [] }: FlagSpec): FlagCondition[] {
  return rollout === undefined ? conditions : [...conditions, { rollout }];
}
