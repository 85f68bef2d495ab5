import { randomUUID } from 'node:crypto';
import { isEmpty, isObject, type JsonObject } from '../../support/json.js';
import { ApiError, notFound, unsupported } from '../http/errors.js';
import { type Call, ok, type Reply, type Route } from '../http/route.js';
import { withFilters } from '../resources/dashboards/filters.js';
import { checkQueryRequest } from '../schema/index.js';
import type { Job } from './analytics.js';
import { analyticsOf, cached, calculate } from './results.js';
import { MINUTE } from './time/calendar.js';

const BLOCKING = ['blocking', 'force_blocking', 'force_cache'];
const JOB_LIFETIME = 20 * MINUTE;

function readRequest(call: Call): { query: JsonObject; refresh: string } {
  const { query, refresh, async, filters_override, variables_override } = checkQueryRequest(call.body, call.server);
  if (!isEmpty(variables_override)) throw unsupported('SQL variables');
  return {
    query: isObject(filters_override) ? withFilters(query, filters_override) : query,
    refresh: async ? 'async' : typeof refresh === 'string' ? refresh : 'blocking',
  };
}

async function run(call: Call): Promise<Reply> {
  const { query, refresh } = readRequest(call);
  // Here `force_cache` is only another name for `blocking`.
  const fresh = cached(call, query, refresh === 'force_cache' ? 'blocking' : refresh);
  if (fresh) return ok(fresh);
  const isMiss = refresh === 'async_except_on_cache_miss' && !cached(call, query, 'force_cache');
  return BLOCKING.includes(refresh) || isMiss ? ok(await calculate(call, query)) : startJob(call, query);
}

async function startJob(call: Call, query: JsonObject): Promise<Reply> {
  const { jobs, events } = analyticsOf(call);
  const id = typeof call.body.client_query_id === 'string' ? call.body.client_query_id : randomUUID();
  let outcome: Job['outcome'];
  try {
    outcome = { results: await calculate(call, query) };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    outcome = { error_message: error.reply.status === 400 ? error.message : null };
  }
  jobs.set(id, { startedAt: events.now(), polls: 0, outcome });
  return { status: 202, body: statusOf(call, id) };
}

/** The first poll always finds the job running, so that a client must be ready to poll again. */
function poll(call: Call): Reply {
  const { jobs, events } = analyticsOf(call);
  const id = call.params.id ?? '';
  const job = jobs.get(id);
  if (!job || events.now() - job.startedAt > JOB_LIFETIME) throw notFound(`Query ${id} not found.`);
  if (job.polls++ === 0) return { status: 202, body: statusOf(call, id) };
  if ('results' in job.outcome) return ok(statusOf(call, id, { complete: true, ...job.outcome }));
  const body = statusOf(call, id, { complete: true, error: true, ...job.outcome });
  return { status: job.outcome.error_message ? 400 : 500, body };
}

function cancel(call: Call): Reply {
  analyticsOf(call).jobs.delete(call.params.id ?? '');
  return { status: 204 };
}

function statusOf(call: Call, id: string, outcome: JsonObject = {}): JsonObject {
  const running = { complete: false, error: false, error_message: null, results: null };
  return { query_status: { id, team_id: call.project.settings.id, query_async: true, ...running, ...outcome } };
}

const budget: Route['budget'] = ({ body }) =>
  isObject(body.query) && body.query.kind === 'HogQLQuery' ? 'hogql' : 'query';
const scope = 'query:read';

export const queryRoutes: Route[] = [
  { method: 'POST', path: 'query', scope, budget, handle: run },
  { method: 'GET', path: 'query/:id', scope, budget, handle: poll },
  { method: 'DELETE', path: 'query/:id', scope, budget, handle: cancel },
];
