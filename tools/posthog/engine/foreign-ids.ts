import { recordedId } from './match.js';
import { describeObject, markerOf } from './objects.js';
import type { Blueprint } from './step.js';

/**
 * A confirmed project trusts every recorded id, so a spec that was copied in from another project shows as drift, and
 * settling that drift would overwrite a stranger's object or bury the spec.
 */
export function foreignIdWarnings({ all, steps, owner, target }: Blueprint): string[] {
  const wasApplied = all.some(({ kind, object }) => object && markerOf(kind, object)?.workspace === owner.name);
  return steps.flatMap(({ action, kind, entry, object }) => {
    const id = entry && recordedId(entry, target);
    if (action !== 'drift' || !entry || id === undefined) return [];
    const suspect = object ? !markerOf(kind, object) && kind.identity.of(object) !== entry.identity : !wasApplied;
    if (!suspect) return [];
    const cause = object
      ? `leads to ${describeObject(kind, object)}, which has no marker and another ${kind.identity.field}`
      : `${id} leads nowhere, and nothing here bears this workspace's marker`;
    return `${entry.file}: posthog_id ${cause}. If the spec comes from another project, this is no drift: set posthog_id to null.`;
  });
}
