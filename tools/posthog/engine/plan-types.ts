// The plan and the result of an apply as programs see them. Keys are only ever added.

export type Action = 'create' | 'adopt' | 'update' | 'drift' | 'delete' | 'orphan';

/** One value, in the spec's own terms. Null stands for "not there". */
export interface FieldChange {
  path: string;
  before: unknown;
  after: unknown;
  /** What the path leads to, where an index alone does not say. */
  label?: string;
}

export interface Change {
  action: Action;
  kind: string;
  slug: string;
  /** The object's id in the project that the plan is for; null before it exists. */
  posthog_id: number | string | null;
  /** Relative to the workspace; null for an orphan. */
  file: string | null;
  fields: FieldChange[];
  notes?: string[];
  warnings?: string[];
  /** Why making this change needs --force. */
  needs_force?: string[];
  /** Why this change cannot be made. Apply writes nothing while it stands. */
  refused?: string;
}

export interface Project {
  id: number;
  /** Null for the sandbox. */
  host: string | null;
  environment: string | null;
  /** The project in words, such as "project 42 on https://eu.posthog.com". */
  description: string;
}

export interface Plan {
  format_version: 1;
  /** Changes whenever the project, a write, or what a write would replace does. */
  checksum: string;
  project: Project;
  summary: Record<Action | 'unchanged', number>;
  changes: Change[];
  warnings: string[];
}

export interface Outcome extends Pick<Change, 'action' | 'kind' | 'slug' | 'posthog_id' | 'file'> {
  /** `skipped`: not tried, because of something else. `pending`: waits for approval in PostHog. `left`: drift that was kept. */
  status: 'applied' | 'failed' | 'skipped' | 'pending' | 'left';
  message?: string;
}

export interface ApplyResult {
  format_version: 1;
  project: Project;
  /** Whether PostHog now holds all that the plan listed. */
  ok: boolean;
  applied: number;
  failed: number;
  results: Outcome[];
  /** The dashboards that were written. */
  links: { name: string; url: string }[];
  /** Files to commit, relative to the workspace: specs that got an id, and the config. */
  written_files: string[];
  /** The folder with this run's backups, relative to the workspace. */
  backups: string | null;
}

export interface PlanOptions {
  /** Plan only these specs, as `slug` or `kind/slug`, and what they need that does not exist yet. */
  only?: string[];
}

export interface ApplyFlags {
  deleteOrphans?: boolean;
  overwriteDrift?: boolean;
  force?: boolean;
}
