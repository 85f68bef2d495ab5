import { relative, resolve, sep } from 'node:path';
import type { Area, DynamicCall, IdentityCall, ScanResult, Site } from './scan/types.js';
import type { Place } from './types.js';

/** A scan, narrowed to the calls that reach PostHog. Files are relative to the current folder. */
export interface Code {
  events: Map<string, Site[]>;
  flags: Map<string, Site[]>;
  dynamic: DynamicCall[];
  identity: IdentityCall[];
  /** The calls that send each event through other SDKs. */
  foreign: Map<string, Site[]>;
  areas: (Area & { folder: string })[];
}

/** Turns paths in `root` into paths from the current folder. */
export function pathsFrom(root: string): (file: string) => string {
  return (file) => relative(process.cwd(), resolve(root, file)).replaceAll(sep, '/') || '.';
}

export function codeFrom(result: ScanResult, root: string): Code {
  const path = pathsFrom(root);
  const select = <T extends Site>(sites: T[], ours = true): T[] =>
    sites.filter(({ sdk }) => (sdk === 'posthog') === ours).map((site) => ({ ...site, file: path(site.file) }));
  const byName = (pairs: [string, Site[]][]): Map<string, Site[]> => new Map(pairs.filter(([, all]) => all.length > 0));
  return {
    events: byName(result.events.map(({ name, sites }) => [name, select(sites)])),
    flags: byName(result.flags.map(({ key, sites }) => [key, select(sites)])),
    dynamic: select(result.dynamic),
    identity: select(result.identity),
    foreign: byName(result.events.map(({ name, sites }) => [name, select(sites, false)])),
    areas: result.areas.map((area) => ({ ...area, folder: path(area.name) })),
  };
}

export function sendsEvents({ events, dynamic }: Code): boolean {
  return events.size > 0 || dynamic.some(({ kind }) => kind === 'event');
}

export function callsPostHog({ events, flags, dynamic, identity }: Code): boolean {
  return events.size + flags.size + dynamic.length + identity.length > 0;
}

/** The dynamic calls that could produce `name`: `fitting` know a part of it, and `open` know nothing. */
export function dynamicCallsFor(
  { dynamic }: Code,
  kind: DynamicCall['kind'],
  name: string,
): Record<'fitting' | 'open', DynamicCall[]> {
  const possible = dynamic.filter((call) => {
    const { prefix = '', suffix = '' } = call;
    return call.kind === kind && name.startsWith(prefix) && name.slice(prefix.length).endsWith(suffix);
  });
  return {
    fitting: possible.filter(({ prefix, suffix }) => prefix || suffix),
    open: possible.filter(({ prefix, suffix }) => !prefix && !suffix),
  };
}

export function placesOf(sites: readonly Place[]): Place[] {
  return [...new Map(sites.map(({ file, line, column }) => [`${line}:${file}`, { file, line, column }])).values()];
}
