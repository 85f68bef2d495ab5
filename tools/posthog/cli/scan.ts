import { type Command, Option } from 'commander';
import { scan } from '../audit/scan/index.js';
import { scanAsMarkdown, scanAsText } from '../audit/scan/render.js';
import { paintFor } from '../render/terminal.js';
import { readConfig } from '../specs/config.js';
import { tryFindWorkspace } from '../specs/locate.js';
import { examples } from './examples.js';
import { print, printJson, warn } from './output.js';
import { progress } from './progress.js';

interface Flags {
  dir?: string;
  format: 'text' | 'json' | 'markdown';
  writeEvents?: boolean;
}

async function run(path: string, flags: Flags): Promise<void> {
  const workspace = tryFindWorkspace(flags.dir);
  const options = workspace === undefined ? undefined : readConfig(workspace).scan;
  progress(`Scanning ${path}`);
  const result = await scan(path, options);
  for (const { file, message } of result.warnings) warn(`${file}: ${message}`);
  if (!result.areas.length) warn(`There are no source files in ${path} in a language that scan reads.`);
  if (flags.format === 'json') printJson(result);
  else print(flags.format === 'markdown' ? scanAsMarkdown(result) : scanAsText(result, paintFor(process.stdout)));
  if (flags.writeEvents) await (await import('./scan-drafts.js')).writeEventDrafts(workspace ?? process.cwd(), result);
}

export function define(command: Command): void {
  command
    .argument('[path]', 'the folder or file to scan', '.')
    .option('--dir <folder>', 'the workspace whose config has scan settings (default: the nearest, if any)')
    .addOption(
      new Option('--format <format>', 'how to print the result').choices(['text', 'json', 'markdown']).default('text'),
    )
    .option('--write-events', 'draft a spec in events/ for each event that has none')
    .addHelpText('after', examples('scan', 'scan apps/web --format json', 'scan --write-events'))
    .action(run);
}
