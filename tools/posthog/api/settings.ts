import type { Config } from '../specs/config.js';
import { UserError } from '../support/errors.js';
import { didYouMean } from '../support/words.js';
import { normalizeHost, US_HOST } from './host.js';
import type { Variables } from './http/proxy.js';
import { type Lookup, type Setting, variablesOf } from './variables.js';

const KEY = 'POSTHOG_PERSONAL_API_KEY';
const PROJECT = 'POSTHOG_PROJECT_ID';
const CONFIG = 'posthog.config.yaml';

export type ConnectionConfig = Pick<Config, 'project_id' | 'host' | 'environments'>;
type Environment = NonNullable<ConnectionConfig['environments']>[string];

export interface SettingsSources {
  /** The workspace's folder, where the search for `.env` starts. */
  root: string;
  config: ConnectionConfig;
  environment?: string;
  env: Variables;
}

export interface Settings {
  host: string;
  projectId: number;
  key: string;
  environment?: string;
  /** The project that the specs' `posthog_id` values belong to. */
  home: boolean;
  /** The config has a `project_id`, and this is that project. */
  confirmed: boolean;
  /** POSTHOG_ALLOW_HTTP is set. */
  allowHttp: boolean;
}

/** No key or no project id was given at all, as in a pull request from a fork. */
export class MissingCredentials extends UserError {}

/** Decides which project to act on, and with which key. */
export function resolveSettings({ root, config, environment, env }: SettingsSources): Settings {
  const chosen = environment === undefined ? undefined : findEnvironment(config, environment);
  const lookUp = variablesOf(root, env);
  const keyName = chosen?.key_env ?? KEY;
  const key = lookUp(keyName)?.value;
  const projectId = chosen?.project_id ?? homeProject(config, lookUp);
  if (key === undefined || projectId === undefined) {
    throw missing([...(key === undefined ? [keyName] : []), ...(projectId === undefined ? [PROJECT] : [])]);
  }

  const host = chosen?.host
    ? normalizeHost(chosen.host, `The host of ${environment} in ${CONFIG}`)
    : homeHost(config, lookUp);
  // Without a recorded host, an environment's own host may be another installation that has the same project id.
  const confirmed =
    projectId === config.project_id && (!chosen?.host || host === (configHost(config) ?? homeHost(config, lookUp)));
  const allowHttp = /^(1|true|yes|on)$/i.test(lookUp('POSTHOG_ALLOW_HTTP')?.value ?? '');
  return { host, projectId, key, ...(chosen && { environment }), home: !chosen || confirmed, confirmed, allowHttp };
}

export function findEnvironment({ environments = {} }: ConnectionConfig, name: string): Environment {
  const found = Object.hasOwn(environments, name) ? environments[name] : undefined;
  if (found) return found;
  const names = Object.keys(environments);
  const otherwise =
    names.length > 0 ? `It has: ${names.join(', ')}.` : 'Add it under "environments", with its project_id.';
  throw new UserError(`${CONFIG} has no environment ${JSON.stringify(name)}. ${didYouMean(name, names) ?? otherwise}`);
}

function homeProject(config: ConnectionConfig, lookUp: Lookup): number | undefined {
  const given = lookUp(PROJECT);
  if (!given) return config.project_id;
  const id = Number(given.value);
  if (!/^\d+$/.test(given.value) || id < 1 || !Number.isSafeInteger(id)) {
    // The value is not quoted, because it is often a key that was pasted into the wrong place.
    throw new UserError(
      `${given.source} must be a positive whole number: the one after /project/ in PostHog's address.`,
    );
  }
  if (config.project_id === undefined || id === config.project_id) return id;
  const name = Object.entries(config.environments ?? {}).find(([, other]) => other.project_id === id)?.[0];
  throw contradiction(given, `project ${id}`, `project ${config.project_id}`, name);
}

function homeHost(config: ConnectionConfig, lookUp: Lookup): string {
  const [given, recorded] = [lookUp('POSTHOG_HOST'), configHost(config)];
  if (!given) return recorded ?? US_HOST;
  const host = normalizeHost(given.value, given.source);
  if (recorded === undefined || host === recorded) return host;
  throw contradiction(given, host, recorded);
}

function configHost({ host }: ConnectionConfig): string | undefined {
  return host === undefined ? undefined : normalizeHost(host, `The host in ${CONFIG}`);
}

function contradiction({ source }: Setting, given: string, recorded: string, environment?: string): UserError {
  const how = environment
    ? `pass --environment ${environment}`
    : 'add it under "environments" there and pass --environment';
  return new UserError(
    `${source} names ${given}, but ${CONFIG} says that this workspace belongs to ${recorded}. ` +
      `To act on ${given}, ${how}. Otherwise correct or unset the variable.`,
  );
}

function missing(names: string[]): MissingCredentials {
  const [verb, pronoun] = names.length > 1 ? ['are', 'them'] : ['is', 'it'];
  return new MissingCredentials(
    `${names.join(' and ')} ${verb} not set. Set ${pronoun} in the environment or in .env, ` +
      'or pass --sandbox to try this without a PostHog account.',
  );
}
