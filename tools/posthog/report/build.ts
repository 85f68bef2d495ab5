import type { Api } from '../api/index.js';
import { UserError } from '../support/errors.js';
import { type Entry, readBoards } from './dashboards.js';
import { measure } from './recipes/index.js';
import { allInOrder, type Measure } from './recipes/recipe.js';
import { createRunner } from './runner.js';
import type { Report, ReportOptions, ReportRow } from './types.js';
import { periodEnding } from './windows.js';

/**
 * Measures the tagged dashboards over four weeks. A query that fails marks its rows; an unreachable PostHog or a refused
 * key throws. It only reads.
 */
export async function buildReport(api: Api, options: ReportOptions = {}): Promise<Report> {
  const { title = 'GTM weekly snapshot', onProgress } = options;
  // PostHog stores tags in this form.
  const tag = (options.tag ?? 'gtm').trim().toLowerCase();
  if (tag === '') throw new UserError('The tag is empty. Name the tag of the dashboards to report on, such as gtm.');
  const period = periodEnding(options.until, options.now ?? new Date());
  const boards = await readBoards(api, tag);
  const runner = createRunner(api);

  const total = boards.flatMap(({ entries }) => entries).length;
  let done = 0;
  onProgress?.({ done, total });
  async function rowsOf(entry: Entry): Promise<ReportRow[]> {
    const { content } = entry;
    const measures = 'row' in content ? [content.row] : await measure(content.query, { ...runner, period });
    onProgress?.({ done: ++done, total });
    return measures.map((one) => rowOf(entry, one));
  }

  const sections = await allInOrder(
    boards.map(async ({ name, url, entries }) => ({ name, url, rows: (await allInOrder(entries.map(rowsOf))).flat() })),
  );
  runner.checkReached();
  return { format_version: 1, title, tag, date: period.date, windows: period.windows, sections };
}

function rowOf({ name, insight, url }: Entry, one: Measure): ReportRow {
  const { label, weeks, status, unit, reason, breakdown, samples, notes } = one;
  return {
    metric: [name, label, breakdown].filter((part) => part !== undefined).join(': '),
    insight,
    weeks,
    status,
    unit,
    url,
    ...(reason !== undefined && { reason }),
    ...(breakdown !== undefined && { breakdown }),
    ...(samples && { samples }),
    ...(notes?.length ? { notes } : {}),
  };
}
