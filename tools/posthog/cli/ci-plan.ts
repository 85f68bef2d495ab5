import { relative } from 'node:path';
import { keepComment } from '../ci/comment.js';
import type { Job } from '../ci/job.js';
import { skipWithoutKey, specsChanged } from '../ci/scope.js';
import type { Plan } from '../engine/plan-types.js';
import { publish, refusedChanges } from '../engine/publish.js';
import { kinds } from '../kinds/index.js';
import { renderDiagnostics } from '../render/diagnostics.js';
import { markdownBlock } from '../render/markdown.js';
import { planMarkdown } from '../render/plan-markdown.js';
import { planText } from '../render/plan-text.js';
import { plain } from '../render/terminal.js';
import { findWorkspace } from '../specs/locate.js';
import type { Workspace } from '../specs/workspace-types.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { maskApiKeys } from '../support/api-keys.js';
import { UserError } from '../support/errors.js';
import { count } from '../support/words.js';
import { type ConnectionOptions, withConnection } from './connection.js';
import { print } from './output.js';
import { planWith } from './planning.js';
import { type DirOption, reportProblems } from './workspace.js';

const LONGEST_ERROR = 20_000;

export interface CheckOptions extends DirOption, ConnectionOptions {
  since?: string;
  commentAuthor?: string;
}

/** Where the outcome goes besides the log. */
type Post = (markdown: string, how?: { onlyIfPresent: boolean }) => Promise<void> | void;

/** For a pull request. Every outcome replaces the comment, so that it never shows an earlier commit's plan. */
export async function ciPlan(job: Job, options: CheckOptions): Promise<number> {
  const workspace = await inspectWorkspace(findWorkspace(options.dir), kinds);
  const folder = relative(job.env.GITHUB_WORKSPACE ?? '.', workspace.root) || '.';
  const subject = [folder, options.environment, options.sandbox && 'sandbox'].filter(Boolean).join(' ');
  return check(job, workspace, options, async (markdown, how) => {
    job.summarize(markdown);
    await keepComment(job, { subject, markdown, author: options.commentAuthor, ...how });
  });
}

export async function ciDrift(job: Job, options: CheckOptions): Promise<number> {
  const workspace = await inspectWorkspace(findWorkspace(options.dir), kinds);
  return check(job, workspace, options, (markdown) => job.summarize(markdown));
}

async function check(job: Job, workspace: Workspace, options: CheckOptions, post: Post): Promise<number> {
  const { root, config, diagnostics } = workspace;
  let plan: Plan;
  try {
    reportProblems(root, diagnostics);
    print(`Valid: ${count(workspace.entries.length, 'spec')}.`);
    if (options.since && !(await specsChanged(job, workspace, options.since))) {
      const message = 'There is no plan, because no spec has changed.';
      print(message);
      await post(`### PostHog plan\n\n${message}`, { onlyIfPresent: true });
      return 0;
    }
    if (skipWithoutKey(job, 'plan', workspace, options)) return 0;
    plan = publish(await withConnection(root, config, options, (session) => planWith(workspace, session, {})));
  } catch (error) {
    if (error instanceof UserError) await post(failure(workspace, error));
    throw error;
  }
  job.quote(planText(plan, plain, { advice: true }));
  await post(planMarkdown(plan));
  return verdict(job, plan);
}

function failure({ diagnostics }: Workspace, error: UserError): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const text = maskApiKeys(`${renderDiagnostics(errors, plain)}\n\n${error.message}`.trim());
  const shown = text.length > LONGEST_ERROR ? `${text.slice(0, LONGEST_ERROR)}\n… The job's log has the rest.` : text;
  return `### PostHog plan\n\n⚠️ No plan could be made.\n\n${markdownBlock('text', shown)}\n`;
}

function verdict(job: Job, plan: Plan): number {
  for (const warning of plan.warnings) job.annotate('warning', warning);
  const refused = refusedChanges(plan);
  for (const change of refused) job.annotate('error', `${change.file}: ${change.refused}`);
  if (plan.summary.drift > 0) {
    const remedy = '"posthog-tools pull" takes the edits into the specs; "apply --overwrite-drift" discards them.';
    job.annotate('error', `${count(plan.summary.drift, 'object was', 'objects were')} edited in PostHog. ${remedy}`);
  }
  return refused.length > 0 ? 1 : plan.summary.drift > 0 ? 2 : 0;
}
