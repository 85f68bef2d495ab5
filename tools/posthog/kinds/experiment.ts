import * as z from 'zod';
import { diffValues } from '../engine/diff.js';
import type { Kind, State } from '../engine/kind.js';
import { eventsIn, withSlugs } from '../queries/index.js';
import { reference } from '../queries/shorthand/field.js';
import type { JsonObject } from '../support/json.js';
import type { Ids, Slugs } from '../support/references.js';
import { count, trimmed } from '../support/words.js';
import { bookkeeping, byName, description, inDescription, linksIn, name } from './common.js';
import { showReference, slugFor, withoutBlanks } from './common.js';
import { checkFlags } from './experiments/check.js';
import { exposureSchema, fromExposure, normalExposure, toExposure } from './experiments/exposure.js';
import { fromMetrics, metricSchema, normalMetric, toMetrics } from './experiments/metrics.js';
import { experimentResource, type ExperimentRequest, type KnownExperiment } from './experiments/resource.js';
import { isLegacy, reviewExperiment, reviewExperimentDeletion } from './experiments/review.js';
import { showMetrics } from './experiments/show.js';
import { LISTS, metricPieces, storedMetrics } from './experiments/uuids.js';
import { faithfulSpec } from './faithful.js';
import { hints } from './hints.js';

const IGNORABLE = ['name', 'description', 'exposure', 'metrics', 'secondary_metrics'] as const;
const DESCRIPTION_LIMIT = 3000;

const MISPLACED = hints({
  keys: [
    [['start_date', 'end_date', 'status', 'active'], 'Remove it. People launch and end an experiment in PostHog.'],
    [['variants', 'rollout', 'conditions'], "Move it to the spec of the experiment's flag."],
  ],
});

const schema = z.strictObject(
  {
    ...bookkeeping(IGNORABLE),
    name: name.refine((text) => trimmed(text) !== '', 'An experiment needs a name. Fill it in.'),
    description: description(DESCRIPTION_LIMIT),
    flag: reference.describe('The slug of the flag that holds its variants and says who takes part.'),
    exposure: exposureSchema.optional().describe('Who counts as having taken part.'),
    metrics: z.array(metricSchema).optional().describe('The metrics that decide it.'),
    secondary_metrics: z.array(metricSchema).optional().describe('Further metrics to watch.'),
  },
  MISPLACED,
);

type Spec = z.output<typeof schema>;

const desired = (spec: Spec, ids: Ids): State => ({
  name: trimmed(spec.name),
  description: trimmed(spec.description),
  flag: ids.of('flag', spec.flag),
  exposure: normalExposure(toExposure(spec.exposure, ids)),
  metrics: toMetrics(spec.metrics, ids).map(normalMetric),
  secondary_metrics: toMetrics(spec.secondary_metrics, ids).map(normalMetric),
});

const shorten = (state: State, slugs: Slugs): JsonObject =>
  withoutBlanks({
    name: state.name,
    description: state.description,
    flag: slugFor('flag', state.flag, slugs),
    exposure: fromExposure(state.exposure, slugs),
    metrics: fromMetrics(state.metrics, slugs),
    secondary_metrics: fromMetrics(state.secondary_metrics, slugs),
  });

export const experiment: Kind<Spec, KnownExperiment, ExperimentRequest> = {
  name: 'experiment',
  folder: 'experiments',
  scope: 'experiment',
  schema,
  refersTo: ['flag', 'action', 'cohort'],
  resource: experimentResource,
  page: ({ id }) => `/experiments/${id}`,
  fields: ['flag', ...IGNORABLE],
  retrieve: true,
  identity: byName,
  marker: inDescription(DESCRIPTION_LIMIT),
  checkWorkspace: checkFlags,
  events: ({ exposure, metrics, secondary_metrics }) => eventsIn([exposure, metrics, secondary_metrics]),

  desired,
  observed: (object) => ({
    name: trimmed(object.name),
    flag: object.feature_flag?.id,
    exposure: normalExposure(object.exposure_criteria),
    metrics: storedMetrics(object, 'metrics').map(normalMetric),
    secondary_metrics: storedMetrics(object, 'secondary_metrics').map(normalMetric),
  }),
  // Dates, `parameters` and `archived` are never sent: they launch it, end it or rewrite its flag.
  toPostHog(spec, { ids, object }) {
    const lists = LISTS.filter((list) => !object || !spec.ignore?.includes(list));
    return {
      always: object ? { version: object.version } : { flag: ids.of('flag', spec.flag) },
      name: { name: trimmed(spec.name) },
      exposure: { exposure_criteria: toExposure(spec.exposure, ids) },
      ...metricPieces(new Map(lists.map((list) => [list, toMetrics(spec[list], ids)])), object),
    };
  },
  toSpec: (state, context) =>
    isLegacy(context.object)
      ? 'has legacy metrics. Migrate it in PostHog'
      : faithfulSpec({ schema, check: () => [], desired, shorten }, state, context),

  show: {
    flag: showReference('flag'),
    exposure: (before, after, { slugs }) =>
      diffValues(before && fromExposure(before, slugs, true), fromExposure(after, slugs, true), ['exposure']),
    metrics: showMetrics('metrics'),
    secondary_metrics: showMetrics('secondary_metrics'),
  },
  review: reviewExperiment,
  reviewDeletion: reviewExperimentDeletion,

  uses: ({ feature_flag: flag, exposure_criteria, metrics, metrics_secondary }) =>
    linksIn((slugs) => [
      slugFor('flag', flag?.id, slugs),
      withSlugs([exposure_criteria, metrics, metrics_secondary], slugs),
    ]),
  leftAlone: ({ saved_metrics: shared, holdout_id: holdout }) => [
    ...(shared?.length ? [count(shared.length, 'shared metric')] : []),
    ...(holdout == null ? [] : ['its holdout']),
  ],
  passOver: ({ archived, type }) => (archived ? 'archived' : type === 'web' ? 'made with the toolbar' : undefined),
};
