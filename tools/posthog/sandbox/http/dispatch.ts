import { messageOf } from '../../support/errors.js';
import { isObject, type JsonObject } from '../../support/json.js';
import type { Analytics } from '../analytics/analytics.js';
import type { Quirks, Switches } from '../options.js';
import type { StateFile } from '../store/state-file.js';
import type { World } from '../store/world.js';
import { authenticate, projectOf, requireScope } from './auth.js';
import { ApiError, invalid, notFound, parseError, serverError } from './errors.js';
import { isWrite, type Interceptor, type SandboxRequest } from './faults.js';
import type { RateLimiter } from './rate-limits.js';
import type { Call, Hooks, Reply, Route } from './route.js';

/** Everything that one running sandbox holds. */
export interface Instance {
  world: World;
  stateFile: StateFile | undefined;
  switches: Switches;
  hooks: Hooks;
  analytics: Analytics;
  limiter: RateLimiter;
  interceptors: Set<Interceptor>;
  requests: SandboxRequest[];
  log: ((request: SandboxRequest) => void) | undefined;
  random: () => number;
}

export interface Incoming {
  request: SandboxRequest;
  url: URL;
  headers: Headers;
  text: string;
  params: Call['params'];
  /** The routes of this path, one for each method. */
  routes: Route[];
}

const IN_THE_APP: Quirks = { omitDashboards: false, staleTiles: false, unstableOrder: false };

/** Answers a request as a healthy PostHog would. */
export async function dispatch(instance: Instance, incoming: Incoming): Promise<Reply> {
  try {
    instance.stateFile?.load();
    const { route, call } = admit(instance, incoming);
    try {
      return await route.handle(call);
    } finally {
      // A refused write may have saved a part of itself.
      if (isWrite(incoming.request)) instance.stateFile?.save();
    }
  } catch (error) {
    return (error instanceof ApiError ? error : serverError(`The sandbox failed: ${messageOf(error)}`)).reply;
  }
}

function admit(instance: Instance, incoming: Incoming): { route: Route; call: Call } {
  const { world, switches, hooks, analytics, random } = instance;
  const { url, headers, params, routes } = incoming;
  const { method } = incoming.request;
  if (routes.length === 0) throw notFound('Endpoint not found. The sandbox has only a part of the PostHog API.');
  const { key, user } = authenticate(world, headers);
  const project = projectOf(world, key, params.project);
  const route = routes.find((candidate) => candidate.method === method);
  if (!route) throw new ApiError(405, 'invalid_request', 'method_not_allowed', `Method "${method}" not allowed.`);
  requireScope(key, route.scope);

  const server = switches.server ?? 'newer';
  const usual = { omitDashboards: true, staleTiles: true, unstableOrder: server === 'older' };
  const quirks = key.ui ? IN_THE_APP : { ...usual, ...switches.quirks };
  const request = { method, url, params, query: url.searchParams, headers, body: bodyOf(incoming) };
  const call = { ...request, world, project, user, key, server, switches, quirks, hooks, analytics, random };
  if (switches.rateLimits && !key.ui) {
    const budget = typeof route.budget === 'function' ? route.budget(call) : (route.budget ?? 'crud');
    const limits = switches.rateLimits === true ? {} : switches.rateLimits;
    instance.limiter.admit(key.value, budget, limits, server === 'older');
  }
  return { route, call };
}

function bodyOf({ text, headers }: Incoming): JsonObject {
  if (text === '') return {};
  const type = headers.get('content-type') ?? '';
  if (!type.startsWith('application/json')) {
    throw new ApiError(
      415,
      'invalid_request',
      'unsupported_media_type',
      `Unsupported media type "${type}" in request.`,
    );
  }
  let body: unknown;
  try {
    // Parsed apart from the logged copy, which a handler must not be able to change.
    body = JSON.parse(text);
  } catch (error) {
    throw parseError(messageOf(error));
  }
  if (!isObject(body)) throw invalid('Invalid data. Expected a dictionary.');
  return body;
}
