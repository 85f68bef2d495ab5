import { sentences } from '../../support/words.js';
import { isBuiltInEvent } from '../../kinds/events/built-in.js';
import { dynamicCallsFor, placesOf } from '../code.js';
import type { Observation } from '../types.js';
import { at, describeUsage, quoted } from '../words.js';
import type { Evidence } from './evidence.js';

export function neverSeenEvents({ code, specs, live }: Evidence): Observation[] {
  return [...code.events]
    .filter(([name]) => !live.volumes?.rows.has(name))
    .map(([name, sites]) => ({
      check: 'event-never-seen',
      subject: name,
      severity: 'warning',
      message: `The code sends ${quoted(name)}, but PostHog has not seen it in 30 days.`,
      hint: 'Unless it is new or rare, this code does not run, or sends to another project.',
      places: placesOf(sites),
      affected: specs.affectedByEvents(name),
    }));
}

/** Those that specs use are reported as `event-not-sent`. */
export function eventsNotInCode({ code, specs, live }: Evidence): Observation[] {
  return [...(live.volumes?.rows ?? [])].flatMap(([name, usage]): Observation[] => {
    if (isBuiltInEvent(name) || code.events.has(name) || specs.users.has(name)) return [];
    const { fitting, open } = dynamicCallsFor(code, 'event', name);
    if (fitting.length > 0) return [];
    const [planned, [foreign] = []] = [specs.planned.get(name), code.foreign.get(name)];
    return [
      {
        check: 'event-not-in-code',
        subject: name,
        severity: 'info',
        message: sentences(
          `PostHog saw ${quoted(name)} ${describeUsage(usage)}, but no code here sends it to PostHog.`,
          foreign && `It goes to ${foreign.sdk} at ${at(foreign)}, which may pass it on.`,
          !foreign && open[0] && `The call at ${at(open[0])} names its event at run time, and may send it.`,
        ),
        places: planned ? [specs.placeOf(planned, name)] : placesOf(foreign ? [foreign] : []),
      },
    ];
  });
}
