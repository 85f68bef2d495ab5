import type { Id } from '../support/references.js';
import type { Owner } from './compare.js';
import type { Members, State } from './kind.js';
import type { Step } from './step.js';

export function memberIds(members: Members, state: State | undefined): Id[] {
  return state ? members.parts(state).flatMap((part) => part.member ?? []) : [];
}

/** The members that have to join a container before its own write. Those not made yet have their stand-in ids. */
export function joiningMembers({ kind, entry, comparison }: Step, owner: Owner): Id[] {
  const { members } = kind;
  if (!members || !entry || entry.tombstone) return [];
  if (comparison && !comparison.differing.includes(members.field)) return [];
  const present = new Set(memberIds(members, comparison?.observed));
  const wanted = memberIds(members, comparison?.desired ?? kind.desired(entry.spec, owner.directory.ids));
  return wanted.filter((id) => !present.has(id));
}
