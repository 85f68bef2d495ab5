import type { Report, ReportOptions } from '../report/types.js';
import { readConfig } from '../specs/config.js';
import type { Connection } from './connection.js';
import { sessionOf } from './sessions.js';

/** The week's numbers, as `report --format json` gives them, and the page as `markdown`. It writes no file. */
export async function report(
  connection: Connection,
  options: ReportOptions = {},
): Promise<Report & { markdown: string }> {
  const { api, root } = sessionOf(connection);
  const { tag, title } = readConfig(root).report ?? {};
  const { buildReport, renderReport } = await import('../report/index.js');
  const measured = await buildReport(api, { ...options, tag: options.tag ?? tag, title: options.title ?? title });
  return { ...measured, markdown: renderReport(measured) };
}
