import { isList, isObject, type JsonObject } from '../../../support/json.js';
import type { Call } from '../../http/route.js';
import { asStored } from '../../http/shuffle.js';
import { checkQuery } from '../../schema/index.js';

function withoutNulls<T>(value: T): T {
  if (isList(value)) return value.map(withoutNulls) as T;
  if (!isObject(value)) return value;
  const kept = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(kept.map(([key, item]) => [key, withoutNulls(item)])) as T;
}

function wrapperFor(kind: unknown): string | undefined {
  if (kind === 'HogQLQuery') return 'DataVisualizationNode';
  const charted = /^(Trends|Funnels|Retention|Paths|Stickiness|Lifecycle)Query$/.test(String(kind));
  return charted ? 'InsightVizNode' : undefined;
}

/** A wrapped query is stored as it was sent. A bare one stays bare on the older server, and draws nothing. */
export function savedQuery(call: Call, sent: JsonObject): JsonObject {
  const full = checkQuery(sent, call.server);
  const wrapper = call.server === 'newer' ? wrapperFor(sent.kind) : undefined;
  if (wrapper) return asStored({ kind: wrapper, source: withoutNulls(full) });
  return call.headers.get('x-posthog-client') === 'mcp' ? asStored(withoutNulls(full)) : sent;
}
