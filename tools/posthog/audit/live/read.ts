import { ApiError } from '../../api/errors.js';
import type { Api } from '../../api/index.js';
import type { Live, Source } from './types.js';
import { readVolumes } from './volumes.js';

const SCOPES: Record<Source, string> = {
  volumes: 'query:read',
  calls: 'query:read',
  flags: 'feature_flag:read',
  experiments: 'experiment:read',
};

export interface Wanted {
  /** Whether there is any flag to ask about. */
  flags: boolean;
  fresh: boolean;
}

/** Why the source is absent, if that is a lasting limit of the key or the server and not a failure. */
function limitOf(source: Source, { reason, status, message }: ApiError): string | undefined {
  if (reason === 'scope') return `the key lacks the scope ${SCOPES[source]}`;
  if (source === 'flags' || source === 'experiments') {
    // A wrong host answers 404 too, but the query for volumes reports that.
    return status === 404 && reason !== 'project' ? `this PostHog has no API for ${source}` : undefined;
  }
  return reason === 'rejected' && status !== 404 ? message.replace(/\.$/, '') : undefined;
}

/** Reads what the key allows. One source that fails takes no other with it. */
export async function readLive(api: Api, wanted: Wanted): Promise<Live> {
  const missing: Live['missing'] = {};
  const errors = new Map<string, string>();
  async function attempt<T>(source: Source, read: () => Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const limit = limitOf(source, error);
      missing[source] = limit ?? 'PostHog could not be read';
      if (!limit && !errors.has(error.reason)) errors.set(error.reason, error.message);
      return undefined;
    }
  }
  const [volumes, calls, flags, experiments] = await Promise.all([
    attempt('volumes', () => readVolumes(api, 'events', wanted.fresh)),
    wanted.flags ? attempt('calls', () => readVolumes(api, 'flags', wanted.fresh)) : undefined,
    wanted.flags ? attempt('flags', () => api.flags.list()) : [],
    wanted.flags ? attempt('experiments', () => api.experiments.list()) : [],
  ]);
  const byKey = flags && new Map(flags.map((flag) => [flag.key, flag]));
  return { volumes, calls, flags: byKey, experiments, missing, errors: [...errors.values()] };
}
