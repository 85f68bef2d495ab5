import { createHash } from 'node:crypto';
import { canonical, isObject, type JsonObject } from '../../support/json.js';
import type { Call } from '../http/route.js';
import { spelledOut } from '../schema/index.js';
import { live } from '../store/project.js';
import type { ProjectAnalytics } from './analytics.js';
import type { Query } from './nodes.js';
import type { Scene } from './scene.js';
import { Calendar, DAY, HOUR, MINUTE } from './time/calendar.js';

const WRAPPERS = ['InsightVizNode', 'DataVisualizationNode', 'DataTableNode'];
const FRESH_FOR = { second: MINUTE, minute: 5 * MINUTE, hour: HOUR, day: 6 * HOUR, week: DAY, month: DAY };

export function analyticsOf(call: Call): ProjectAnalytics {
  return call.analytics.of(call.project.settings.id);
}

/** Spelled out, so that a default means the same, and is cached the same, whether or not it was written. */
function sourceOf(query: JsonObject): Query {
  return WRAPPERS.includes(String(query.kind)) && isObject(query.source)
    ? sourceOf(query.source)
    : (spelledOut(query) as Query);
}

export function sceneOf(call: Call): Scene {
  const { settings, cohorts, actions } = call.project;
  const { events } = analyticsOf(call);
  return {
    ...events.data(),
    now: events.now(),
    calendar: new Calendar(settings.timezone, settings.week_start_day ?? 0),
    cohorts: live(cohorts) as unknown as Scene['cohorts'],
    actions: live(actions),
    testAccountFilters: settings.test_account_filters,
  };
}

/** The cached response, if this `refresh` mode accepts one of its age. `force_cache` accepts any. */
export function cached(call: Call, wrapped: JsonObject, refresh: string): JsonObject | undefined {
  const { cache, events } = analyticsOf(call);
  if (cache.size === 0 || refresh === 'force_blocking' || refresh === 'force_async') return undefined;
  const query = sourceOf(wrapped);
  const entry = cache.get(cacheKey(call, query));
  if (!entry) return undefined;
  const lifetime = FRESH_FOR[query.interval ?? 'day'] * (refresh === 'lazy_async' ? 4 : 1);
  const isUsable = refresh === 'force_cache' || entry.isFinal || events.now() - entry.computedAt <= lifetime;
  return isUsable ? { ...entry.response, is_cached: true } : undefined;
}

/** Computes the response and caches it. */
export async function calculate(call: Call, wrapped: JsonObject): Promise<JsonObject> {
  const { runQuery } = await import('./run.js');
  const [query, scene] = [sourceOf(wrapped), sceneOf(call)];
  const { calendar, now } = scene;
  const { response: own, span } = await runQuery(scene, query);
  const response = {
    ...own,
    ...(span && { resolved_date_range: { date_from: calendar.iso(span.from), date_to: calendar.iso(span.to) } }),
    hogql: null,
    timezone: calendar.timezone,
    cache_key: cacheKey(call, query),
    is_cached: false,
    last_refresh: new Date(now).toISOString(),
    query_status: null,
  };
  // A relative end moves on with the clock, so only a fixed one is ever left behind.
  const hasFixedEnd = calendar.parse(query.dateRange?.date_to ?? '') !== undefined;
  const isFinal = hasFixedEnd && span !== undefined && span.to < now;
  analyticsOf(call).cache.set(response.cache_key, { response, computedAt: now, isFinal });
  return response;
}

/** Neither events nor cohorts are part of the key, which is why a cached result misses changes to them. */
function cacheKey(call: Call, query: Query): string {
  const { id, timezone, week_start_day, test_account_filters } = call.project.settings;
  const { version, tags, ...rest } = query as JsonObject;
  const text = canonical([id, timezone, week_start_day, test_account_filters, rest]);
  return `cache_${createHash('sha1').update(text).digest('hex')}`;
}
