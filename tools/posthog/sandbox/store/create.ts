import { createHash } from 'node:crypto';
import type { Actor } from '../http/route.js';
import { stamp } from '../resources/common.js';
import type { Cohort, Dashboard, Insight, Tile } from './rows.js';

// These add rows without checking them: the routes have done so, and a test may want what no route allows.

export function addDashboard(actor: Actor, fields: Partial<Dashboard>): Dashboard {
  const dashboard: Dashboard = {
    id: actor.world.nextId(actor.project, 'dashboards'),
    name: null,
    description: '',
    pinned: false,
    tags: [],
    filters: {},
    variables: {},
    creation_mode: 'default',
    restriction_level: 21,
    last_accessed_at: null,
    deleted: false,
    tile_ids: [],
    ...stamp(actor),
    ...fields,
  };
  actor.project.dashboards.set(dashboard.id, dashboard);
  return dashboard;
}

export function addInsight(actor: Actor, fields: Partial<Insight>): Insight {
  const id = actor.world.nextId(actor.project, 'insights');
  const hash = createHash('sha1').update(`${actor.project.settings.id}/${id}`).digest('base64');
  const made = stamp(actor);
  const insight: Insight = {
    id,
    short_id: `s${hash.replace(/\W/g, '').slice(0, 7)}`,
    name: null,
    derived_name: null,
    description: null,
    query: null,
    filters: {},
    tags: [],
    order: null,
    saved: true,
    favorited: false,
    is_sample: false,
    deleted: false,
    tile_ids: [],
    ...made,
    updated_at: made.created_at,
    last_modified_at: made.created_at,
    last_modified_by: made.created_by,
    ...fields,
  };
  actor.project.insights.set(insight.id, insight);
  return insight;
}

export function addTile({ world, project }: Actor, dashboard: Dashboard, fields: Partial<Tile>): Tile {
  const tile: Tile = {
    insight_id: null,
    text: null,
    button_tile: null,
    widget: null,
    layouts: {},
    color: null,
    filters_overrides: {},
    show_description: null,
    transparent_background: null,
    deleted: null,
    ...fields,
    id: world.nextId(project, 'tiles'),
    dashboard_id: dashboard.id,
  };
  project.tiles.set(tile.id, tile);
  dashboard.tile_ids.push(tile.id);
  if (tile.insight_id !== null) project.insights.get(tile.insight_id)?.tile_ids.push(tile.id);
  return tile;
}

export function addCohort(actor: Actor, fields: Partial<Cohort>): Cohort {
  const cohort: Cohort = {
    id: actor.world.nextId(actor.project, 'cohorts'),
    name: null,
    description: '',
    filters: null,
    queries: [],
    is_static: false,
    deleted: false,
    version: 0,
    last_calculation: null,
    ...stamp(actor),
    ...fields,
  };
  actor.project.cohorts.set(cohort.id, cohort);
  return cohort;
}
