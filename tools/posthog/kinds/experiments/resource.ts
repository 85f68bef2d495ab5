import type { Api, Resource } from '../../api/index.js';
import type { Experiment, ExperimentBody } from '../../api/types.js';
import { omit } from '../../queries/tree.js';
import { UserError } from '../../support/errors.js';

export interface KnownExperiment extends Experiment {
  /** Only on newer servers, which refuse a write that names an earlier one. */
  version?: number;
}

export interface ExperimentRequest extends ExperimentBody {
  version?: number;
  /** Stands for `feature_flag_key` in a create. */
  flag?: number;
}

/** An experiment comes with a copy of its flag, whose payloads may be secret. */
function redacted(experiment: Experiment): Experiment {
  return experiment.feature_flag
    ? { ...experiment, feature_flag: omit(experiment.feature_flag, ['filters']) }
    : experiment;
}

export function experimentResource({ experiments, flags }: Api): Resource<KnownExperiment, ExperimentRequest> {
  const unlessGone = (experiment?: Experiment): Experiment | undefined => experiment && redacted(experiment);
  return {
    list: async (query) => (await experiments.list(query)).map(redacted),
    get: async (id) => unlessGone(await experiments.get(id)),
    /** Given a key that no flag has, PostHog would make a flag of its own, so the key is read at the last moment. */
    async create({ flag: id = 0, ...body }) {
      const flag = await flags.get(id);
      if (!flag || flag.deleted) throw new UserError(`Its flag, ${id}, is not in PostHog. Name a flag that is.`);
      return redacted(await experiments.create({ ...body, feature_flag_key: flag.key }));
    },
    update: async (id, body) => redacted(await experiments.update(id, body)),
    remove: (id) => experiments.remove(id),
    restore: async (id) => unlessGone(await experiments.restore(id)),
  };
}
