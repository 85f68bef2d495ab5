import { sentences } from '../../support/words.js';
import { markdownText } from '../../render/markdown.js';
import { groupBy } from '../../support/collections.js';
import { compareText } from '../../support/json.js';
import { placesOf } from '../code.js';
import type { Site } from '../scan/types.js';
import type { Audit, Finding, Severity, Traffic } from '../types.js';
import { at, describeAffected, figure } from '../words.js';
import { describeSkipped, describeUnused, summaryOf } from './summary.js';

const TITLES: Record<Severity, string> = { error: 'Errors', warning: 'Warnings', info: 'Information' };
const UNKNOWN = '–';

/** A list in a cell takes a line for each item. */
type Cell = string | string[];

function table(head: string[], rows: Cell[][]): string[] {
  const line = (cells: Cell[]): string =>
    `| ${cells.map((cell) => [cell].flat().map(markdownText).join('<br>')).join(' | ')} |`;
  return rows.length === 0 ? [] : [[head, head.map(() => '---'), ...rows].map(line).join('\n')];
}

function section(title: string, blocks: string[]): string[] {
  return blocks.length === 0 ? [] : [title, ...blocks];
}

function findingRow(finding: Finding): Cell[] {
  const { id, message, hint, places } = finding;
  return [id, sentences(message, hint), places.map(at), describeAffected(finding)];
}

function trafficCells({ volume, people, last_seen }: Traffic): string[] {
  return [
    ...[volume, people].map((amount) => (amount === null ? UNKNOWN : figure(amount))),
    last_seen?.slice(0, 10) ?? UNKNOWN,
  ];
}

/** Each item under every area that has one of its sites, with only those sites. */
function byArea<T extends { sites: Site[] }>(items: T[]): Map<string, (T & { where: string[] })[]> {
  const parts = items.flatMap((item) =>
    [...groupBy(item.sites, ({ area }) => area)].map(([area, sites]) => ({
      ...item,
      area,
      where: placesOf(sites).map(at),
    })),
  );
  return groupBy(parts, ({ area }) => area);
}

function inventory(audit: Audit): string[] {
  const [events, flags] = [byArea(audit.events), byArea(audit.flags)];
  const isLive = [...audit.events, ...audit.flags].some(({ volume }) => volume !== null);
  const ifLive = (cells: string[]): string[] => (isLive ? cells : []);
  const areas = [...new Set([...events.keys(), ...flags.keys()])].sort(compareText).flatMap((area) => [
    `### ${area === '.' ? 'Top folder' : markdownText(area)}`,
    ...table(
      ['Event', 'Where', ...ifLive(['Volume', 'People', 'Last seen']), 'Used by'],
      (events.get(area) ?? []).map((event) => [
        event.name,
        event.where,
        ...ifLive(trafficCells(event)),
        describeAffected(event),
      ]),
    ),
    ...table(
      ['Flag', 'Where', ...ifLive(['Reported reads', 'People', 'Last read']), 'Rollout'],
      (flags.get(area) ?? []).map((flag) => [
        flag.key,
        flag.where,
        ...ifLive(trafficCells(flag)),
        flag.rollout ?? UNKNOWN,
      ]),
    ),
  ]);
  return [
    ...ifLive([`Figures cover the last 30 days in the whole project, not one area. ${UNKNOWN} is unknown.`]),
    ...areas,
  ];
}

export function auditAsMarkdown(audit: Audit): string {
  const remarks = [
    ...audit.skipped.map(describeSkipped),
    ...audit.unused_ignores.map(describeUnused),
    ...audit.warnings.map(({ file, message }) => `In ${file}: ${message}`),
  ];
  return [
    '# Tracking audit',
    summaryOf(audit),
    ...(remarks.length > 0 ? [remarks.map((text) => `- ${markdownText(text)}`).join('\n')] : []),
    ...[...groupBy(audit.findings, ({ severity }) => severity)].flatMap(([severity, findings]) =>
      section(`## ${TITLES[severity]}`, table(['Id', 'Finding', 'Where', 'Affects'], findings.map(findingRow))),
    ),
    ...section(
      '## Silenced',
      table(
        ['Id', 'Reason'],
        audit.silenced.map(({ id, reason }) => [id, reason]),
      ),
    ),
    ...section('## Inventory', inventory(audit)),
  ].join('\n\n');
}
