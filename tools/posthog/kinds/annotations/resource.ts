import type { Api, RestorableResource } from '../../api/index.js';
import type { Annotation, AnnotationBody } from '../../api/types.js';
import { readMarker } from '../../engine/marker.js';
import { UserError } from '../../support/errors.js';
import type { Id } from '../../support/references.js';

/** `homeless`: it carries a marker, but was shared with the organization in the UI, so its project is not known. */
export type OwnAnnotation = Annotation & { homeless?: boolean };

export const HOMELESS =
  'It was shared with the whole organization in PostHog, which does not say whose it is now, and writing to it would move it here. Set its scope back in PostHog first.';

const STAMP = /(?<=\[managed: [^\]]*\]) \\?\[project (\d+)\\?\]/;
export const STAMP_ROOM = 32;

/**
 * The project's own annotations. PostHog mixes in the organization-wide ones of other projects, with nothing to tell
 * them by, and moves any that is patched. So ours say in their text which project they are from, and no other is seen.
 */
export function ownAnnotations(api: Api): RestorableResource<OwnAnnotation, AnnotationBody> {
  const { annotations, projectId } = api;

  function own(row: Annotation | undefined): OwnAnnotation | undefined {
    const [stamp, project] = STAMP.exec(row?.content ?? '') ?? [];
    const plain = row && stamp ? { ...row, content: row.content?.replace(STAMP, '') ?? null } : row;
    if (row?.scope !== 'organization' || Number(project) === projectId) return plain;
    return !stamp && readMarker(row.content).marker ? { ...row, homeless: true } : undefined;
  }

  function stamped(body: AnnotationBody, scope = body.scope): AnnotationBody {
    const needsStamp = scope === 'organization' && readMarker(body.content).marker;
    return needsStamp ? { ...body, content: `${body.content} [project ${projectId}]` } : body;
  }

  /** Undefined if it is gone. */
  async function writable(id: Id): Promise<Annotation | undefined> {
    const row = await annotations.get(id);
    if (row && own(row)?.homeless) throw new UserError(HOMELESS);
    if (row && !own(row)) throw new UserError(`Annotation ${id} may be another project's, so it was left as it is.`);
    return row;
  }

  const answer = (row: Annotation): OwnAnnotation => own(row) ?? row;
  return {
    list: async () => (await annotations.list()).flatMap((row) => own(row) ?? []).filter((row) => !row.homeless),
    get: async (id) => own(await annotations.get(id)),
    create: async (body) => answer(await annotations.create(stamped(body))),
    async update(id, body) {
      const row = await writable(id);
      return answer(await annotations.update(id, stamped(body, body.scope ?? row?.scope)));
    },
    remove: async (id) => (await writable(id)) && annotations.remove(id),
    restore: async (id) => own((await annotations.get(id)) ?? (await annotations.restore(id))),
  };
}
