import type { JsonObject } from '../../support/json.js';

export interface Created {
  created_at: string;
  /** A user's id; null for what PostHog made by itself. */
  created_by: number | null;
}

export interface Guarded extends Created {
  /** What everyone but the creator may do. Absent: edit. */
  others?: 'viewer' | 'none';
}

export interface Dashboard extends Guarded {
  id: number;
  name: string | null;
  description: string;
  pinned: boolean;
  tags: string[];
  filters: JsonObject;
  variables: JsonObject;
  creation_mode: 'default' | 'template' | 'duplicate' | 'unlisted';
  restriction_level: number;
  last_accessed_at: string | null;
  deleted: boolean;
  /** Every tile that it ever had. */
  tile_ids: number[];
}

export interface Tile {
  id: number;
  dashboard_id: number;
  insight_id: number | null;
  text: (Created & { id: number; body: string | null; last_modified_at: string }) | null;
  button_tile: (JsonObject & { id: string }) | null;
  widget: (JsonObject & { id: string }) | null;
  layouts: JsonObject;
  color: string | null;
  filters_overrides: JsonObject | null;
  show_description: boolean | null;
  transparent_background: boolean | null;
  deleted: boolean | null;
}

export interface Insight extends Guarded {
  id: number;
  short_id: string;
  name: string | null;
  derived_name: string | null;
  description: string | null;
  /** Replaced whole, never changed in place. */
  query: JsonObject | null;
  /** The format from before queries. */
  filters: JsonObject;
  tags: string[];
  order: number | null;
  saved: boolean;
  favorited: boolean;
  is_sample: boolean;
  deleted: boolean;
  updated_at: string;
  last_modified_at: string;
  last_modified_by: number | null;
  /** Every tile that ever showed it. */
  tile_ids: number[];
}

export interface Cohort extends Created {
  id: number;
  name: string | null;
  description: string;
  filters: JsonObject | null;
  /** Every query that a static cohort was filled from, oldest first: each one only adds people. */
  queries: JsonObject[];
  is_static: boolean;
  deleted: boolean;
  /** How often it was calculated. */
  version: number;
  last_calculation: string | null;
}

export interface ActionStep {
  event: string | null;
  properties: JsonObject[] | null;
  selector: string | null;
  tag_name: string | null;
  text: string | null;
  text_matching: string | null;
  href: string | null;
  href_matching: string | null;
  url: string | null;
  url_matching: string | null;
}

export interface Action extends Created {
  id: number;
  name: string;
  description: string;
  tags: string[];
  steps: ActionStep[];
  post_to_slack: boolean;
  slack_message_format: string;
  pinned_at: string | null;
  deleted: boolean;
}
