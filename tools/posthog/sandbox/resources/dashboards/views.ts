import { isEmpty, valueAt, type JsonObject } from '../../../support/json.js';
import type { Call } from '../../http/route.js';
import { shuffled } from '../../http/shuffle.js';
import { liveTiles } from '../../store/project.js';
import type { Dashboard, Tile } from '../../store/rows.js';
import { accessTo, createdView, tagsView } from '../common.js';
import { insightView } from '../insights/views.js';
import { effectiveFilters } from './filters.js';

/** A row of the list: no tiles, filters or variables. */
export function dashboardSummary(call: Call, dashboard: Dashboard): JsonObject {
  const { id, name, description, pinned, creation_mode, deleted, restriction_level, last_accessed_at } = dashboard;
  return {
    id,
    name,
    description,
    pinned,
    ...createdView(call, dashboard),
    last_accessed_at,
    is_shared: false,
    deleted,
    creation_mode,
    tags: tagsView(call, dashboard),
    restriction_level,
    user_access_level: accessTo(call, dashboard),
    team_id: call.project.settings.id,
  };
}

export async function dashboardView(call: Call, dashboard: Dashboard): Promise<JsonObject> {
  const { filters, variables } = dashboard;
  return {
    ...dashboardSummary(call, dashboard),
    filters,
    variables,
    persisted_filters: isEmpty(filters) ? null : filters,
    persisted_variables: isEmpty(variables) ? null : variables,
    tiles: await Promise.all(
      inLayoutOrder(call, dashboard).map((tile, order) => tileView(call, dashboard, tile, order)),
    ),
  };
}

/** Order exists only as layout; tiles that tie come in any order. */
function inLayoutOrder(call: Call, dashboard: Dashboard): Tile[] {
  const at = (tile: Tile, axis: string): number => Number(valueAt(tile.layouts, ['sm', axis]) ?? 100);
  const tiles = liveTiles(call.project, dashboard).filter(
    (tile) => tile.insight_id === null || !call.project.insights.get(tile.insight_id)?.deleted,
  );
  return (call.key.ui ? tiles : shuffled(tiles, call.random)).sort(
    (a, b) => at(a, 'y') - at(b, 'y') || at(a, 'x') - at(b, 'x'),
  );
}

async function tileView(call: Call, dashboard: Dashboard, tile: Tile, order: number): Promise<JsonObject> {
  const { dashboard_id, insight_id, deleted, text, ...display } = tile;
  const insight = insight_id === null ? undefined : call.project.insights.get(insight_id);
  const view = { ...display, order, text: text && { ...text, ...createdView(call, text) } };
  if (!insight) return { ...view, insight: null };
  if (accessTo(call, insight) === 'none') {
    return { ...view, insight: { id: insight.id, short_id: insight.short_id, user_access_level: 'none' } };
  }
  const filters = effectiveFilters(dashboard.filters, tile.filters_overrides, call.server);
  return { ...view, insight: await insightView(call, insight, filters) };
}
