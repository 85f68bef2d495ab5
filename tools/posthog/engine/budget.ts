import { joiningMembers } from './joins.js';
import type { Kind } from './kind.js';
import { isDeletion, type Blueprint, type Step } from './step.js';

const PAGE = 500;
const FEW = 5;

/** Whether that many written objects are better read back in one list than one by one. */
export function listIsCheaper(written: number, listed: number): boolean {
  return written > FEW + listed / PAGE;
}

/** Says beforehand when an apply will run into one of PostHog's hourly limits. */
export function budgetWarnings(blueprint: Blueprint, running: Step[]): string[] {
  return blueprint.workspace.kinds.flatMap((kind) => {
    const calls = kind.hourlyBudget ? callsFor(kind, blueprint, running) : 0;
    if (!kind.hourlyBudget || calls <= kind.hourlyBudget) return [];
    const [needed, allowed] = [calls, kind.hourlyBudget].map((amount) => amount.toLocaleString('en-US'));
    return [
      `Applying this takes about ${needed} calls for ${kind.folder}, and PostHog allows ${allowed} an hour. Apply waits up to --max-wait, then stops cleanly; run it again later to finish.`,
    ];
  });
}

/** The requests of an apply that meets no fault, those of its own plan included. */
function callsFor(kind: Kind, { snapshot, owner }: Blueprint, running: Step[]): number {
  const own = running.filter((step) => step.kind === kind);
  const writes = own.filter((step) => !isDeletion(step));
  const joining = new Set(
    running.flatMap((step) => (step.kind.members?.kind === kind.name ? joiningMembers(step, owner) : [])),
  );
  const written = writes.filter(
    ({ comparison, id = '' }) => !comparison?.markerIsCurrent || comparison.differing.length > 0 || joining.has(id),
  );
  for (const { slug } of writes) joining.delete(owner.directory.idOf(kind.name, slug));

  const listed = snapshot.objects.get(kind.name)?.size ?? 0;
  const retrieved = [...snapshot.retrieved].filter((key) => key.startsWith(`${kind.name}/`)).length;
  const existing = writes.filter((step) => step.id !== undefined);
  const restored = existing.filter((step) => !step.object).length;
  const deleted = own.length - writes.length;
  const readBack = listIsCheaper(written.length, listed)
    ? pages(listed + writes.length - existing.length + restored - deleted)
    : written.length;
  // An existing object is read again just before it is written, and a deleted one afterwards too.
  return (
    pages(listed) + retrieved + existing.length + restored + written.length + 2 * joining.size + 3 * deleted + readBack
  );
}

/** Pages overlap by one row. */
function pages(rows: number): number {
  return Math.max(1, Math.ceil((rows - 1) / (PAGE - 1)));
}
