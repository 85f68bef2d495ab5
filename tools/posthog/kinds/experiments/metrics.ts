import * as z from 'zod';
import { normalNode, withIds, withSlugs } from '../../queries/index.js';
import { flag, natural, plain, positive, rawObject, readAll, refinement } from '../../queries/shorthand/field.js';
import { shapeOf, text, writeAll, type Complain, type Field, type Fields } from '../../queries/shorthand/field.js';
import { entryOf, filterKeys, listOf, omit } from '../../queries/tree.js';
import { INTERVALS } from '../../queries/vocabulary.js';
import { equal, objectOf, type JsonObject } from '../../support/json.js';
import type { Ids, Slugs } from '../../support/references.js';
import { checkSource, measure, measured, occurring, steps } from './sources.js';

const unit = z.enum(INTERVALS);
const fraction = z.number().min(0).max(1);
const required = (field: Field<z.ZodOptional>): Field => ({
  ...field,
  schema: (field.schema.unwrap() as z.ZodType).describe(field.schema.description ?? ''),
});

const name = plain('name', text, 'The name shown in the results.');

const common = {
  goal: plain('goal', z.enum(['increase', 'decrease']), 'Which way is better.', { default: 'increase', sent: true }),
  window: plain('conversion_window', positive, 'How long after exposure events count. Default: to the end.'),
  window_unit: {
    ...plain('conversion_window_unit', unit, 'The unit of window.', { default: 'day' }),
    write: (metric, value = 'day', spec) => (spec.window ? { ...metric, conversion_window_unit: value } : metric),
  } satisfies Field,
};

/** A mean has one source, so its keys stand in the metric itself. */
const ownSource = Object.entries(measure).map(([key, field]): [string, Field] => [
  key,
  {
    schema: field.schema,
    write: (metric, value, spec) => ({ ...metric, source: field.write(objectOf(metric.source), value, spec) }),
    read: (metric, spelledOut) => field.read(objectOf(metric.source), spelledOut),
  },
]);

const TYPES: Record<string, Fields> = {
  mean: {
    ...Object.fromEntries(ownSource),
    lower_bound_percentile: plain('lower_bound_percentile', fraction, 'Raise values below this percentile, as 0.01.'),
    upper_bound_percentile: plain('upper_bound_percentile', fraction, 'Cap values above this percentile, as 0.99.'),
    ignore_zeros: flag('ignore_zeros', 'Leave zeros out of those percentiles.'),
  },
  funnel: {
    steps,
    order: plain('funnel_order_type', z.enum(['ordered', 'strict', 'unordered']), 'How the steps must follow.', {
      default: 'ordered',
    }),
  },
  ratio: {
    numerator: measured('numerator', 'What is divided.'),
    denominator: measured('denominator', 'What it is divided by.'),
  },
  retention: {
    start: occurring('start_event', 'What starts the clock.'),
    returning: occurring('completion_event', 'What counts as coming back.'),
    from: required(plain('retention_window_start', natural, 'The earliest return that counts, after the start.')),
    to: required(plain('retention_window_end', natural, 'The latest return that counts.')),
    unit: plain('retention_window_unit', unit, 'The unit of from and to.', { default: 'day', sent: true }),
    start_handling: plain('start_handling', z.enum(['first_seen', 'last_seen']), 'Which of several starts counts.', {
      default: 'first_seen',
      sent: true,
    }),
  },
};

const fieldsOf = (type: unknown): Fields => ({ name, ...entryOf(TYPES, type), ...common });

function checkMetric(metric: JsonObject, complain: Complain): void {
  if (metric.type === 'mean') checkSource(metric, complain);
  if (metric.window_unit && !metric.window) complain('"window_unit" goes with "window". Add that.', 'window_unit');
  if (Number(metric.from) > Number(metric.to)) complain('"to" cannot be less than "from". Swap them.', 'to');
}

function checkRaw({ metric }: JsonObject, complain: Complain): void {
  const { kind = 'ExperimentMetric', metric_type: type, uuid } = objectOf(metric);
  if (kind !== 'ExperimentMetric' || typeof type !== 'string') {
    complain('PostHog saves only an ExperimentMetric, which has a "metric_type".', 'metric');
  } else if (uuid !== undefined) complain('Apply keeps each uuid by itself. Remove "uuid".', 'metric');
}

const raw = z
  .strictObject({
    type: z.literal('raw').describe('The metric as PostHog stores it.'),
    metric: rawObject.describe('An ExperimentMetric, in which a slug will do for the id of an action or a cohort.'),
  })
  .superRefine(refinement(checkRaw));

const short = Object.keys(TYPES).map((type) =>
  z
    .strictObject({ type: z.literal(type).describe('What kind of metric it is.'), ...shapeOf(fieldsOf(type)) })
    .superRefine(refinement(checkMetric)),
);

export const metricSchema: z.ZodType<JsonObject> = z.discriminatedUnion('type', [...short, raw] as unknown as [
  typeof raw,
]);

function expand(metric: JsonObject): JsonObject {
  const start = { kind: 'ExperimentMetric' };
  if (metric.type === 'raw') return { ...start, ...objectOf(metric.metric) };
  return writeAll(fieldsOf(metric.type), metric, { ...start, metric_type: metric.type });
}

export function toMetrics(metrics: JsonObject[] | undefined, ids: Ids): JsonObject[] {
  return withIds((metrics ?? []).map(expand), ids);
}

const DEFAULTS = {
  name: '',
  goal: 'increase',
  funnel_order_type: 'ordered',
  ignore_zeros: false,
  isSharedMetric: false,
};

/** Without what PostHog fills in, and what it would assume anyway. */
export function normalMetric(stored: JsonObject): JsonObject {
  const idle = stored.conversion_window == null ? ['conversion_window_unit'] : [];
  const metric = normalNode(omit(stored, ['uuid', 'fingerprint', ...idle]));
  return filterKeys(metric, (key, value) => value !== entryOf<unknown>(DEFAULTS, key));
}

/** The short form of each where that loses nothing, else the raw one. */
export function fromMetrics(normal: unknown, slugs: Slugs): JsonObject[] {
  const spell = (metric: JsonObject): JsonObject => ({
    type: metric.metric_type,
    ...readAll(fieldsOf(metric.metric_type), metric, false),
  });
  return listOf(normal).map((item) => {
    // The id of what is yet to be created is no valid id.
    const trial = withSlugs(objectOf(item), { of: () => 1 });
    const fits = metricSchema.safeParse(spell(trial)).success && equal(normalMetric(expand(spell(trial))), trial);
    const named = withSlugs(objectOf(item), slugs);
    return fits ? spell(named) : { type: 'raw', metric: named };
  });
}
