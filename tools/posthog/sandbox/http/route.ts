import type { JsonObject } from '../../support/json.js';
import type { Analytics } from '../analytics/analytics.js';
import type { Budget, Quirks, ServerVersion, Switches } from '../options.js';
import type { Project } from '../store/project.js';
import type { Cohort } from '../store/rows.js';
import type { Key, User, World } from '../store/world.js';

/** Whatever is needed to make or change rows. */
export interface Actor {
  world: World;
  project: Project;
  user: User | null;
}

/** One authenticated request. */
export interface Call extends Actor {
  user: User;
  key: Key;
  method: string;
  url: URL;
  /** The `:name` parts of the route's path. */
  params: Record<string, string | undefined>;
  query: URLSearchParams;
  headers: Headers;
  body: JsonObject;
  server: ServerVersion;
  switches: Switches;
  quirks: Quirks;
  hooks: Hooks;
  analytics: Analytics;
  /** Seeded, in [0, 1). */
  random: () => number;
}

export interface Reply {
  status: number;
  /** Text is sent as it is, anything else as JSON. */
  body?: unknown;
  headers?: Record<string, string>;
}

export interface Route {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  /** Under the project, like `insights/:id`, unless it starts with a slash. No trailing slash. */
  path: string;
  /** Like `insight:read`; null if any key will do. */
  scope: string | null;
  /** Default: `crud`. */
  budget?: Budget | ((call: Call) => Budget);
  handle(call: Call): Reply | Promise<Reply>;
}

/** What the routes need from the side that holds events and people. */
export interface Hooks {
  /** Runs a saved query, wrapper and all, and returns what `query/` would. Throws an ApiError if it cannot. */
  calculate?(call: Call, query: JsonObject): JsonObject | Promise<JsonObject>;
  /** What `query/` last gave for a saved query, if this `refresh` mode accepts a result of that age. */
  cached?(call: Call, query: JsonObject, refresh: string): JsonObject | undefined;
  /** The number of people in a cohort, if it can be known. */
  cohortSize?(call: Call, cohort: Cohort): number | undefined;
  /** The person who has this distinct id, if any. */
  person?(call: Call, distinctId: string): Person | undefined | Promise<Person | undefined>;
}

export interface Person {
  properties: JsonObject;
  /** Asked only about static cohorts. */
  inCohort?(cohort: Cohort): boolean;
}

export const ok = (body: unknown): Reply => ({ status: 200, body });
export const created = (body: unknown): Reply => ({ status: 201, body });

interface Handlers {
  list: Route['handle'];
  create: Route['handle'];
  retrieve?: Route['handle'];
  update?: Route['handle'];
  /** Without it, DELETE is a 405 with no body. */
  destroy?: Route['handle'];
}

/** The usual routes of a collection. */
export function collection(path: string, scope: string, handlers: Handlers, budget?: Budget): Route[] {
  const { list, create, retrieve, update, destroy = () => ({ status: 405 }) } = handlers;
  const route = (method: Route['method'], suffix: string, handle?: Route['handle']): Route[] =>
    handle
      ? [{ method, path: path + suffix, scope: `${scope}:${method === 'GET' ? 'read' : 'write'}`, budget, handle }]
      : [];
  return [
    ...route('GET', '', list),
    ...route('POST', '', create),
    ...route('GET', '/:id', retrieve),
    ...route('PATCH', '/:id', update),
    ...route('DELETE', '/:id', destroy),
  ];
}
