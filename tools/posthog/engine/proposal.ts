import { isEmpty } from '../support/json.js';
import { coverageOf, type Owner } from './compare.js';
import { diffValues } from './diff.js';
import { heldFields } from './fit.js';
import type { BaseSpec, Proposal, Remote } from './kind.js';
import { covered } from './objects.js';
import type { FieldChange } from './plan-types.js';
import type { Step } from './step.js';

/** The write that a step stands for, as its kind is asked about it. */
export function proposalOf(
  { kind, entry, object, comparison, action, drifted }: Step,
  owner: Owner,
): Proposal<BaseSpec, Remote> | undefined {
  if (!entry) return undefined;
  const { spec } = entry;
  if (comparison) {
    const { observed: before, desired: after, differing: changed } = comparison;
    return { spec, object, before, after, changed, edited: drifted };
  }
  return action === 'create'
    ? { spec, after: kind.desired(spec, owner.directory.ids), changed: heldFields(entry), edited: [] }
    : undefined;
}

/** Adds the changed values, and what the kind has to say about them. */
export function describeChange(step: Step, owner: Owner): Step {
  const { kind, entry } = step;
  const proposal = proposalOf(step, owner);
  if (!proposal || !entry) return step;
  const { spec, before, after, changed } = proposal;

  const fields = changed.flatMap((field): FieldChange[] => {
    const value = after[field];
    if (!before && (isEmpty(value) || value === '' || value === false)) return [];
    const shown = kind.show?.[field]?.(before?.[field], value, { spec, slugs: owner.directory.slugs });
    if (shown?.length) return shown;
    // A difference must never go unshown, even one that the spec's terms cannot tell.
    if (!before) return diffValues(undefined, value, [field]);
    const [was, will] = [covered(kind, before, coverageOf(entry)), covered(kind, after, coverageOf(entry))];
    return diffValues(was[field], will[field], [field]);
  });

  const review = changed.length > 0 ? kind.review?.(proposal) : undefined;
  return {
    ...step,
    fields,
    notes: [...step.notes, ...(review?.notes ?? [])],
    warnings: [...step.warnings, ...(review?.warnings ?? [])],
    force: [...step.force, ...(review?.force ?? [])],
    refusal: review?.refusal ?? changed.flatMap((field) => entry.fit?.refused?.[field] ?? [])[0],
  };
}
