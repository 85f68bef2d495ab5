import type { Command } from 'commander';
import { ApiError } from '../api/errors.js';
import { hasWork, publish, refusedChanges } from '../engine/publish.js';
import { withConnection } from './connection.js';
import { examples } from './examples.js';
import { fail, print, printJson, warn } from './output.js';
import { addPlanningOptions, planWith, showPlan, type PlanningOptions } from './planning.js';
import { openWorkspace } from './workspace.js';

export interface PlanCommandOptions extends PlanningOptions {
  detailedExitcode?: boolean;
  failOnDrift?: boolean;
  allowOffline?: boolean;
}

export function addPlanOptions(command: Command): Command {
  return command
    .option('--detailed-exitcode', 'exit 2 if apply has work to do or there is drift')
    .option('--fail-on-drift', 'exit 2 if there is drift')
    .option('--allow-offline', 'only warn if PostHog cannot be reached');
}

export function define(command: Command): void {
  addPlanOptions(addPlanningOptions(command))
    .addHelpText(
      'after',
      examples('plan --sandbox', 'plan --only insight/signups', 'plan --format markdown --fail-on-drift'),
    )
    .action(runPlan);
}

export async function runPlan(options: PlanCommandOptions): Promise<void> {
  const workspace = await openWorkspace(options);
  const planning = withConnection(workspace.root, workspace.config, options, (session) =>
    planWith(workspace, session, options),
  );
  const blueprint = await planning.catch((error: unknown) => {
    if (!options.allowOffline || !isOffline(error)) throw error;
    showOffline(error, options);
  });
  if (!blueprint) return;

  const plan = publish(blueprint);
  showPlan(plan, options.format);
  const drifted = plan.summary.drift > 0;
  if ((options.detailedExitcode && (hasWork(plan) || drifted)) || (options.failOnDrift && drifted))
    process.exitCode = 2;
  for (const { file, refused } of refusedChanges(plan)) fail(`${file}: ${refused}`);
}

/** A gateway that answers in PostHog's place has not reached it either. */
function isOffline(error: unknown): error is ApiError {
  return error instanceof ApiError && (error.reason === 'unreachable' || [502, 503, 504].includes(error.status ?? 0));
}

/** Never an empty plan, which would say that PostHog matches the specs. */
function showOffline(error: ApiError, { format }: PlanCommandOptions): void {
  const sentence = 'The specs are valid, but there is no plan: PostHog could not be reached.';
  warn(`${sentence} ${error.message}`);
  if (format === 'json') printJson({ format_version: 1, offline: true, checksum: null, summary: null, changes: null });
  if (format === 'markdown') print(`### PostHog plan\n\n⚠️ ${sentence}`);
}
