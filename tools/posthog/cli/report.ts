import { relative, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { printable } from '../render/terminal.js';
import { writeReportFile } from '../report/file.js';
import { renderReport } from '../report/page/markdown.js';
import { problemsOf } from '../report/problems.js';
import type { Report } from '../report/types.js';
import { periodEnding } from '../report/windows.js';
import { type Config, configPath, readConfig } from '../specs/config.js';
import { tryFindWorkspace } from '../specs/locate.js';
import { isInside } from '../specs/paths.js';
import { privateFolder } from '../specs/private-folder.js';
import { UserError } from '../support/errors.js';
import { addConnectionOptions, type ConnectionOptions, withConnection } from './connection.js';
import { examples } from './examples.js';
import { fail, note, print, warn } from './output.js';
import { progress } from './progress.js';

export interface MeasureOptions extends ConnectionOptions {
  until?: string;
  tag?: string;
}

interface Options extends MeasureOptions {
  dir?: string;
  out?: string;
  stdout?: boolean;
  format: 'markdown' | 'json';
}

export function define(command: Command): void {
  command
    .option('--dir <folder>', 'the workspace (default: the nearest one, if any)')
    .option('--until <date|now>', 'end the weeks at the start of this UTC day, or now (default: the last UTC midnight)')
    .option('--tag <tag>', "report on the dashboards with this tag (default: the config's, else gtm)")
    .option('--out <folder>', "write the file in this folder (default: the config's, else docs/reports)")
    .option('--stdout', 'print the report, and write no file unless --out is given')
    .addOption(
      new Option('--format <format>', 'json implies --stdout').choices(['markdown', 'json']).default('markdown'),
    );
  addConnectionOptions(command)
    .addHelpText('after', examples('report', 'report --until 2026-03-30 --stdout', 'report --tag growth --format json'))
    .action(run);
}

async function run(options: Options): Promise<void> {
  if (options.out === '') throw new UserError('--out is empty. Name a folder, or leave the flag out.');
  const root = tryFindWorkspace(options.dir) ?? process.cwd();
  const config = readConfig(root);
  const report = await measureReport(root, config, options);

  const json = options.format === 'json';
  const text = json ? `${printable(JSON.stringify(report, null, 2))}\n` : renderReport(report);
  const printed = json || options.stdout === true;
  if (printed) print(text);
  if (!printed || options.out !== undefined) {
    const folder = options.out ?? (options.sandbox ? privateFolder(root, 'reports') : reportFolder(root, config));
    const path = writeReportFile(resolve(folder), report.date, text, json ? 'json' : 'md');
    const message = `Wrote ${isInside(process.cwd(), path) ? relative('.', path) : path}`;
    if (printed) note(message);
    else print(printable(message));
  }
  problemsOf(report, 'unsupported').forEach(warn);
  problemsOf(report, 'failed').forEach(fail);
}

export function reportFolder(root: string, config: Config): string {
  return configPath(root, config.report?.dir ?? 'docs/reports');
}

/** Connects and builds the report, with the config's settings and a progress line. */
export async function measureReport(root: string, config: Config, options: MeasureOptions): Promise<Report> {
  const { until, tag = config.report?.tag } = options;
  // A mistyped date is reported before anything about the connection.
  periodEnding(until, new Date());
  const { buildReport } = await import('../report/build.js');
  return withConnection(root, config, options, ({ api }) => {
    progress('Reading dashboards');
    return buildReport(api, {
      until,
      tag,
      title: config.report?.title,
      onProgress: ({ done, total }) => progress(`Measuring insights: ${done} of ${total}`),
    });
  });
}
