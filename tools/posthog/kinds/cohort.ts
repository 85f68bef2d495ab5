import * as z from 'zod';
import type { Cohort, CohortBody } from '../api/types.js';
import { diffValues } from '../engine/diff.js';
import type { Kind } from '../engine/kind.js';
import {
  checkCohort,
  cohortShape,
  cohortViews,
  eventsIn,
  fromCohort,
  normalCohort,
  toCohortBody,
  withSlugs,
} from '../queries/index.js';
import { isObject, objectOf, valueAt } from '../support/json.js';
import { trimmed } from '../support/words.js';
import { bookkeeping, byName, description, inDescription, linksIn, name, withoutBlanks } from './common.js';

const DESCRIPTION_LIMIT = 1000;

const schema = z.strictObject({
  ...bookkeeping(['name', 'description', 'conditions']),
  name,
  description: description(DESCRIPTION_LIMIT),
  ...cohortShape,
});

const isStatic = (conditions: unknown): boolean => valueAt(conditions, ['is_static']) === true;

export const cohort: Kind<z.output<typeof schema>, Cohort, CohortBody> = {
  name: 'cohort',
  folder: 'cohorts',
  scope: 'cohort',
  standard: true,
  schema,
  refersTo: ['cohort', 'action'],
  resource: (api) => api.cohorts,
  page: ({ id }) => `/cohorts/${id}`,
  fields: ['name', 'description', 'conditions'],
  identity: byName,
  marker: inDescription(DESCRIPTION_LIMIT),
  check: checkCohort,
  events: (state) => eventsIn(state.conditions),

  desired: (spec, ids) => ({
    name: trimmed(spec.name),
    description: trimmed(spec.description),
    conditions: normalCohort(toCohortBody(spec, ids)),
  }),
  observed: (object) => ({ name: trimmed(object.name), conditions: normalCohort(object) }),
  toPostHog: (spec, { ids }) => ({ name: { name: trimmed(spec.name) }, conditions: toCohortBody(spec, ids) }),
  toSpec({ name, description, conditions }, { slugs, current }) {
    const fields = fromCohort(objectOf(conditions), slugs, current?.fields);
    return fields
      ? { ...withoutBlanks({ name, description }), ...fields }
      : 'is a static cohort whose people were uploaded or picked';
  },

  show: {
    conditions: (before, after, { spec, slugs }) =>
      diffValues(...cohortViews(isObject(before) ? before : null, objectOf(after), spec, slugs)),
  },
  review({ before, after, changed }) {
    if (!before || !changed.includes('conditions')) return {};
    const remedy = 'Put the spec back, and make a new cohort under another slug and name.';
    if (isStatic(before.conditions)) {
      return {
        refusal: `PostHog cannot redefine a static cohort: a new query only adds people to those that it has. ${remedy}`,
      };
    }
    return isStatic(after.conditions)
      ? { refusal: `PostHog cannot fill a dynamic cohort from a query. ${remedy}` }
      : {};
  },
  uses: ({ filters, query }) => linksIn((slugs) => withSlugs({ filters, query }, slugs)),
  passOver: ({ created_by, experiment_set }) =>
    created_by === null || experiment_set?.length ? 'made by PostHog itself' : undefined,
};
