import { count } from '../../support/words.js';
import type { Observation } from '../types.js';
import type { Evidence } from './evidence.js';

/** The top of a tree, and folders that hold no part of the product. */
const PLUMBING =
  /(^|\/)(\.|src|libs?|utils?|helpers?|types?|constants|configs?|scripts?|tools?|bin|migrations?|styles?|assets|public|static|docs?|locales?|i18n|generated|analytics|tracking|telemetry)$/i;

export function areasWithoutEvents({ code }: Evidence): Observation[] {
  const calls = [...[...code.events.values()].flat(), ...code.dynamic.filter(({ kind }) => kind === 'event')];
  const covered = new Set(calls.map(({ area }) => area));
  return code.areas
    .filter(({ name }) => !covered.has(name) && !PLUMBING.test(name))
    .map(({ name, folder, files }) => ({
      check: 'area-without-events',
      subject: name,
      severity: 'info',
      message: `Nothing in ${name} (${count(files, 'source file')}) sends an event to PostHog.`,
      places: [{ file: folder, line: null, column: null }],
    }));
}
