import type { Command } from 'commander';
import { kindsNeededIn } from '../kinds/needed.js';
import { count } from '../support/words.js';
import { examples } from './examples.js';
import { print, warn } from './output.js';
import { addDirOption, openWorkspace, type DirOption } from './workspace.js';

export function define(command: Command): void {
  addDirOption(command)
    .addHelpText('after', examples('validate', 'validate --dir analytics'))
    .action(async (options: DirOption) => {
      const { entries, present, diagnostics, root } = await openWorkspace(options, kindsNeededIn);
      if (entries.length === 0) warn(`There are no specs in ${root}.`);
      const tallies = present.map((kind) => count(entries.filter((entry) => entry.kind === kind).length, kind.name));
      const warnings = diagnostics.length > 0 ? `, with ${count(diagnostics.length, 'warning')}` : '';
      print(`Valid: ${tallies.join(', ') || 'no specs'}${warnings}.`);
    });
}
