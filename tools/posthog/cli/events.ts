import type { Command } from 'commander';
import type { DiffOptions } from './events-diff.js';
import type { TypesOptions } from './events-types.js';
import { examples } from './examples.js';
import { addDirOption, formatOption } from './workspace.js';

export function define(command: Command): void {
  command.addHelpText('after', examples('events diff origin/main', 'events types --out src/events.ts'));
  addDirOption(command.command('diff'))
    .description('compare the tracking plan with a git revision, and name the version step')
    .argument('<ref>', 'a branch, tag or commit')
    .addOption(formatOption('text', 'json', 'markdown'))
    .option('--fail-on-breaking', 'exit 2 if the step is major')
    .addHelpText(
      'after',
      examples('events diff origin/main --fail-on-breaking', 'events diff v1.4.0 --format markdown'),
    )
    .action(async (ref: string, options: DiffOptions) => (await import('./events-diff.js')).diff(ref, options));
  addDirOption(command.command('types'))
    .description('write TypeScript types for the events, their properties and the flags')
    .option('--out <file>', 'the file to write (default: standard output)')
    .option('--check', 'write nothing, and exit 2 if the file is out of date')
    .addHelpText('after', examples('events types --out src/events.ts', 'events types --out src/events.ts --check'))
    .action(async (options: TypesOptions) => (await import('./events-types.js')).types(options));
}
