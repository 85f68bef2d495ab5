import { coverageOf, type Comparison } from '../../engine/compare.js';
import { parseFingerprint, shortHash } from '../../engine/fingerprint.js';
import type { Remote, State } from '../../engine/kind.js';
import { covered } from '../../engine/objects.js';
import { findBySlug } from '../../engine/select.js';
import type { Blueprint, Step } from '../../engine/step.js';
import type { Entry } from '../../specs/workspace-types.js';
import { unique } from '../../support/collections.js';
import { equal } from '../../support/json.js';

/** Fields to take from PostHog into a spec. */
export interface Edit {
  entry: Entry;
  object: Remote;
  observed: State;
  taken: string[];
  /** Changes of the spec's own that wait for an apply: those that stay, and those that --force gives up. */
  kept: string[];
  overwritten: string[];
}

export interface Choice {
  edits: Edit[];
  /** Specs whose objects were deleted in PostHog. */
  deleted: Entry[];
  refused: { entry: Entry; reason: string; forcible: boolean }[];
  /** Specs that were named and have nothing to pull. */
  idle: Step[];
  /** Specs that were not named and differ from an object that was never applied, which is no drift. */
  unmarked: Entry[];
}

const DELETED_ELSEWHERE =
  'stands for an object that was deleted here, but a tombstone would delete it in the home project too';

/** What to pull: the specs that `words` name, else all that drifted. */
export function choose({ all, target }: Blueprint, words: string[], force: boolean): Choice {
  const specs = all.filter(({ entry }) => entry);
  const named = unique(words.map((word) => findBySlug(specs, word)));
  const choice: Choice = { edits: [], deleted: [], refused: [], idle: [], unmarked: [] };
  for (const step of words.length > 0 ? named : specs) {
    const { entry, object, comparison, action } = step;
    if (!entry) continue;
    const taken = comparison && !comparison.marker ? comparison.differing : step.drifted;
    if (taken.length === 0) {
      if (words.length > 0) choice.idle.push(step);
    } else if (!object || !comparison) {
      if (target.home) choice.deleted.push(entry);
      else choice.refused.push({ entry, reason: DELETED_ELSEWHERE, forcible: false });
    } else if (action !== 'drift' && words.length === 0) choice.unmarked.push(entry);
    else {
      const unapplied = unappliedAmong(taken, entry, comparison);
      const kept = comparison.differing.filter((field) => !taken.includes(field));
      const overwritten = unapplied ?? taken;
      if (force || overwritten.length === 0)
        choice.edits.push({ entry, object, observed: comparison.observed, taken, kept, overwritten });
      else
        choice.refused.push({ entry, reason: refusal(overwritten.join(', '), unapplied, comparison), forcible: true });
    }
  }
  return { ...choice, deleted: withDeletedUsers(choice.deleted, specs) };
}

/** The fields in which the spec is not what was last applied. Undefined if no marker can tell. */
function unappliedAmong(fields: string[], entry: Entry, { marker, desired }: Comparison): string[] | undefined {
  const fingerprint = marker && parseFingerprint(entry.kind.fields, marker.fingerprint);
  if (!fingerprint) return undefined;
  const [then, now] = [fingerprint.coverage, coverageOf(entry)].map((coverage) =>
    covered(entry.kind, desired, coverage),
  );
  return fields.filter(
    (field) => fingerprint.hashes.get(field) !== shortHash(then?.[field]) || !equal(then?.[field], now?.[field]),
  );
}

function refusal(fields: string, unapplied: string[] | undefined, { marker }: Comparison): string {
  if (unapplied) return `has changes that were never applied, and pull would overwrite them: ${fields}`;
  const cause = marker ? "its object's marker is damaged" : 'its object has no marker';
  return `differs from PostHog in ${fields}, and since ${cause}, nothing tells which side was edited`;
}

/** What PostHog deleted along with an object cannot go on referring to its tombstone. */
function withDeletedUsers(deleted: Entry[], steps: Step[]): Entry[] {
  const all = new Set(deleted);
  const gone = steps.flatMap(({ action, object, entry }) => (action === 'drift' && !object && entry ? entry : []));
  // A Set also visits what is added to it on the way.
  for (const used of all) for (const entry of gone) if (refersTo(entry, used)) all.add(entry);
  return [...all];
}

export function refersTo({ references }: Entry, used: Entry): boolean {
  return references.some(({ kind, target }) => kind === used.kind.name && target === used.slug);
}
