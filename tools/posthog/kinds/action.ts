import * as z from 'zod';
import type { Action, ActionBody } from '../api/types.js';
import { diffValues } from '../engine/diff.js';
import type { Kind, State } from '../engine/kind.js';
import { eventsIn, withSlugs } from '../queries/index.js';
import type { JsonObject } from '../support/json.js';
import type { Problem } from '../support/problem.js';
import type { Ids, Slugs } from '../support/references.js';
import { trimmed } from '../support/words.js';
import { asSeries, checkSteps, fromSteps, normalStep, stepsSchema, toSteps } from './actions/steps.js';
import { bookkeeping, byName, description, inDescription, linksIn, name } from './common.js';
import { normalTags, tags, withoutBlanks } from './common.js';
import { faithfulSpec } from './faithful.js';

const FIELDS = ['name', 'description', 'tags', 'steps'] as const;

const schema = z.strictObject({
  ...bookkeeping(FIELDS),
  name: name.refine((text) => trimmed(text) !== '', 'An action needs a name. Fill it in.'),
  description: description(Infinity),
  tags,
  steps: stepsSchema,
});

type Spec = z.output<typeof schema>;

const check = (spec: Spec): Problem[] => checkSteps(spec.steps);

const desired = (spec: Spec, ids: Ids): State => ({
  name: trimmed(spec.name),
  description: trimmed(spec.description),
  tags: normalTags(spec.tags),
  steps: toSteps(spec.steps, ids).map(normalStep),
});

const shorten = ({ name, description, tags, steps }: State, slugs: Slugs): JsonObject => ({
  ...withoutBlanks({ name, description, tags }),
  steps: fromSteps(steps, slugs),
});

export const action: Kind<Spec, Action, ActionBody> = {
  name: 'action',
  folder: 'actions',
  scope: 'action',
  schema,
  refersTo: ['cohort'],
  resource: (api) => api.actions,
  page: ({ id }) => `/data-management/actions/${id}`,
  fields: [...FIELDS],
  savedLate: ['tags'],
  identity: { ...byName, unique: true },
  marker: inDescription(Infinity),
  check,
  events: (state) => eventsIn(asSeries(state.steps)),

  desired,
  observed: (object) => ({
    name: trimmed(object.name),
    tags: normalTags(object.tags),
    steps: (object.steps ?? []).map(normalStep),
  }),
  toPostHog: (spec, { ids }) => ({
    name: { name: trimmed(spec.name) },
    tags: { tags: normalTags(spec.tags) },
    steps: { steps: toSteps(spec.steps, ids) },
  }),
  toSpec: (state, context) => faithfulSpec({ schema, check, desired, shorten }, state, context),

  show: {
    steps: (before, after, { slugs }) =>
      diffValues(before ? fromSteps(before, slugs) : undefined, fromSteps(after, slugs), ['steps']),
  },
  fault: ({ bytecode_error: error }) =>
    error
      ? `PostHog saved its steps but cannot compile them: ${error.replace(/\.$/, '')}. Correct the steps.`
      : undefined,

  uses: ({ steps }) => linksIn((slugs) => withSlugs(steps, slugs)),
  // The only way to learn of the destinations that an action triggers.
  lookUpUsers: async (api, id) =>
    (await api.actionReferences(id)).map(({ type, id, name }) => ({ kind: type, id, name })),
};
