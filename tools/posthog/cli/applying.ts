import type { Session } from '../api/open.js';
import { applyPlan, refuseIfUnsafe } from '../engine/apply/index.js';
import { withLock } from '../engine/apply/lock.js';
import type { ApplyResult, Plan } from '../engine/plan-types.js';
import { publish, refuseIfUnexpected } from '../engine/publish.js';
import { stepsToRun, type Blueprint, type RunOptions } from '../engine/step.js';
import { planText } from '../render/plan-text.js';
import { outcomeSentence, resultMarkdown, resultText } from '../render/result.js';
import { oneLine, paintFor } from '../render/terminal.js';
import type { Workspace } from '../specs/workspace-types.js';
import { groupBy } from '../support/collections.js';
import { UserError } from '../support/errors.js';
import { count } from '../support/words.js';
import { withConnection } from './connection.js';
import { interruptible } from './interrupt.js';
import { fail, note, print, printAside, printJson, warn } from './output.js';
import { planWith, showPlan, showWarnings, type PlanningOptions } from './planning.js';
import { progress } from './progress.js';
import { confirm, terminal } from './prompt.js';
import { locator } from './workspace.js';

export interface ApplyingOptions extends PlanningOptions, RunOptions {
  yes?: boolean;
  expect?: string;
}

/** Plans, shows, asks and writes: all that `apply` and `orphans --delete|--release` share. */
export async function planAndApply(workspace: Workspace, options: ApplyingOptions): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  const work = async (session: Session): Promise<void> => {
    const blueprint = await agreedPlan(() => planFor(workspace, session, options), options);
    const plan = publish(blueprint, options);
    const onProgress = (done: number, total: number): void => progress(`Applying… ${done} of ${total}`);
    const result = await interruptible(controller, () =>
      applyPlan(blueprint, session.api, { ...options, signal, onProgress }),
    );
    showResult(plan, result, workspace, options);
  };
  await withLock(workspace.root, () => withConnection(workspace.root, workspace.config, options, work, { signal }));
}

async function planFor(workspace: Workspace, session: Session, { only, orphans }: ApplyingOptions): Promise<Blueprint> {
  return planWith(workspace, session, { only, orphansOnly: orphans !== undefined });
}

async function agreedPlan(makePlan: () => Promise<Blueprint>, options: ApplyingOptions): Promise<Blueprint> {
  const blueprint = await makePlan();
  const plan = publish(blueprint, options);
  const work = stepsToRun(blueprint, options).length;
  const asking = work > 0 && !options.yes && terminal() !== undefined;
  const seen = options.format === 'text' && process.stdout.isTTY;
  if (options.format === 'json') showWarnings(plan, false);
  else showPlan(plan, options.format, { advice: false });
  if (asking && !seen) printAside(planText(plan, paintFor(process.stderr), { advice: false }));
  refuseIfUnexpected(plan, options.expect);
  refuseIfUnsafe(blueprint, options);
  if (!asking) return blueprint;

  if (!(await confirm(question(blueprint, plan, options)))) throw new UserError('Cancelled. Nothing was written.');
  // The question may have stood for hours.
  const again = await makePlan();
  if (publish(again, options).checksum === plan.checksum) return again;
  throw new UserError(
    'PostHog changed while the question was waiting, so nothing was written. Run the command again to see the new plan.',
  );
}

function question(blueprint: Blueprint, { project }: Plan, options: RunOptions): string {
  const steps = stepsToRun(blueprint, options);
  const amount = (...actions: string[]): number => steps.filter(({ action }) => actions.includes(action)).length;
  const place = oneLine(project.description);
  if (options.orphans)
    return `${options.orphans === 'delete' ? 'Delete' : 'Release'} ${count(steps.length, 'orphan')} in ${place}?`;
  const losses = [
    ...(amount('delete', 'orphan') > 0 ? [`deleting ${count(amount('delete', 'orphan'), 'object')}`] : []),
    ...(amount('drift') > 0 ? [`overwriting ${amount('drift')} that drifted`] : []),
  ];
  return `Apply ${count(steps.length, 'change')} to ${place}${losses.length > 0 ? `, ${losses.join(' and ')}` : ''}?`;
}

function showResult(plan: Plan, result: ApplyResult, { root }: Workspace, { format }: ApplyingOptions): void {
  const withStatus = (...statuses: string[]): ApplyResult['results'] =>
    result.results.filter(({ status }) => statuses.includes(status));
  for (const [message, skipped] of groupBy(withStatus('skipped'), (outcome) => outcome.message)) {
    if (skipped.length > 3) warn(`${skipped.length} changes were skipped: ${message}`);
    else skipped.forEach((outcome) => warn(outcomeSentence(outcome)));
  }
  for (const outcome of withStatus('pending', 'left')) warn(outcomeSentence(outcome));
  for (const outcome of withStatus('failed')) fail(outcomeSentence(outcome));
  if (withStatus('left').length > 0)
    note('`pull` takes the edits into the specs; `apply --overwrite-drift` discards them.');
  if (withStatus('failed', 'skipped').length > 0)
    note('What was written stands. Running the command again picks up the rest.');

  if (format === 'json') printJson({ ...plan, ...result });
  else
    print(
      `\n${format === 'markdown' ? resultMarkdown(result, locator(root)) : resultText(result, paintFor(process.stdout), locator(root))}`,
    );
  if (!result.ok) process.exitCode = 1;
}
