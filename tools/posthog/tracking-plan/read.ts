import { posix } from 'node:path';
import { checkEvent, eventSchema, type EventSpec } from '../kinds/events/schema.js';
import type { Diagnostic } from '../specs/diagnostic.js';
import { specFiles } from '../specs/discover.js';
import { readDocument, type DocumentResult } from '../specs/document.js';
import { parseWith } from '../specs/parse-with.js';

export const FOLDER = 'events';

export type PlannedEvent = EventSpec & { slug: string; file: string };

/** The events alone, which can be read while other specs are invalid. With errors, `events` is incomplete. */
export interface TrackingPlan {
  events: PlannedEvent[];
  diagnostics: Diagnostic[];
}

export function readTrackingPlan(root: string): TrackingPlan {
  const found = specFiles(root, FOLDER);
  const { events, diagnostics } = trackingPlanOf(found.files.map((file) => readDocument(root, file)));
  return { events, diagnostics: [...found.diagnostics, ...diagnostics] };
}

export function trackingPlanOf(results: DocumentResult[]): TrackingPlan {
  const events = new Map<string, PlannedEvent>();
  const diagnostics = results.flatMap((result) => result.diagnostics);
  for (const { document } of results) {
    if (!document || document.value.deleted === true) continue;
    const { value: spec, diagnostics: faults } = parseWith(eventSchema, document);
    diagnostics.push(...faults, ...(spec ? checkEvent(spec) : []).map((problem) => document.diagnose(problem)));
    if (!spec) continue;
    const { file } = document;
    const first = events.get(spec.name);
    if (!first) events.set(spec.name, { ...spec, slug: spec.slug ?? posix.parse(file).name, file });
    else {
      const message = `Duplicate name ${JSON.stringify(spec.name)}: ${first.file} has it too.`;
      diagnostics.push(document.diagnose({ severity: 'error', path: ['name'], message, hint: 'Keep one of them.' }));
    }
  }
  return { events: [...events.values()], diagnostics };
}
