import type { Experiment } from '../../api/types.js';
import type { BaseSpec, Proposal, Review } from '../../engine/kind.js';
import { stageOf } from './stage.js';
import { LISTS, storedMetrics } from './uuids.js';

/** Metrics of the kinds that came before ExperimentMetric. */
export function isLegacy(experiment: Experiment): boolean {
  return LISTS.some((list) => storedMetrics(experiment, list).some(({ kind }) => kind !== 'ExperimentMetric'));
}

export function reviewExperiment({ object, changed }: Proposal<BaseSpec, Experiment>): Review {
  if (!object) return { notes: ['It is created as a draft. Launch it in PostHog.'] };
  if (changed.includes('flag')) {
    return {
      refusal: `An experiment keeps its flag for good, and this one has "${object.feature_flag_key}". Put the spec back, and make a new experiment under another slug and name.`,
    };
  }
  const measures = changed.filter((field) => field !== 'name' && field !== 'description');
  if (measures.length === 0) return {};
  if (isLegacy(object)) {
    return {
      refusal: `It has legacy metrics, so PostHog lets only its name and description change. Migrate it in PostHog, or write ignore: [${measures.join(', ')}].`,
    };
  }
  const stage = stageOf(object);
  if (stage === 'draft') return {};
  return {
    warnings: [
      `It ${stage === 'running' ? 'is running' : 'has ended'}, and this changes how its results are measured.`,
    ],
  };
}

export function reviewExperimentDeletion(experiment: Experiment): Review {
  const stage = stageOf(experiment);
  return {
    notes: stage === 'draft' ? [] : [`Deleting it does not turn off its flag, "${experiment.feature_flag_key}".`],
    force: stage === 'running' ? ['it was launched and has not ended'] : [],
  };
}
