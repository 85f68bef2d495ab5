import type { Entry } from '../specs/workspace-types.js';
import { equal, isEmpty } from '../support/json.js';
import type { Directory } from './directory.js';
import { heldFields } from './fit.js';
import { formatFingerprint, parseFingerprint, shortHash } from './fingerprint.js';
import type { Kind, Remote, State } from './kind.js';
import { withMarker, type Marker } from './marker.js';
import { covered, markerOf, observe } from './objects.js';
import { hasStrangers, isBeingCreated } from './pending.js';

export interface Owner {
  /** The workspace's name. */
  name: string;
  directory: Directory;
}

/** A spec beside its object. */
export interface Comparison {
  /** Whole, including what the spec leaves to the UI. */
  observed: State;
  desired: State;
  marker?: Marker;
  /** The managed fields whose values are not the spec's. */
  differing: string[];
  /** Whether the marker is what an apply would leave. */
  markerIsCurrent: boolean;
  /** Whether there is room for a marker. */
  markable: boolean;
}

export function coverageOf({ kind, spec }: Entry): string {
  return kind.partial?.coverage(spec) ?? '';
}

export function managedFields(entry: Entry): string[] {
  return heldFields(entry).filter((field) => !entry.spec.ignore?.includes(field));
}

/** The marker that says that the object holds `state`. */
export function markerFor(entry: Entry, owner: Owner, state: State): Marker {
  const coverage = coverageOf(entry);
  const { kind, slug } = entry;
  const fingerprint = formatFingerprint(kind.fields, managedFields(entry), covered(kind, state, coverage), coverage);
  return { workspace: owner.name, slug, fingerprint };
}

/** The text that goes with the marker: the spec's, or the object's own where that is left to the UI. */
export function textFor(entry: Entry, desired: State, observed?: State): string {
  const { field } = entry.kind.marker;
  const text = field && (observed && entry.spec.ignore?.includes(field) ? observed : desired)[field];
  return typeof text === 'string' ? text : '';
}

export function compare(entry: Entry, object: Remote, owner: Owner): Comparison {
  const { kind } = entry;
  const observed = observe(kind, object, owner.directory.isOurs);
  const desired = kind.desired(entry.spec, owner.directory.ids);
  const marker = markerOf(kind, object);
  const pending = marker?.pending !== undefined;
  const [now, wanted] = [covered(kind, observed, coverageOf(entry)), covered(kind, desired, coverageOf(entry))];
  // Members that are left to the UI are still put in place once, so an unfinished create has to finish them.
  const fields = kind.fields.filter((f) => managedFields(entry).includes(f) || (pending && f === kind.members?.field));
  const current = markerFor(entry, owner, desired);
  const markable =
    !kind.marker.absent?.(object) &&
    withMarker(textFor(entry, desired, observed), current, kind.marker.limit) !== undefined;
  return {
    observed,
    desired,
    marker,
    differing: fields.filter((field) => !equal(now[field], wanted[field])),
    markerIsCurrent: markable ? equal(marker, current) : !marker,
    markable,
  };
}

/** The fields that no longer hold what was last applied. All of them, if the marker cannot say. */
export function editedFields(
  kind: Kind,
  observed: State,
  marker: Marker | undefined,
  owner: Owner,
  desired?: State,
): string[] {
  const fingerprint = marker && parseFingerprint(kind.fields, marker.fingerprint);
  if (!fingerprint) return kind.fields;
  const then = covered(kind, observed, fingerprint.coverage);
  return kind.fields.filter((field) => {
    if (marker.pending !== undefined && field === kind.members?.field) {
      return hasStrangers(kind, observed, marker.pending, owner.directory, desired);
    }
    // PostHog may have crashed between the two steps of the create.
    if (isBeingCreated(marker.pending) && kind.savedLate?.includes(field) && isEmpty(observed[field])) return false;
    const hash = fingerprint.hashes.get(field);
    return hash !== undefined && hash !== shortHash(then[field]);
  });
}
