import { ApiError, type Api } from '../api/index.js';
import type { Target } from '../api/target.js';
import type { Workspace } from '../specs/workspace-types.js';
import { keyOf } from '../support/collections.js';
import type { Id } from '../support/references.js';
import type { Kind, Link, Remote } from './kind.js';
import { matchKind, recordedId, type Match } from './match.js';

/** What PostHog held when it was read. */
export interface Snapshot {
  /** By kind. A kind that was not read has no entry. */
  objects: Map<string, Map<Id, Remote>>;
  /** Objects that were read in full rather than from a list. */
  retrieved: Set<string>;
  /** Kinds that were wanted but could not be read, each with PostHog's refusal. */
  unreadable: Map<string, ApiError>;
  /** What `lookUpUsers` found, by the object's key. */
  users: Map<string, Link[]>;
  /** What the project cannot take of the specs. */
  warnings: string[];
}

export function emptySnapshot(): Snapshot {
  return { objects: new Map(), retrieved: new Set(), unreadable: new Map(), users: new Map(), warnings: [] };
}

/** Reads every object of a kind. With `optional`, it is no error if the key may not read them or the server has none. */
export async function readList(snapshot: Snapshot, api: Api, kind: Kind, optional: boolean): Promise<void> {
  if (snapshot.objects.has(kind.name) || snapshot.unreadable.has(kind.name)) return;
  try {
    const rows = await kind.resource(api).list();
    snapshot.objects.set(kind.name, new Map(rows.map((row) => [row.id, row])));
  } catch (error) {
    if (!optional || !isClosed(kind, error)) throw error;
    snapshot.unreadable.set(kind.name, error);
  }
}

/** A server that lacks a kind, or a gateway that lets only some routes through, need not answer in the API's form. */
function isClosed(kind: Kind, error: unknown): error is ApiError {
  if (!(error instanceof ApiError) || ![402, 403, 404, 405, 501].includes(error.status ?? 0)) return false;
  return error.reason === 'scope' || error.reason === 'rejected' || (error.reason === 'server' && !kind.standard);
}

export async function readDetail(snapshot: Snapshot, api: Api, kind: Kind, id: Id): Promise<void> {
  if (snapshot.retrieved.has(keyOf(kind.name, id))) return;
  snapshot.retrieved.add(keyOf(kind.name, id));
  const object = await kind.resource(api).get(id);
  const objects = snapshot.objects.get(kind.name);
  if (object) objects?.set(id, object);
  else objects?.delete(id);
}

export async function readUsers(snapshot: Snapshot, api: Api, kind: Kind, id: Id): Promise<void> {
  try {
    snapshot.users.set(keyOf(kind.name, id), (await kind.lookUpUsers?.(api, id)) ?? []);
  } catch (error) {
    if (!isClosed(kind, error)) throw error;
    const warning = `This PostHog does not say what uses its ${kind.folder}, so the plan may not name every user of those that it deletes or takes over.`;
    if (!snapshot.warnings.includes(warning)) snapshot.warnings.push(warning);
  }
}

/** Reads a kind, and as much of its managed objects as comparing them takes. */
export async function readManaged(
  snapshot: Snapshot,
  api: Api,
  kind: Kind,
  { workspace, target }: { workspace: Workspace; target: Target },
): Promise<void> {
  await readList(snapshot, api, kind, !workspace.present.includes(kind));
  const objects = snapshot.objects.get(kind.name);
  if (!objects) return;
  const entries = workspace.entries.filter((entry) => entry.kind === kind);

  // Missing from a list does not mean gone: lists leave out what is unlisted or hidden.
  const unlisted = entries.flatMap((entry) => recordedId(entry, target) ?? []).filter((id) => !objects.has(id));
  await Promise.all(unlisted.map((id) => readDetail(snapshot, api, kind, id)));

  const wouldCreate = ({ entry, object, gone }: Match): boolean => !entry.tombstone && !object && !gone;
  if (kind.trash && matchKind(kind, entries, objects, workspace.name, target).matches.some(wouldCreate)) {
    for (const object of await kind.trash.list(api)) objects.set(object.id, object);
  }

  // An object that is deleted in between changes the matching, so go on until all that match have been retrieved.
  while (kind.retrieve) {
    const { matches, orphans } = matchKind(kind, entries, objects, workspace.name, target);
    const managed = [...matches.flatMap((match) => match.object ?? []), ...orphans.values()];
    const unread = managed.filter((object) => !snapshot.retrieved.has(keyOf(kind.name, object.id)));
    if (unread.length === 0) return;
    await Promise.all(unread.map((object) => readDetail(snapshot, api, kind, object.id)));
  }
}
