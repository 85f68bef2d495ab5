import { listOf, objectOf } from '../../queries/tree.js';
import type { Entry } from '../../specs/workspace-types.js';
import { didYouMean } from '../../support/words.js';
import { dynamicCallsFor, isBuiltIn, placesOf } from '../code.js';
import type { Site } from '../scan/types.js';
import type { Observation } from '../types.js';
import { at, quoted, sentences } from '../words.js';
import type { Evidence } from './evidence.js';

function deprecationOf({ spec }: Entry): unknown {
  return objectOf(spec).deprecated;
}

function requiredBy({ spec }: Entry): string[] {
  return listOf(objectOf(spec).properties)
    .map(objectOf)
    .flatMap(({ name, required }) => (required === true ? String(name) : []));
}

export function unplannedEvents({ code, specs }: Evidence): Observation[] {
  return [...code.events]
    .filter(([name]) => !isBuiltIn(name) && !specs.planned.has(name))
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
    isBuiltIn(name) ||
    [code.events, specs.users, live.volumes?.rows].some((names) => names?.has(name)) ||
    dynamicCallsFor(code, 'event', name).fitting.length > 0;
  return [...specs.planned]
    .filter(([name, entry]) => !deprecationOf(entry) && !isExplained(name))
    .map(([name, entry]) => ({
      check: 'planned-event-not-sent',
      subject: name,
      severity: 'info',
      message: `The tracking plan has ${quoted(name)}, but no code sends it.`,
      hint: 'Send it, or mark it as deprecated.',
      places: [specs.placeOf(entry, name)],
    }));
}

function plannedAndSent({ code, specs }: Evidence): [name: string, entry: Entry, sites: Site[]][] {
  return [...code.events].flatMap(([name, sites]) => {
    const entry = specs.planned.get(name);
    return entry ? [[name, entry, sites]] : [];
  });
}

export function deprecatedEvents(evidence: Evidence): Observation[] {
  return plannedAndSent(evidence)
    .filter(([, entry]) => deprecationOf(entry))
    .map(([name, entry, sites]) => {
      const why = deprecationOf(entry);
      return {
        check: 'event-deprecated',
        subject: name,
        severity: 'warning',
        message: `The code still sends ${quoted(name)}, which ${evidence.specs.placeOf(entry, name).file} deprecates.`,
        hint: typeof why === 'string' ? why : 'Remove these calls, or send the event that replaces it.',
        places: placesOf(sites),
        affected: evidence.specs.affectedByEvents(name),
      };
    });
}

/** Only where the scan knows every property of the call. SDKs add the `$` properties by themselves. */
export function missingProperties(evidence: Evidence): Observation[] {
  const { specs } = evidence;
  return plannedAndSent(evidence).flatMap(([name, entry, sites]) =>
    requiredBy(entry).flatMap((property): Observation[] => {
      const lacking = sites.filter((site) => site.properties_complete && !site.properties.includes(property));
      if (property.startsWith('$') || lacking.length === 0) return [];
      const sent = lacking.flatMap(({ properties }) => properties);
      return [
        {
          check: 'property-missing',
          subject: `${name}:${property}`,
          severity: 'error',
          message: `${quoted(name)} is sent without ${quoted(property)}, which ${at(specs.placeOf(entry, property))} requires.`,
          hint: sentences(
            didYouMean(property, sent) && `The call has a property with a similar name.`,
            'Send it, or make it optional. If it is registered for all events, add this id to audit.ignore.',
          ),
          places: placesOf(lacking),
          affected: specs.affectedByEvents(name),
        },
      ];
    }),
  );
}
