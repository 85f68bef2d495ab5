import { randomUUID } from 'node:crypto';
import type { JsonObject } from '../../../support/json.js';
import { ApiError, unsupported } from '../../http/errors.js';
import type { Call } from '../../http/route.js';

const COLD = { result: null, columns: null, hogql: null, last_refresh: null, is_cached: false, query_status: null };
const BLOCKING = ['blocking', 'force_blocking', 'true', 'async_except_on_cache_miss'];
const BACKGROUND = ['async', 'lazy_async', 'force_async'];

function fieldsOf({ results, columns = null, hogql = null, last_refresh, is_cached }: JsonObject): JsonObject {
  return { ...COLD, result: results, columns, hogql, last_refresh, is_cached };
}

/** The result fields of an insight. Nothing is computed unless `?refresh=` asks, so `result` is null when cold. */
export async function resultOf(call: Call, query: JsonObject | null): Promise<JsonObject> {
  const refresh = call.query.get('refresh') ?? '';
  const asked = BLOCKING.includes(refresh) || BACKGROUND.includes(refresh);
  if (!query) return COLD;
  const cached = call.hooks.cached?.(call, query, asked ? refresh : 'force_cache');
  if (cached) return fieldsOf(cached);
  if (!asked) return COLD;
  if (!call.hooks.calculate) throw unsupported('computing insights');

  const status = { id: randomUUID(), complete: false, error: false };
  try {
    const fresh = fieldsOf(await call.hooks.calculate(call, query));
    return BLOCKING.includes(refresh) ? fresh : { ...COLD, query_status: status };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    // Of the two ways in which PostHog reports this, the one that is easier to overlook.
    return { ...COLD, query_status: { ...status, complete: true, error: true, error_message: error.message } };
  }
}
