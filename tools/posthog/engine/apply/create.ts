import { ApiError } from '../../api/index.js';
import { setKey } from '../../specs/edit.js';
import { messageOf, UserError } from '../../support/errors.js';
import type { Id } from '../../support/references.js';
import type { Remote } from '../kind.js';
import { markerOf, oldestFirst } from '../objects.js';
import { createRequest } from './requests.js';
import type { Run, SpecStep } from './run.js';
import { update } from './update.js';

/** Creates the object. The request is never repeated: PostHog may have saved it, or may yet. */
export async function create(run: Run, step: SpecStep, joining: Id[]): Promise<Remote> {
  const { kind, entry } = step;
  try {
    const response = await kind.resource(run.api).create(createRequest(entry, run.owner, joining));
    run.owner.directory.set(kind.name, step.slug, response.id);
    run.written.set(step, { step, before: {}, response });
    return response;
  } catch (error) {
    if (!(error instanceof ApiError && error.uncertain)) throw error;
    const made = await findMade(run, step).catch(() => undefined);
    if (!made) throw new UserError(`${error.message} Run apply again: it looks for the object before it creates one.`);
    run.owner.directory.set(kind.name, step.slug, made.id);
    run.written.set(step, { step, before: {}, response: made });
    // PostHog creates in several steps, and may not have got through all of them.
    if (markerOf(kind, made)?.pending === undefined) await update(run, step, made, joining);
    return made;
  }
}

async function findMade(run: Run, { kind, slug, entry }: SpecStep): Promise<Remote | undefined> {
  const known = run.blueprint.snapshot.objects.get(kind.name);
  const resource = kind.resource(run.api);
  const added = (await resource.list()).filter((object) => !known?.has(object.id)).sort(oldestFirst);
  const marked = added.find((object) => {
    const marker = markerOf(kind, object);
    return marker?.workspace === run.owner.name && marker.slug === slug;
  });
  // Without room for a marker, only the very text that was sent tells it from a namesake.
  const text = kind.marker.field && kind.desired(entry.spec, run.owner.directory.ids)[kind.marker.field];
  const made =
    marked ??
    added.find((object) => text && kind.marker.read(object) === text && kind.identity.of(object) === entry.identity);
  return made && resource.get(made.id);
}

/** Writes the id into the spec. A failure here holds up nothing else, since the marker still finds the object. */
export async function recordId(run: Run, step: SpecStep, id: Id): Promise<void> {
  const { target, workspace } = run.blueprint;
  if (!target.home || step.entry.id === id) return;
  try {
    await setKey(workspace.root, step.entry.file, 'posthog_id', id);
    run.writtenFiles.add(step.entry.file);
  } catch (error) {
    run.unrecorded.set(
      step,
      `Its id is ${id}, but that could not be saved: ${messageOf(error)} Put posthog_id: ${id} in ${step.entry.file} yourself.`,
    );
  }
}
