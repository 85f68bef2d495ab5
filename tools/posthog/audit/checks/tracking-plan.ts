import { isBuiltInEvent, isBuiltInProperty } from '../../kinds/events/built-in.js';
import { propertiesOf } from '../../kinds/events/schema.js';
import type { EventEntry } from '../../kinds/events/uses.js';
import { didYouMean, nearest, sentences } from '../../support/words.js';
import { dynamicCallsFor, placesOf } from '../code.js';
import type { Site } from '../scan/types.js';
import type { Observation } from '../types.js';
import { at, quoted } from '../words.js';
import type { Evidence } from './evidence.js';

export function unplannedEvents({ code, specs }: Evidence): Observation[] {
  return [...code.events]
    .filter(([name]) => !isBuiltInEvent(name) && !specs.planned.has(name))
    .map(([name, sites]) => ({
      check: 'event-not-planned',
      subject: name,
      severity: 'warning',
      message: `The code sends ${quoted(name)}, which is not in the tracking plan.`,
      hint: sentences(didYouMean(name, specs.planned.keys()), 'If it is new, scan --write-events drafts its spec.'),
      places: placesOf(sites),
      affected: specs.affectedByEvents(name),
    }));
}

/** Those that other specs use are reported as `event-not-sent`. */
export function unsentPlannedEvents({ code, specs, live }: Evidence): Observation[] {
  const isExplained = (name: string): boolean =>
    isBuiltInEvent(name) ||
    [code.events, specs.users, live.volumes?.rows].some((names) => names?.has(name)) ||
    dynamicCallsFor(code, 'event', name).fitting.length > 0;
  return [...specs.planned]
    .filter(([name, entry]) => !entry.spec.deprecated && !isExplained(name))
    .map(([name, entry]) => ({
      check: 'planned-event-not-sent',
      subject: name,
      severity: 'info',
      message: `The tracking plan has ${quoted(name)}, but no code sends it.`,
      hint: 'Send it, or mark it as deprecated.',
      places: [specs.placeOf(entry, name)],
    }));
}

function plannedAndSent({ code, specs }: Evidence): [name: string, entry: EventEntry, sites: Site[]][] {
  return [...code.events].flatMap(([name, sites]) => {
    const entry = specs.planned.get(name);
    return entry ? [[name, entry, sites]] : [];
  });
}

export function deprecatedEvents(evidence: Evidence): Observation[] {
  const { specs } = evidence;
  return plannedAndSent(evidence).flatMap(([name, entry, sites]): Observation[] => {
    if (!entry.spec.deprecated) return [];
    const { reason, use, remove_after } = entry.spec.deprecated;
    return [
      {
        check: 'event-deprecated',
        subject: name,
        severity: 'warning',
        message: `The code still sends ${quoted(name)}, which ${specs.placeOf(entry, name).file} deprecates.`,
        hint: sentences(
          reason.trim().replace(/(?<![.!?])$/, '.'),
          use === undefined ? 'Remove these calls.' : `Send ${quoted(use)} instead.`,
          remove_after && `It may be removed after ${remove_after}.`,
        ),
        places: placesOf(sites),
        affected: specs.affectedByEvents(name),
      },
    ];
  });
}

/** Only where the scan knows every property of the call. */
export function missingProperties(evidence: Evidence): Observation[] {
  const { specs } = evidence;
  return plannedAndSent(evidence).flatMap(([name, entry, sites]) => {
    const declared = propertiesOf(entry.spec);
    return [...declared].flatMap(([property, { required }]): Observation[] => {
      const lacking = sites.filter((site) => site.properties_complete && !site.properties.includes(property));
      if (!required || isBuiltInProperty(property) || lacking.length === 0) return [];
      const undeclared = lacking.flatMap(({ properties }) => properties).filter((one) => !declared.has(one));
      const slip = nearest(property, undeclared);
      const rule = specs.placeAt(entry, { path: ['properties', property], atKey: true });
      return [
        {
          check: 'property-missing',
          subject: `${name}:${property}`,
          severity: 'error',
          message: `${quoted(name)} is sent without ${quoted(property)}, which ${at(rule)} requires.`,
          hint: slip
            ? `Is ${quoted(slip)} a misspelling of it?`
            : 'Send it, or make it optional. If it is registered for all events, add this id to audit.ignore.',
          places: placesOf(lacking),
          affected: specs.affectedByEvents(name),
        },
      ];
    });
  });
}
