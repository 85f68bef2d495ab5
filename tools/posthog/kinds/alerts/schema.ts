import * as z from 'zod';
import { reference } from '../../queries/shorthand/field.js';
import { trimmed } from '../../support/words.js';
import { bookkeeping, markedText, uuid } from '../common.js';
import { hints } from '../hints.js';
import { email } from '../people.js';

export const NAME_LIMIT = 255;

const bound = z.number().optional();

export const alertSchema = z.strictObject({
  ...bookkeeping(['name', 'threshold', 'interval', 'skip_weekend', 'enabled', 'subscribers']),
  posthog_id: uuid,
  name: markedText(NAME_LIMIT)
    .refine((text) => !/[\r\n]/.test(trimmed(text)), 'The name goes into subject lines. Keep it to one line.')
    .describe("Shown in PostHog and in notifications, followed by the tool's marker."),
  description: z.string().optional().describe('PostHog has no place for it, so it stays in git.'),
  insight: reference.describe('The slug of a trends insight.'),
  series_index: z.int().min(0).optional().describe('Which series to watch, or formula if there are any. Default: 0.'),
  condition: z
    .enum(['absolute_value', 'relative_increase', 'relative_decrease'])
    .optional()
    .describe('Watch the value itself (the default), or its change from the interval before.'),
  threshold: z
    .strictObject(
      {
        lower: bound.describe('It fires below this.'),
        upper: bound.describe('It fires above this.'),
        type: z
          .enum(['absolute', 'percentage'])
          .optional()
          .describe('With percentage, 0.2 is 20%. Default: "absolute".'),
      },
      hints({ shape: 'Say which side it bounds: { lower: 5 } fires below 5, and { upper: 5 } above.' }),
    )
    .describe('The range in which all is well.'),
  check_ongoing_interval: z.boolean().optional().describe('Also check the unfinished interval. Default: false.'),
  interval: z.enum(['hourly', 'daily', 'weekly', 'monthly']).optional().describe('How often. Default: "daily".'),
  skip_weekend: z.boolean().optional().describe('No checks on Saturday and Sunday. Default: false.'),
  enabled: z.boolean().optional().describe('Default: true.'),
  subscribers: z
    .array(z.union([email, z.int().positive()]))
    .optional()
    .describe('Who is notified: e-mail addresses of members, or user ids.'),
});

export type AlertSpec = z.output<typeof alertSchema>;
