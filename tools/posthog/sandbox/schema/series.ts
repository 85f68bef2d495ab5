import * as z from 'zod';
import { impliedKind } from '../resources/insights/migrations.js';
import { anyObject, each, flag, logical, node, number, oneOf, record, tagged, text, texts, whole } from './parts.js';
import { filterList } from './properties.js';

const STATISTICS = ['avg', 'min', 'max', 'median', 'p75', 'p90', 'p95', 'p99'];

const math = oneOf(`
  total dau weekly_active monthly_active unique_session unique_group hogql sum
  first_time_for_user first_matching_event_for_user first_time_for_user_with_filters
  ${STATISTICS.map((name) => `${name} ${name}_count_per_actor`).join(' ')}`);

const entity = {
  ...each(text, 'name custom_name math_hogql math_property math_property_type'),
  ...each(filterList, 'properties fixedProperties'),
  math,
  math_group_type_index: z.literal([0, 1, 2, 3, 4]),
  math_multiplier: number,
  math_property_revenue_currency: record({}, { property: text, static: text.regex(/^[A-Z]{3}$/) }),
  optionalInFunnel: flag,
  response: anyObject,
};
const listing = { ...entity, limit: whole, orderBy: texts };

export const eventsNode = node('EventsNode', {}, { ...listing, event: text });
export const actionsNode = node('ActionsNode', { id: whole }, entity);

const table = (fields: string): Record<string, z.ZodType> => each(text, `id table_name timestamp_field ${fields}`);
const sourced = { ...entity, dw_source_type: text };
const warehouse = node('DataWarehouseNode', table('id_field distinct_id_field'), sourced);

const seriesOf = (...others: z.ZodObject[]): z.ZodType =>
  z.array(tagged('kind', [eventsNode, actionsNode, ...others], impliedKind));

export const stickinessSeries = seriesOf(warehouse);

const groupNode = node('GroupNode', { operator: logical, nodes: stickinessSeries }, listing);

export const trendsSeries = seriesOf(groupNode, warehouse);
export const funnelSeries = seriesOf(
  groupNode,
  node('FunnelsDataWarehouseNode', table('id_field aggregation_target_field'), sourced),
);
export const lifecycleSeries = seriesOf(
  node('LifecycleDataWarehouseNode', table('created_at_field aggregation_target_field'), entity),
);

const between = each(whole, 'funnelFromStep funnelToStep');

export const exclusions = z.array(
  tagged('kind', [eventsNode.extend(between), actionsNode.extend(between)], impliedKind),
);

export const retentionEntity = record(
  {},
  {
    ...each(text, 'name custom_name uuid table_name timestamp_field aggregation_target_field'),
    id: z.union([text, z.number()]),
    kind: oneOf('ActionsNode EventsNode'),
    type: oneOf('actions events data_warehouse new_entity groups'),
    order: whole,
    properties: filterList,
  },
);
