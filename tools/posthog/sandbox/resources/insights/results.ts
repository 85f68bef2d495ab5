import { randomUUID } from 'node:crypto';
import { canonical, type JsonObject } from '../../../support/json.js';
import { ApiError, unsupported } from '../../http/errors.js';
import type { Call } from '../../http/route.js';
import type { Project } from '../../store/project.js';

const COLD = { result: null, columns: null, hogql: null, last_refresh: null, is_cached: false, query_status: null };
const BLOCKING = ['blocking', 'force_blocking', 'true', 'async_except_on_cache_miss'];
const BACKGROUND = ['async', 'lazy_async', 'force_async'];

const caches = new WeakMap<Project, Map<string, JsonObject>>();

/** The result fields of an insight. Nothing is computed unless `?refresh=` asks, so `result` is null when cold. */
export async function resultOf(call: Call, query: JsonObject | null): Promise<JsonObject> {
  const refresh = call.query.get('refresh') ?? '';
  const asked = BLOCKING.includes(refresh) || BACKGROUND.includes(refresh);
  if (!query || (!asked && !caches.has(call.project))) return COLD;
  const cache = caches.get(call.project) ?? new Map<string, JsonObject>();
  caches.set(call.project, cache);
  const cacheKey = canonical(query);
  const cached = cache.get(cacheKey);
  if (cached && !(asked && refresh.startsWith('force_'))) return { ...cached, is_cached: true };
  if (!asked) return COLD;
  if (!call.hooks.calculate) throw unsupported('computing insights');

  const status = { id: randomUUID(), complete: false, error: false };
  try {
    const { results, columns = null, hogql = null } = await call.hooks.calculate(call, query);
    const fresh = { ...COLD, result: results, columns, hogql, last_refresh: call.world.now() };
    cache.set(cacheKey, fresh);
    return BLOCKING.includes(refresh) ? fresh : { ...COLD, query_status: status };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    // Of the two ways in which PostHog reports this, the one that is easier to overlook.
    return { ...COLD, query_status: { ...status, complete: true, error: true, error_message: error.message } };
  }
}
