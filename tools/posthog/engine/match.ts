import type { Target } from '../api/target.js';
import type { Entry } from '../specs/workspace-types.js';
import { groupBy } from '../support/collections.js';
import { valueAt } from '../support/json.js';
import type { Id } from '../support/references.js';
import { trimmed } from '../support/words.js';
import type { Kind, Remote } from './kind.js';
import { withMarker } from './marker.js';
import { describeObject, markerOf, oldestFirst } from './objects.js';

export interface Match {
  entry: Entry;
  object?: Remote;
  by?: 'id' | 'marker' | 'name';
  /** The recorded id or the marker leads to an object that was deleted. */
  gone?: boolean;
  /** The deleted object that holds the spec's identity, where no id leads to one. */
  buried?: Remote;
  /** Our object under the spec's former identity, where PostHog cannot change that. */
  leaves?: Remote;
  /** Another workspace manages the only object that the spec could have. */
  yields?: boolean;
  warning?: string;
  refusal?: string;
}

export interface Matching {
  matches: Match[];
  /** Our objects that no spec claims, by the slug in their marker. */
  orphans: Map<string, Remote>;
}

/** Ids belong to the home project and play no part anywhere else. */
export function recordedId(entry: Entry, target: Target): Id | undefined {
  return target.home ? entry.id : undefined;
}

/** Finds each spec's object: by id, else by marker, else by name. */
export function matchKind(
  kind: Kind,
  entries: Entry[],
  objects: Map<Id, Remote>,
  owner: string,
  target: Target,
): Matching {
  const live = [...objects.values()].filter((object) => !object.deleted).sort(oldestFirst);
  const matches = entries.map((entry) => matchById(entry, objects, owner, target));
  const claimed = new Set(matches.map((match) => match.object));
  const undecided = (): Match[] => matches.filter((match) => !match.object && !match.gone && !match.refusal);

  // A copy made in the app carries the marker too. The recorded id, else the oldest, is the real one.
  const ours = live.filter((object) => markerOf(kind, object)?.workspace === owner);
  const orphans = new Map<string, Remote>();
  const bySlug = groupBy(ours, (object) => markerOf(kind, object)?.slug ?? '');
  for (const [slug, bearers] of bySlug) {
    if (bearers[0] && !bearers.some((object) => claimed.has(object))) orphans.set(slug, bearers[0]);
  }
  for (const match of undecided()) {
    const { slug, identity, tombstone } = match.entry;
    // The slug may have passed to this spec from a renamed one, whose object an apply had yet to mark anew.
    const isOwn = (other: Remote): boolean => !tombstone && !claimed.has(other) && kind.identity.of(other) === identity;
    const object = orphans.get(slug) ?? bySlug.get(slug)?.find(isOwn);
    if (object && isOutgrown(match.entry, object)) match.leaves ??= object;
    else {
      if (object) Object.assign(match, { object, by: 'marker' });
      orphans.delete(slug);
    }
  }
  // Where a spec's id settled the matter, whatever else bears its slug is a copy that outlived the original.
  const left = new Set(matches.map((match) => match.leaves));
  for (const { entry } of matches) if (!left.has(orphans.get(entry.slug))) orphans.delete(entry.slug);

  const unmatched = undecided().filter((match) => !match.entry.tombstone && match.entry.identity);
  if (unmatched.length > 0) matchByName(kind, unmatched, entries, live, claimed, orphans, owner);
  // What one spec leaves, another may have taken by now.
  for (const match of matches) {
    const slug = (match.leaves && markerOf(kind, match.leaves)?.slug) ?? '';
    if (match.leaves && !match.yields && orphans.get(slug) === match.leaves) orphans.delete(slug);
    else match.leaves = undefined;
  }
  if (kind.trash) for (const match of undecided()) matchDeleted(match, objects, owner);
  return { matches, orphans };
}

function isOutgrown({ kind, identity, tombstone }: Entry, object: Remote): boolean {
  return Boolean(kind.identity.fixed) && !tombstone && kind.identity.of(object) !== identity;
}

function matchDeleted(match: Match, objects: Map<Id, Remote>, owner: string): void {
  const { kind, identity, tombstone } = match.entry;
  const namesakes = [...objects.values()].filter((object) => object.deleted && kind.identity.of(object) === identity);
  match.buried = tombstone ? undefined : namesakes.sort(oldestFirst).at(-1);
  match.gone = match.buried && markerOf(kind, match.buried)?.workspace === owner;
}

function matchById(entry: Entry, objects: Map<Id, Remote>, owner: string, target: Target): Match {
  const id = recordedId(entry, target);
  if (id === undefined) return { entry };
  const object = objects.get(id);
  const { kind } = entry;
  const marker = object && markerOf(kind, object);
  const remedy = 'Check the project id; if it is right, set posthog_id to null.';
  if (object && marker && marker.workspace !== owner) {
    const cause = `posthog_id leads to ${describeObject(kind, object)}, which the workspace "${marker.workspace}" manages, and this one is "${owner}".`;
    return {
      entry,
      refusal: `${cause} If the two are the same, set "workspace" in posthog.config.yaml. Otherwise: ${remedy}`,
    };
  }
  if (!object || object.deleted) {
    if (target.confirmed || entry.tombstone) return { entry, gone: true };
    return { entry, warning: `posthog_id ${id} leads nowhere in this project, so the spec is matched afresh.` };
  }
  if (!marker && !target.confirmed && kind.identity.of(object) !== entry.identity) {
    const cause = `posthog_id leads to ${describeObject(kind, object)}, which has no marker and another ${kind.identity.field}.`;
    return { entry, refusal: `${cause} ${remedy}` };
  }
  return isOutgrown(entry, object) ? { entry, leaves: object } : { entry, object, by: 'id' };
}

/** Text that leaves no room for a marker has to stand in for one, or each apply would add another namesake. */
function holdsUnmarkableText({ kind, spec, slug }: Entry, object: Remote, workspace: string): boolean {
  const { field = '', limit } = kind.marker;
  const text = valueAt(spec, [field]);
  if (typeof text !== 'string' || trimmed(text) !== kind.marker.read(object)) return false;
  const longest = { workspace, slug, fingerprint: `1${'0000'.repeat(kind.fields.length)}.00` };
  return withMarker(trimmed(text), longest, limit) === undefined;
}

function matchByName(
  kind: Kind,
  unmatched: Match[],
  entries: Entry[],
  live: Remote[],
  claimed: Set<Remote | undefined>,
  orphans: Map<string, Remote>,
  owner: string,
): void {
  const { field, unique } = kind.identity;
  const specs = groupBy(entries, (entry) => (entry.tombstone ? '' : entry.identity));
  const named = groupBy(live, (object) => kind.identity.of(object));
  const agree = ({ spec }: Entry, object: Remote): boolean => kind.identity.agrees?.(spec, object) ?? true;
  for (const match of unmatched) {
    const namesakes = (named.get(match.entry.identity) ?? []).filter((object) => agree(match.entry, object));
    const free = namesakes.filter((object) => {
      const marker = markerOf(kind, object);
      return marker ? orphans.get(marker.slug) === object : !claimed.has(object);
    });
    const [object] = free;
    const rivals = (specs.get(match.entry.identity) ?? []).filter((entry) => object && agree(entry, object)).length;
    const unmarkable = free.find((candidate) => holdsUnmarkableText(match.entry, candidate, owner));
    if (unmarkable) {
      Object.assign(match, { object: unmarkable, by: 'name' });
      claimed.add(unmarkable);
    } else if (object && free.length === 1 && rivals === 1) {
      claimed.add(object);
      Object.assign(match, { object, by: 'name' });
      orphans.delete(markerOf(kind, object)?.slug ?? '');
    } else if (unique && namesakes[0]) {
      const holder = markerOf(kind, namesakes[0]);
      const by = holder ? `, managed as ${holder.workspace}/${holder.slug}` : '';
      const taken = `Its ${field} is taken by ${describeObject(kind, namesakes[0])}${by}`;
      match.yields = kind.identity.fixed && holder !== undefined && holder.workspace !== owner;
      if (match.yields) match.warning = `${taken}, so this spec is not synced.`;
      else match.refusal = `${taken}. Choose another ${field}.`;
    } else if (object) {
      const why = rivals > 1 ? `${rivals} specs have this ${field}` : `${free.length} objects have this ${field}`;
      const ids = free.map((candidate) => candidate.id).join(', ');
      match.warning = `${why}, so none is adopted. To adopt one, set posthog_id to its id (${ids}).`;
    }
  }
}
