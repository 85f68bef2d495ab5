import { markdownText } from '../../render/markdown.js';
import type { Report, ReportRow, ReportSection } from '../types.js';
import { addDays, LAST_WEEK, THIS_WEEK } from '../windows.js';
import { chartOf } from './chart.js';
import { type Highlight, highlightsOf } from './highlights.js';
import { ABSENT, formatDelta, formatValue, sparkline } from './numbers.js';

const PROMPT = '<!-- HUMAN: What explains the moves above? Add launches, outages and decisions, then merge. -->';

/** The report as a Markdown page. The same report always gives the same bytes. */
export function renderReport(report: Report): string {
  const blocks = [
    `# ${markdownText(report.title)} — ${report.date}`,
    introduction(report),
    ...failureNotice(report),
    ...highlights(report),
    ...report.sections.flatMap((section) => sectionBlocks(section, report)),
    '## Notes',
    PROMPT,
  ];
  return `${blocks.join('\n\n')}\n`;
}

function introduction({ windows }: Report): string {
  const [thisWeek, lastWeek] = [THIS_WEEK, LAST_WEEK].map((week) => {
    const { from = '', to = '' } = windows[week] ?? {};
    if (to.endsWith('T00:00:00Z')) return `${from.slice(0, 10)} to ${addDays(to.slice(0, 10), -1)}`;
    return [from, to].map((time) => time.slice(0, 16).replace('T', ' ')).join(' to ');
  });
  return `This week is ${thisWeek} and last week is ${lastWeek}, in UTC. A dash stands for no value, which is not zero.`;
}

function failureNotice({ sections }: Report): string[] {
  const failed = sections.flatMap(({ rows }) => rows).filter(({ status }) => status === 'failed').length;
  if (failed === 0) return [];
  const rows = failed === 1 ? '1 row' : `${failed} rows`;
  return [`> [!WARNING]\n> This report is incomplete: ${rows} failed. The reasons are under the tables.`];
}

function highlights(report: Report): string[] {
  const { moves, zeros } = highlightsOf(report);
  const name = ({ row, section }: Highlight): string =>
    link(row.metric, row.url) + (report.sections.length > 1 ? ` (${markdownText(section.name)})` : '');
  const value = ({ row }: Highlight, week: number): string => formatValue(row.weeks[week], row.unit);
  const moved = (move: Highlight): string =>
    `${name(move)}: ${value(move, LAST_WEEK)} → ${value(move, THIS_WEEK)}, ${deltaOf(move.row)}`;
  const fell = (zero: Highlight): string => `${name(zero)}: was ${value(zero, LAST_WEEK)}`;
  return [
    ...(moves.length > 0 ? ['**Largest moves**', list(moves.map(moved))] : []),
    ...(zeros.length > 0 ? ['**Fell to zero**, which often means broken tracking', list(zeros.map(fell))] : []),
  ];
}

function sectionBlocks(section: ReportSection, { windows }: Report): string[] {
  const heading = `## ${link(section.name, section.url)}`;
  if (section.rows.length === 0) return [heading, 'This dashboard has no insights.'];
  const table = ['| Metric | This week | Last week | Δ | 4-wk |', '| --- | ---: | ---: | ---: | --- |'];
  table.push(...section.rows.map((row) => `| ${cellsOf(row).join(' | ')} |`));
  return [heading, table.join('\n'), remarks(section), chartOf(section, windows) ?? ''].filter(Boolean);
}

function cellsOf(row: ReportRow): string[] {
  const name = row.breakdown === undefined ? link(row.metric, row.url) : `↳ ${markdownText(row.breakdown)}`;
  if (row.status === 'unsupported') return [name, '?', '?', ABSENT, ABSENT];
  if (row.status === 'failed') return [name, 'failed', 'failed', ABSENT, ABSENT];
  const values = [THIS_WEEK, LAST_WEEK].map((week) => formatValue(row.weeks[week], row.unit));
  return [name, ...values, deltaOf(row), sparkline(row.weeks)];
}

/** Reasons and notes, each said once with the rows that it concerns. */
function remarks({ rows }: ReportSection): string {
  const metrics = new Map<string, string[]>();
  for (const { metric, reason, notes = [] } of rows) {
    for (const remark of reason ? [`⚠️ ${reason}`, ...notes] : notes) {
      metrics.set(remark, [...(metrics.get(remark) ?? []), `**${markdownText(metric.trim())}**`]);
    }
  }
  return list([...metrics].map(([remark, names]) => `${names.join(', ')} — ${markdownText(remark)}`));
}

const deltaOf = ({ weeks, unit }: ReportRow): string => formatDelta(weeks[LAST_WEEK], weeks[THIS_WEEK], unit);
const list = (items: string[]): string => items.map((item) => `- ${item}`).join('\n');

function link(text: string, url: string): string {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `[${markdownText(text)}](${url.replace(/[\0- ()<>|\\]/g, escape)})`;
}
