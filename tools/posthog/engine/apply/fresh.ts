import { StaleWrite, withPatience } from '../../api/patience.js';
import { UserError } from '../../support/errors.js';
import { equal } from '../../support/json.js';
import type { Id } from '../../support/references.js';
import { compare, coverageOf, editedFields } from '../compare.js';
import type { Kind, Remote } from '../kind.js';
import { covered, markerOf, observe } from '../objects.js';
import type { Run, SpecStep } from './run.js';

const PATIENCE_MS = 1500;

export function changedMeanwhile(what: string): UserError {
  return new UserError(`It was ${what} in PostHog after the plan was made, so it was left as it is. Run plan again.`);
}

export async function readFresh(run: Run, kind: Kind, id: Id): Promise<Remote> {
  const object = await kind.resource(run.api).get(id);
  if (!object || object.deleted) throw changedMeanwhile('deleted');
  return object;
}

/**
 * Makes a write that rests on a read. A rate limit can put many minutes between the two, so after a wait the object is
 * read and checked again. Each time a longer wait is put up with, or a tight limit could be spent on the reads alone.
 */
export async function writeOnFresh<T>(
  run: Run,
  kind: Kind,
  read: Remote,
  check: (now: Remote) => void,
  write: (fresh: Remote) => Promise<T>,
): Promise<T> {
  for (let [fresh, patience] = [read, PATIENCE_MS]; ; patience *= 2) {
    try {
      return await withPatience(patience, () => write(fresh));
    } catch (error) {
      if (!(error instanceof StaleWrite)) throw error;
    }
    fresh = await readFresh(run, kind, read.id);
    check(fresh);
  }
}

/** For a write that has no spec to go by: any difference counts. */
export function refuseIfDifferent(run: Run, kind: Kind, known: Remote, fresh: Remote): void {
  const { isOurs } = run.owner.directory;
  if (!equal(observe(kind, known, isOurs), observe(kind, fresh, isOurs))) throw changedMeanwhile('edited');
  if (!equal(markerOf(kind, known), markerOf(kind, fresh))) throw changedMeanwhile('given another marker');
}

/** PostHog lets the last write win, so this check just before each write is all that protects an edit made meanwhile. */
export function refuseIfEdited(run: Run, { entry, kind }: SpecStep, known: Remote, fresh: Remote): void {
  const [then, now] = [compare(entry, known, run.owner), compare(entry, fresh, run.owner)];
  const [was, is] = [covered(kind, then.observed, coverageOf(entry)), covered(kind, now.observed, coverageOf(entry))];
  const unfinished = now.marker?.pending === undefined ? undefined : kind.members?.field;
  const edited = now.differing.filter((field) => {
    if (equal(was[field], is[field])) return false;
    // Members have been joining since, so that field is bound to differ; only a stranger there is an edit.
    return field !== unfinished || editedFields(kind, now.observed, now.marker, run.owner, now.desired).includes(field);
  });
  if (edited.length > 0) throw changedMeanwhile(`edited (${edited.join(', ')})`);
  const owner = markerOf(kind, fresh)?.workspace;
  if (owner !== undefined && owner !== run.owner.name) throw changedMeanwhile(`taken over by the workspace "${owner}"`);
}
