import type { JsonObject } from '../../support/json.js';
import type * as Product from './product-rows.js';
import type { Action, Cohort, Dashboard, Insight, Tile } from './rows.js';

export interface ProjectSettings {
  id: number;
  name: string;
  timezone: string;
  /** 0 or null for Sunday, 1 for Monday. */
  week_start_day: number | null;
  test_account_filters: JsonObject[];
}

/** Rows by id, oldest first. Soft-deleted rows stay, with `deleted: true`. */
export function emptyTables(): Tables {
  return {
    dashboards: new Map(),
    tiles: new Map(),
    insights: new Map(),
    cohorts: new Map(),
    actions: new Map(),
    flags: new Map(),
    changeRequests: new Map(),
    experiments: new Map(),
    eventDefinitions: new Map(),
    propertyGroups: new Map(),
    eventSchemas: new Map(),
    alerts: new Map(),
    annotations: new Map(),
  };
}

export interface Tables {
  dashboards: Map<number, Dashboard>;
  tiles: Map<number, Tile>;
  insights: Map<number, Insight>;
  cohorts: Map<number, Cohort>;
  actions: Map<number, Action>;
  flags: Map<number, Product.Flag>;
  changeRequests: Map<string, Product.ChangeRequest>;
  experiments: Map<number, Product.Experiment>;
  eventDefinitions: Map<string, Product.EventDefinition>;
  propertyGroups: Map<string, Product.PropertyGroup>;
  eventSchemas: Map<string, Product.EventSchema>;
  alerts: Map<string, Product.Alert>;
  annotations: Map<number, Product.Annotation>;
}

export interface Project extends Tables {
  settings: ProjectSettings;
}

export function live<Row extends { deleted: boolean | null }>(table: Map<number, Row>): Row[] {
  return [...table.values()].filter((row) => !row.deleted);
}

/** The tiles that a dashboard or an insight ever had. */
export function allTiles(project: Project, owner: { tile_ids: number[] }): Tile[] {
  return owner.tile_ids.flatMap((id) => project.tiles.get(id) ?? []);
}

export function liveTiles(project: Project, owner: { tile_ids: number[] }): Tile[] {
  return allTiles(project, owner).filter((tile) => !tile.deleted);
}
