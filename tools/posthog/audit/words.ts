import type { Usage } from './live/types.js';
import type { Affected, Place } from './types.js';

export function quoted(name: string): string {
  return JSON.stringify(name);
}

/** `src/pay.ts:12` */
export function at({ file, line }: Place): string {
  return line === null ? file : `${file}:${line}`;
}

export function figure(amount: number): string {
  return amount.toLocaleString('en-US');
}

/** `1,204 times by 87 people in 30 days, last on 2026-03-29` */
export function describeUsage({ volume, people, lastSeen }: Usage): string {
  const times = volume === 1 ? 'once' : `${figure(volume)} times`;
  const by = people === undefined ? '' : ` by ${figure(people)} ${people === 1 ? 'person' : 'people'}`;
  return `${times}${by} in 30 days${lastSeen ? `, last on ${dayOf(lastSeen)}` : ''}`;
}

/** In UTC. */
export function dayOf(time: Date): string {
  return time.toISOString().slice(0, 10);
}

/** `dashboard revenue; insights checkout, paid-orders; cohort/paying-users` */
export function describeAffected({ dashboards, insights, other_specs }: Affected): string {
  const named = (kind: string, slugs: string[]): string =>
    slugs.length === 0 ? '' : `${kind}${slugs.length > 1 ? 's' : ''} ${slugs.join(', ')}`;
  return [named('dashboard', dashboards), named('insight', insights), other_specs.join(', ')]
    .filter(Boolean)
    .join('; ');
}
