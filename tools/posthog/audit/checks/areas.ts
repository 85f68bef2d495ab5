import { unique } from '../../support/collections.js';
import { count } from '../../support/words.js';
import type { Observation } from '../types.js';
import type { Evidence } from './evidence.js';

/** The top of a tree, and folders that hold no part of the product. */
const PLUMBING =
  /(^|\/)(\.|src|libs?|utils?|helpers?|types?|constants|configs?|scripts?|tools?|bin|migrations?|styles?|assets|public|static|docs?|locales?|i18n|generated|analytics|tracking|telemetry)$/i;

function holds(outer: string, inner: string): boolean {
  return `${inner}/`.startsWith(`${outer}/`);
}

/** Areas nest. Only the outermost of those with no event anywhere inside is reported. */
export function areasWithoutEvents({ code }: Evidence): Observation[] {
  const calls = [...[...code.events.values()].flat(), ...code.dynamic.filter(({ kind }) => kind === 'event')];
  const covered = unique(calls.map(({ area }) => area));
  const silent = code.areas.filter(({ name }) => !PLUMBING.test(name) && !covered.some((area) => holds(name, area)));
  return silent
    .filter((area) => !silent.some((other) => other !== area && holds(other.name, area.name)))
    .map(({ name, folder }) => {
      const files = code.areas.reduce((sum, area) => sum + (holds(name, area.name) ? area.files : 0), 0);
      return {
        check: 'area-without-events',
        subject: name,
        severity: 'info',
        message: `Nothing in ${name} (${count(files, 'source file')}) sends an event to PostHog.`,
        places: [{ file: folder, line: null, column: null }],
      };
    });
}
