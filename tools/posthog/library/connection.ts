import { openConnection } from '../api/open.js';
import type { Project } from '../engine/plan-types.js';
import { projectOf } from '../engine/publish.js';
import { readConfig } from '../specs/config.js';
import { sessions } from './sessions.js';
import type { Workspace } from './workspace.js';

export interface ConnectOptions {
  /** One of the config's `environments`. */
  environment?: string;
  /** Use the built-in PostHog, with its state in the workspace's `.posthog/`. */
  sandbox?: boolean;
  /** Where the `POSTHOG_*` and proxy variables are read before `.env`. Default: `process.env`. */
  env?: Record<string, string | undefined>;
  /** The longest wait for a rate limit. Default: 900. */
  maxWaitSeconds?: number;
  /** The time allowed for one request. */
  timeoutSeconds?: number;
  /** Send the key over plain http to another machine. */
  allowHttp?: boolean;
}

export interface Connection {
  project: Project;
  close(): Promise<void>;
}

/** Finds the project and the key as the commands do. Nothing is sent yet. */
export async function connect({ root }: Workspace, options: ConnectOptions = {}): Promise<Connection> {
  const { close, ...session } = await openConnection(root, readConfig(root), options);
  const connection: Connection = {
    project: projectOf(session.target),
    async close() {
      if (sessions.delete(connection)) await close();
    },
  };
  sessions.set(connection, { ...session, root });
  return connection;
}
