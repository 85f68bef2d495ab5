import * as z from 'zod';
import { isObject, type JsonObject } from '../../support/json.js';

export type Shape = Record<string, z.ZodType>;

export const text = z.string();
export const texts = z.array(text);
export const flag = z.boolean();

// PostHog reads "7" wherever it wants a number.
const unquoted = (value: unknown): unknown =>
  typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value;
export const number = z.preprocess(unquoted, z.number());
export const whole = z.preprocess(unquoted, z.int());

const words = (list: string): string[] => list.trim().split(/\s+/);

export const oneOf = (choices: string): z.ZodType => z.enum(words(choices));

/** Several keys of one type. */
export function each(type: z.ZodType, keys: string): Shape {
  return Object.fromEntries(words(keys).map((key) => [key, type]));
}

export function usually(value: unknown, type: z.ZodType): z.ZodType {
  return type.nullable().default(value);
}

/** A key that only the newer server knows. It is not spelled out when absent. */
export function newer(type: z.ZodType): z.ZodType {
  return type.nullable().optional();
}

/** An object with no other keys. Parsing spells out each optional one, as its default or as null. */
export function record(required: Shape, optional: Shape = {}): z.ZodObject {
  const spelled = Object.entries(optional).map(([key, type]) => {
    const settled = type instanceof z.ZodDefault || type instanceof z.ZodOptional;
    return [key, settled ? type : usually(null, type)] as const;
  });
  return z.strictObject({ ...required, ...Object.fromEntries(spelled) });
}

export function node(kind: string, required: Shape, optional: Shape = {}): z.ZodObject {
  return record({ kind: z.literal(kind), ...required }, { version: number, ...optional });
}

/** One of several objects, told apart by `tag`. Where the tag may be left out, `implied` says what is meant. */
export function tagged(tag: string, options: z.ZodObject[], implied?: (value: JsonObject) => string): z.ZodType {
  const union = z.discriminatedUnion(tag, options as [z.ZodObject, ...z.ZodObject[]]);
  if (!implied) return union;
  return z.preprocess(
    (value) => (isObject(value) && !(tag in value) ? { ...value, [tag]: implied(value) } : value),
    union,
  );
}

export const anyObject = z.record(text, z.unknown());
export const logical = oneOf('AND OR');
export const interval = oneOf('second minute hour day week month');

export const dateRange = record(
  {},
  {
    ...each(text, 'date_from date_to'),
    explicitDate: usually(false, flag),
    daysOfWeek: newer(z.array(whole)),
    excludeIncompletePeriods: newer(flag),
  },
);

export const display = oneOf(`
  Auto ActionsLineGraph ActionsBar ActionsUnstackedBar ActionsStackedBar ActionsAreaGraph ActionsLineGraphCumulative
  BoldNumber ActionsPie ActionsBarValue ActionsTable WorldMap CalendarHeatmap TwoDimensionalHeatmap BoxPlot
  Metric ActionsDonut`);

export const goalLines = z.array(
  record(
    { label: text, value: number },
    { borderColor: text, ...each(flag, 'displayIfCrossed displayLabel'), position: oneOf('start end') },
  ),
);

const channelCondition = record(
  {
    id: text,
    key: oneOf('utm_source utm_medium utm_campaign referring_domain url pathname hostname'),
    op: oneOf('exact is_not is_set is_not_set icontains not_icontains regex not_regex'),
  },
  { value: z.union([text, texts]) },
);

const modifiers = record(
  {},
  {
    ...each(
      flag,
      `convertToProjectTimezone debug formatCsvAllowDoubleQuotes optimizeJoinedFilters optimizeProjections timings
       s3TableUseInvalidColumns sessionIdPushdown sessionPropertyPreAggregation useMaterializedViews
       usePreaggregatedIntermediateResults usePreaggregatedTableTransforms useWebAnalyticsPreAggregatedTables`,
    ),
    bounceRateDurationSeconds: number,
    bounceRatePageViewMode: oneOf('count_pageviews uniq_urls uniq_page_screen_autocaptures'),
    customChannelTypeRules: z.array(
      record({ id: text, channel_type: text, combiner: logical, items: z.array(channelCondition) }),
    ),
    dataWarehouseEventsModifiers: z.array(record(each(text, 'table_name id_field distinct_id_field timestamp_field'))),
    forceClickhouseDataSkippingIndexes: texts,
    inCohortVia: oneOf('auto leftjoin subquery leftjoin_conjoined'),
    inlineCohortCalculation: oneOf('off auto always'),
    materializationMode: oneOf('auto legacy_null_as_string legacy_null_as_null disabled'),
    materializedColumnsOptimizationMode: oneOf('disabled optimized'),
    personsArgMaxVersion: oneOf('auto v1 v2'),
    personsJoinMode: oneOf('inner left'),
    personsOnEventsMode: oneOf(`
      disabled person_id_no_override_properties_on_events person_id_override_properties_on_events
      person_id_override_properties_joined`),
    propertyGroupsMode: oneOf('enabled disabled optimized'),
    sessionTableVersion: oneOf('auto v1 v2 v3'),
    sessionsV2JoinMode: oneOf('string uuid'),
  },
);

export const logTags = record({}, each(text, 'name productKey scene'));

/** The keys of everything that can be run. */
export const runnable: Shape = { modifiers, response: anyObject, tags: logTags };
