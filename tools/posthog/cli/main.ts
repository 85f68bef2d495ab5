import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { messageOf, UserError } from '../support/errors.js';
import { commands } from './commands.js';
import { examples } from './examples.js';
import { fail, note } from './output.js';
import { allowDirectWrite, write } from './streams.js';

async function main(words: string[]): Promise<void> {
  const program = new Command('posthog-tools')
    .description('Keep PostHog in git: plan, apply, and a weekly report.')
    .configureOutput({ writeOut: (text) => write('stdout', text), writeErr: (text) => write('stderr', text) })
    .version(manifest.version)
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', examples('plan --sandbox', 'apply'));
  const chosen = words[0] === 'help' ? words[1] : words[0];
  for (const entry of commands) {
    const command = program.command(entry.name).description(entry.summary);
    if (entry.name === chosen) (await entry.load()).define(command);
  }
  await program.parseAsync(words, { from: 'user' });
}

allowDirectWrite();
main(process.argv.slice(2)).catch((error: unknown) => {
  fail(messageOf(error));
  if (error instanceof UserError || !(error instanceof Error)) return;
  note(process.env.POSTHOG_TOOLS_DEBUG ? (error.stack ?? '') : 'Set POSTHOG_TOOLS_DEBUG=1 to see where this happened.');
});
