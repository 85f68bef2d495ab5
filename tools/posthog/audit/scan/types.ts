/** A wrapper in the config may name any other. */
export type Sdk = 'posthog' | 'mixpanel' | 'segment' | 'amplitude' | 'ga4' | (string & {});

export type LanguageName =
  | 'typescript'
  | 'javascript'
  | 'vue'
  | 'svelte'
  | 'python'
  | 'go'
  | 'ruby'
  | 'java'
  | 'kotlin'
  | 'swift'
  | 'php'
  | 'csharp'
  | 'dart'
  | 'elixir';

/** The start of a call in the scanned code. */
export interface Place {
  /** Relative to the scanned folder (for a single file, to its folder), with forward slashes. */
  file: string;
  /** Counted from 1. */
  line: number;
  /** Counted from 1, in UTF-16 units. */
  column: number;
  sdk: Sdk;
  language: LanguageName;
  /** The name in the nearest manifest, else the name of that manifest's folder or of the scanned folder. */
  package: string;
  /** The folder that stands for a part of the product, such as `src/features/billing`; `.` for the top. */
  area: string;
  /** The URL path, where the framework shows one. */
  route?: string;
  /** The nearest enclosing function that has a name. */
  function?: string;
}

/** Where an event's name or a flag's key is chosen: the SDK call itself, or the call of a wrapper. */
export interface Site extends Place {
  /** The property names that can be sent from here, sorted. Empty for a flag. */
  properties: string[];
  /** False if there may be more, because of a spread, a computed key or a value known only at run time. */
  properties_complete: boolean;
  /** Whether the call goes through a server SDK, which has no current person of its own. */
  server: boolean;
  /** Whether the call carries a distinct id. A client SDK always does. Absent if that cannot be told. */
  person?: boolean;
}

export interface ScannedEvent {
  name: string;
  sites: Site[];
}

export interface ScannedFlag {
  key: string;
  sites: Site[];
}

/** A call whose name is known only at run time. */
export interface DynamicCall extends Site {
  kind: 'event' | 'flag';
  /** What the name is known to start with. */
  prefix?: string;
  /** What the name is known to end with. */
  suffix?: string;
}

export interface IdentityCall extends Site {
  call: 'identify' | 'group' | 'reset';
}

export interface Area {
  name: string;
  package: string;
  /** How many source files it has, whether or not they send anything. */
  files: number;
}

export interface ScanWarning {
  file: string;
  message: string;
}

/** What `scan --format json` prints. Every list is sorted. */
export interface ScanResult {
  format_version: 1;
  events: ScannedEvent[];
  flags: ScannedFlag[];
  dynamic: DynamicCall[];
  identity: IdentityCall[];
  areas: Area[];
  warnings: ScanWarning[];
}

/** A function that sends an event or reads a flag in a way that analysis cannot see. */
export interface Wrapper {
  /** The end of the callee as written: `emit`, or `bus.emit`. */
  call: string;
  /** Default: `event`. */
  kind?: 'event' | 'flag';
  /** The name's position counted from 0 (the default), or its keyword or object field. */
  argument?: number | string;
  /** Default: `posthog`. */
  sdk?: Sdk;
}

export interface ScanOptions {
  wrappers?: readonly Wrapper[];
  /** Globs of files and folders to leave out, relative to the scanned folder. */
  ignore?: readonly string[];
}
