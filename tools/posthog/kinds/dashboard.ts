import * as z from 'zod';
import type { Dashboard, DashboardBody } from '../api/types.js';
import { diffValues } from '../engine/diff.js';
import type { Kind } from '../engine/kind.js';
import { filtersSchema, fromFilters, normalFilters, toFilters, withSlugs } from '../queries/index.js';
import { isEmpty, isList } from '../support/json.js';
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
import { checkTiles } from './tiles/check.js';
import { tileSchema } from './tiles/schema.js';
import {
  describeForeign,
  inOrderOf,
  showTiles,
  tileFields,
  withLayoutLike,
  withLeastLayout,
} from './tiles/spec-terms.js';
import {
  ANY_LAYOUT,
  coveredTiles,
  desiredTile,
  layoutCoverage,
  observedTile,
  splitTiles,
  tilesOf,
} from './tiles/state.js';
import { tileChanges } from './tiles/write.js';

const FIELDS = ['name', 'description', 'tags', 'pinned', 'filters', 'tiles'] as const;

const schema = z.strictObject({
  ...bookkeeping([...FIELDS, 'layout']),
  name,
  description: description(Infinity),
  tags,
  pinned: z.boolean().optional().describe('Show it at the top of the list of dashboards.'),
  filters: filtersSchema.optional().describe('Applied to every insight on the dashboard.'),
  tiles: z.array(tileSchema).max(1000).default([]).describe('In the order in which they appear.'),
});

type Spec = z.output<typeof schema>;

const anyLayout = (spec: Spec): boolean => spec.ignore?.includes('layout') ?? false;

export const dashboard: Kind<Spec, Dashboard, DashboardBody> = {
  name: 'dashboard',
  folder: 'dashboards',
  scope: 'dashboard',
  standard: true,
  schema,
  refersTo: ['insight', 'cohort'],
  resource: (api) => api.dashboards,
  page: ({ id }) => `/dashboard/${id}`,
  retrieve: true,
  fields: [...FIELDS],
  savedLate: ['tags'],
  identity: byName,
  marker: inDescription(Infinity),
  check: (spec) => checkTiles(spec.tiles),
  restoreNote:
    'PostHog then revives every tile that it ever had, and their deleted insights; apply removes those that the specs do not have.',

  desired: (spec, ids) => ({
    name: trimmed(spec.name),
    description: trimmed(spec.description),
    tags: normalTags(spec.tags),
    pinned: spec.pinned ?? false,
    filters: normalFilters(toFilters(spec.filters, ids)),
    tiles: spec.tiles.map((tile) => desiredTile(tile, ids)),
  }),
  observed: (object, isOurs) => ({
    name: trimmed(object.name),
    tags: normalTags(object.tags),
    pinned: object.pinned ?? false,
    filters: normalFilters(object.filters),
    tiles: splitTiles(object, isOurs).known.map(observedTile),
  }),
  toPostHog(spec, context) {
    const { object } = context;
    const filters = toFilters(spec.filters, context.ids);
    const tiles = object ? tileChanges(spec.tiles, object, context, anyLayout(spec)) : [];
    return {
      name: { name: trimmed(spec.name) },
      tags: { tags: normalTags(spec.tags) },
      pinned: { pinned: spec.pinned ?? false },
      // Older servers ignore an empty object; a null date clears the filters on all of them.
      filters: isEmpty(filters) ? object && { filters: { date_from: null } } : { filters },
      tiles: tiles.length > 0 ? { tiles } : undefined,
    };
  },
  toSpec(state, { slugs, current }) {
    const arrange =
      isList(current?.fields.ignore) && current.fields.ignore.includes('layout') ? inOrderOf : withLayoutLike;
    const tiles = current ? arrange(tilesOf(state), tilesOf(current.state)) : withLeastLayout(tilesOf(state));
    const filters = fromFilters(normalFilters(state.filters), slugs);
    const { name, description, tags, pinned } = state;
    return withoutBlanks({
      name,
      description,
      tags,
      pinned,
      filters,
      tiles: tiles.map((tile) => tileFields(tile, slugs)),
    });
  },

  partial: {
    coverage: (spec) => (anyLayout(spec) ? ANY_LAYOUT : layoutCoverage(spec.tiles)),
    covered: (state, coverage) => ({ ...state, tiles: coveredTiles(tilesOf(state), coverage) }),
  },
  show: {
    filters: (before, after, { slugs }) =>
      diffValues(fromFilters(normalFilters(before), slugs), fromFilters(normalFilters(after), slugs), ['filters']),
    tiles: (before, after, { spec, slugs }) =>
      showTiles(tilesOf({ tiles: before }), tilesOf({ tiles: after }), slugs, anyLayout(spec)),
  },
  members: {
    kind: 'insight',
    field: 'tiles',
    parts: (state) =>
      tilesOf(state).map(({ layout, insight, ...rest }) => ({
        content: isEmpty(rest) ? insight : { insight, ...rest },
        member: insight,
      })),
  },
  uses: ({ filters, tiles }) =>
    linksIn((slugs) => withSlugs([filters, tiles?.map((tile) => tile.filters_overrides)], slugs)),
  leftAlone: (object, isOurs) => [
    ...splitTiles(object, isOurs).foreign.map(describeForeign),
    ...(isEmpty(object.variables) ? [] : ['the values of its SQL variables']),
  ],
  passOver: (object) => (isGenerated(object) ? 'made by PostHog itself' : undefined),
};

/** The starter dashboard has no creator. A flag's usage dashboard has one, and only its name gives it away. */
function isGenerated({ name, created_by, creation_mode }: Dashboard): boolean {
  return created_by === null || creation_mode === 'unlisted' || (name?.startsWith('Generated Dashboard: ') ?? false);
}
