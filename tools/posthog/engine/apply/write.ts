import { ApiError } from '../../api/index.js';
import { UserError } from '../../support/errors.js';
import type { Id } from '../../support/references.js';
import { newCasualty } from '../casualties.js';
import { compare, coverageOf, markerFor } from '../compare.js';
import { parseFingerprint } from '../fingerprint.js';
import { joiningMembers, memberIds } from '../joins.js';
import type { Kind, Remote } from '../kind.js';
import { markerOf } from '../objects.js';
import { expectsMember, pendingHashes } from '../pending.js';
import { create, recordId } from './create.js';
import { changedMeanwhile, readFresh, refuseIfEdited, writeOnFresh } from './fresh.js';
import { remove } from './remove.js';
import { joinPiece } from './requests.js';
import { restore } from './restore.js';
import { Skip, type Run, type SpecStep } from './run.js';
import { remark, update } from './update.js';

/**
 * Carries out a step, and lets the object join the given containers. A container that has to wait for its members is
 * only opened: the object is then returned, to be given to `finish`.
 */
export async function write(run: Run, step: SpecStep, joining: Id[]): Promise<Remote | undefined> {
  const { kind } = step;
  // Members come later, but a container that could never be finished is not begun.
  requireReferences(run, step, (name, slug) => name !== kind.members?.kind || isAbandoned(run, name, slug));

  // First, so that two objects never bear one slug.
  if (step.leaves) await remove(run, step, step.leaves);
  const restored = step.id !== undefined && !step.object ? await restore(run, step, step.id) : undefined;
  const known = step.object ?? restored;
  if (!known) {
    const made = await create(run, step, joining);
    await recordId(run, step, made.id);
    return markerOf(kind, made)?.pending === undefined ? undefined : made;
  }

  if (kind.members && !restored && joiningMembers(step, run.owner).length === 0) return known;

  const fresh = restored ?? (await readChecked(run, step, known));
  if (restored && !kind.trash) await run.backups.save(step, restored);
  if (kind.members) return open(run, step, fresh);
  await update(run, step, fresh, joining);
  await recordId(run, step, fresh.id);
  return undefined;
}

/** Marks a container as `pending`, so that if the apply stops, its half-joined members are not taken for drift. */
async function open(run: Run, step: SpecStep, fresh: Remote): Promise<Remote> {
  const { observed, marker } = compare(step.entry, fresh, run.owner);
  const { directory } = run.owner;
  const joining = joiningMembers(step, run.owner);
  const announced = (id: Id): boolean => expectsMember(step.kind, marker?.pending ?? '', id, directory);
  if (marker?.pending !== undefined && step.action !== 'drift' && joining.every(announced)) return fresh;
  const pending = pendingHashes(step.kind, observed, joining, directory);
  return remark(run, step, fresh, { ...markerFor(step.entry, run.owner, observed), pending });
}

/** A container's last write, once its members have joined. */
export async function finish(run: Run, step: SpecStep, opened: Remote): Promise<void> {
  const { kind, entry } = step;
  if (!kind.members) return;
  requireReferences(run, step, () => true);
  const fresh = await readChecked(run, step, opened);
  const { observed, desired, differing } = compare(entry, fresh, run.owner);
  const present = memberIds(kind.members, observed);
  const wanted = differing.includes(kind.members.field) ? memberIds(kind.members, desired) : [];
  const { kind: memberKind, field } = kind.members;
  const absent = wanted
    .filter((id) => !present.includes(id))
    .map((id) => run.owner.directory.slugs.of(memberKind, Number(id)));
  const failed = [...run.troubles].find(([other]) => other.kind.name === memberKind && absent.includes(other.slug));
  if (failed) throw new Skip(`It needs ${memberKind} ${failed[0].slug}, which could not be written.`);
  if (absent.length > 0)
    throw new UserError(`PostHog accepted the writes but did not keep: ${field} (${absent.join(', ')}).`);
  await update(run, step, fresh, []);
  await recordId(run, step, fresh.id);
}

/** Lets an object that is not otherwise written join containers. */
export async function join(run: Run, kind: Kind, id: Id, joining: Id[]): Promise<void> {
  if (joining.length === 0) return;
  const send = async (fresh: Remote): Promise<unknown> => {
    const body = joinPiece(kind, joining, fresh);
    return body && kind.resource(run.api).update(id, body);
  };
  // Nothing else is written, so no edit can be lost.
  await writeOnFresh(run, kind, await readFresh(run, kind, id), () => undefined, send).catch(async (error: unknown) => {
    const saved =
      error instanceof ApiError && error.uncertain && !joinPiece(kind, joining, await readFresh(run, kind, id));
    if (!saved) throw error;
  });
}

/** Reads the object again, makes sure that nobody has edited it since, and saves what git does not hold. */
async function readChecked(run: Run, step: SpecStep, known: Remote): Promise<Remote> {
  const fresh = await readFresh(run, step.kind, known.id);
  refuseIfEdited(run, step, known, fresh);
  const newcomer = newCasualty(step, fresh, run.owner);
  if (newcomer) throw changedMeanwhile(`put to use by ${newcomer.kind} ${newcomer.id}`);
  if (known === step.object && needsBackup(step)) await run.backups.save(step, fresh);
  return fresh;
}

/** What a plain update replaces was applied from a spec, unless it was left to the UI then or was unfinished. */
function needsBackup({ action, kind, entry, comparison }: SpecStep): boolean {
  const marker = comparison?.marker;
  const fingerprint = marker && parseFingerprint(kind.fields, marker.fingerprint);
  if (action !== 'update' || !fingerprint || marker.pending !== undefined) return true;
  if (fingerprint.coverage || coverageOf(entry)) return true;
  return comparison.differing.some((field) => !fingerprint.hashes.has(field));
}

function requireReferences(
  run: Run,
  { entry }: SpecStep,
  applies: (kind: string, slug: string | number) => boolean,
): void {
  const absent = entry.references.find(
    ({ kind, target }) => !run.owner.directory.exists(kind, target) && applies(kind, target),
  );
  if (absent) throw new Skip(`It needs ${absent.kind} ${absent.target}, which is not in PostHog.`);
}

function isAbandoned(run: Run, kind: string, slug: string | number): boolean {
  return !run.steps.some((step) => step.kind.name === kind && step.slug === slug);
}
