import { groupBy, keyOf } from '../support/collections.js';
import { count } from '../support/words.js';
import type { Owner } from './compare.js';
import type { Link, Remote } from './kind.js';
import { proposalOf } from './proposal.js';
import { isDeletion, type Step } from './step.js';

function casualties(step: Step, object: Remote, owner: Owner): Link[] {
  return step.kind.destroys?.(object, isDeletion(step) ? undefined : proposalOf(step, owner)) ?? [];
}

/** A user that the change would destroy, and that the plan did not know of. */
export function newCasualty(step: Step, fresh: Remote, owner: Owner): Link | undefined {
  const planned = step.destroys?.map(({ kind, id }) => keyOf(kind, id));
  return planned && casualties(step, fresh, owner).find(({ kind, id }) => !planned.includes(keyOf(kind, id)));
}

/** Fills in `destroys`: the users that PostHog deletes along with a step's change. */
export function findCasualties(steps: Step[], owner: Owner): void {
  const stepOf = new Map(steps.map((step) => [keyOf(step.kind.name, step.id ?? ''), step]));
  for (const step of steps) {
    if (!step.kind.destroys || !step.object || step.action === 'unchanged') continue;
    const links = casualties(step, step.object, owner);
    step.destroys = links.map((link) => ({ ...link, step: stepOf.get(keyOf(link.kind, link.id)) }));
  }
}

/** The running steps that take a user out of harm's way, by deleting it or moving it. They have to go first. */
export function rescuers(used: Step, running: Set<Step>): Step[] {
  const stays = ({ entry }: Step): boolean =>
    entry?.references.some(({ kind, target }) => kind === used.kind.name && [used.slug, used.id].includes(target)) ??
    false;
  return (used.destroys ?? []).flatMap(({ step }) => (step && running.has(step) && !stays(step) ? step : []));
}

export function casualtyWarnings(used: Step, running: Set<Step>): string[] {
  const spared = rescuers(used, running);
  const lost = (used.destroys ?? []).filter(({ step }) => !step || !spared.includes(step));
  return [...groupBy(lost, ({ kind }) => kind)].map(([kind, links]) => {
    const names = links.map(({ id, name }) => (name ? JSON.stringify(name) : id)).join(', ');
    return `PostHog will destroy its ${count(links.length, kind)} for good: ${names}.`;
  });
}
