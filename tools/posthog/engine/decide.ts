import type { Target } from '../api/target.js';
import type { Entry } from '../specs/workspace-types.js';
import { isEmpty } from '../support/json.js';
import type { Id } from '../support/references.js';
import { compare, editedFields, markerFor, textFor, type Comparison, type Owner } from './compare.js';
import { parseFingerprint } from './fingerprint.js';
import type { Kind, Remote } from './kind.js';
import { withMarker, type Marker } from './marker.js';
import { recordedId, type Match } from './match.js';
import { creatorOf, describeObject, markerOf, observe } from './objects.js';
import { describeChange } from './proposal.js';
import { newStep, type Step } from './step.js';

/** Picks the action for one spec. */
export function decide(match: Match, owner: Owner, target: Target): Step {
  const { entry, object, refusal } = match;
  const warnings = match.warning ? [match.warning] : [];
  const step = newStep(entry.kind, entry.slug, { entry, object, id: object?.id, warnings, refusal });
  if (refusal) return { ...step, action: entry.tombstone ? 'delete' : 'adopt', id: recordedId(entry, target) };
  if (match.yields) return step;
  if (entry.tombstone) return object ? decideDeletion(step, object, owner) : step;
  if (match.gone) return decideDeleted(step, entry, match.buried?.id ?? entry.id);
  if (object) decideExisting(step, match, object, owner, target);
  else decideCreate(step, entry, owner);
  if (match.leaves) {
    step.leaves = match.leaves;
    const { field } = entry.kind.identity;
    const old = describeObject(entry.kind, match.leaves);
    step.notes.push(`PostHog cannot change its ${field}, so ${old} stays in PostHog and loses its marker.`);
  }
  if (match.buried) decideOnBuried(step, entry, match.buried, owner);
  return step.action === 'unchanged' ? step : describeChange(step, owner);
}

export function decideOrphan(kind: Kind, slug: string, object: Remote, owner: Owner): Step {
  const step = decideDeletion(newStep(kind, slug, { object, id: object.id }), object, owner);
  return { ...step, action: 'orphan' };
}

function decideDeletion(step: Step, object: Remote, owner: Owner): Step {
  const { kind } = step;
  const marker = markerOf(kind, object);
  const observed = observe(kind, object, owner.directory.isOurs);
  if (kind.neverDelete) {
    const notes = [`${describeObject(kind, object)} is never deleted: it stays in PostHog and only loses its marker.`];
    return marker ? { ...step, action: 'delete', notes } : step;
  }
  const { notes = [], warnings = [], force = [], refusal } = kind.reviewDeletion?.(object) ?? {};
  const edited = editedFields(kind, observed, marker, owner);
  if (marker && edited.length > 0) force.push(`it was edited in PostHog (${edited.join(', ')})`);
  // A copy gives itself away by its name, unless the name is left to the UI.
  const byId = step.entry?.id === object.id;
  if (marker && edited.length === 0 && !byId && looksCopied(kind, object, marker))
    force.push('its name says that it is a copy, so it may not be ours');
  if (!marker && step.entry && hasRoom(step.entry, observed, owner))
    force.push('it has no marker, so it may not be ours');
  notes.unshift(`In PostHog it is ${describeObject(kind, object)}.`);
  return { ...step, action: 'delete', force, notes, warnings: [...step.warnings, ...warnings], refusal };
}

function looksCopied(kind: Kind, object: Remote, { fingerprint }: Marker): boolean {
  const managed = parseFingerprint(kind.fields, fingerprint)?.hashes.has(kind.identity.field);
  return !managed && /\(copy\)$/i.test(kind.identity.of(object));
}

function decideDeleted(step: Step, entry: Entry, id: Id | undefined): Step {
  const notes = ['Deleted in PostHog. --overwrite-drift brings it back and makes it match the spec.'];
  if (entry.kind.restoreNote) notes.push(entry.kind.restoreNote);
  const fields = [{ path: 'deleted', before: true, after: false }];
  return { ...step, action: 'drift', id, drifted: ['deleted'], fields, notes };
}

function decideCreate(step: Step, entry: Entry, owner: Owner): void {
  step.action = 'create';
  if (!hasRoom(entry, entry.kind.desired(entry.spec, owner.directory.ids), owner))
    step.warnings.push(noRoom(entry.kind));
}

/** A deleted object that is not marked as ours holds the identity of the one to be created. */
function decideOnBuried(step: Step, entry: Entry, buried: Remote, owner: Owner): void {
  const { kind, spec } = entry;
  const { marker, observed: before, desired: after, differing: changed } = compare(entry, buried, owner);
  const described = `the deleted ${describeObject(kind, buried)}`;
  if (marker || kind.review?.({ spec, object: buried, before, after, changed, edited: [] }).refusal) {
    const whose = marker ? ` of the workspace "${marker.workspace}"` : '';
    step.force.push(`creating it erases ${described}${whose} for good`);
    return;
  }
  step.id = buried.id;
  step.notes.push(`Brings back ${described} and makes it match the spec, since a new one would erase it for good.`);
}

function decideExisting(step: Step, match: Match, object: Remote, owner: Owner, target: Target): void {
  const { entry } = match;
  const comparison = (step.comparison = compare(entry, object, owner));
  const { marker, differing, markable } = comparison;
  const lacksId = target.home && entry.id !== object.id;
  if (!markable && !entry.kind.marker.absent?.(object)) step.warnings.push(noRoom(entry.kind));
  const fault = differing.length === 0 && entry.kind.fault?.(object);
  if (fault) step.warnings.push(fault);

  step.drifted = driftedFields(match, object, comparison, owner, target);
  if (step.drifted.length > 0) {
    step.action = 'drift';
    step.notes.push(driftNote(step, comparison));
  } else if ((markable && !marker) || lacksId) {
    step.action = 'adopt';
    step.notes.push(marker ? 'Its id is written into the spec.' : `Takes over ${describeObject(entry.kind, object)}.`);
  } else if (differing.length > 0 || !comparison.markerIsCurrent) {
    step.action = 'update';
    if (differing.length === 0 && marker?.pending === undefined) step.notes.push('Only its marker changes.');
  }
  if (!marker && differing.length > 0 && step.action !== 'drift' && !entry.kind.isBare?.(object)) {
    const creator = creatorOf(object);
    step.warnings.push(`This changes ${describeObject(entry.kind, object)}${creator ? `, made by ${creator}` : ''}.`);
  }
  if (marker && marker.slug !== entry.slug) step.notes.push(`Renamed from ${marker.slug}.`);
  if (marker?.pending !== undefined) step.notes.push('An earlier apply stopped before it had finished this.');
}

function driftedFields(match: Match, object: Remote, comparison: Comparison, owner: Owner, target: Target): string[] {
  const { kind } = match.entry;
  const { marker, differing, observed, desired } = comparison;
  if (differing.length === 0) return [];
  if (!marker) return match.by === 'id' && target.confirmed ? differing : [];
  const edited = editedFields(kind, observed, marker, owner, desired);
  const lost = (field: string): boolean => Boolean(kind.savedLate?.includes(field)) && isEmpty(observed[field]);
  const died = match.by !== 'id' && createMayHaveDied(object, target);
  return differing.filter((field) => edited.includes(field) && !(died && lost(field)));
}

/** An id is recorded only once its create is whole. Where no ids are recorded, only the object's times can tell. */
function createMayHaveDied({ created_at, updated_at }: Remote, target: Target): boolean {
  const savedAgainAfter = Date.parse(updated_at ?? '') - Date.parse(created_at ?? '');
  return Number.isNaN(savedAgainAfter) ? target.home : savedAgainAfter < 1000;
}

function driftNote({ kind, drifted }: Step, { marker }: Comparison): string {
  if (!marker) return 'It has no marker, so an edit in PostHog cannot be told from an edit of the spec.';
  if (parseFingerprint(kind.fields, marker.fingerprint)) return `Edited in PostHog: ${drifted.join(', ')}.`;
  return 'Its marker was damaged, or written by a later release, so an edit in PostHog cannot be ruled out.';
}

function hasRoom(entry: Entry, state: Comparison['observed'], owner: Owner): boolean {
  const { kind, slug, tombstone } = entry;
  const marker = tombstone
    ? { workspace: owner.name, slug, fingerprint: '0'.repeat(1 + 4 * kind.fields.length) }
    : markerFor(entry, owner, state);
  return withMarker(textFor(entry, state), marker, kind.marker.limit) !== undefined;
}

function noRoom({ marker }: Kind): string {
  return `Its ${marker.field ?? 'text'} leaves no room for the marker within ${marker.limit} characters, so it is followed by its id alone, and any difference counts as drift. Shorten it to mend that; an object that exists then takes --overwrite-drift once.`;
}
