import { sentences } from '../../support/words.js';
import { dynamicCallsFor, placesOf } from '../code.js';
import { successorsAmong } from '../names.js';
import type { Observation } from '../types.js';
import { at, describeUsage, quoted } from '../words.js';
import { type Evidence, suggestionOf } from './evidence.js';

export function unreadFlags({ code, specs, live }: Evidence): Observation[] {
  const successorOf = successorsAmong([...code.flags.keys()].filter((key) => !specs.flags.has(key)));
  return [...specs.flags]
    .filter(([key]) => !code.flags.has(key))
    .map(([key, entry]) => {
      const suggestion = suggestionOf(successorOf(key), code.flags);
      const { fitting, open } = dynamicCallsFor(code, 'flag', key);
      const [dynamic] = [...fitting, ...(suggestion ? [] : open)];
      const dependent = specs.referringTo(entry).find(({ kind }) => kind.name === 'flag');
      const calls = live.calls?.rows.get(key);
      return {
        check: 'flag-not-read',
        subject: key,
        severity: dynamic || dependent || calls ? 'info' : 'warning',
        message: sentences(
          `The flag ${quoted(key)} has a spec, but no code reads it.`,
          dynamic && `The call at ${at(dynamic)} names its flag at run time, and may read it.`,
          dependent && `The flag ${quoted(dependent.identity)} depends on it.`,
          calls && `Something read it at least ${describeUsage(calls)}.`,
        ),
        hint: suggestion
          ? `Did you mean ${quoted(suggestion.name)} (${at(suggestion)})?`
          : 'If no other code base or released version reads it, delete it with deleted: true.',
        places: [specs.placeOf(entry, key)],
        affected: specs.affectedByFlag(key),
        suggestion,
      };
    });
}

export function flagsBeingDeleted({ code, specs }: Evidence): Observation[] {
  return [...specs.deletedFlags]
    .filter(([key]) => code.flags.has(key) && !specs.flags.has(key))
    .map(([key, entry]) => ({
      check: 'flag-being-deleted',
      subject: key,
      severity: 'error',
      message: `The code still reads the flag ${quoted(key)}, which ${specs.placeOf(entry, key).file} deletes.`,
      hint: 'A deleted flag is off for everyone. Remove these reads first.',
      places: placesOf(code.flags.get(key) ?? []),
      affected: specs.affectedByFlag(key),
    }));
}
