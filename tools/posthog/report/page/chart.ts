import { markdownBlock } from '../../render/markdown.js';
import { oneLine } from '../../render/terminal.js';
import type { ReportRow, ReportSection, ReportWindow } from '../types.js';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const LONGEST_TITLE = 60;
// By default a chart is half a screen tall, and its bars are nearly invisible on a white page.
const SETTINGS = `---
config:
  xyChart: { width: 640, height: 300, titleFontSize: 16, yAxis: { labelFontSize: 11 } }
  themeVariables: { xyChart: { plotColorPalette: "#3b82f6" } }
---`;

/** Mermaid has no escapes in a chart's text, so what it would act on gives way to a look-alike. */
const LOOK_ALIKES: Record<string, string> = { '"': '”', '`': '’', '<': '‹', '>': '›' };

// Mermaid reads neither exponents nor separators.
const PLAIN = new Intl.NumberFormat('en-US', { useGrouping: false, maximumSignificantDigits: 12 });

/** Bars for the section's leading metric: its first with the most to show. One metric, because scales differ. */
export function chartOf(section: ReportSection, windows: ReportWindow[]): string | undefined {
  const rows = section.rows.filter((row) => row.breakdown === undefined && row.weeks.some((value) => value !== null));
  const moving = rows.filter((row) => row.weeks.some(Boolean));
  const row = moving.find(({ weeks }) => !weeks.includes(null)) ?? moving[0] ?? rows[0];
  return row && markdownBlock('mermaid', barsOf(row, windows));
}

function barsOf(row: ReportRow, windows: ReportWindow[]): string {
  // A chart cannot have a gap, and a bar of zero would be a lie, so a week without a value is left out.
  const bars = windows.flatMap((window, week) => {
    const value = row.weeks[week];
    return value == null ? [] : [{ label: weekLabel(window), value: row.unit === 'rate' ? value * 100 : value }];
  });
  const values = bars.map(({ value }) => value);
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const top = least === most ? 1 : most * 1.1;
  return [
    SETTINGS,
    'xychart-beta',
    `  title "${chartText(row.metric)}${row.unit === 'rate' ? ' (%)' : ''}"`,
    `  x-axis "Week starting" [${bars.map(({ label }) => `"${label}"`).join(', ')}]`,
    `  y-axis ${PLAIN.format(least * 1.1)} --> ${PLAIN.format(top)}`,
    // Bars rise from the foot of the axis rather than from zero, which misleads once a value is negative.
    `  ${least < 0 ? 'line' : 'bar'} [${values.map((value) => PLAIN.format(value)).join(', ')}]`,
  ].join('\n');
}

function weekLabel({ from }: ReportWindow): string {
  return `${MONTHS[Number(from.slice(5, 7)) - 1]} ${Number(from.slice(8, 10))}`;
}

function chartText(text: string): string {
  const characters = [...oneLine(text).trim()];
  const short = characters.length > LONGEST_TITLE ? [...characters.slice(0, LONGEST_TITLE - 1), '…'] : characters;
  const safe = short.map((character) => LOOK_ALIKES[character] ?? character).join('');
  // Even inside quotes, these would start an entity, a directive or mathematics. An invisible space breaks them up.
  return safe.replace(/[#&](?=[\w#]+;)|([%$])(?=\1)/g, '$&\u200b');
}
