import type { EventOptions } from './analytics/event-store.js';
import type { SandboxRequest } from './http/faults.js';
import type { ProjectSettings } from './store/project.js';

/** `older` is PostHog up to about mid 2026, as self-hosted installations run it; `newer` is autumn 2026. */
export type ServerVersion = 'older' | 'newer';

/** The rate limits that PostHog counts separately. */
export type Budget = 'insights' | 'crud' | 'query' | 'hogql';

export interface Allowance {
  perMinute: number;
  perHour: number;
}

export interface RateLimits extends Partial<Record<Budget, Partial<Allowance>>> {
  /** Multiplies the length of the windows: at 1/60 a minute lasts a second. */
  scale?: number;
}

/** Things that some PostHog, somewhere, does. */
export interface Quirks {
  /** Cuts `limit` without a word. Default: 1000 on the newer server, none on the older. */
  maxPageSize?: number;
  /** The origin that `next` and `previous` name, as behind a proxy. Default: the one that was called. */
  nextOrigin?: string;
  /** Insights come in a new order on every request unless `order` is given. Default: on the older server. */
  unstableOrder?: boolean;
  /** Shuffles the keys of every response at every depth. Stored JSON is reordered in any case. */
  shuffleKeys?: boolean;
  /** Insights have no `dashboards` unless `include_dashboards=true` asks. Default: true. */
  omitDashboards?: boolean;
  /** `response`: tags are saved, but the write's answer has none. `always`: they are never saved. */
  dropTags?: 'response' | 'always' | false;
  /** A create that carries tags saves the object, then answers 500 without saving them. */
  dieBeforeTags?: boolean;
  /** An insight's `dashboards` is accepted, and no tile is added. */
  dropTiles?: boolean;
  /** The answer to an insight's PATCH has the `dashboard_tiles` from before it. Default: true. */
  staleTiles?: boolean;
  /** Every error quotes the Authorization header. */
  echoKey?: boolean;
}

/** What can be changed while the sandbox runs, with `sandbox.set()`. */
export interface Switches {
  /** Default: `newer`. */
  server?: ServerVersion;
  /** Milliseconds added to every request. */
  latency?: number;
  /** `true` for PostHog Cloud's limits. Default: none, as when self-hosted. */
  rateLimits?: boolean | RateLimits;
  /** An approval policy holds back enabling or disabling a flag and changing its rollout; `separate` makes it two. */
  flagApprovals?: boolean | 'separate';
  /** The most alerts that a project may have; PostHog's free plan allows 5. */
  maxAlerts?: number;
  quirks?: Quirks;
}

export interface ProjectOptions extends Partial<ProjectSettings>, EventOptions {
  /** Adds the objects that PostHog makes by itself in a new project. */
  builtIns?: boolean;
}

export interface SandboxOptions extends Switches, EventOptions {
  /** Default: any free port. */
  port?: number;
  /** Loaded at the start, and saved after every write. Default: in memory. */
  stateFile?: string;
  /** Told of each request when its fate is known. `requests` then stays empty, as it must in a server that runs for days. */
  log?: (request: SandboxRequest) => void;
  /** Default: 1. */
  projectId?: number;
  /** Settings of the first project. */
  project?: ProjectOptions;
  /** Further projects. */
  projects?: ProjectOptions[];
  /** Every project counts its own ids, as if it were another installation, so one id can mean two objects. */
  collidingIds?: boolean;
  /** Adds the objects that PostHog makes by itself to every new project. */
  builtIns?: boolean;
}

export interface KeyOptions {
  /** Default: `['*']`. */
  scopes?: string[];
  /** Default: all. */
  projects?: number[];
  /** The id of the key's owner. Default: the owner of `sandbox.key`. */
  user?: number;
  /** Stands for a person in the app: not logged, and spared latency, faults, rate limits and quirks. */
  ui?: boolean;
}
