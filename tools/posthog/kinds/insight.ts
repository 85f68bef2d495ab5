import type * as z from 'zod';
import type { Insight, InsightBody } from '../api/types.js';
import { diffValues } from '../engine/diff.js';
import type { Kind, Link, Proposal, State } from '../engine/kind.js';
import { readMarker } from '../engine/marker.js';
import {
  checkInsight,
  eventsIn,
  insightSchema,
  keepParts,
  normalQuery,
  QUERY_PARTS,
  queryViews,
  toQuery,
  toShorthand,
  withoutParts,
  withSlugs,
} from '../queries/index.js';
import { UserError } from '../support/errors.js';
import { equal, isObject, objectOf, valueAt, type JsonObject } from '../support/json.js';
import { trimmed } from '../support/words.js';
import {
  bookkeeping,
  byName,
  description,
  inDescription,
  linksIn,
  name,
  normalTags,
  tags,
  withoutBlanks,
} from './common.js';

const FIELDS = ['name', 'description', 'tags', 'query'] as const;
const DESCRIPTION_LIMIT = 400;

const schema = insightSchema({
  ...bookkeeping([...FIELDS, ...QUERY_PARTS]),
  name,
  description: description(DESCRIPTION_LIMIT),
  tags,
});

type Spec = z.output<typeof schema>;
type Part = (typeof QUERY_PARTS)[number];

const ignoredParts = (spec: Spec): Part[] => QUERY_PARTS.filter((part) => spec.ignore?.includes(part));
const queryOf = (value: unknown, parts: Part[] = []): JsonObject | null =>
  isObject(value) ? withoutParts(value, parts) : null;
const liveTiles = ({ dashboard_tiles: tiles, dashboards }: Insight): number[] =>
  tiles?.filter((tile) => !tile.deleted).map((tile) => tile.dashboard_id) ?? dashboards ?? [];
const alertsOn = ({ alerts }: Insight): Link[] =>
  (alerts ?? []).map(({ id, name }) => ({ kind: 'alert', id: String(id), name: readMarker(String(name)).text }));

export const insight: Kind<Spec, Insight, InsightBody> = {
  name: 'insight',
  folder: 'insights',
  scope: 'insight',
  standard: true,
  schema,
  refersTo: ['cohort', 'action'],
  resource: (api) => api.insights,
  page: ({ short_id }) => `/insights/${short_id}`,
  hourlyBudget: 1200,
  fields: [...FIELDS],
  savedLate: ['tags'],
  identity: byName,
  marker: inDescription(DESCRIPTION_LIMIT),
  include: { from: 'sql_file', into: 'sql' },
  check: checkInsight,
  events: (state) => eventsIn(state.query),

  desired: (spec, ids) => ({
    name: trimmed(spec.name),
    description: trimmed(spec.description),
    tags: normalTags(spec.tags),
    query: normalQuery(toQuery(spec, ids)),
  }),
  observed: (object) => ({
    name: trimmed(object.name),
    tags: normalTags(object.tags),
    query: normalQuery(object.query),
  }),
  toPostHog(spec, { ids, object }) {
    const query = toQuery(spec, ids);
    return {
      // Old servers hide an insight from the app's list unless it is said to be saved.
      always: object ? undefined : { saved: true },
      name: { name: trimmed(spec.name) },
      tags: { tags: normalTags(spec.tags) },
      query: { query: object?.query ? keepParts(query, object.query, ignoredParts(spec)) : query },
    };
  },
  toSpec({ name, description, tags, query }, { slugs, object, current }) {
    if (!isObject(query)) return 'is a legacy insight with no query. Open and save it in PostHog to convert it';
    // The normal form lacks the axes that a table's chart would have, and a new spec should not lose them.
    const stored = !current && equal(normalQuery(object.query), query) ? object.query : query;
    const { kind, ...rest } = toShorthand(stored, slugs, current?.fields);
    return { kind, ...withoutBlanks({ name, description, tags }), ...rest };
  },

  partial: {
    coverage(spec) {
      const bits = ignoredParts(spec).reduce((sum, part) => sum + 2 ** QUERY_PARTS.indexOf(part), 0);
      return bits ? bits.toString(36) : '';
    },
    covered(state, coverage) {
      const parts = QUERY_PARTS.filter((_part, index) => parseInt(coverage, 36) & (2 ** index));
      return parts.length > 0 ? { ...state, query: queryOf(state.query, parts) } : state;
    },
  },
  show: {
    query(before, after, { spec, slugs }) {
      // What is left to the UI stays as it is there, so it shows as no change.
      const will =
        isObject(before) && isObject(after) ? normalQuery(keepParts(after, before, ignoredParts(spec))) : after;
      return diffValues(...queryViews(isObject(before) ? before : null, objectOf(will), spec.kind, slugs));
    },
  },
  reviewNeedsDetail: changesType,
  destroys: (object, proposal) => (!proposal || changesType(proposal) ? alertsOn(object) : []),

  containers: {
    of: liveTiles,
    write(ids, object) {
      if (object && !object.dashboard_tiles && !object.dashboards) {
        throw new UserError(
          `PostHog does not say which dashboards insight ${object.id} is on, and adding it to one would take it off the others. Add the tile in PostHog instead.`,
        );
      }
      // Any write marks an insight as saved unless it says otherwise.
      return { dashboards: ids.map(Number), ...(object?.saved === false && { saved: false }) };
    },
  },
  uses: ({ query }) => linksIn((slugs) => withSlugs(query, slugs)),
  usedBy: (object) => [...liveTiles(object).map((id) => ({ kind: 'dashboard', id })), ...alertsOn(object)],
  caption: (object) => object.derived_name,
  passOver(object) {
    if (object.created_by === null) return 'made by PostHog itself';
    return object.saved === false && liveTiles(object).length === 0 ? 'never saved' : undefined;
  },
};

/** Every server keeps the alerts of a trend; which other queries can carry them varies. */
function changesType({ before, after }: Proposal<Spec, Insight>): boolean {
  const typeOf = (state: State): unknown => valueAt(state, ['query', 'source', 'kind']);
  return before !== undefined && typeOf(before) !== typeOf(after) && typeOf(after) !== 'TrendsQuery';
}
