import type { Evidence } from './checks/evidence.js';
import type { Volumes } from './live/types.js';
import { describeRelease, releaseOfFlag, releaseOfSpec } from './rollout.js';
import type { Audit, Traffic } from './types.js';

function trafficOf(name: string, volumes: Volumes | undefined): Traffic {
  const usage = volumes?.rows.get(name);
  const none = !usage && volumes?.complete ? 0 : null;
  return {
    volume: usage?.volume ?? none,
    people: usage?.people ?? none,
    last_seen: usage?.lastSeen?.toISOString() ?? null,
  };
}

export function rolloutOf(key: string, { live, specs }: Evidence): string | null {
  const [flag, entry] = [live.flags?.get(key), specs.flags.get(key)];
  if (live.flags) return flag ? describeRelease(releaseOfFlag(flag)) : 'not in PostHog';
  return entry ? `${describeRelease(releaseOfSpec(entry.spec))}, by its spec` : null;
}

/** What the code sends to PostHog and reads from it, with what is known about each. */
export function inventoryOf(evidence: Evidence): Pick<Audit, 'events' | 'flags'> {
  const { code, specs, live } = evidence;
  // No reported read does not mean no read.
  const calls = live.calls && { ...live.calls, complete: false };
  return {
    events: [...code.events].map(([name, sites]) => ({
      name,
      ...trafficOf(name, live.volumes),
      ...specs.affectedByEvents(name),
      sites,
    })),
    flags: [...code.flags].map(([key, sites]) => ({
      key,
      rollout: rolloutOf(key, evidence),
      ...trafficOf(key, calls),
      sites,
    })),
  };
}
