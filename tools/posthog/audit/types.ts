import type { ScanWarning, Site } from './scan/types.js';

export type Severity = 'error' | 'warning' | 'info';

/** Every check, in the order of the report, with what it cannot run without. */
export const CHECKS = {
  'event-not-sent': ['specs', 'senders, now or before'],
  'event-partly-renamed': ['code', 'specs'],
  'planned-event-not-sent': ['code', 'plan', 'senders'],
  'event-not-planned': ['code', 'plan'],
  'event-deprecated': ['code', 'plan'],
  'property-missing': ['code', 'plan'],
  'event-never-seen': ['code', 'volumes', 'all volumes'],
  'event-not-in-code': ['code', 'volumes', 'senders'],
  'near-duplicate': ['code'],
  'naming-style': ['code'],
  'personal-data': ['code'],
  'identify-without-reset': ['code'],
  'event-without-person': ['code'],
  'area-without-events': ['code', 'senders'],
  'flag-being-deleted': ['code', 'specs'],
  'flag-not-read': ['code', 'specs', 'callers'],
  'flag-not-in-posthog': ['code', 'flags'],
  'flag-inactive': ['code', 'flags'],
  'flag-experiment-complete': ['code', 'flags', 'experiments'],
  'flag-rolled-out': ['code', 'flags'],
  'flag-not-called': ['code', 'flags'],
} as const;

export type Check = keyof typeof CHECKS;
export type Need = (typeof CHECKS)[Check][number];

export interface Place {
  /** Relative to the current folder, with forward slashes. */
  file: string;
  /** From 1. A folder has none. */
  line: number | null;
  column: number | null;
}

/** The specs that rely on an event or a flag, directly or through other specs. */
export interface Affected {
  /** Slugs. */
  insights: string[];
  dashboards: string[];
  /** The rest, such as `cohort/paying-users`. */
  other_specs: string[];
}

export interface Suggestion extends Place {
  name: string;
}

/** What a check reports. */
export interface Observation {
  check: Check;
  /** Completes the id. Made of names only, so that it outlasts edits and moves. */
  subject: string;
  severity: Severity;
  message: string;
  hint?: string;
  /** Every place concerned, the main one first. */
  places: Place[];
  affected?: Affected;
  /** The name in the code that was probably meant. */
  suggestion?: Suggestion;
}

export interface Finding extends Affected, Omit<Observation, 'subject' | 'affected'> {
  id: string;
  /** The first of `places`. Null for what exists only in PostHog. */
  file: string | null;
  line: number | null;
}

export interface Skipped {
  checks: Check[];
  reason: string;
}

/** The last 30 days. Null is unknown. */
export interface Traffic {
  volume: number | null;
  people: number | null;
  last_seen: string | null;
}

export interface InventoryEvent extends Traffic, Affected {
  name: string;
  sites: Site[];
}

/** Its traffic is `$feature_flag_called` events: a lower bound. */
export interface InventoryFlag extends Traffic {
  key: string;
  /** Who gets it, in words. */
  rollout: string | null;
  sites: Site[];
}

/** What `audit --format json` prints. */
export interface Audit {
  format_version: 1;
  summary: Record<Severity | 'silenced', number>;
  findings: Finding[];
  silenced: (Finding & { reason: string })[];
  /** The ids in `audit.ignore` that match nothing, although their checks ran. */
  unused_ignores: string[];
  skipped: Skipped[];
  events: InventoryEvent[];
  flags: InventoryFlag[];
  /** Files that the scan could not read in full. */
  warnings: ScanWarning[];
}
