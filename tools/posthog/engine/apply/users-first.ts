import { rescuers } from '../casualties.js';
import type { Owner } from '../compare.js';
import { proposalOf } from '../proposal.js';
import { isDeletion, type Step } from '../step.js';

/** The steps whose change PostHog refuses while others rely on the object, or that would destroy them, each with the steps of those others. */
export function usersFirst(steps: Step[], owner: Owner): Map<Step, Step[]> {
  const following = steps.filter((step) => {
    const proposal = step.kind.followsUsers && step.object && proposalOf(step, owner);
    return proposal && step.kind.followsUsers?.(proposal);
  });
  const first = new Map(
    following.map((used) => [used, steps.filter((user) => user.kind === used.kind && uses(user, used))]),
  );
  const running = new Set(steps);
  for (const used of steps.filter((step) => step.destroys?.length && !isDeletion(step)))
    first.set(used, [...(first.get(used) ?? []), ...rescuers(used, running)]);
  return first;
}

function uses({ kind, entry, object }: Step, { id, slug }: Step): boolean {
  const now = (object && kind.uses?.(object)) ?? [];
  return (
    now.some((link) => link.kind === kind.name && link.id === id) ||
    (entry?.references ?? []).some((link) => link.kind === kind.name && link.target === slug)
  );
}
