import { UserError } from '../../support/errors.js';
import { equal } from '../../support/json.js';
import type { Id } from '../../support/references.js';
import { compare, coverageOf, editedFields, managedFields } from '../compare.js';
import type { Kind, Remote } from '../kind.js';
import { covered, markerOf } from '../objects.js';
import type { Run, SpecStep } from './run.js';

export function changedMeanwhile(what: string): UserError {
  return new UserError(`It was ${what} in PostHog after the plan was made, so it was left as it is. Run plan again.`);
}

export async function readFresh(run: Run, kind: Kind, id: Id): Promise<Remote> {
  const object = await kind.resource(run.api).get(id);
  if (!object || object.deleted) throw changedMeanwhile('deleted');
  return object;
}

/** PostHog lets the last write win, so this check just before each write is all that protects an edit made meanwhile. */
export function refuseIfEdited(run: Run, { entry, kind }: SpecStep, known: Remote, fresh: Remote): void {
  const [then, now] = [compare(entry, known, run.owner), compare(entry, fresh, run.owner)];
  const [was, is] = [covered(kind, then.observed, coverageOf(entry)), covered(kind, now.observed, coverageOf(entry))];
  const unfinished = now.marker?.pending === undefined ? undefined : kind.members?.field;
  const edited = managedFields(entry).filter((field) => {
    if (!now.differing.includes(field) || equal(was[field], is[field])) return false;
    // Members have been joining since, so that field is bound to differ; only a stranger there is an edit.
    return field !== unfinished || editedFields(kind, now.observed, now.marker, run.owner, now.desired).includes(field);
  });
  if (edited.length > 0) throw changedMeanwhile(`edited (${edited.join(', ')})`);
  const owner = markerOf(kind, fresh)?.workspace;
  if (owner !== undefined && owner !== run.owner.name) throw changedMeanwhile(`taken over by the workspace "${owner}"`);
}
