import { placesOf } from '../code.js';
import { replacementIn } from '../removals.js';
import type { Observation } from '../types.js';
import { at, quoted } from '../words.js';
import type { Evidence } from './evidence.js';

/** A name that the change at hand replaced in one place and left in another. The numbers then drop, but not to zero. */
export function partlyRenamedEvents({ code, specs, removals }: Evidence): Observation[] {
  const sent = [...code.events.keys()];
  return [...specs.users].flatMap(([name, users]): Observation[] => {
    const [remaining] = code.events.get(name) ?? [];
    if (!remaining) return [];
    const removal = removals.ofName(name);
    const replacement = replacementIn(removal, sent);
    if (!removal || replacement === undefined) return [];
    if (users.every((entry) => specs.users.get(replacement)?.includes(entry))) return [];
    const sites = code.events.get(replacement) ?? [];
    const here = sites.filter(({ file }) => file === removal.file);
    return [
      {
        check: 'event-partly-renamed',
        subject: name,
        severity: 'warning',
        message: `This change replaces ${quoted(name)} with ${quoted(replacement)} in ${removal.file}, but ${at(remaining)} still sends the old name.`,
        hint: 'The specs will count only a part of what they did. Use one name, or have them count both.',
        places: placesOf(here.length > 0 ? here : sites),
        affected: specs.affectedByEvents(name),
      },
    ];
  });
}
