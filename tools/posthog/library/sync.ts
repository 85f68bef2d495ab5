import { applyPlan } from '../engine/apply/index.js';
import { withLock } from '../engine/apply/lock.js';
import type { ApplyFlags, ApplyResult, Plan, PlanOptions } from '../engine/plan-types.js';
import { makePlan, rawIdProblems } from '../engine/plan.js';
import { publish, refuseIfUnexpected } from '../engine/publish.js';
import type { Blueprint } from '../engine/step.js';
import { kinds } from '../kinds/index.js';
import { hasErrors, InvalidSpecs } from '../specs/diagnostic.js';
import { readWorkspace } from '../specs/workspace.js';
import { UserError } from '../support/errors.js';
import type { Connection } from './connection.js';
import { sessionOf } from './sessions.js';
import type { Workspace } from './workspace.js';

export interface ApplyOptions extends PlanOptions, ApplyFlags {
  /** Refuse unless the plan has this checksum. */
  expect?: string;
  /** Once aborted, writes in flight finish and no more are begun. */
  signal?: AbortSignal;
}

/** How PostHog differs from the specs: what `plan --format json` prints. It only reads. */
export async function plan(workspace: Workspace, connection: Connection, options: PlanOptions = {}): Promise<Plan> {
  return publish(await blueprintFor(workspace, connection, options));
}

/**
 * Plans afresh and makes the writes, without asking. It throws if the plan is refused or needs `force`, in which case
 * nothing was written; a write that fails is reported in the result instead.
 */
export async function apply(
  workspace: Workspace,
  connection: Connection,
  options: ApplyOptions = {},
): Promise<ApplyResult> {
  const { deleteOrphans, overwriteDrift, force, signal } = options;
  return withLock(workspace.root, async () => {
    const blueprint = await blueprintFor(workspace, connection, options);
    refuseIfUnexpected(publish(blueprint), options.expect);
    return applyPlan(blueprint, sessionOf(connection).api, { deleteOrphans, overwriteDrift, force, signal });
  });
}

async function blueprintFor({ root }: Workspace, connection: Connection, { only }: PlanOptions): Promise<Blueprint> {
  const session = sessionOf(connection);
  if (session.root !== root)
    throw new UserError(
      `This connection was made for the workspace in ${session.root}. Connect each workspace by itself.`,
    );
  const workspace = await readWorkspace(root, kinds);
  // An apply through this connection may have confirmed the project since it was opened.
  const { home, projectId } = session.target;
  const target = { ...session.target, confirmed: home && workspace.config.project_id === projectId };
  const problems = rawIdProblems(workspace, target);
  if (hasErrors(problems)) throw new InvalidSpecs(problems);
  return makePlan(workspace, session.api, target, { only });
}
