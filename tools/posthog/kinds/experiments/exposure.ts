import * as z from 'zod';
import { normalNode, withIds, withSlugs } from '../../queries/index.js';
import { boolean, oneOf, readAll, refinement, shapeOf, text, writeAll } from '../../queries/shorthand/field.js';
import type { Complain, Optional } from '../../queries/shorthand/field.js';
import { flatProperties } from '../../queries/shorthand/properties.js';
import { defined } from '../../queries/tree.js';
import { objectOf, withoutEmpty, type JsonObject } from '../../support/json.js';
import type { Ids, Slugs } from '../../support/references.js';
import { action } from './sources.js';

const EVENT_KIND = 'ExperimentEventExposureConfig';

const event: Optional<z.ZodString> = {
  schema: text.optional().describe('The event that exposes a person. Default: the flag being read.'),
  write: (config, event) => (event === undefined ? config : { kind: EVENT_KIND, event, properties: [] }),
  read: (config) => (config.kind === EVENT_KIND ? config.event : undefined),
};

const CONFIG = { event, action, properties: flatProperties };

function checkExposure(exposure: JsonObject, complain: Complain): void {
  oneOf(exposure, ['event', 'action'], complain, exposure.properties !== undefined);
}

export const exposureSchema = z
  .strictObject({
    ...shapeOf(CONFIG),
    multiple_variants: z
      .enum(['exclude', 'first_seen'])
      .optional()
      .describe('What becomes of people who were seen in several variants. Default: "exclude".'),
    filter_test_accounts: boolean.optional().describe("Leave out the project's test accounts. Default: true."),
  })
  .superRefine(refinement(checkExposure));

/** Always whole: a write replaces the object, and one without `filterTestAccounts` turns that filter off. */
export function toExposure(exposure: z.output<typeof exposureSchema> = {}, ids: Ids): JsonObject {
  return {
    filterTestAccounts: exposure.filter_test_accounts ?? true,
    multiple_variant_handling: exposure.multiple_variants ?? 'exclude',
    ...withoutEmpty({ exposure_config: withIds(writeAll(CONFIG, exposure), ids) }),
  };
}

export function normalExposure(stored: unknown): JsonObject {
  const { exposure_config: config, ...rest } = objectOf(stored);
  return {
    filterTestAccounts: false,
    multiple_variant_handling: 'exclude',
    ...withoutEmpty({ ...rest, exposure_config: withoutEmpty(normalNode(objectOf(config))) }),
  };
}

export function fromExposure(normal: unknown, slugs: Slugs, spelledOut = false): JsonObject {
  const { exposure_config: config, multiple_variant_handling: handling, filterTestAccounts } = objectOf(normal);
  return defined({
    ...readAll(CONFIG, withSlugs(objectOf(config), slugs), false),
    multiple_variants: spelledOut || handling !== 'exclude' ? handling : undefined,
    filter_test_accounts: spelledOut || !filterTestAccounts ? filterTestAccounts : undefined,
  });
}
