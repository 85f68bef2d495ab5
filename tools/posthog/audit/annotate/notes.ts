import { unique } from '../../support/collections.js';
import { count } from '../../support/words.js';
import type { ScanResult, Site } from '../scan/types.js';
import type { Audit, Check, InventoryEvent, InventoryFlag, Traffic } from '../types.js';
import { describeUsage } from '../words.js';
import type { Note } from './insert.js';

const STALENESS: Partial<Record<Check, string>> = {
  'flag-not-in-posthog': 'stale: not in PostHog',
  'flag-inactive': 'stale: inactive',
  'flag-experiment-complete': 'stale: its experiment is complete',
  'flag-rolled-out': 'stale: fully rolled out',
};

/** Findings of the same checks that are only information. */
const DOUBTS: Partial<Record<Check, string>> = {
  'flag-not-in-posthog': 'waits for apply',
  'flag-inactive': 'its experiment is a draft or paused',
  'flag-not-called': 'may be stale: no read reported for 30 days',
};

function usageOf({ volume, people, last_seen }: Traffic): string | undefined {
  if (!volume) return undefined;
  return describeUsage({ volume, people: people ?? undefined, lastSeen: last_seen ? new Date(last_seen) : undefined });
}

function aboutEvent(event: InventoryEvent): string[] {
  const usage = usageOf(event);
  const { insights, dashboards } = event;
  const reach = `feeds ${count(insights.length, 'insight')} on ${count(dashboards.length, 'dashboard')}`;
  return [
    usage ? `seen ${usage}` : event.volume === 0 ? 'not seen in 30 days' : 'volume unknown',
    insights.length ? reach : '',
  ];
}

function aboutFlag(flag: InventoryFlag): string[] {
  const usage = usageOf(flag);
  return [flag.rollout ?? 'rollout unknown', usage ? `read at least ${usage}` : ''];
}

/** What there is to say about each call in one file: `scannedAs` in the scan, and `shownAs` in the audit. */
export function notesFor(scanned: ScanResult, audit: Audit, scannedAs: string, shownAs: string): Note[] {
  const findings = audit.findings.filter(({ places }) => places.some(({ file }) => file === shownAs));
  /** The findings about this call. Their ids hold the name, which tells apart the calls on one line. */
  const remarks = ({ line }: Site, name: string): string[] =>
    findings
      .filter(({ places }) => places.some((place) => place.file === shownAs && place.line === line))
      .filter(({ id }) => `${id}:`.includes(`:${name}:`))
      .map(({ check, id, severity }) => (severity === 'info' ? DOUBTS : STALENESS)[check] ?? `${severity} ${id}`);
  const notes: (Note & { column: number })[] = [];
  const add = (site: Site, subject: string, facts: () => string[]): void => {
    if (site.file !== scannedAs) return;
    const known = site.sdk === 'posthog' ? unique(facts().filter(Boolean)) : [`goes to ${site.sdk}, not to PostHog`];
    const said = known.filter((fact) => !known.includes(`stale: ${fact}`));
    notes.push({
      line: site.line,
      column: site.column,
      text: said.length ? `${subject}: ${said.join('; ')}` : subject,
    });
  };

  for (const { name, sites } of scanned.events) {
    const facts = (): string[] => audit.events.filter((event) => event.name === name).flatMap(aboutEvent);
    for (const site of sites) add(site, `event "${name}"`, () => [...facts(), ...remarks(site, name)]);
  }
  for (const { key, sites } of scanned.flags) {
    const facts = (): string[] => audit.flags.filter((flag) => flag.key === key).flatMap(aboutFlag);
    for (const site of sites) add(site, `flag "${key}"`, () => [...facts(), ...remarks(site, key)]);
  }
  for (const site of scanned.dynamic) {
    const form = `${site.prefix ?? ''}*${site.suffix ?? ''}`;
    add(site, form === '*' ? site.kind : `${site.kind} "${form}"`, () => ['named at run time', ...remarks(site, form)]);
  }
  for (const site of scanned.identity) {
    add(site, site.call, () => [...remarks(site, site.package), ...remarks(site, `$${site.call}`)]);
  }
  return notes.sort((a, b) => a.line - b.line || a.column - b.column);
}
