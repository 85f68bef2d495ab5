import type { Owner } from '../compare.js';
import { proposalOf } from '../proposal.js';
import type { Step } from '../step.js';

/** The steps whose change PostHog refuses while others rely on the object, each with the steps of those others. */
export function usersFirst(steps: Step[], owner: Owner): Map<Step, Step[]> {
  const following = steps.filter((step) => {
    const proposal = step.kind.followsUsers && step.object && proposalOf(step, owner);
    return proposal && step.kind.followsUsers?.(proposal);
  });
  return new Map(following.map((used) => [used, steps.filter((user) => user.kind === used.kind && uses(user, used))]));
}

function uses({ kind, entry, object }: Step, { id, slug }: Step): boolean {
  const now = (object && kind.uses?.(object)) ?? [];
  return (
    now.some((link) => link.kind === kind.name && link.id === id) ||
    (entry?.references ?? []).some((link) => link.kind === kind.name && link.target === slug)
  );
}
