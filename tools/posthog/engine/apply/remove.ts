import { ApiError } from '../../api/index.js';
import { keyOf } from '../../support/collections.js';
import { UserError } from '../../support/errors.js';
import type { Remote } from '../kind.js';
import { markerOf } from '../objects.js';
import type { Step } from '../step.js';
import { changedMeanwhile, readFresh, refuseIfDifferent, writeOnFresh } from './fresh.js';
import { Skip, type Run } from './run.js';
import { remark } from './update.js';

/** Deletes a tombstone's object or an orphan, or only takes its marker off. */
export async function remove(run: Run, step: Step, known: Remote): Promise<void> {
  const { kind } = step;
  const releasing = kind.neverDelete || known === step.leaves || run.options.orphans === 'release';
  const blocker = releasing ? undefined : step.users?.find((user) => user.step && run.troubles.has(user.step));
  if (blocker) throw new Skip(`It is still used by ${blocker.description}.`);

  const resource = kind.resource(run.api);
  const fresh = await resource.get(known.id);
  if (!fresh || fresh.deleted) return;
  if (!releasing) refuseIfChanged(run, step, known, fresh);
  await run.backups.save(step, fresh);

  if (releasing) {
    await remark(run, step, fresh, undefined);
    if (markerOf(kind, await readFresh(run, kind, fresh.id)))
      throw new UserError('PostHog accepted the write but kept the marker.');
    return;
  }
  let lostAnswer: ApiError | undefined;
  const check = (now: Remote): void => refuseIfChanged(run, step, known, now);
  await writeOnFresh(run, kind, fresh, check, () => resource.remove(fresh.id)).catch((error: unknown) => {
    if (!(error instanceof ApiError && error.uncertain)) throw error;
    lostAnswer = error;
  });
  const after = await resource.get(fresh.id);
  if (after && !after.deleted) throw lostAnswer ?? new UserError('PostHog accepted the deletion but kept the object.');
}

function refuseIfChanged(run: Run, { kind, users = [] }: Step, known: Remote, fresh: Remote): void {
  refuseIfDifferent(run, kind, known, fresh);
  const planned = new Set(users.map((user) => keyOf(user.kind, user.id)));
  const newcomer = kind.usedBy?.(fresh).find((user) => !planned.has(keyOf(user.kind, user.id)));
  if (newcomer) throw changedMeanwhile(`put to use by ${newcomer.kind} ${newcomer.id}`);
}
