import type { JsonObject } from '../../support/json.js';
import type { Created } from './rows.js';

export type FlagCondition = JsonObject & {
  properties?: JsonObject[];
  rollout_percentage?: number | null;
  variant?: string | null;
};

export type Variant = JsonObject & { key: string; rollout_percentage: number };

export type FlagFilters = JsonObject & {
  groups?: FlagCondition[];
  multivariate?: { variants: Variant[] } | null;
  payloads?: JsonObject | null;
};

export interface Flag extends Created {
  id: number;
  key: string;
  name: string;
  filters: FlagFilters;
  active: boolean;
  archived: boolean;
  deleted: boolean;
  tags: string[];
  version: number;
  ensure_experience_continuity: boolean | null;
  evaluation_runtime: string;
  bucketing_identifier: string;
  is_remote_configuration: boolean | null;
  has_encrypted_payloads: boolean | null;
  analytics_dashboards: number[];
  usage_dashboard: number | null;
  last_called_at: string | null;
  updated_at: string;
  last_modified_by: number | null;
  /** A survey's flag is not listed, and an early access feature's cannot be deleted. */
  belongs_to?: 'survey' | 'early_access_feature';
}

/** A change to a flag that waits for approval. */
export interface ChangeRequest extends Created {
  id: string;
  flag_id: number;
  flag_version: number;
  change: Partial<Flag>;
  state: 'pending' | 'applied' | 'expired';
}

export interface Experiment extends Created {
  id: number;
  name: string;
  description: string | null;
  flag_id: number;
  type: string;
  parameters: JsonObject | null;
  metrics: JsonObject[];
  metrics_secondary: JsonObject[];
  primary_metrics_ordered_uuids: string[] | null;
  secondary_metrics_ordered_uuids: string[] | null;
  exposure_criteria: JsonObject | null;
  stats_config: JsonObject | null;
  start_date: string | null;
  end_date: string | null;
  conclusion: string | null;
  conclusion_comment: string | null;
  only_count_matured_users: boolean;
  archived: boolean;
  deleted: boolean;
  tags: string[];
  version: number;
  updated_at: string;
}

export interface EventDefinition {
  id: string;
  name: string;
  description: string | null;
  tags: string[];
  owner: number | null;
  verified: boolean;
  verified_at: string | null;
  verified_by: number | null;
  hidden: boolean | null;
  default_columns: string[];
  primary_property: string | null;
  enforcement_mode: string;
  /** Both null until the event is first ingested. */
  created_at: string | null;
  last_seen_at: string | null;
}

export interface PropertyGroup extends Created {
  id: string;
  name: string;
  description: string;
  properties: (JsonObject & { id: string; name: string })[];
}

export interface EventSchema {
  id: string;
  event_definition: string;
  property_group_id: string;
  created_at: string;
}

export interface Alert extends Created {
  id: string;
  name: string;
  insight: number;
  subscribed_users: number[];
  threshold: { id: string; name: string; created_at: string; configuration: JsonObject } | null;
  condition: JsonObject | null;
  config: JsonObject | null;
  detector_config: JsonObject | null;
  schedule_restriction: JsonObject | null;
  calculation_interval: string;
  enabled: boolean;
  skip_weekend: boolean | null;
  snoozed_until: string | null;
  state: 'Not firing' | 'Firing' | 'Snoozed';
}

export interface Annotation extends Created {
  id: number;
  content: string | null;
  date_marker: string | null;
  scope: string;
  creation_type: string;
  dashboard_item: number | null;
  dashboard_id: number | null;
  emoji: string | null;
  hidden_in_user_interface: boolean | null;
  deleted: boolean;
  updated_at: string;
}
