import type { Experiment, Flag } from '../../api/types.js';

export interface Usage {
  volume: number;
  /** Unknown if counting people was too much for PostHog. */
  people?: number;
  lastSeen?: Date;
}

/** The last 30 days, by event name or flag key. */
export interface Volumes {
  rows: Map<string, Usage>;
  /** False if the list was cut off, so that a name without a row may still have been seen. */
  complete: boolean;
}

export type Source = 'volumes' | 'calls' | 'flags' | 'experiments';

/** What PostHog told. */
export interface Live {
  volumes?: Volumes;
  /** `$feature_flag_called` events. SDKs skip repeats and may send none, so zero proves nothing. */
  calls?: Volumes;
  /** By key. */
  flags?: Map<string, Flag>;
  experiments?: Experiment[];
  /** Why a source is absent. */
  missing: Partial<Record<Source, string>>;
  /** Failures other than a missing key, scope or route, or a refused query. */
  errors: string[];
}

export function withoutPostHog(reason: string): Live {
  return { missing: { volumes: reason, calls: reason, flags: reason, experiments: reason }, errors: [] };
}
