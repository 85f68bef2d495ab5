import { isBuiltInEvent } from '../../kinds/events/built-in.js';
import type { Entry } from '../../specs/workspace-types.js';
import { unique } from '../../support/collections.js';
import { count, nearest, sentences } from '../../support/words.js';
import { dynamicCallsFor, sendsEvents } from '../code.js';
import { successorsAmong } from '../names.js';
import { replacementIn } from '../removals.js';
import type { Observation, Suggestion } from '../types.js';
import { at, describeUsage, quoted } from '../words.js';
import { daysSince, type Evidence, suggestionOf } from './evidence.js';

// An event that came this often, and then not for this long, has stopped. A rarer one may only be rare.
const STEADY_VOLUME = 10;
const QUIET_DAYS = 7;

interface SignsOfRename {
  removedFrom?: string;
  /** The file that lost the last call to PostHog. */
  silencedIn?: string;
  /** The event that was written in its place. */
  replacement?: string;
  successor?: string;
  /** The successor, or else any event with a near name. */
  suggestion?: Suggestion;
}

/**
 * Events that specs use and no code sends. Code that sends nothing at all is not the application, and is held only to
 * what the change at hand took out of it.
 */
export function missedEvents({ code, specs, removals }: Evidence): [name: string, users: Entry[]][] {
  const missed = [...specs.users].filter(([name]) => !isBuiltInEvent(name) && !code.events.has(name));
  if (missed.length === 0 || sendsEvents(code) || removals.ofCapture()) return missed;
  return missed.filter(([name]) => removals.ofName(name));
}

export function unsentEvents(evidence: Evidence): Observation[] {
  const { code, specs, removals } = evidence;
  const sent = [...code.events.keys()].filter((one) => !isBuiltInEvent(one));
  const strangers = sent.filter((one) => !specs.users.has(one) && !specs.planned.has(one));
  const similarTo = successorsAmong(strangers);
  const lastCall = sendsEvents(code) ? undefined : removals.ofCapture();
  return missedEvents(evidence).map(([name, users]) => {
    const removal = removals.ofName(name);
    const replacement = replacementIn(removal, sent);
    const successor = replacement ?? similarTo(name) ?? heirOf(name, users, strangers, evidence);
    const suggestion = suggestionOf(successor ?? nearest(name, sent), code.events);
    return unsent(
      name,
      users,
      { removedFrom: removal?.file, silencedIn: lastCall?.file, replacement, successor, suggestion },
      evidence,
    );
  });
}

function unsent(name: string, users: Entry[], signs: SignsOfRename, evidence: Evidence): Observation {
  const { code, specs, live, now } = evidence;
  const { removedFrom, silencedIn, replacement, successor, suggestion } = signs;
  const { fitting, open } = dynamicCallsFor(code, 'event', name);
  const foreign = code.foreign.get(name) ?? [];

  const usage = live.volumes?.rows.get(name);
  const hasStopped = usage?.lastSeen && usage.volume >= STEADY_VOLUME && daysSince(usage.lastSeen, now) > QUIET_DAYS;
  // Until a change is deployed, the traffic comes from the code that it replaces.
  const arrives = usage !== undefined && !hasStopped && !removedFrom && !silencedIn;
  // Most applications have a call that could send anything. It must not excuse what looks like a rename.
  const [dynamic] = replacement ? [] : [...fitting, ...(successor || removedFrom || foreign.length > 0 ? [] : open)];
  const continuation = continuationOf(name, users, evidence);

  const subject = `${count(users.length, 'spec')} ${users.length === 1 ? 'uses' : 'use'} ${quoted(name)}`;
  const sdks = unique(foreign.map(({ sdk }) => sdk)).join(' and ');
  return {
    check: 'event-not-sent',
    subject: name,
    severity: arrives || dynamic || continuation ? 'warning' : 'error',
    message: sentences(
      foreign[0]
        ? `${subject}, but the code sends it only to ${sdks} (${at(foreign[0])}), not to PostHog.`
        : `${subject}, but no code sends it.`,
      removedFrom && `This change removes it from ${removedFrom}.`,
      !removedFrom && silencedIn && `This change removes the last call to PostHog, in ${silencedIn}.`,
      continuation && `It is deprecated, and ${quoted(continuation)} is used beside it.`,
      dynamic && `The call at ${at(dynamic)} names its event at run time, and may send it.`,
      usage && `PostHog saw it ${describeUsage(usage)}${arrives ? ', so something may still send it' : ''}.`,
      !usage && live.volumes?.complete && 'PostHog has not seen it in 30 days.',
    ),
    hint: continuation
      ? 'Take it out of the specs once its history is not needed.'
      : sentences(
          suggestion
            ? `Did you mean ${quoted(suggestion.name)} (${at(suggestion)})? Use one name in the code and in the specs.`
            : 'Send it, or change the specs.',
          !removedFrom && !silencedIn && elsewhere(name),
        ),
    places: users.map((entry) => specs.placeOf(entry, name)),
    affected: specs.affectedByEvents(name),
    suggestion,
  };
}

function elsewhere(name: string): string {
  const entry = `{ id: ${quoted(`event-not-sent:${name}`)}, reason: Sent by another service }`;
  return `If another repository sends it, add ${entry} to audit.ignore in the config.`;
}

/** A rename done with care: the plan names the successor, the code sends it, and every spec counts both. */
function continuationOf(name: string, users: Entry[], { code, specs }: Evidence): string | undefined {
  const use = specs.planned.get(name)?.spec.deprecated?.use;
  if (use === undefined || !code.events.has(use)) return undefined;
  return users.every((entry) => specs.users.get(use)?.includes(entry)) ? use : undefined;
}

/** An event with a wholly new name: the only one that has every property that the specs read, or that the plan lacks. */
function heirOf(name: string, users: Entry[], strangers: string[], { code, specs }: Evidence): string | undefined {
  const read = users
    .flatMap(({ events }) => events.filter(({ event }) => event === name))
    .flatMap(({ properties }) => properties.filter((property) => !property.startsWith('$')));
  if (read.length === 0 && !specs.planned.has(name)) return undefined;
  const heirs = strangers.filter((one) =>
    code.events.get(one)?.some(({ properties }) => read.every((property) => properties.includes(property))),
  );
  return heirs.length === 1 ? heirs[0] : undefined;
}
