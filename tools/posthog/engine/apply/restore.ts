import { ApiError } from '../../api/index.js';
import { UserError } from '../../support/errors.js';
import type { Id } from '../../support/references.js';
import { compare } from '../compare.js';
import { memberIds } from '../joins.js';
import type { Kind, Remote } from '../kind.js';
import { describeObject, markerOf, observe, oldestFirst } from '../objects.js';
import { readList } from '../snapshot.js';
import { changedMeanwhile, readFresh } from './fresh.js';
import { updateRequest } from './requests.js';
import type { Run, SpecStep } from './run.js';

/** Brings a deleted object back under its id. Undefined where PostHog cannot, so that a new one has to be made. */
export async function restore(run: Run, step: SpecStep, id: Id): Promise<Remote | undefined> {
  const { kind, slug } = step;
  const { workspace, snapshot } = run.blueprint;
  const resource = kind.resource(run.api);
  const memberKind = workspace.kinds.find(({ name }) => name === kind.members?.kind);
  if (memberKind) await readList(snapshot, run.api, memberKind, false);

  await undelete(run, step, id).catch(async (error: unknown) => {
    const object = error instanceof ApiError && error.uncertain ? await resource.get(id) : undefined;
    if (!object || object.deleted) throw error;
  });
  const object = await resource.get(id);
  if (!object || object.deleted) return successor(run, step);
  if (memberKind) await deleteRevived(run, kind, object, memberKind);

  // A deleted object cannot be read, so only now does it show whose it is.
  const owner = markerOf(kind, object)?.workspace;
  if (owner !== undefined && owner !== run.owner.name) {
    await resource.remove(id);
    throw new UserError(
      `posthog_id leads to the deleted ${describeObject(kind, object)} of the workspace "${owner}", which stays deleted. Set posthog_id to null.`,
    );
  }
  run.owner.directory.set(kind.name, slug, id);
  return object;
}

/** The new object that an earlier apply made in its place, if that one stopped before it could record the id. */
async function successor(run: Run, { kind, slug, entry }: SpecStep): Promise<Remote | undefined> {
  const made = [...(run.blueprint.snapshot.objects.get(kind.name)?.values() ?? [])].sort(oldestFirst).find((object) => {
    const marker = markerOf(kind, object);
    const ours = marker?.workspace === run.owner.name && marker.slug === slug;
    return ours && !object.deleted && kind.identity.of(object) === entry.identity;
  });
  if (!made || run.blueprint.all.some((step) => step.object === made)) return undefined;
  run.owner.directory.set(kind.name, slug, made.id);
  return readFresh(run, kind, made.id);
}

/** What can be read while deleted is corrected by the write that brings it back, so its old state is never in force. */
async function undelete(run: Run, step: SpecStep, id: Id): Promise<unknown> {
  const { kind, entry } = step;
  const resource = kind.resource(run.api);
  if (!kind.trash) return resource.restore?.(id);
  const buried = await resource.get(id);
  if (!buried) return undefined;
  if (!buried.deleted) throw changedMeanwhile('brought back');
  await run.backups.save(step, buried);
  const changes = updateRequest(entry, run.owner, buried, compare(entry, buried, run.owner), []);
  return resource.update(id, { ...changes, ...kind.trash.restore(entry.spec) });
}

/** Restoring a container also undeletes every member that it ever had. */
async function deleteRevived(run: Run, kind: Kind, object: Remote, memberKind: Kind): Promise<void> {
  if (!kind.members) return;
  const alive = run.blueprint.snapshot.objects.get(memberKind.name);
  const wanted = new Set(
    run.steps.filter((step) => step.kind === memberKind && step.action === 'drift').map((step) => step.id),
  );
  const revived = memberIds(kind.members, observe(kind, object, run.owner.directory.isOurs));
  const unwanted = revived.filter((id) => !alive?.has(id) && !wanted.has(id));
  await Promise.all(unwanted.map((id) => memberKind.resource(run.api).remove(id)));
}
