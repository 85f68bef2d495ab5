import { randomUUID } from 'node:crypto';
import { compareText, equal, isEmpty, isList, isObject } from '../../../support/json.js';
import { forbidden, invalid, notFound, unsupported } from '../../http/errors.js';
import { boolean, choice, integer, listOf, nullable, object, readFields, text } from '../../http/fields.js';
import { filtered, mentions, page, rowOf } from '../../http/lists.js';
import { collection, created, ok, type Call, type Reply, type Route } from '../../http/route.js';
import { shuffled } from '../../http/shuffle.js';
import { addDashboard, addInsight, addTile } from '../../store/create.js';
import { allTiles, live, liveTiles } from '../../store/project.js';
import type { Dashboard } from '../../store/rows.js';
import { accessTo, requireAccess, saveTags, stamp, tagsField } from '../common.js';
import { filtersField } from './filters.js';
import { changeTiles } from './tiles.js';
import { dashboardSummary, dashboardView } from './views.js';

const FIELDS = {
  name: nullable(text(400)),
  description: text(),
  pinned: boolean,
  deleted: boolean,
  tags: tagsField,
  filters: filtersField,
  restriction_level: choice(21, 37),
};

function list(call: Call): Reply {
  const tags = call.query.getAll('tags');
  const listed = live(call.project.dashboards).filter(
    (row) => row.creation_mode !== 'unlisted' && accessTo(call, row) !== 'none',
  );
  const rows = filtered(call, listed, {
    search: (search) => (row) => mentions(search, row.name, row.description),
    tags: () => (row) => row.tags.some((tag) => tags.includes(tag)),
    creation_mode: (mode) => (row) => row.creation_mode === mode,
    exclude_generated: (value) => (row) => value !== 'true' || !row.name?.startsWith('Generated Dashboard:'),
  });
  const ordered = (call.quirks.unstableOrder ? shuffled(rows, call.random) : rows).sort(
    (a, b) => Number(b.pinned) - Number(a.pinned) || compareText(a.name ?? '\uffff', b.name ?? '\uffff'),
  );
  return page(call, ordered, (row) => dashboardSummary(call, row));
}

async function retrieve(call: Call): Promise<Reply> {
  const dashboard = rowOf(call, call.project.dashboards);
  if (dashboard.deleted) throw notFound();
  requireAccess(call, dashboard, 'viewer');
  dashboard.last_accessed_at = call.world.now();
  return ok(await dashboardView(call, dashboard));
}

async function create(call: Call): Promise<Reply> {
  const { tags, ...fields } = readFields(call.body, FIELDS);
  checkRestriction(call, fields.restriction_level, call.user.id);
  if (call.body.use_template) throw unsupported('dashboard templates');
  const copy = readFields(call.body, { use_dashboard: nullable(integer), duplicate_tiles: boolean });
  const original = copy.use_dashboard ? call.project.dashboards.get(copy.use_dashboard) : undefined;
  if (copy.use_dashboard && (!original || original.deleted)) throw invalid('Invalid value provided', 'use_dashboard');
  const inherited = original && { creation_mode: 'duplicate' as const, filters: original.filters };
  const dashboard = addDashboard(call, { ...inherited, ...fields });
  if (original) copyTiles(call, original, dashboard, copy.duplicate_tiles ?? false);
  saveTags(call, dashboard, tags);
  return created(await dashboardView(call, dashboard));
}

/** A copied insight keeps its description and its tags, so it carries whatever marks the original. */
function copyTiles(call: Call, from: Dashboard, to: Dashboard, withInsights: boolean): void {
  for (const tile of liveTiles(call.project, from)) {
    const copy = structuredClone(tile);
    const insight = call.project.insights.get(tile.insight_id ?? 0);
    if (insight && withInsights) {
      const { name, derived_name, description, query, filters, tags, saved } = structuredClone(insight);
      const fields = { name: name ? `${name} (Copy)` : null, derived_name, description, query, filters, tags, saved };
      copy.insight_id = addInsight(call, fields).id;
    }
    if (copy.text) Object.assign(copy.text, stamp(call), { id: call.world.nextId(call.project, 'texts') });
    for (const content of [copy.button_tile, copy.widget]) if (content) content.id = randomUUID();
    addTile(call, to, copy);
  }
}

async function update(call: Call): Promise<Reply> {
  const dashboard = rowOf(call, call.project.dashboards);
  const restores = call.server === 'older' ? equal(call.body, { deleted: false }) : call.body.deleted === false;
  if (dashboard.deleted && !restores) throw notFound();
  requireAccess(call, dashboard, 'editor');
  const { tags, delete_insights, ...fields } = readFields(call.body, {
    ...FIELDS,
    variables: object,
    delete_insights: boolean,
  });
  checkRestriction(call, fields.restriction_level, dashboard.created_by);
  for (const name of ['filters', 'variables'] as const) {
    if (call.server === 'older' && isEmpty(fields[name])) delete fields[name];
  }
  if (fields.deleted && !dashboard.deleted) removeTiles(call, dashboard, delete_insights ?? false);
  if (fields.deleted === false && dashboard.deleted) reviveTiles(call, dashboard);
  Object.assign(dashboard, fields);
  saveTags(call, dashboard, tags);
  const { tiles = [] } = call.body;
  if (!isList(tiles) || !tiles.every(isObject)) throw invalid('Expected a list of tiles.', 'tiles');
  changeTiles(call, dashboard, listOf(object)(tiles, 'tiles'));
  return ok(await dashboardView(call, dashboard));
}

function checkRestriction(call: Call, level: number | undefined, owner: number | null): void {
  if (level === 37 && call.server === 'newer') throw invalid('Use access control instead.', 'restriction_level');
  if (level !== undefined && call.server === 'older' && owner !== call.user.id) {
    throw forbidden('Only the dashboard owner and project admins have the restriction rights required.');
  }
}

function removeTiles({ project }: Call, dashboard: Dashboard, withInsights: boolean): void {
  for (const tile of liveTiles(project, dashboard)) {
    tile.deleted = true;
    const insight = project.insights.get(tile.insight_id ?? 0);
    if (withInsights && insight && liveTiles(project, insight).length === 0) insight.deleted = true;
  }
}

/** Every tile that it ever had comes back, and so does each one's insight. */
function reviveTiles({ project }: Call, dashboard: Dashboard): void {
  for (const tile of allTiles(project, dashboard)) {
    tile.deleted = false;
    const insight = project.insights.get(tile.insight_id ?? 0);
    if (insight) insight.deleted = false;
  }
}

export const dashboardRoutes: Route[] = collection('dashboards', 'dashboard', { list, create, retrieve, update });
