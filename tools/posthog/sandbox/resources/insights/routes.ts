import { isEmpty, type JsonObject } from '../../../support/json.js';
import { forbidden, invalid, notFound } from '../../http/errors.js';
import { boolean, integer, listOf, nullable, object, readFields, text, type Values } from '../../http/fields.js';
import { collection, created, ok, type Call, type Reply, type Route } from '../../http/route.js';
import { addInsight, addTile } from '../../store/create.js';
import { allTiles, liveTiles } from '../../store/project.js';
import type { Dashboard, Insight } from '../../store/rows.js';
import { alertsOn, alertView, dropUnfitAlerts } from '../alerts/rules.js';
import { accessTo, requireAccess, saveTags, tagsField } from '../common.js';
import { effectiveFilters } from '../dashboards/filters.js';
import { listInsights } from './list.js';
import { savedQuery } from './saved-query.js';
import { insightView, membershipView } from './views.js';

const FIELDS = {
  name: nullable(text(400)),
  derived_name: nullable(text(400)),
  description: nullable(text(400)),
  query: nullable(object),
  order: nullable(integer),
  favorited: boolean,
  saved: boolean,
  deleted: boolean,
  tags: tagsField,
  dashboards: listOf(integer),
};

function find(call: Call): Insight {
  const { insights } = call.project;
  const id = call.params.id ?? '';
  const insight = /^\d+$/.test(id)
    ? insights.get(Number(id))
    : [...insights.values()].find((row) => row.short_id === id);
  const restores = call.method === 'PATCH' && call.body.deleted === false;
  if (!insight || (insight.deleted && !restores)) throw notFound();
  requireAccess(call, insight, call.method === 'GET' ? 'viewer' : 'editor');
  return insight;
}

async function retrieve(call: Call): Promise<Reply> {
  const insight = find(call);
  const through = Number(call.query.get('from_dashboard'));
  const tile = liveTiles(call.project, insight).find((candidate) => candidate.dashboard_id === through);
  const dashboard = tile && call.project.dashboards.get(through);
  const filters = dashboard && effectiveFilters(dashboard.filters, tile.filters_overrides, call.server);
  const alerts = alertsOn(call, insight).map((alert) => alertView(call, alert));
  return ok({ ...(await insightView(call, insight, filters)), alerts });
}

function readInsight(call: Call): Values<typeof FIELDS> {
  const fields = readFields(call.body, FIELDS);
  if (fields.query) fields.query = savedQuery(call, fields.query);
  if (!isEmpty(call.body.filters) && !fields.query) {
    throw forbidden('Creating or updating insights with legacy filters is not available for this user.');
  }
  const missing = fields.query === null || (fields.query === undefined && call.method === 'POST');
  if (missing && call.server === 'newer') throw invalid('An insight needs a query.', 'query', 'required');
  return fields;
}

async function create(call: Call): Promise<Reply> {
  const { tags, dashboards, ...fields } = readInsight(call);
  const targets = dashboardsNamed(call, dashboards ?? [], []);
  const insight = addInsight(call, fields);
  placeOn(call, insight, targets);
  saveTags(call, insight, tags);
  return created(await insightView(call, insight));
}

async function update(call: Call): Promise<Reply> {
  const insight = find(call);
  const { tags, dashboards, ...fields } = readInsight(call);
  const current = liveTiles(call.project, insight).map((tile) => tile.dashboard_id);
  const targets = dashboards && dashboardsNamed(call, dashboards, current);
  const stale: JsonObject = call.quirks.staleTiles ? membershipView(call, insight) : {};

  Object.assign(insight, { saved: true }, fields, { updated_at: call.world.now() });
  const material = ['name', 'description', 'filters', ...(call.server === 'newer' ? ['query'] : [])];
  if (material.some((name) => name in call.body)) {
    Object.assign(insight, { last_modified_at: insight.updated_at, last_modified_by: call.user.id });
  }
  dropUnfitAlerts(call, insight);
  if (insight.deleted) placeOn(call, insight, []);
  else if (targets) placeOn(call, insight, targets);
  saveTags(call, insight, tags);
  const view = await insightView(call, insight);
  return ok({ ...view, dashboard_tiles: stale.dashboard_tiles ?? view.dashboard_tiles });
}

/** Joining or leaving a dashboard takes the right to edit it; staying on it does not. */
function dashboardsNamed(call: Call, ids: number[], current: number[]): Dashboard[] {
  const dashboards = [...new Set(ids)].map((id) => {
    const dashboard = call.project.dashboards.get(id);
    if (dashboard && !dashboard.deleted) return dashboard;
    throw invalid(`Invalid pk "${id}" - object does not exist.`, 'dashboards', 'does_not_exist');
  });
  for (const id of [...ids, ...current].filter((id) => ids.includes(id) !== current.includes(id))) {
    const dashboard = call.project.dashboards.get(id);
    if (dashboard && accessTo(call, dashboard) !== 'editor') {
      throw forbidden(`You don't have permission to change the insights on dashboard: ${id}`);
    }
  }
  return dashboards;
}

/** Replaces the whole set. A dashboard that it was on before gets the old tile back, with its layout. */
function placeOn(call: Call, insight: Insight, dashboards: Dashboard[]): void {
  const tiles = allTiles(call.project, insight);
  for (const tile of tiles) if (!dashboards.some(({ id }) => id === tile.dashboard_id)) tile.deleted = true;
  if (call.quirks.dropTiles) return;
  for (const dashboard of dashboards) {
    const tile = tiles.find((candidate) => candidate.dashboard_id === dashboard.id);
    if (!tile) addTile(call, dashboard, { insight_id: insight.id });
    else if (tile.deleted) tile.deleted = false;
  }
}

const handlers = { list: listInsights, create, retrieve, update };

export const insightRoutes: Route[] = collection('insights', 'insight', handlers, 'insights');
