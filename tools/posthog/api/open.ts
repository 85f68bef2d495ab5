import { join } from 'node:path';
import { privateFolder } from '../specs/private-folder.js';
import { type Api, type ApiOptions, createApi } from './index.js';
import { type ConnectionConfig, findEnvironment, resolveSettings } from './settings.js';
import type { Target } from './target.js';

export interface OpenOptions extends ApiOptions {
  /** One of the config's `environments`. */
  environment?: string;
  /** Starts the embedded PostHog instead, with its state in `.posthog/`. */
  sandbox?: boolean;
}

export interface Session {
  api: Api;
  target: Target;
}

export interface OpenSession extends Session {
  close: () => Promise<void>;
}

/** A client for the project that the settings name, or for the sandbox. It has sent nothing yet. */
export async function openConnection(
  root: string,
  config: ConnectionConfig,
  options: OpenOptions = {},
): Promise<OpenSession> {
  if (options.sandbox) return openSandbox(root, config, options);
  const { environment, env = process.env } = options;
  const { key, allowHttp, ...project } = resolveSettings({ root, config, environment, env });
  const api = createApi({ ...project, key }, { ...options, allowHttp: options.allowHttp || allowHttp });
  return { api, target: { ...project, sandbox: false }, close: () => api.close() };
}

async function openSandbox(root: string, config: ConnectionConfig, options: OpenOptions): Promise<OpenSession> {
  const { environment } = options;
  if (environment !== undefined) findEnvironment(config, environment);
  const file = environment === undefined ? 'sandbox.json' : `sandbox-${encodeURIComponent(environment)}.json`;
  const { startSandbox } = await import('../sandbox/index.js');
  const sandbox = await startSandbox({ stateFile: join(privateFolder(root), file) });
  const project = { host: sandbox.url, projectId: sandbox.projectId };
  const api = createApi({ ...project, key: sandbox.key }, { ...options, env: {} });
  return {
    // The sandbox has no pages to link to, and its port changes from run to run.
    api: { ...api, link: (path) => `https://sandbox.invalid${path}` },
    target: {
      ...project,
      ...(environment !== undefined && { environment }),
      sandbox: true,
      home: false,
      confirmed: false,
    },
    async close() {
      await api.close();
      await sandbox.close();
    },
  };
}
