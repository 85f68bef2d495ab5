import { type Code, placesOf } from '../code.js';
import type { Live } from '../live/types.js';
import type { Removals } from '../removals.js';
import type { Site } from '../scan/types.js';
import type { Specs } from '../specs.js';
import type { Suggestion } from '../types.js';

/** All that the checks go by. */
export interface Evidence {
  code: Code;
  specs: Specs;
  live: Live;
  now: Date;
  removals: Removals;
}

export function daysSince(time: Date, now: Date): number {
  return (now.getTime() - time.getTime()) / 86_400_000;
}

export function suggestionOf(name: string | undefined, sites: Map<string, Site[]>): Suggestion | undefined {
  const [place] = placesOf(sites.get(name ?? '') ?? []);
  return name !== undefined && place ? { name, ...place } : undefined;
}
