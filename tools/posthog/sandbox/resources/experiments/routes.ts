import { isEmpty } from '../../../support/json.js';
import { ApiError, invalid, unsupported } from '../../http/errors.js';
import { boolean, choice, instant, listOf, nullable, object, readFields, required, text } from '../../http/fields.js';
import { filtered, mentions, page } from '../../http/lists.js';
import { collection, created, ok, type Call, type Reply, type Route } from '../../http/route.js';
import type { Experiment } from '../../store/product-rows.js';
import { live } from '../../store/project.js';
import { saveTags, stamp, tagsField } from '../common.js';
import { changeFlag } from '../flags/change.js';
import { keyField } from '../flags/routes.js';
import { applyParameters, flagOf, linkFlag } from './flag.js';
import { CONCLUSION, lifecycleRoutes, saveExperiment } from './lifecycle.js';
import { checkMeasures, settleMetrics } from './metrics.js';
import { experimentView, findExperiment, statusOf } from './views.js';

const FIELDS = {
  name: text(400, { blank: false }),
  description: nullable(text(3000)),
  type: choice('product', 'web'),
  parameters: nullable(object),
  metrics: listOf(object),
  metrics_secondary: listOf(object),
  primary_metrics_ordered_uuids: nullable(listOf(text())),
  secondary_metrics_ordered_uuids: nullable(listOf(text())),
  exposure_criteria: nullable(object),
  stats_config: nullable(object),
  start_date: nullable(instant),
  end_date: nullable(instant),
  only_count_matured_users: boolean,
  archived: boolean,
  deleted: boolean,
  ...CONCLUSION,
};

function readExperiment(call: Call, existing?: Experiment): Partial<Experiment> {
  const fields = readFields(call.body, FIELDS);
  if (call.body.holdout_id != null || !isEmpty(call.body.saved_metrics_ids))
    throw unsupported('holdouts or saved metrics');
  const { start_date, end_date } = { ...existing, ...fields };
  if (
    start_date &&
    end_date &&
    Date.parse(end_date) <= Date.parse(start_date) &&
    (fields.start_date ?? fields.end_date)
  ) {
    throw invalid('End date must be after start date');
  }
  checkMeasures(call, fields, existing);
  return { ...fields, ...(call.server === 'newer' && readFields(call.body, { tags: tagsField })) };
}

function list(call: Call): Reply {
  const archived = call.query.get('archived') === 'true';
  const listed = live(call.project.experiments).filter((row) => row.archived === archived);
  const rows = filtered(call, listed.reverse(), {
    search: (search) => (row) => mentions(search, row.name),
    status: (status) => (row) => status === 'all' || statusOf(call, row) === status,
    feature_flag_id: (id) => (row) => row.flag_id === Number(id),
    created_by_id: (id) => (row) => row.created_by === Number(id),
  });
  return page(call, rows, (row) => {
    const full = experimentView(call, row);
    const { metrics, metrics_secondary, saved_metrics, ...brief } = full;
    return call.server === 'newer' ? brief : full;
  });
}

function create(call: Call): Reply {
  const { tags, ...fields } = readExperiment(call);
  const name = required(fields.name, 'name');
  const key = keyField(required(call.body.feature_flag_key, 'feature_flag_key'), 'feature_flag_key');
  const made = stamp(call);
  const experiment: Experiment = {
    flag_id: linkFlag(call, key, fields).id,
    id: call.world.nextId(call.project, 'experiments'),
    name,
    description: null,
    type: 'product',
    parameters: null,
    metrics: [],
    metrics_secondary: [],
    primary_metrics_ordered_uuids: null,
    secondary_metrics_ordered_uuids: null,
    start_date: null,
    end_date: null,
    conclusion: null,
    conclusion_comment: null,
    only_count_matured_users: false,
    archived: false,
    deleted: false,
    tags: [],
    version: 1,
    ...made,
    updated_at: made.created_at,
    ...fields,
    // Only here: a PATCH replaces both objects whole.
    exposure_criteria: { filterTestAccounts: true, ...fields.exposure_criteria },
    stats_config: { method: 'bayesian', ...fields.stats_config },
  };
  settleMetrics(experiment);
  call.project.experiments.set(experiment.id, experiment);
  saveTags(call, experiment, tags);
  return created(experimentView(call, experiment));
}

function update(call: Call): Reply {
  const experiment = findExperiment(call);
  const flag = flagOf(call, experiment);
  const { tags, ...fields } = readExperiment(call, experiment);
  if (fields.type) throw invalid("Can't update keys: type on Experiment");
  if ((call.body.feature_flag_key ?? flag.key) !== flag.key) throw invalid('It cannot be changed.', 'feature_flag_key');
  if (call.server === 'newer' && (call.body.version ?? experiment.version) !== experiment.version) {
    const error = new ApiError(409, 'invalid_request', 'conflict', 'The experiment was changed by someone else.');
    Object.assign(error.reply.body as object, { current_version: experiment.version });
    throw error;
  }
  if (experiment.deleted && flag.deleted) throw invalid('Restore the feature flag of this experiment first.');
  if (fields.parameters) applyParameters(call, experiment, fields.parameters);
  if (fields.start_date && !experiment.start_date) changeFlag(call, flag, { active: true });
  saveExperiment(call, experiment, fields);
  saveTags(call, experiment, tags);
  return ok(experimentView(call, experiment));
}

const retrieve = (call: Call): Reply => ok(experimentView(call, findExperiment(call)));

export const experimentRoutes: Route[] = [
  ...collection('experiments', 'experiment', { list, create, retrieve, update }),
  ...lifecycleRoutes,
];
