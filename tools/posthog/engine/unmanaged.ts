import type { Api } from '../api/index.js';
import { creatorOf, markerOf, oldestFirst } from './objects.js';
import type { Blueprint } from './step.js';

export interface Unmanaged {
  kind: string;
  posthog_id: number | string;
  name: string;
  created_by: string | null;
  url: string | null;
  /** Set for a copy, made in the UI, of an object that this workspace manages. */
  copy_of?: string;
}

/** What neither this workspace nor any other manages. */
export function unmanagedObjects({ workspace, snapshot, all, target }: Blueprint, api: Api): Unmanaged[] {
  const managed = new Set(all.map((step) => step.object));
  return workspace.kinds.flatMap((kind) =>
    [...(snapshot.objects.get(kind.name)?.values() ?? [])].sort(oldestFirst).flatMap((object) => {
      const marker = markerOf(kind, object);
      if (object.deleted || managed.has(object) || (marker && marker.workspace !== workspace.name)) return [];
      return {
        kind: kind.name,
        posthog_id: object.id,
        name: kind.identity.of(object),
        created_by: creatorOf(object) ?? null,
        url: target.sandbox ? null : api.link(kind.page(object)),
        ...(marker && { copy_of: marker.slug }),
      };
    }),
  );
}
