import { isEmpty, type JsonObject } from '../../../support/json.js';
import type { Call } from '../../http/route.js';
import { spelledOut } from '../../schema/index.js';
import { liveTiles } from '../../store/project.js';
import type { Insight } from '../../store/rows.js';
import { accessTo, createdView, tagsView, userView } from '../common.js';
import { withFilters } from '../dashboards/filters.js';
import { migrated } from './migrations.js';
import { resultOf } from './results.js';

export function membershipView(call: Call, insight: Insight): JsonObject {
  const tiles = liveTiles(call.project, insight);
  const shown = !call.quirks.omitDashboards || call.query.get('include_dashboards') === 'true';
  return {
    ...(shown && { dashboards: tiles.map((tile) => tile.dashboard_id) }),
    dashboard_tiles: tiles.map(({ id, dashboard_id, deleted }) => ({ id, dashboard_id, deleted })),
  };
}

/** A row of the list with `basic=true`. */
export function insightSummary(call: Call, insight: Insight): JsonObject & { query: JsonObject | null } {
  return {
    id: insight.id,
    short_id: insight.short_id,
    name: insight.name,
    derived_name: insight.derived_name,
    description: insight.description,
    filters: insight.query ? {} : insight.filters,
    query: migrated(insight.query, call.server),
    ...membershipView(call, insight),
    tags: tagsView(call, insight),
    saved: insight.saved,
    favorited: insight.favorited,
    ...createdView(call, insight),
    updated_at: insight.updated_at,
    last_modified_at: insight.last_modified_at,
    last_refresh: null,
    user_access_level: accessTo(call, insight),
  };
}

/** With a dashboard's `filters`, `query` is no longer the stored one. */
export async function insightView(call: Call, insight: Insight, filters: JsonObject = {}): Promise<JsonObject> {
  const summary = insightSummary(call, insight);
  const query = summary.query && !isEmpty(filters) ? spelledOut(withFilters(summary.query, filters)) : summary.query;
  return {
    ...summary,
    query,
    order: insight.order,
    deleted: insight.deleted,
    is_sample: insight.is_sample,
    last_modified_by: userView(call, insight.last_modified_by),
    timezone: call.project.settings.timezone,
    // Filled in only when the insight is retrieved by itself.
    alerts: [],
    ...(await resultOf(call, query)),
  };
}
