import { type Command, Option } from 'commander';
import { currentJob, type Job } from '../ci/job.js';
import { UserError } from '../support/errors.js';
import type { CheckOptions } from './ci-plan.js';
import type { CiReportOptions } from './ci-report.js';
import { addConnectionOptions } from './connection.js';
import { examples } from './examples.js';
import { print } from './output.js';

export function define(command: Command): void {
  const step = (name: string, summary: string, example = name): Command =>
    addConnectionOptions(command.command(name).description(summary))
      .option('--dir <folder>', 'the workspace (default: the nearest one at or above this folder)')
      .addHelpText('after', examples(`ci ${example}`));

  command.addHelpText('after', examples('ci plan --since HEAD^1', 'ci report', 'ci drift'));
  step('plan', "validate, then put the plan in the job summary and the pull request's comment", 'plan --since HEAD^1')
    .option('--since <ref>', 'skip the plan unless the specs, the config or the taxonomy changed since this commit')
    .option('--comment-author <login>', 'whose comment to update, if GITHUB_TOKEN belongs to a GitHub App')
    .action((options: CheckOptions) => inJob(async (job) => (await import('./ci-plan.js')).ciPlan(job, options)));
  step('report', 'put the weekly report on a branch and open a pull request for it')
    .addOption(new Option('--until <date|now>', 'when the weeks end').env('POSTHOG_REPORT_UNTIL'))
    .option('--tag <tag>', "report on the dashboards with this tag (default: the config's, else gtm)")
    .action((options: CiReportOptions) =>
      inJob(async (job) => (await import('./ci-report.js')).ciReport(job, options)),
    );
  step('drift', 'fail if something that the specs manage was edited in PostHog').action((options: CheckOptions) =>
    inJob(async (job) => (await import('./ci-plan.js')).ciDrift(job, options)),
  );
}

/** Runs a step that gives its exit code. An error becomes an annotation, which GitHub shows on the run's page. */
async function inJob(work: (job: Job) => Promise<number>): Promise<void> {
  const job = currentJob(process.env, print);
  process.exitCode = await work(job).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    job.annotate('error', error.message);
    return 1;
  });
}
