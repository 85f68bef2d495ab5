import { createHash } from 'node:crypto';
import { describeTarget, type Target } from '../api/target.js';
import { keyOf } from '../support/collections.js';
import { UserError } from '../support/errors.js';
import { canonical, withoutEmpty } from '../support/json.js';
import { budgetWarnings } from './budget.js';
import { casualtyWarnings } from './casualties.js';
import { foreignIdWarnings } from './foreign-ids.js';
import { massDeletionGuard, stepGuards } from './guards.js';
import { observe } from './objects.js';
import type { ApplyFlags, Change, Plan, Project } from './plan-types.js';
import { isChange, stepsToRun, type Blueprint, type RunOptions, type Step } from './step.js';

export function projectOf(target: Target): Project {
  const { projectId: id, sandbox, host, environment = null } = target;
  return { id, host: sandbox ? null : host, environment, description: describeTarget(target) };
}

/** The plan as people and programs see it. The flags decide which guards apply, and never the checksum. */
export function publish(blueprint: Blueprint, flags: RunOptions = {}): Plan {
  const summary = { create: 0, adopt: 0, update: 0, drift: 0, delete: 0, orphan: 0, unchanged: 0 };
  for (const step of blueprint.steps) summary[step.action]++;
  const running = stepsToRun(blueprint, flags);
  const withOrphans = stepsToRun(blueprint, { ...flags, deleteOrphans: true });
  const [plain, deleting] = [new Set(running), new Set(withOrphans)];
  const waiting = waitingFor(blueprint, flags);
  const listed = blueprint.steps.filter(isChange);

  const changes = listed.map((step): Change => {
    const { action, kind, slug, id = null, entry, fields, notes, refusal: refused } = step;
    const beside = action === 'orphan' ? deleting : plain;
    const warnings = [
      ...step.warnings,
      ...waiting(step),
      ...(flags.orphans === 'release' ? [] : casualtyWarnings(step, beside)),
    ];
    const needs_force = flags.orphans === 'release' ? [] : stepGuards(step, beside);
    const change = { action, kind: kind.name, slug, posthog_id: id, file: entry?.file ?? null, fields };
    return { ...change, ...withoutEmpty({ notes, warnings, needs_force, refused }) };
  });

  const [mass, massWithOrphans] =
    flags.orphans === 'release' ? [] : [running, withOrphans].map((steps) => massDeletionGuard(blueprint, steps));
  const warnings = [
    ...blueprint.snapshot.warnings,
    ...foreignIdWarnings(blueprint),
    ...blueprint.steps.flatMap((step) =>
      step.action === 'unchanged' ? step.warnings.map((text) => `${step.entry?.file}: ${text}`) : [],
    ),
    ...(mass ? [`Applying this needs --force: ${mass}.`] : []),
    ...(!mass && massWithOrphans ? [`Deleting the orphans needs --force: ${massWithOrphans}.`] : []),
    ...budgetWarnings(blueprint, running),
  ];
  const project = projectOf(blueprint.target);
  return { format_version: 1, checksum: checksumOf(blueprint, project, listed), project, summary, changes, warnings };
}

/** A step cannot be written while something that it refers to stays deleted. */
function waitingFor({ all }: Blueprint, flags: ApplyFlags): (step: Step) => string[] {
  const gone = all.filter((step) => step.action === 'drift' && !step.object && !flags.overwriteDrift);
  const keys = new Set(gone.map((step) => keyOf(step.kind.name, step.slug)));
  return ({ entry, action }) =>
    (action === 'drift' ? [] : (entry?.references ?? []))
      .filter(({ kind, target }) => keys.has(keyOf(kind, target)))
      .map(
        ({ kind, target }) =>
          `Skipped unless --overwrite-drift is given: it needs ${kind} ${target}, which was deleted in PostHog.`,
      );
}

function checksumOf({ owner }: Blueprint, project: Project, steps: Step[]): string {
  const hash = createHash('sha256').update(canonical([project.host, project.id, owner.name]));
  for (const { action, kind, slug, id, fields, object, users, entry, leaves, destroys } of steps) {
    const doomed = object && (!entry || entry.tombstone) ? observe(kind, object, owner.directory.isOurs) : null;
    const usedBy = users?.map((user) => keyOf(user.kind, user.id)).sort();
    // What a deleted object holds cannot be read, so its fields do not show what would be written to it.
    const restored = entry && !entry.tombstone && !object && id !== undefined ? entry.spec : null;
    const lost = [leaves, ...(destroys ?? [])].flatMap((other) => other?.id ?? []).sort();
    hash.update(canonical([action, kind.name, slug, id, fields, doomed, usedBy, restored, lost]));
  }
  return hash.digest('hex').slice(0, 16);
}

/** Whether a plain apply would write anything. */
export function hasWork({ summary }: Plan): boolean {
  return summary.create + summary.adopt + summary.update + summary.delete > 0;
}

/** The changes that stop a plain apply altogether. */
export function refusedChanges({ changes }: Plan): Change[] {
  return changes.filter((change) => change.refused && change.action !== 'drift');
}

export function refuseIfUnexpected({ checksum }: Plan, expected: string | undefined): void {
  if (expected === undefined || expected.trim() === checksum) return;
  throw new UserError(
    `Nothing was written: this is not the plan that was reviewed. Its checksum is ${checksum}, not ${expected || 'empty'}, so the specs or PostHog have changed. Review the new plan.`,
  );
}
