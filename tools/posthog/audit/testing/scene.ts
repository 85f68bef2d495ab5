import assert from 'node:assert/strict';
import { stringify } from 'yaml';
import { kinds } from '../../kinds/index.js';
import { folder } from '../../specs/testing/folder.js';
import { readWorkspace } from '../../specs/workspace.js';
import { audit } from '../index.js';
import { type Live, withoutPostHog } from '../live/types.js';
import { scan } from '../scan/index.js';

export const NOW = new Date('2026-03-30T12:00:00Z');
export const daysAgo = (days: number) => new Date(NOW.getTime() - days * 86_400_000);

/** Browser code, whose first given line is line 2. */
export const app = (...lines: string[]) => ["import posthog from 'posthog-js';", ...lines, ''].join('\n');
export const sends = (...events: string[]) =>
  app(...events.map((event) => `posthog.capture(${JSON.stringify(event)});`));
export const reads = (...keys: string[]) => app(...keys.map((key) => `posthog.isFeatureEnabled('${key}');`));
export const trend = (event: string, more = {}) =>
  stringify({ kind: 'trends', name: event, events: [{ event }], ...more });

/** Volumes from `{ name: [volume, days since last seen] }`. */
export function volumes(rows: Record<string, number[]>, complete = true) {
  const entries = Object.entries(rows).map(([name, [volume, days = 0]]) => [
    name,
    { volume, people: 1, lastSeen: daysAgo(days) },
  ]);
  return { rows: new Map(entries), complete };
}

/** A PostHog that told these things, and has nothing else. */
export function told({ flags = [], ...rest }): Live {
  const byKey = new Map(
    flags.map((flag) => [flag.key, { active: true, created_at: daysAgo(90).toISOString(), ...flag }]),
  );
  return { volumes: volumes({}), calls: volumes({}), flags: byKey, experiments: [], missing: {}, errors: [], ...rest };
}

/** Audits a folder that holds both the specs and the code, from inside it. */
export async function auditIn(root: string, live: Live = withoutPostHog('there is no key')) {
  const [workspace, scanned] = [await readWorkspace(root, kinds), await scan(root)];
  const before = process.cwd();
  process.chdir(root);
  const result = audit({ path: root, scanned, workspace, live, now: NOW });
  process.chdir(before);
  return {
    ...result,
    /** `severity id`, for the checks whose name matches. */
    list: (checks = /./) =>
      result.findings.filter(({ check }) => checks.test(check)).map(({ severity, id }) => `${severity} ${id}`),
    get(id: string) {
      const finding = result.findings.find((one) => one.id === id);
      assert.ok(finding, `no ${id} among ${result.findings.map((one) => one.id)}`);
      return { ...finding, where: finding.places.map(({ file, line }) => `${file}:${line}`) };
    },
  };
}

export const audited = (files: Record<string, string>, live?: Live) => auditIn(folder(files), live);
