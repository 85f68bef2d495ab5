// A container takes several requests to write. Meanwhile its marker says `pending`, followed by a short hash for each
// thing that the unfinished work explains. Whatever else turns up in it was put there by someone.
import { canonical, equal } from '../support/json.js';
import type { Id } from '../support/references.js';
import type { Directory } from './directory.js';
import { shortHash, splitHashes } from './fingerprint.js';
import type { Kind, Members, State } from './kind.js';

const BEING_CREATED = shortHash({ created: true });

/** The hashes for a change that begins with `before`, or with nothing, and lets these members join. */
export function pendingHashes(
  { members }: Kind,
  before: State | undefined,
  joining: Id[],
  directory: Directory,
): string {
  if (!members) return '';
  const present = before ? members.parts(before).map((part) => shortHash(part.content)) : [BEING_CREATED];
  // A member that is not made yet has only its slug.
  const expected = joining.map((id) => joinHash(Number(id) > 0 ? id : slugOf(members, id, directory)));
  return [...new Set([...present, ...expected])].join('');
}

export function isBeingCreated(pending: string | undefined): boolean {
  return splitHashes(pending ?? '').includes(BEING_CREATED);
}

/** Whether the unfinished change has announced that this member would join. */
export function expectsMember({ members }: Kind, pending: string, id: Id, directory: Directory): boolean {
  if (!members) return false;
  const known = splitHashes(pending);
  return [id, slugOf(members, id, directory)].some((name) => known.includes(joinHash(name)));
}

/** Whether a part is there that neither was when the unfinished change began, nor comes from that change or the spec. */
export function hasStrangers(
  kind: Kind,
  observed: State,
  pending: string,
  directory: Directory,
  desired?: State,
): boolean {
  const known = new Set(splitHashes(pending));
  const wanted = (desired && kind.members?.parts(desired)) ?? [];
  const contents = new Set(wanted.map((part) => canonical(part.content)));
  return (kind.members?.parts(observed) ?? []).some(({ content, member }) => {
    if (known.has(shortHash(content)) || contents.has(canonical(content))) return false;
    if (member === undefined) return true;
    // A member that rejoins comes back with whatever it had before, so nothing can be told from that.
    if (expectsMember(kind, pending, member, directory)) return false;
    return !equal(content, member) || !wanted.some((part) => part.member === member);
  });
}

function joinHash(name: Id): string {
  return shortHash({ joins: name });
}

function slugOf(members: Members, id: Id, { slugs }: Directory): Id {
  return slugs.of(members.kind, Number(id));
}
