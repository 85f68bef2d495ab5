import type { Check, Observation } from '../types.js';
import { areasWithoutEvents } from './areas.js';
import type { Evidence } from './evidence.js';
import { flagsBeingDeleted, unreadFlags } from './managed-flags.js';
import { mixedStyles, nearDuplicates } from './naming.js';
import { partlyRenamedEvents } from './partly-renamed.js';
import { eventsWithoutPerson, identifyWithoutReset, personalData } from './people.js';
import { staleFlags } from './stale-flags.js';
import { deprecatedEvents, missingProperties, unplannedEvents, unsentPlannedEvents } from './tracking-plan.js';
import { eventsNotInCode, neverSeenEvents } from './traffic.js';
import { unsentEvents } from './unsent.js';

type Runner = (evidence: Evidence) => Observation[];

const RUNNERS: Record<Check, Runner> = {
  'event-not-sent': unsentEvents,
  'event-partly-renamed': partlyRenamedEvents,
  'planned-event-not-sent': unsentPlannedEvents,
  'event-not-planned': unplannedEvents,
  'event-deprecated': deprecatedEvents,
  'property-missing': missingProperties,
  'event-never-seen': neverSeenEvents,
  'event-not-in-code': eventsNotInCode,
  'near-duplicate': nearDuplicates,
  'naming-style': mixedStyles,
  'personal-data': personalData,
  'identify-without-reset': identifyWithoutReset,
  'event-without-person': eventsWithoutPerson,
  'area-without-events': areasWithoutEvents,
  'flag-being-deleted': flagsBeingDeleted,
  'flag-not-read': unreadFlags,
  'flag-not-in-posthog': staleFlags,
  'flag-inactive': staleFlags,
  'flag-experiment-complete': staleFlags,
  'flag-rolled-out': staleFlags,
  'flag-not-called': staleFlags,
};

export function runChecks(checks: Check[], evidence: Evidence): Observation[] {
  return [...new Set(checks.map((check) => RUNNERS[check]))].flatMap((run) => run(evidence));
}
