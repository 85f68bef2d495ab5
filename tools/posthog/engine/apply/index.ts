import type { Api } from '../../api/index.js';
import { configFiles, recordInConfig } from '../../specs/config.js';
import { UserError } from '../../support/errors.js';
import { compareText, withoutEmpty } from '../../support/json.js';
import { objections } from '../guards.js';
import type { ApplyResult, Outcome } from '../plan-types.js';
import { projectOf } from '../publish.js';
import {
  isChange,
  isDeletion,
  stepsToRun,
  type Blueprint,
  type ChangeStep,
  type RunOptions,
  type Step,
} from '../step.js';
import { readBack } from './read-back.js';
import { Run, type ApplyOptions } from './run.js';
import { schedule } from './schedule.js';
import { runTasks } from './tasks.js';

export type { ApplyOptions } from './run.js';

export function refuseIfUnsafe(blueprint: Blueprint, options: RunOptions): void {
  const reasons = objections(blueprint, options);
  if (reasons.length > 0) throw new UserError(['Nothing was written.', ...reasons].join('\n  '));
}

/** Makes the plan's writes. The caller holds the workspace's lock, from before it made the plan. */
export async function applyPlan(blueprint: Blueprint, api: Api, options: ApplyOptions): Promise<ApplyResult> {
  refuseIfUnsafe(blueprint, options);
  const { workspace, target } = blueprint;
  const run = new Run(blueprint, api, stepsToRun(blueprint, options), options);
  const record = async (values: Parameters<typeof recordInConfig>[1]): Promise<void> => {
    if (target.sandbox || options.orphans) return;
    if (await recordInConfig(workspace.root, values))
      configFiles(workspace.root).forEach((file) => run.writtenFiles.add(file));
  };

  // The default name changes with the folder or the git remote, and markers must go on naming this workspace.
  await record({ workspace: workspace.name });
  await runTasks(schedule(run));
  if (!options.signal?.aborted) await readBack(run);

  const running = new Set(run.steps);
  const left = (step: Step): boolean => step.action === 'drift' && !options.orphans;
  const results = blueprint.steps
    .filter(isChange)
    .filter((step) => running.has(step) || left(step))
    .map((step) => outcomeOf(run, step, running));
  const ok = results.every(({ status }) => status === 'applied') && !options.signal?.aborted;
  // With --only, the other specs' ids have not been shown to belong to this project.
  const whole = blueprint.steps.length === blueprint.all.length;
  if (ok && whole && target.home) await record({ project_id: target.projectId, host: target.host });

  return {
    format_version: 1,
    project: projectOf(target),
    ok,
    applied: results.filter(({ status }) => status === 'applied').length,
    failed: results.filter(({ status }) => status === 'failed').length,
    results,
    links: [...run.written.values()]
      .filter(({ step }) => step.kind.members && !target.sandbox)
      .map(({ step, response }) => ({ name: step.entry.identity, url: api.link(step.kind.page(response)) }))
      .sort((a, b) => compareText(a.name, b.name)),
    written_files: [...run.writtenFiles].sort(),
    backups: run.backups.folder,
  };
}

function outcomeOf(run: Run, step: ChangeStep, running: Set<Step>): Outcome {
  const { action, kind, slug, entry } = step;
  const made = !isDeletion(step) && run.owner.directory.exists(kind.name, slug);
  const posthog_id = made ? run.owner.directory.idOf(kind.name, slug) : (step.id ?? null);
  const trouble = run.troubles.get(step);
  const unrecorded = run.unrecorded.get(step);
  const status = !running.has(step) ? 'left' : unrecorded ? 'failed' : (trouble?.status ?? 'applied');
  const message = [trouble?.message, unrecorded].filter(Boolean).join(' ') || undefined;
  return { action, kind: kind.name, slug, posthog_id, file: entry?.file ?? null, status, ...withoutEmpty({ message }) };
}
