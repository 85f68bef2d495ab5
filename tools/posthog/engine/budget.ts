import { joiningMembers } from './joins.js';
import { isDeletion, type Blueprint, type Step } from './step.js';

/** Says beforehand when an apply will run into one of PostHog's hourly limits. */
export function budgetWarnings({ workspace, owner }: Blueprint, running: Step[]): string[] {
  return workspace.kinds.flatMap(({ name, folder, hourlyBudget }) => {
    if (!hourlyBudget) return [];
    const own = running.filter((step) => step.kind.name === name);
    const joining = running.flatMap((step) => (step.kind.members?.kind === name ? joiningMembers(step, owner) : []));
    // An existing object is read again just before it is written, and a deletion is also checked one by one.
    const rewritten = new Set([...own.flatMap((step) => step.id ?? []), ...joining.filter((id) => Number(id) > 0)]);
    const calls = own.filter((step) => !step.id).length + 2 * rewritten.size + 2 * own.filter(isDeletion).length;
    // The lists before and after take a few more.
    if (calls + 10 <= hourlyBudget) return [];
    const [needed, allowed] = [calls + 10, hourlyBudget].map((amount) => amount.toLocaleString('en-US'));
    return [
      `Applying this takes about ${needed} calls for ${folder}, and PostHog allows ${allowed} an hour. Apply waits up to --max-wait, then stops cleanly; run it again later to finish.`,
    ];
  });
}
