import type { Job } from '../ci/job.js';
import { reportProposer } from '../ci/report-pull.js';
import { skipWithoutKey } from '../ci/scope.js';
import { oneLine } from '../render/terminal.js';
import { renderReport } from '../report/page/markdown.js';
import { problemsOf } from '../report/problems.js';
import { readConfig } from '../specs/config.js';
import { tryFindWorkspace } from '../specs/locate.js';
import { print } from './output.js';
import { type MeasureOptions, measureReport, reportFolder } from './report.js';

export interface CiReportOptions extends MeasureOptions {
  dir?: string;
}

/** A report with failed rows still gets its pull request, since the rest is true. The job fails so that someone looks. */
export async function ciReport(job: Job, options: CiReportOptions): Promise<number> {
  const root = tryFindWorkspace(options.dir) ?? process.cwd();
  const config = readConfig(root);
  if (skipWithoutKey(job, 'report', { root, config }, options)) return 0;
  // Invented numbers never go into a pull request.
  const propose = options.sandbox ? undefined : await reportProposer(job.env, root, reportFolder(root, config));

  // A workflow passes an input that was left out as an empty variable.
  const report = await measureReport(root, config, { ...options, until: options.until?.trim() || undefined });
  const page = renderReport(report);
  job.summarize(page);
  const failures = problemsOf(report, 'failed');
  for (const message of problemsOf(report, 'unsupported')) job.annotate('warning', message);
  for (const message of failures) job.annotate('error', message);

  if (propose) {
    const title = `${oneLine(report.title)} — ${report.date}${failures.length > 0 ? ' (incomplete)' : ''}`;
    const url = await propose({ title, date: report.date, page });
    print(url ? `The report is waiting in ${oneLine(url)}` : 'This very report is already merged.');
  } else {
    job.annotate('notice', "The sandbox's report is in the job summary. It gets no pull request.");
  }
  return failures.length > 0 ? 1 : 0;
}
