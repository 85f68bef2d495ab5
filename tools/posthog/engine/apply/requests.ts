import type { Entry } from '../../specs/workspace-types.js';
import { unique } from '../../support/collections.js';
import { isEmpty } from '../../support/json.js';
import type { Id } from '../../support/references.js';
import { markerFor, textFor, type Comparison, type Owner } from '../compare.js';
import { memberIds } from '../joins.js';
import { heldFields } from '../fit.js';
import type { Kind, Remote, State } from '../kind.js';
import { withMarker, type Marker } from '../marker.js';
import { pendingHashes } from '../pending.js';

function merged(pieces: (object | undefined)[]): object {
  return pieces.reduce<object>((body, piece) => ({ ...body, ...piece }), {});
}

/** Where there is no room for the marker, the text goes without it. */
export function markerPiece(kind: Kind, text: string, marker: Marker | undefined): object {
  return kind.marker.write((marker && withMarker(text, marker, kind.marker.limit)) ?? text);
}

/** Membership is written as a whole set, so it has to name every container that the object is in already. */
export function joinPiece({ containers }: Kind, joining: Id[], object?: Remote): object | undefined {
  const current = (object && containers?.of(object)) ?? [];
  if (joining.every((id) => current.includes(id))) return undefined;
  return containers?.write(unique([...current, ...joining]), object);
}

/** Fields left to the UI get their first value from the spec too. Members cannot be sent with a create. */
export function createRequest(entry: Entry, owner: Owner, joining: Id[]): object {
  const { kind, spec } = entry;
  const { ids, isOurs } = owner.directory;
  const desired = kind.desired(spec, ids);
  const pieces = kind.toPostHog(spec, { ids, isOurs, finishing: false });
  return merged([
    pieces.always,
    ...heldFields(entry)
      .filter((field) => field !== kind.members?.field)
      .map((field) => pieces[field]),
    markerPiece(kind, textFor(entry, desired), {
      ...markerFor(entry, owner, desired),
      ...unfinished(kind, desired, owner),
    }),
    joinPiece(kind, joining),
  ]);
}

/** A container has no time of its last save to show that its create died early, so that too takes a second write. */
function unfinished(kind: Kind, desired: State, { directory }: Owner): Pick<Marker, 'pending'> {
  const { members, savedLate = [] } = kind;
  if (!members || [members.field, ...savedLate].every((field) => isEmpty(desired[field]))) return {};
  return { pending: pendingHashes(kind, undefined, memberIds(members, desired), directory) };
}

/** What differs and no more, or undefined if nothing does. */
export function updateRequest(
  entry: Entry,
  owner: Owner,
  object: Remote,
  comparison: Comparison,
  joining: Id[],
): object | undefined {
  const { kind, spec } = entry;
  const { differing, desired, observed, marker, markerIsCurrent } = comparison;
  const join = joinPiece(kind, joining, object);
  if (differing.length === 0 && markerIsCurrent) return join;
  const finishing = marker?.pending !== undefined;
  const { ids, isOurs } = owner.directory;
  const pieces = kind.toPostHog(spec, { ids, isOurs, object, finishing });
  const fields = finishing && kind.members ? [...differing, kind.members.field] : differing;
  return merged([
    pieces.always,
    ...fields.map((field) => pieces[field]),
    markerPiece(kind, textFor(entry, desired, observed), markerFor(entry, owner, desired)),
    join,
  ]);
}
