import { distance } from 'fastest-levenshtein';
import type { Diagnostic } from '../../specs/diagnostic.js';
import { diagnoseValue } from '../../specs/workspace-links.js';
import type { Entry } from '../../specs/workspace-types.js';
import type { EventUse } from '../../support/events.js';
import { valueAt } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';
import { asSentence, didYouMean, sentences } from '../../support/words.js';
import { COMMON_EVENTS, isBuiltInEvent, isBuiltInProperty } from './built-in.js';
import { propertiesOf, type EventSpec } from './schema.js';

export type EventEntry = Entry & { spec: EventSpec };
type Declared = Map<string, EventEntry>;

const quote = (text: string): string => JSON.stringify(text);

/** The tracking plan: the events that have a spec, by name. */
export function declaredEvents(entries: Entry[]): Declared {
  const events = entries.filter((entry): entry is EventEntry => entry.kind.name === 'event' && !entry.tombstone);
  return new Map(events.map((entry) => [entry.spec.name, entry]));
}

/** Holds every spec against the tracking plan. */
export function checkUses(entries: Entry[]): Diagnostic[] {
  const declared = declaredEvents(entries);
  return [
    ...[...declared.values()].flatMap((entry) => checkSuccessor(entry, declared)),
    ...entries.flatMap((entry) => entry.events.flatMap((use) => checkUse(entry, use, declared))),
  ];
}

function checkUse(entry: Entry, { event, properties, path }: EventUse, declared: Declared): Diagnostic[] {
  const at = (problem: Omit<Problem, 'path'>): Diagnostic =>
    path ? entry.diagnose({ ...problem, path }) : diagnoseValue(entry, event, problem);
  const found = declared.get(event);
  if (!found) return unknownEvent(event, declared).map(at);

  const known = propertiesOf(found.spec);
  const undeclared = properties
    .filter((name) => !known.has(name) && !isBuiltInProperty(name) && !comesFromAnotherStep(entry, name, declared))
    .map((name) =>
      diagnoseValue(entry, name, {
        severity: 'warning',
        message: `The event ${quote(event)} does not declare the property ${quote(name)}.`,
        hint: sentences(didYouMean(name, known.keys()), `If it is sent, add it to ${found.file}.`),
      }),
    );
  if (!found.spec.deprecated) return undeclared;
  const { reason, remove_after, use } = found.spec.deprecated;
  const message = `The event ${quote(event)} is deprecated: ${asSentence(reason)}`;
  const remedy = use === undefined ? 'Stop using it.' : `Use ${quote(use)} instead.`;
  const hint = sentences(remedy, remove_after && `It may be removed after ${remove_after}.`);
  return [at({ severity: 'warning', message, hint }), ...undeclared];
}

/** A funnel's breakdown takes its value from whichever step has one. */
function comesFromAnotherStep({ kind, spec, events }: Entry, property: string, declared: Declared): boolean {
  const source = valueAt(kind.desired(spec, { of: () => 1, has: () => false }), ['query', 'source']);
  const breakdown = JSON.stringify(valueAt(source, ['breakdownFilter']) ?? null);
  if (valueAt(source, ['kind']) !== 'FunnelsQuery' || !breakdown.includes(quote(property))) return false;
  return events.some(({ event }) => propertiesOf(declared.get(event)?.spec ?? {}).has(property));
}

function unknownEvent(event: string, declared: Declared): Omit<Problem, 'path'>[] {
  if (!isBuiltInEvent(event)) {
    const hint = sentences(didYouMean(event, [...declared.keys(), ...COMMON_EVENTS]), 'If it is new, give it a spec.');
    return [{ severity: 'error', message: `The event ${quote(event)} is not declared in events/.`, hint }];
  }
  // PostHog keeps adding events of its own, so only a near miss is doubted.
  const meant = COMMON_EVENTS.find((common) => common !== event && distance(common, event) <= 2);
  if (!meant) return [];
  const hint = `Did you mean ${quote(meant)}? If not, give it a spec in events/.`;
  return [{ severity: 'warning', message: `${quote(event)} may not be one of PostHog's own events.`, hint }];
}

function checkSuccessor(entry: EventEntry, declared: Declared): Diagnostic[] {
  const { name, deprecated } = entry.spec;
  const use = deprecated?.use;
  if (use === undefined) return [];
  const report = (severity: Problem['severity'], message: string, hint: string): Diagnostic[] => [
    entry.diagnose({ severity, path: ['deprecated', 'use'], message, hint }),
  ];
  if (use === name) return report('error', 'An event cannot replace itself.', 'Name another event, or remove "use".');
  const successor = declared.get(use);
  if (successor?.spec.deprecated)
    return report('warning', `The event ${quote(use)} is deprecated too.`, 'Name one that stays.');
  return successor ? [] : unknownEvent(use, declared).flatMap((p) => report(p.severity, p.message, p.hint ?? ''));
}
