/** The project that a command acts on. */
export interface Target {
  host: string;
  projectId: number;
  environment?: string;
  sandbox: boolean;
  /** The project that the specs' `posthog_id` values belong to. */
  home: boolean;
  /** The config records this project as the home project. */
  confirmed: boolean;
}

/** `project 42 on https://eu.posthog.com`, `staging (project 43 on ...)`, `the sandbox` */
export function describeTarget({ host, projectId, environment, sandbox }: Target): string {
  const place = sandbox ? 'the sandbox' : `project ${projectId} on ${host}`;
  return environment === undefined ? place : `${environment} (${place})`;
}
