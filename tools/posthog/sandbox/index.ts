import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { codeOf, messageOf, UserError } from '../support/errors.js';
import { Analytics } from './analytics/analytics.js';
import { createApp } from './http/app.js';
import type { Instance } from './http/dispatch.js';
import { RateLimiter } from './http/rate-limits.js';
import { seededRandom } from './http/shuffle.js';
import type { SandboxOptions } from './options.js';
import { hooks, routes } from './routes.js';
import { Sandbox } from './sandbox.js';
import { StateFile } from './store/state-file.js';
import { World } from './store/world.js';

export type { EventInput, PersonInput } from './analytics/event-store.js';
export { isWrite, type Answer, type Fault, type Interceptor, type SandboxRequest } from './http/faults.js';
export type * from './options.js';
export type { Sandbox };

const app = createApp(routes);

/** Starts a small PostHog on 127.0.0.1. */
export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const world = new World(options.collidingIds ?? false);
  const instance: Instance = {
    world,
    stateFile: options.stateFile === undefined ? undefined : new StateFile(options.stateFile, world),
    switches: options,
    hooks: { ...hooks },
    analytics: new Analytics(options),
    limiter: new RateLimiter(),
    interceptors: new Set(),
    requests: [],
    log: options.log,
    random: seededRandom(20_260_101),
  };
  instance.stateFile?.load();

  const listener = getRequestListener((request, env) => app.fetch(request, { ...env, instance }), {
    overrideGlobalObjects: false,
  });
  // Only the client closes an idle connection, so none is lost just as it is used again.
  const server = createServer({ keepAliveTimeout: 0 }, (request, response) => void listener(request, response));
  server.on('request', (request, response) => instance.analytics.watch(request, response));
  const url = await listen(server, options.port ?? 0);
  const projectId = options.projectId ?? options.project?.id ?? 1;
  const sandbox = new Sandbox(instance, url, projectId, () => close(server));
  try {
    for (const [index, project] of [options.project, ...(options.projects ?? [])].entries()) {
      const id = index === 0 ? projectId : (project?.id ?? projectId + index);
      if (!world.projects.has(id)) sandbox.addProject({ builtIns: options.builtIns, ...project, id });
      else instance.analytics.configure(id, project);
    }
  } catch (error) {
    await sandbox.close();
    throw error;
  }
  return sandbox;
}

async function listen(server: Server, port: number): Promise<string> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'it is in use' : messageOf(error);
    throw new UserError(`The sandbox cannot listen on port ${port}: ${cause}. Choose another with --port.`);
  }
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

function close(server: Server): Promise<void> {
  return new Promise((resolve) => {
    server.close(() => resolve());
    server.closeAllConnections();
  });
}
