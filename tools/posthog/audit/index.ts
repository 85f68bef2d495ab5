import { dirname, resolve } from 'node:path';
import { isFolder } from '../specs/paths.js';
import type { Workspace } from '../specs/workspace-types.js';
import { groupBy } from '../support/collections.js';
import { compareText } from '../support/json.js';
import type { Evidence } from './checks/evidence.js';
import { runChecks } from './checks/index.js';
import { missedEvents } from './checks/unsent.js';
import { callsPostHog, codeFrom, pathsFrom, sendsEvents } from './code.js';
import { inventoryOf } from './inventory.js';
import type { Live } from './live/types.js';
import { type Hunk, removalsIn } from './removals.js';
import type { ScanResult } from './scan/types.js';
import { silence } from './silence.js';
import { Specs } from './specs.js';
import { type Audit, type Check, CHECKS, type Finding, type Need, type Observation, type Severity } from './types.js';

const SEVERITIES: Severity[] = ['error', 'warning', 'info'];
const ALL_CHECKS = Object.keys(CHECKS) as Check[];

export interface AuditInput {
  /** What was scanned. */
  path: string;
  scanned: ScanResult;
  workspace?: Workspace;
  live: Live;
  now?: Date;
}

export function evidenceFrom({ path, scanned, workspace, live, now = new Date() }: AuditInput): Evidence {
  const root = scannedFolder(path);
  const { ofName, ofCapture } = removalsIn(root, workspace?.config.scan?.ignore);
  const located = (hunk: Hunk | undefined): Hunk | undefined => hunk && { ...hunk, file: pathsFrom(root)(hunk.file) };
  const removals: Evidence['removals'] = {
    ofName: (name) => located(ofName(name)),
    ofCapture: () => located(ofCapture()),
  };
  return { code: codeFrom(scanned, root), specs: new Specs(workspace), live, now, removals };
}

/** The folder that a scan's files are relative to. */
export function scannedFolder(path: string): string {
  return isFolder(path) ? resolve(path) : dirname(resolve(path));
}

/** Joins a scan with the specs and with what PostHog told. */
export function audit(input: AuditInput): Audit {
  const evidence = evidenceFrom(input);
  const lacking = lacks(input, evidence);
  const obstacles = groupBy(ALL_CHECKS, (check) => CHECKS[check].map((need) => lacking[need]).find(Boolean));
  const skipped = [...obstacles].flatMap(([reason, checks]) => (reason ? { checks, reason } : []));
  const all = runChecks(obstacles.get(undefined) ?? [], evidence)
    .map(findingOf)
    .sort(byImportance);
  const accepted = input.workspace?.config.audit?.ignore ?? [];
  const sorted = silence(
    all,
    accepted,
    skipped.flatMap(({ checks }) => checks),
  );
  const tally = (wanted: Severity): number => sorted.findings.filter(({ severity }) => severity === wanted).length;
  const path = pathsFrom(scannedFolder(input.path));
  return {
    format_version: 1,
    summary: {
      error: tally('error'),
      warning: tally('warning'),
      info: tally('info'),
      silenced: sorted.silenced.length,
    },
    ...sorted,
    skipped,
    ...inventoryOf(evidence),
    warnings: input.scanned.warnings.map((warning) => ({ ...warning, file: path(warning.file) })),
  };
}

function lacks({ path, workspace }: AuditInput, evidence: Evidence): Partial<Record<Need, string>> {
  const { code, specs, live } = evidence;
  const shown = pathsFrom('.')(path);
  const where = shown === '.' ? 'this folder' : shown;
  const remedy = "(if the application is elsewhere, give its path or set the config's audit.path)";
  const noCode = code.areas.length > 0 ? undefined : `there is no source code in ${where} ${remedy}`;
  const noSenders = sendsEvents(code) ? undefined : `no code in ${where} sends events to PostHog ${remedy}`;
  const noSpecs = workspace ? undefined : 'there is no workspace';
  return {
    ...live.missing,
    code: noCode,
    senders: noSenders,
    'senders, now or before': noSenders && missedEvents(evidence).length === 0 ? (noCode ?? noSenders) : undefined,
    callers: callsPostHog(code) ? undefined : noSenders,
    specs: noSpecs,
    plan: noSpecs ?? (specs.planned.size > 0 ? undefined : 'there is no tracking plan in events/'),
    'all volumes': live.volumes?.complete ? undefined : 'PostHog has more event names than one query returns',
  };
}

function findingOf({ check, subject, severity, places, affected, ...rest }: Observation): Finding {
  const { file = null, line = null } = places[0] ?? {};
  const reach = affected ?? { insights: [], dashboards: [], other_specs: [] };
  return { id: `${check}:${subject}`, check, severity, file, line, ...rest, places, ...reach };
}

function byImportance(a: Finding, b: Finding): number {
  return (
    SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
    ALL_CHECKS.indexOf(a.check) - ALL_CHECKS.indexOf(b.check) ||
    compareText(a.id, b.id)
  );
}
