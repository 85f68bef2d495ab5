import { isList, objectOf, type JsonObject } from '../../support/json.js';
import { objectsOf, textOf } from './recipe.js';
import { omit } from './source.js';

const STATISTIC = /^(avg|min|max|median|p\d+)$/;

const MATH_NAMES: Record<string, string> = {
  total: 'events',
  dau: 'people',
  weekly_active: 'people in 7 days',
  monthly_active: 'people in 30 days',
  unique_session: 'sessions',
  unique_group: 'groups',
};

const PROPERTY_TYPES: Record<string, string> = {
  person_properties: 'person',
  data_warehouse_person_properties: 'data_warehouse_person_property',
};

/** What a series' math gives. A `statistic`, unlike a count or a sum, has no value in a week without events. */
export function natureOf(series: JsonObject): 'count' | 'sum' | 'statistic' {
  const math = textOf(series.math) ?? 'total';
  if (math.endsWith('_count_per_actor')) return 'statistic';
  // Without a property or an expression to work on, PostHog counts events.
  const expression = textOf(series.math_hogql);
  if (math === 'hogql' && expression) return isTotal(expression) ? 'sum' : 'statistic';
  if (!textOf(series.math_property)) return 'count';
  return math === 'sum' ? 'sum' : STATISTIC.test(math) ? 'statistic' : 'count';
}

/** Whether an expression is a single call that counts or adds up, whatever its arguments. */
function isTotal(expression: string): boolean {
  const outer = expression.replace(/\([^()]*\)/g, '§');
  return outer === expression ? /^\s*(count|sum|uniq)\w*§\s*$/i.test(outer) : isTotal(outer);
}

/** A series that counts the events behind a statistic. It tells a true 0 from the 0 that PostHog gives for no events. */
export function sampleOf(series: JsonObject): JsonObject {
  const counted = omit(
    series,
    Object.keys(series).filter((key) => key.startsWith('math')),
  );
  const key = textOf(series.math_property);
  const ofSession = key === '$session_duration' || series.math_property_type === 'session_properties';
  if (!key || ofSession || !STATISTIC.test(String(series.math))) return counted;
  const type =
    series.kind === 'DataWarehouseNode'
      ? 'data_warehouse'
      : (PROPERTY_TYPES[String(series.math_property_type)] ?? 'event');
  const filters = isList(series.properties) ? series.properties : [];
  return { ...counted, properties: [...filters, { type, key, operator: 'is_set' }] };
}

/** For weekly actives PostHog looks back 7 local days from the end, which is an hour off when the clocks have changed. */
export function withinWindow(series: JsonObject): JsonObject {
  return series.math === 'weekly_active' ? { ...series, math: 'dau' } : series;
}

/** Series without their captions, so that insights which differ only in those share their queries. */
export function uncaptioned(series: JsonObject[]): JsonObject[] {
  return series.map((one) => omit(one, ['name', 'custom_name']));
}

export const letterOf = (index: number): string => String.fromCharCode('A'.charCodeAt(0) + index);

/** A name for each series that tells it from the others, or none for a lone one. `items` are PostHog's, by series. */
export function seriesLabels(series: JsonObject[], items: (JsonObject | undefined)[] = []): (string | undefined)[] {
  if (series.length === 1) return [undefined];
  const names = series.map((one, index) => textOf(one.custom_name) ?? subjectOf(one, items[index]));
  const withMath = distinguish(names, (index) => mathName(objectOf(series[index])));
  return new Set(withMath).size === series.length ? withMath : distinguish(names, letterOf);
}

export function distinguish(names: string[], detail: (index: number) => string): string[] {
  const repeated = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  return names.map((name, index) => (repeated(name) ? `${name} (${detail(index)})` : name));
}

function subjectOf(series: JsonObject, item?: JsonObject): string {
  if (series.kind === 'EventsNode') return textOf(series.event) ?? 'All events';
  const name = textOf(objectOf(item?.action).name) ?? textOf(series.name) ?? textOf(series.table_name);
  if (name) return name;
  const parts = objectsOf(series.nodes).map((node) => subjectOf(node));
  return parts.join(', ') || `action ${String(series.id)}`;
}

function mathName(series: JsonObject): string {
  const math = textOf(series.math) ?? 'total';
  if (math === 'hogql') return textOf(series.math_hogql) ?? 'events';
  const property = textOf(series.math_property);
  if (property && (math === 'sum' || STATISTIC.test(math))) return `${math} of ${property}`;
  return MATH_NAMES[math] ?? math.replaceAll('_', ' ');
}
