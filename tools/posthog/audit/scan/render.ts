import { markdownText } from '../../render/markdown.js';
import { oneLine, type Paint } from '../../render/terminal.js';
import { count } from '../../support/words.js';
import type { DynamicCall, ScanResult, Site } from './types.js';

interface Section {
  title: string;
  /** The heading of the first column. */
  subject: string;
  groups: [label: string, sites: Site[]][];
}

/** `event checkout_*` */
function describeDynamic({ kind, prefix = '', suffix = '' }: DynamicCall): string {
  return `${kind} ${prefix}*${suffix}`;
}

function grouped<T extends Site>(sites: T[], label: (site: T) => string): Section['groups'] {
  return [...new Set(sites.map(label))].sort().map((one) => [one, sites.filter((site) => label(site) === one)]);
}

function sectionsOf({ events, flags, dynamic, identity }: ScanResult): Section[] {
  const sections: Section[] = [
    { title: 'Events', subject: 'Event', groups: events.map(({ name, sites }) => [name, sites]) },
    { title: 'Flags', subject: 'Flag', groups: flags.map(({ key, sites }) => [key, sites]) },
    { title: 'Named only at run time', subject: 'Name', groups: grouped(dynamic, describeDynamic) },
    { title: 'Identity', subject: 'Call', groups: grouped(identity, ({ call }) => call) },
  ];
  return sections.filter(({ groups }) => groups.length);
}

function summary({ events, flags, dynamic, areas }: ScanResult): string {
  const files = count(
    areas.reduce((sum, area) => sum + area.files, 0),
    'source file',
  );
  return `${count(events.length, 'event')}, ${count(flags.length, 'flag')} and ${count(dynamic.length, 'dynamic call')} in ${files}`;
}

function propertyList({ properties, properties_complete }: Site): string {
  return [...properties, ...(properties_complete ? [] : ['…'])].join(', ');
}

export function scanAsText(result: ScanResult, paint: Paint): string {
  const line = (site: Site): string => {
    const properties = propertyList(site);
    const notes = [
      site.sdk !== 'posthog' && `[${site.sdk}]`,
      site.function && `in ${site.function}`,
      site.route && `at ${site.route}`,
      properties && `{ ${properties} }`,
    ];
    const detail = oneLine(notes.filter(Boolean).join(' '));
    return `    ${oneLine(site.file)}:${site.line}${detail && `  ${paint('dim', detail)}`}`;
  };
  const blocks = sectionsOf(result).map(({ title, groups }) =>
    [
      paint('bold', title),
      ...groups.flatMap(([label, sites]) => [`  ${paint('cyan', oneLine(label))}`, ...sites.map(line)]),
    ].join('\n'),
  );
  return [...blocks, summary(result)].join('\n\n');
}

export function scanAsMarkdown(result: ScanResult): string {
  const row = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const tables = sectionsOf(result).map(({ title, subject, groups }) => {
    const head = [subject, 'Where', 'Package', 'Area', 'Route', 'Function', 'SDK', 'Properties'];
    const rows = groups.flatMap(([label, sites]) =>
      sites.map((site) =>
        [
          label,
          `${site.file}:${site.line}`,
          site.package,
          site.area,
          site.route ?? '',
          site.function ?? '',
          site.sdk,
          propertyList(site),
        ].map(markdownText),
      ),
    );
    return `## ${title}\n\n${[head, head.map(() => '---'), ...rows].map(row).join('\n')}`;
  });
  const warnings = result.warnings.map(({ file, message }) => `- ${markdownText(`${file}: ${message}`)}`);
  return [
    '# Events and flags in the code',
    `${summary(result)}.`,
    ...tables,
    ...(warnings.length ? [`## Warnings\n\n${warnings.join('\n')}`] : []),
  ].join('\n\n');
}
