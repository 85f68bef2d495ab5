import type { Flag } from '../../api/types.js';
import { isEmpty } from '../../support/json.js';
import { didYouMean, sentences } from '../../support/words.js';
import { placesOf } from '../code.js';
import { timeOf } from '../live/volumes.js';
import { releaseOfFlag, valueForEveryone } from '../rollout.js';
import type { Observation } from '../types.js';
import { dayOf, quoted } from '../words.js';
import { daysSince, type Evidence } from './evidence.js';

const STALE_DAYS = 30;

type Verdict = Pick<Observation, 'check' | 'severity' | 'message' | 'hint'>;
type Rule = (flag: Flag, evidence: Evidence) => Verdict | undefined;

function absent(key: string, { specs, live }: Evidence): Verdict {
  const isManaged = specs.flags.has(key);
  const remedy = specs.deletedFlags.has(key) ? 'Remove these reads.' : 'Create the flag, or remove these reads.';
  return {
    check: 'flag-not-in-posthog',
    severity: isManaged ? 'info' : 'warning',
    message: `The code reads the flag ${quoted(key)}, which PostHog does not have, so it is off for everyone.`,
    hint: isManaged ? 'It has a spec: run apply.' : sentences(didYouMean(key, live.flags?.keys() ?? []), remedy),
  };
}

function experimentsOn({ key }: Flag, { live }: Evidence): NonNullable<Evidence['live']['experiments']> {
  return (live.experiments ?? []).filter(({ feature_flag_key }) => feature_flag_key === key);
}

function isUnderTest(flag: Flag, evidence: Evidence): boolean {
  return experimentsOn(flag, evidence).some(({ end_date, archived }) => !end_date && !archived);
}

const inactive: Rule = (flag, evidence) => {
  const { active, conditions, hasExceptions } = releaseOfFlag(flag);
  if (active && (conditions?.length !== 0 || hasExceptions)) return undefined;
  const state = active ? 'has no release conditions' : flag.archived ? 'is archived' : 'is turned off';
  const waits = isUnderTest(flag, evidence);
  return {
    check: 'flag-inactive',
    severity: waits ? 'info' : 'warning',
    message: `The flag ${quoted(flag.key)} ${state}, so nobody gets it.`,
    hint: waits
      ? 'Its experiment is a draft, or paused.'
      : 'Unless it is still to be released, remove these reads and the code behind them.',
  };
};

const experimentComplete: Rule = (flag, evidence) => {
  const ended = experimentsOn(flag, evidence).find(({ end_date }) => end_date);
  if (!ended || isUnderTest(flag, evidence)) return undefined;
  const end = timeOf(ended.end_date);
  return {
    check: 'flag-experiment-complete',
    severity: 'warning',
    message: `The flag ${quoted(flag.key)} belongs to the experiment ${quoted(ended.name)}, which ended${end ? ` on ${dayOf(end)}` : ''}.`,
    hint: 'Keep the code of the chosen variant, and remove these reads.',
  };
};

const rolledOut: Rule = (flag, evidence) => {
  const value = valueForEveryone(releaseOfFlag(flag));
  const created = timeOf(flag.created_at);
  // Remote config is meant to stay at 100%.
  if (value === undefined || flag.is_remote_configuration || isUnderTest(flag, evidence)) return undefined;
  if (!created || daysSince(created, evidence.now) < STALE_DAYS) return undefined;
  const outcome = value === true ? 'is on for everyone' : `gives everyone the variant ${quoted(value)}`;
  return {
    check: 'flag-rolled-out',
    severity: 'warning',
    message: `The flag ${quoted(flag.key)}, created on ${dayOf(created)}, ${outcome}.`,
    hint: sentences(
      'Unless it is a kill switch, keep the code behind it and remove these reads.',
      !isEmpty(flag.filters?.payloads) && 'Its payload then has to move into the code.',
    ),
  };
};

/** Calls that once came and have stopped are a sign. Having none at all is not: an SDK can be told to send none. */
const notCalled: Rule = ({ key, last_called_at }, { live, now }) => {
  const last = timeOf(last_called_at);
  if (!last || daysSince(last, now) <= STALE_DAYS || live.calls?.rows.has(key)) return undefined;
  return {
    check: 'flag-not-called',
    severity: 'info',
    message: `PostHog takes the flag ${quoted(key)} for stale: the last read that it was told of was on ${dayOf(last)}.`,
    hint: 'That is no proof, since SDKs need not report reads. Check whether this code still runs.',
  };
};

/** For each flag in the code, the first rule that fits. */
export function staleFlags(evidence: Evidence): Observation[] {
  const { code, specs, live } = evidence;
  return [...code.flags].flatMap(([key, sites]) => {
    const flag = live.flags?.get(key);
    const verdict = flag
      ? [inactive, experimentComplete, rolledOut, notCalled].map((rule) => rule(flag, evidence)).find(Boolean)
      : absent(key, evidence);
    if (!verdict) return [];
    const entry = specs.flags.get(key);
    const places = [...placesOf(sites), ...(entry ? [specs.placeOf(entry, key)] : [])];
    return [{ ...verdict, subject: key, places, affected: specs.affectedByFlag(key) }];
  });
}
