import { ApiError, type Api } from '../api/index.js';
import type { Target } from '../api/target.js';
import type { Directory } from '../engine/directory.js';
import type { IsOurs, Kind, Remote } from '../engine/kind.js';
import { matchKind, recordedId, type Matching } from '../engine/match.js';
import { markerOf, oldestFirst } from '../engine/objects.js';
import { directoryOf } from '../engine/plan.js';
import { emptySnapshot, readDetail, readList, type Snapshot } from '../engine/snapshot.js';
import type { Entry, Workspace } from '../specs/workspace-types.js';
import { UserError } from '../support/errors.js';
import type { Id } from '../support/references.js';
import { lacksRoute, whyUnread } from './unread.js';

const ABSENT = 'does not exist, or was deleted';

export interface Found {
  kind: Kind;
  object: Remote;
}

/** Whose an object is. A `copy` was made in the UI from one of ours, marker and all. */
export type Standing =
  | { is: 'managed'; entry: Entry }
  | { is: 'foreign'; workspace: string }
  | { is: 'orphan' | 'copy'; slug: string }
  | { is: 'free' };

/** What a project holds, beside the workspace. Each kind is read once, when it is first asked for. */
export class Catalogue {
  private readonly reads = new Map<Kind, Promise<void>>();
  private readonly matchings = new Map<Kind, Matching>();
  private known: Directory | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly api: Api,
    readonly target: Target,
    private readonly snapshot: Snapshot = emptySnapshot(),
  ) {}

  /** Whether a spec manages this object, or names it by its id. */
  readonly isOurs: IsOurs = (kind, id) => (this.known ??= this.directory()).isOurs(kind, id);

  kindNamed(word: string): Kind | undefined {
    return this.workspace.kinds.find(({ name, folder }) => word === name || word === folder);
  }

  /** Oldest first. Undefined if this kind cannot be read. */
  async list(kind: Kind): Promise<Remote[] | undefined> {
    await this.open(kind);
    const objects = this.snapshot.objects.get(kind.name);
    return objects && [...objects.values()].filter((object) => !object.deleted).sort(oldestFirst);
  }

  /** The object with all its managed fields, or why it cannot be had. */
  async whole(kind: Kind, id: Id | undefined): Promise<Remote | string> {
    await this.open(kind);
    const objects = this.snapshot.objects.get(kind.name);
    if (!objects) return `cannot be read, because ${this.whyUnread([kind])}`;
    if (id === undefined) return ABSENT;
    try {
      if (kind.retrieve || !objects.has(id)) await readDetail(this.snapshot, this.api, kind, id);
    } catch (error) {
      if (error instanceof ApiError && error.status === 403) return "may not be viewed by the key's owner";
      throw error;
    }
    const object = objects.get(id);
    return object && !object.deleted ? object : ABSENT;
  }

  /** Why kinds that `list` gave nothing for could not be read, as a clause. */
  whyUnread(kinds: Kind[]): string {
    return whyUnread(kinds, this.snapshot);
  }

  standing({ kind, object }: Found): Standing {
    const matching = this.matchings.get(kind);
    const entry = matching?.matches.find((match) => match.object?.id === object.id)?.entry;
    if (entry) return { is: 'managed', entry };
    const marker = markerOf(kind, object);
    if (!marker) return { is: 'free' };
    if (marker.workspace !== this.workspace.name) return { is: 'foreign', workspace: marker.workspace };
    return { is: matching?.orphans.get(marker.slug)?.id === object.id ? 'orphan' : 'copy', slug: marker.slug };
  }

  /** Whether a spec that is no tombstone stands for this id, even if the object is gone. */
  hasSpec(kind: Kind, id: Id): boolean {
    const matches = this.matchings.get(kind)?.matches ?? [];
    return matches.some(
      ({ entry, object, gone, buried }) => !entry.tombstone && (gone ? (buried?.id ?? entry.id) : object?.id) === id,
    );
  }

  /** The specs that have this object's name, but could not tell which of several objects is theirs. */
  unmatchedNamesakes({ kind, object }: Found): Entry[] {
    const unsure = (this.matchings.get(kind)?.matches ?? []).filter((match) => !match.object && match.warning);
    return unsure.map(({ entry }) => entry).filter(({ identity }) => identity === kind.identity.of(object));
  }

  /** The slugs in our markers: a spec that took one would lay claim to that object. */
  markedSlugs(kind: Kind): string[] {
    const markers = [...(this.snapshot.objects.get(kind.name)?.values() ?? [])].map((object) => markerOf(kind, object));
    return markers.flatMap((marker) => (marker?.workspace === this.workspace.name ? marker.slug : []));
  }

  /** The specs' objects, as far as their kinds have been read. */
  directory(): Directory {
    return directoryOf(this.matchings);
  }

  /** How the kinds that have been read would match these specs. */
  match(entries: Entry[]): Map<Kind, Matching> {
    return new Map([...this.matchings.keys()].map((kind) => [kind, this.matchOne(kind, entries)]));
  }

  async open(kind: Kind): Promise<void> {
    if (!this.reads.has(kind)) this.reads.set(kind, this.read(kind));
    await this.reads.get(kind);
  }

  private async read(kind: Kind): Promise<void> {
    await readList(this.snapshot, this.api, kind, true).catch((error: unknown) => {
      if (!lacksRoute(error, kind, this.workspace)) throw error;
      this.snapshot.unreadable.set(kind.name, error);
    });
    const objects = this.snapshot.objects.get(kind.name);
    if (!objects) return;
    const { entries } = this.workspace;
    const ids = entries.flatMap((entry) => (entry.kind === kind ? (recordedId(entry, this.target) ?? []) : []));
    const unlisted = ids.filter((id) => !objects.has(id));
    await Promise.all(unlisted.map((id) => readDetail(this.snapshot, this.api, kind, id)));
    const matching = this.matchOne(kind, entries);
    // An id that leads astray suggests the wrong project, whose objects must not get into these specs.
    const astray = matching.matches.find(({ entry, refusal }) => refusal && recordedId(entry, this.target));
    if (astray) throw new UserError(`Nothing was written. ${astray.entry.file}: ${astray.refusal}`);
    this.matchings.set(kind, matching);
    this.known = undefined;
  }

  private matchOne(kind: Kind, entries: Entry[]): Matching {
    const objects = this.snapshot.objects.get(kind.name) ?? new Map<Id, Remote>();
    const own = entries.filter((entry) => entry.kind === kind);
    return matchKind(kind, own, objects, this.workspace.name, this.target);
  }
}

/** What people call the object, even if it has no name. */
export function captionOf({ kind, object }: Found): string {
  return kind.identity.of(object) || (kind.caption?.(object) ?? '');
}

/** `insight 701 "Signups"` */
export function describeFound(found: Found): string {
  const caption = captionOf(found);
  return `${found.kind.name} ${found.object.id}${caption ? ` ${JSON.stringify(caption)}` : ''}`;
}
