import type { FlagBody } from '../api/types.js';
import { diffValues } from '../engine/diff.js';
import type { Kind, Link, State } from '../engine/kind.js';
import { listOf } from '../queries/tree.js';
import { isList, objectOf, type JsonObject } from '../support/json.js';
import type { Slugs } from '../support/references.js';
import { linksIn } from './common.js';
import { faithfulSpec } from './faithful.js';
import { checkFlag } from './flags/check.js';
import { fromConditions, isPlainRollout, normalConditions, type Condition } from './flags/conditions.js';
import { checkNeighbours } from './flags/neighbours.js';
import { deletedFlags, fitFlags, flagResource, type KnownFlag } from './flags/resource.js';
import { reviewFlag, reviewFlagDeletion } from './flags/review.js';
import { flagSchema, IGNORABLE, type FlagSpec } from './flags/schema.js';
import { desiredFlag, fromPayloads, hasRules, keyOf, observedFlag, ownKey, shortFlag } from './flags/state.js';
import { flagPieces } from './flags/write.js';

export const flag: Kind<FlagSpec, KnownFlag, FlagBody> = {
  name: 'flag',
  folder: 'flags',
  scope: 'feature_flag',
  schema: flagSchema,
  refersTo: ['cohort', 'flag'],
  resource: flagResource,
  page: ({ id }) => `/feature_flags/${id}`,
  fields: ['key', ...IGNORABLE],
  savedLate: ['tags'],
  identity: { field: 'key', of: ownKey, unique: true },
  // What PostHog calls a flag's name is its description.
  marker: { field: 'description', limit: Infinity, read: ({ name }) => name, write: (name) => ({ name }) },
  check: checkFlag,
  checkWorkspace: checkNeighbours,
  fit: fitFlags,

  desired: desiredFlag,
  observed: observedFlag,
  toPostHog: flagPieces,
  toSpec(state, context) {
    if (hasRules(context.object)) return 'has rules (filters.version 2), a format that this tool cannot manage';
    const named = context.slugs.of('flag', context.object.id);
    const slug = typeof named === 'string' ? named : undefined;
    const shorten = (one: State, slugs: Slugs): JsonObject => shortFlag(one, slugs, slug, context.current?.fields);
    return faithfulSpec({ schema: flagSchema, check: checkFlag, desired: desiredFlag, shorten, slug }, state, context);
  },

  show: {
    conditions(before, after, { slugs }) {
      const [was, will] = [before, after].map((value) => (isList(value) ? (value as Condition[]) : undefined));
      const asList = [was, will].some((list) => list && !isPlainRollout(list));
      return diffValues(was ? fromConditions(was, slugs, asList) : {}, fromConditions(will ?? [], slugs, asList));
    },
    payloads: (before, after, { spec }) =>
      diffValues(fromPayloads(before, Boolean(spec.variants)), fromPayloads(after, Boolean(spec.variants))),
    settings: (before, after) => diffValues(objectOf(before), after),
  },
  review: reviewFlag,
  reviewNeedsDetail: ({ object }) => Boolean(object?.experiment_set?.length),
  reviewDeletion: reviewFlagDeletion,
  // PostHog refuses to turn a flag off while one that depends on it is on.
  followsUsers: ({ after, changed }) => changed.includes('active') && !after.active,

  // A new flag with a deleted one's key erases that one for good, with its history.
  trash: { list: deletedFlags, restore: (spec) => ({ deleted: false, key: keyOf(spec) }) },
  restoreNote: 'If the spec says active: true, people get it again at once.',

  uses: ({ filters = {} }) => linksIn((slugs) => fromConditions(normalConditions(filters), slugs)),
  usedBy: (object) => [
    ...(object.experiment_set ?? []).map((id) => ({ kind: 'experiment', id })),
    ...otherUsers(object, 'surveys', 'survey'),
    ...otherUsers(object, 'features', 'early access feature'),
  ],
  leftAlone: (object) => (object.has_encrypted_payloads ? ['its encrypted payload'] : []),
  passOver: ({ archived }) => (archived ? 'archived' : undefined),
};

function otherUsers(object: KnownFlag, field: string, kind: string): Link[] {
  return listOf(objectOf(object)[field])
    .map(objectOf)
    .map(({ id, name }, index) => ({ kind, id: typeof id === 'string' ? id : index + 1, name: String(name) }));
}
