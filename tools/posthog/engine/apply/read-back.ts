import { ApiError } from '../../api/index.js';
import { groupBy } from '../../support/collections.js';
import { messageOf, UserError } from '../../support/errors.js';
import type { Id } from '../../support/references.js';
import { listIsCheaper } from '../budget.js';
import { compare } from '../compare.js';
import type { Kind, Remote } from '../kind.js';
import type { Run, Written } from './run.js';
import { correctMarker } from './update.js';

/** PostHog drops what it does not like and still answers 200, so everything that was written is read again. */
export async function readBack(run: Run): Promise<void> {
  const written = [...run.written.values()].filter(({ step }) => !run.troubles.has(step));
  const byKind = groupBy(written, ({ step }) => step.kind);
  await Promise.all(
    [...byKind].map(async ([kind, items]) => {
      const rows = await listIfCheaper(run, kind, items.length);
      await Promise.all(
        items.map((item) => verify(run, item, rows).catch((error: unknown) => run.fail(item.step, error))),
      );
    }),
  );
}

async function listIfCheaper(run: Run, kind: Kind, written: number): Promise<Map<Id, Remote> | undefined> {
  if (!listIsCheaper(written, run.blueprint.snapshot.objects.get(kind.name)?.size ?? 0)) return undefined;
  const rows = await kind
    .resource(run.api)
    .list()
    .catch(() => undefined);
  return rows && new Map(rows.map((row) => [row.id, row]));
}

async function verify(run: Run, item: Written, rows: Map<Id, Remote> | undefined): Promise<void> {
  const { step, response } = item;
  const notKept = (object: Remote): string[] => {
    const { differing, markerIsCurrent } = compare(step.entry, object, run.owner);
    return differing.length > 0 || markerIsCurrent ? differing : ['its marker'];
  };
  // What a list leaves out, such as tiles, PostHog read from its database for the answer to the write.
  const row = rows?.get(response.id);
  if (row && !step.kind.fault?.(row) && notKept(step.kind.retrieve ? { ...response, ...row } : row).length === 0)
    return;

  let now: Remote | undefined;
  try {
    now = await step.kind.resource(run.api).get(response.id);
  } catch (error) {
    // What has stopped the whole apply is said once, not for each object. The next plan reads them all.
    if (run.stopped) return;
    const message = `It was written, but could not be read back. ${messageOf(error)}`;
    return run.fail(step, error instanceof ApiError ? new ApiError(error.reason, message) : new UserError(message));
  }
  if (!now || now.deleted) throw new UserError('PostHog accepted the write, but the object is not there.');
  const lost = notKept(now);
  const fault = lost.length === 0 && step.kind.fault?.(now);
  if (fault) throw new UserError(fault);
  if (lost.length === 0) return;
  await correctMarker(run, item, now);
  throw new UserError(`PostHog accepted the write but did not keep: ${lost.join(', ')}.`);
}
