import type { JsonObject } from '../../../support/json.js';
import { notFound } from '../../http/errors.js';
import { rowOf } from '../../http/lists.js';
import type { Call } from '../../http/route.js';
import type { Experiment } from '../../store/product-rows.js';
import { createdView, tagsView } from '../common.js';
import { variantsOf } from '../flags/filters.js';
import { flagOf } from './flag.js';
import { metricsView } from './metrics.js';

export type Status = 'draft' | 'running' | 'paused' | 'stopped';

export function findExperiment(call: Call): Experiment {
  const experiment = rowOf(call, call.project.experiments);
  if (experiment.deleted && !(call.method === 'PATCH' && call.body.deleted === false)) throw notFound();
  return experiment;
}

export function statusOf(call: Call, experiment: Experiment): Status {
  if (!experiment.start_date) return 'draft';
  if (experiment.end_date) return 'stopped';
  return flagOf(call, experiment).active ? 'running' : 'paused';
}

export function experimentView(call: Call, experiment: Experiment): JsonObject {
  const { flag_id, tags, version, ...fields } = experiment;
  const { id, key, name, filters, active, deleted } = flagOf(call, experiment);
  const newer = call.server === 'newer';
  const variants = variantsOf(filters).map((one) => (newer ? { ...one, split_percent: one.rollout_percentage } : one));
  return {
    ...fields,
    ...(newer && { version, tags: tagsView(call, experiment) }),
    ...createdView(call, experiment),
    status: statusOf(call, experiment),
    feature_flag_key: key,
    feature_flag: { id, key, name, filters, active, deleted },
    parameters: { ...experiment.parameters, feature_flag_variants: variants },
    metrics: metricsView(call, experiment.metrics),
    metrics_secondary: metricsView(call, experiment.metrics_secondary),
    saved_metrics: [],
    holdout: null,
    holdout_id: null,
    exposure_cohort: null,
  };
}
