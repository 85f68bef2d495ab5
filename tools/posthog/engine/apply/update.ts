import { ApiError } from '../../api/index.js';
import { equal, isEmpty } from '../../support/json.js';
import type { Id } from '../../support/references.js';
import { compare, markerFor } from '../compare.js';
import { memberIds } from '../joins.js';
import type { Remote, State } from '../kind.js';
import { readMarker, type Marker } from '../marker.js';
import { observe } from '../objects.js';
import { pendingHashes } from '../pending.js';
import { readFresh, refuseIfDifferent, refuseIfEdited, writeOnFresh } from './fresh.js';
import { markerPiece, updateRequest } from './requests.js';
import type { Run, SpecStep, Written } from './run.js';

const TRIES = 3;

/** Makes an object that was just read match its spec, in one write. */
export async function update(run: Run, step: SpecStep, fresh: Remote, joining: Id[], tries = 1): Promise<void> {
  const { kind, entry } = step;
  const comparison = compare(entry, fresh, run.owner);
  const before = comparison.observed;
  const check = (now: Remote): void => refuseIfEdited(run, step, fresh, now);
  try {
    await writeOnFresh(run, kind, fresh, check, async (now) => {
      const body = updateRequest(
        entry,
        run.owner,
        now,
        now === fresh ? comparison : compare(entry, now, run.owner),
        joining,
      );
      const response = body ? await kind.resource(run.api).update(now.id, body) : now;
      if (body || tries > 1) run.written.set(step, { step, before, response });
    });
  } catch (error) {
    // A refusal of one member can leave the rest of the request saved.
    const partly = error instanceof ApiError && (error.uncertain || (error.status === 400 && kind.members));
    if (!partly) throw error;
    const now = await readFresh(run, kind, fresh.id).catch(() => undefined);
    if (!now) throw error;
    if (updateRequest(entry, run.owner, now, compare(entry, now, run.owner), joining)) {
      await correctMarker(run, { step, before, response: fresh }, now);
      // Members sent twice are added twice, and the first request may still be on its way.
      const repeatable = error.uncertain && !(kind.members && comparison.differing.includes(kind.members.field));
      if (!repeatable || tries === TRIES) throw error;
      check(now);
    }
    await update(run, step, now, joining, tries + 1);
  }
}

/** Changes the marker and nothing else. */
export async function remark(
  run: Run,
  { kind }: Pick<SpecStep, 'kind'>,
  fresh: Remote,
  marker: Marker | undefined,
): Promise<Remote> {
  const { text } = readMarker(kind.marker.read(fresh));
  const check = (now: Remote): void => refuseIfDifferent(run, kind, fresh, now);
  try {
    return await writeOnFresh(run, kind, fresh, check, () =>
      kind.resource(run.api).update(fresh.id, markerPiece(kind, text, marker)),
    );
  } catch (error) {
    if (!(error instanceof ApiError && error.uncertain)) throw error;
    const now = await readFresh(run, kind, fresh.id).catch(() => undefined);
    if (!now || !equal(readMarker(kind.marker.read(now)).marker, marker)) throw error;
    return now;
  }
}

/**
 * Where PostHog kept the new marker but not all that it vouches for, the next plan would take the rest for somebody's
 * edit. This makes the marker tell what really is there, so that the next plain apply tries again.
 */
export async function correctMarker(run: Run, { step, before, response }: Written, now: Remote): Promise<void> {
  const { kind, entry } = step;
  const { observed, desired, differing, marker, markerIsCurrent } = compare(entry, now, run.owner);
  if (!marker || !markerIsCurrent) return;
  const answered = observe(kind, response, run.owner.directory.isOurs);
  const neverArrived = (field: string): boolean =>
    equal(observed[field], answered[field]) ||
    (field in before ? equal(observed[field], before[field]) : isEmpty(observed[field]));
  const lost = differing.filter((field) => field === kind.members?.field || neverArrived(field));
  if (lost.length === 0) return;
  const held: State = { ...desired, ...Object.fromEntries(lost.map((field) => [field, observed[field]])) };
  const unfinished =
    kind.members && lost.includes(kind.members.field)
      ? { pending: pendingHashes(kind, before, memberIds(kind.members, desired), run.owner.directory) }
      : {};
  // The step has failed already. If this fails too, the next plan shows drift, which loses nothing.
  await remark(run, step, now, { ...markerFor(entry, run.owner, held), ...unfinished }).catch(() => undefined);
}
