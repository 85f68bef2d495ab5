import createClient, { defaultPathSerializer } from 'openapi-fetch';
import { type CallerOptions, createCaller } from './caller.js';
import { normalizeHost, refusePlainHttp } from './host.js';
import type { Variables } from './http/proxy.js';
import { createTransport } from './http/transport.js';
import { checkKey } from './key.js';
import { type Lookups, lookups } from './lookups.js';
import { queryRunner, type RunQuery } from './query.js';
import { type Resources, resources } from './resources.js';
import type { Wiring } from './wiring.js';
import type { paths } from './schema.gen.js';
import { type TrackingPlan, trackingPlan } from './tracking-plan.js';

export { ApiError, type Reason } from './errors.js';
export type { QueryOptions } from './query.js';
export type { ListQuery, Resource, RestorableResource } from './resource.js';

export interface Connection {
  host: string;
  projectId: number;
  key: string;
}

export interface ApiOptions extends CallerOptions {
  /** Allows plain http to hosts other than this machine. */
  allowHttp?: boolean;
  /** Where HTTPS_PROXY, HTTP_PROXY and NO_PROXY are read. Default: `process.env`. */
  env?: Variables;
}

export interface Api extends Resources, TrackingPlan, Lookups {
  readonly host: string;
  readonly projectId: number;
  /** Runs a query (an insight's `source`) and waits for its results. A failed query throws, even on a 200. */
  query: RunQuery;
  /** The address of a page in the project, from a path such as `/dashboard/310`. */
  link(path: string): string;
  /** Drops the connections. Idle ones do not keep the process alive in any case. */
  close(): Promise<void>;
}

/** A client for one project. It sends nothing until it is used. */
export function createApi(connection: Connection, options: ApiOptions = {}): Api {
  const { projectId } = connection;
  const host = normalizeHost(connection.host);
  if (!options.allowHttp) refusePlainHttp(host);
  const transport = createTransport(host, checkKey(connection.key, host), options.env ?? process.env);
  const wiring: Wiring = {
    client: createClient<paths>({
      baseUrl: host,
      pathSerializer: (path, values) => defaultPathSerializer(path, values).replace('/%40current/', '/@current/'),
    }),
    call: createCaller({ host, projectId }, transport, options),
    all: (query) => ({ params: { path: { project_id: projectId }, query } }),
    one: (id) => ({ params: { path: { project_id: projectId, id } } }),
  };
  return {
    host,
    projectId,
    ...resources(wiring),
    ...trackingPlan(wiring),
    ...lookups(wiring),
    query: queryRunner(wiring, options.signal),
    link: (path) => `${host}/project/${projectId}${path}`,
    close: () => transport.close(),
  };
}
