/** Four weeks of numbers: what `report --format json` prints. */
export interface Report {
  format_version: 1;
  title: string;
  /** The tag that chose the dashboards. */
  tag: string;
  /** The UTC day on which the windows end, as YYYY-MM-DD. */
  date: string;
  /** Four consecutive 7-day windows, oldest first. */
  windows: ReportWindow[];
  sections: ReportSection[];
}

/** Two UTC times. `to` is exclusive. */
export interface ReportWindow {
  from: string;
  to: string;
}

/** One dashboard. */
export interface ReportSection {
  name: string;
  url: string;
  rows: ReportRow[];
}

export interface ReportRow {
  metric: string;
  /** A managed insight's slug, else PostHog's short id. Null if PostHog did not say which insight a tile shows. */
  insight: string | null;
  url: string;
  /** One value per window, oldest first. Null is unknown or undefined, never zero. */
  weeks: (number | null)[];
  /** A count is of events or people; a rate is a fraction; a number is anything else. */
  unit: 'count' | 'rate' | 'number';
  status: 'ok' | 'unsupported' | 'failed';
  /** Why the row is unsupported or failed. */
  reason?: string;
  /** On a sub-row: the breakdown value. It belongs to the nearest row above that has none. */
  breakdown?: string;
  /** How many people or events each week's rate, average or formula rests on. */
  samples?: (number | null)[];
  /** What a reader needs to know to interpret the row. */
  notes?: string[];
}

export interface ReportOptions {
  /** A date, to end the windows at the start of that UTC day, or `now`. Default: the last UTC midnight. */
  until?: string;
  /** Default: `gtm`. */
  tag?: string;
  /** Default: `GTM weekly snapshot`. */
  title?: string;
  /** The current time, for tests. */
  now?: Date;
  /** Called as tiles are measured. */
  onProgress?: (progress: { done: number; total: number }) => void;
}
