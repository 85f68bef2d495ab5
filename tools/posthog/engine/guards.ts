import { isDeletion, stepsToRun, type Blueprint, type RunOptions, type Step, type User } from './step.js';

const MOST_DELETES = 5;
const LARGEST_SHARE = 0.3;

/** Why this step needs --force, when the steps in `running` are carried out with it. */
export function stepGuards(step: Step, running: Set<Step>): string[] {
  const staying = (step.users ?? []).filter((user) =>
    isDeletion(step) ? keepsUsing(user, step, running) : !user.step,
  );
  if (staying.length === 0) return step.force;
  const names = staying
    .slice(0, 5)
    .map(({ description, step: own }) => `${description} (${own ? reasonToStay(own) : 'not managed here'})`);
  const more = staying.length > names.length ? ` and ${staying.length - names.length} more` : '';
  return [...step.force, `it is used by ${names.join(', ')}${more}`];
}

function keepsUsing({ step }: User, used: Step, running: Set<Step>): boolean {
  if (!step) return true;
  if (running.has(step)) return !isDeletion(step) && stillNames(step, used);
  // Deleting a member takes it out of its container, which is harmless where that is all that the spec asks for.
  const leaving = [...running].filter((other) => isDeletion(other) && other.users?.some((user) => user.step === step));
  return !(
    step.kind.members &&
    step.action === 'update' &&
    step.fields.length === leaving.length &&
    !stillNames(step, used)
  );
}

/** A spec cannot name by slug what is deleted, but it can by raw id, or leave the place that does to the UI. */
function stillNames({ entry, kind, comparison }: Step, used: Step): boolean {
  const byId = entry?.references.some((to) => to.kind === used.kind.name && to.target === used.id);
  const ignored = kind.members?.kind === used.kind.name && entry?.spec.ignore?.includes(kind.members.field);
  return Boolean(byId || ignored || comparison?.differing.length === 0);
}

function reasonToStay({ action }: Step): string {
  if (action === 'drift' || action === 'orphan') return action === 'drift' ? 'drifted' : 'an orphan';
  return action === 'unchanged' ? 'managed here' : 'has changes that are not applied';
}

/** Why the deletions as a whole need --force. */
export function massDeletionGuard({ all, workspace }: Blueprint, running: Step[]): string | undefined {
  const deletes = running.filter((step) => isDeletion(step) && !step.kind.neverDelete).length;
  const managed = all.filter((step) => step.object && !step.kind.neverDelete).length;
  if (deletes > 0 && workspace.entries.length === 0) {
    return `the workspace has no specs at all, so this deletes everything that "${workspace.name}" manages`;
  }
  if (deletes <= MOST_DELETES || deletes <= managed * LARGEST_SHARE) return undefined;
  const share = Math.round((100 * deletes) / managed);
  return `it deletes ${deletes} of ${managed} managed objects (${share}%), which is more than ${MOST_DELETES} and over ${LARGEST_SHARE * 100}%`;
}

/** Everything that forbids this apply, as sentences. Nothing is written unless it is empty. */
export function objections(blueprint: Blueprint, options: RunOptions): string[] {
  const steps = stepsToRun(blueprint, options);
  const name = (step: Step): string => step.entry?.file ?? `${step.kind.name} ${step.slug}`;
  // A wrong id suggests a wrong project, so it also stops a run that would touch only the orphans.
  const mismatched = options.orphans ? blueprint.all.filter((step) => !step.object) : [];
  const refusals = [...steps, ...mismatched].flatMap((step) =>
    step.refusal ? [`${name(step)}: ${step.refusal}`] : [],
  );
  if (options.force || options.orphans === 'release') return refusals;

  const running = new Set(steps);
  const mass = massDeletionGuard(blueprint, steps);
  // With nothing to delete either, this is most likely the wrong folder, and success would hide that.
  const lost = !mass && blueprint.workspace.entries.length === 0 && (options.deleteOrphans || options.orphans);
  return [
    ...refusals,
    ...(lost
      ? [
          `Deleting needs --force where there are no specs at all, as in ${blueprint.workspace.root}. Is that the right folder?`,
        ]
      : []),
    ...(mass ? [`This needs --force: ${mass}.`] : []),
    ...steps.flatMap((step) =>
      stepGuards(step, running).map((why) => `${step.kind.name} ${step.slug} needs --force: ${why}.`),
    ),
  ];
}
