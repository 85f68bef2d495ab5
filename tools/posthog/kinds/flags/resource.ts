import { ApiError } from '../../api/errors.js';
import type { Api, Resource } from '../../api/index.js';
import type { Flag, FlagBody } from '../../api/types.js';
import type { FitContext, Fitting } from '../../engine/kind.js';
import { readMarker } from '../../engine/marker.js';
import { omit } from '../../queries/tree.js';
import { stageOf, type Stage } from '../experiments/stage.js';
import type { FlagSpec } from './schema.js';
import { keyOf, ownKey } from './state.js';

/** An experiment on a flag. Its stage is `unknown` if the key may not read it. */
export interface FlagExperiment {
  id: number;
  name?: string;
  stage: Stage | 'unknown';
}

export interface KnownFlag extends Flag {
  /** Only on a flag that was retrieved. */
  experiments?: FlagExperiment[];
}

/** A personal API key reads encrypted payloads in the clear, so they go no further than this. */
function redacted(flag: Flag): Flag {
  return flag.has_encrypted_payloads ? { ...flag, filters: omit(flag.filters ?? {}, ['payloads']) } : flag;
}

async function experimentOn(api: Api, id: number): Promise<FlagExperiment[]> {
  try {
    const experiment = await api.experiments.get(id);
    return experiment ? [{ id, name: experiment.name, stage: stageOf(experiment) }] : [];
  } catch (error) {
    if (error instanceof ApiError && error.status === 403) return [{ id, stage: 'unknown' }];
    throw error;
  }
}

export function flagResource(api: Api): Resource<KnownFlag, FlagBody> {
  const { flags } = api;
  return {
    list: async (query) => (await flags.list(query)).map(redacted),
    async get(id) {
      const flag = await flags.get(id);
      const experiments = await Promise.all((flag?.experiment_set ?? []).map((one) => experimentOn(api, one)));
      return flag && { ...redacted(flag), experiments: experiments.flat() };
    },
    create: async (body) => redacted(await flags.create(body)),
    update: async (id, body) => redacted(await flags.update(id, body)),
    /** The marker goes too. One that is still on a deleted flag then means that somebody else deleted it. */
    async remove(id) {
      const flag = await flags.get(id);
      if (flag && !flag.deleted) await flags.update(id, { deleted: true, name: readMarker(flag.name).text });
    },
  };
}

const hidesDeleted = new WeakMap<Api, boolean>();

/** Older servers ignore the filter, and have no way to list them. */
export async function deletedFlags(api: Api): Promise<Flag[]> {
  const flags = await flagResource(api).list({ deleted: true, archived: false });
  const deleted = flags.filter((flag) => flag.deleted);
  hidesDeleted.set(api, flags.length > 0 && deleted.length === 0);
  return deleted;
}

/** Warns where a create cannot be kept from erasing a deleted flag. */
export function fitFlags(specs: FlagSpec[], { api, objects }: FitContext<Flag>): Promise<Fitting<FlagSpec>> {
  const known = new Set(objects.map(ownKey));
  const unseen = hidesDeleted.get(api) ? specs.map(keyOf).filter((key) => !known.has(key)) : [];
  const keys = unseen.length > 3 ? `one of the ${unseen.length} new keys` : `the key ${unseen.join(' or ')}`;
  const warning = `This PostHog does not list deleted flags. If one had ${keys}, the new flag erases it for good.`;
  return Promise.resolve({ of: () => ({}), warnings: unseen.length > 0 ? [warning] : [] });
}
