import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { codeOf, messageOf, UserError } from '../support/errors.js';
import { commands } from './commands.js';
import { examples } from './examples.js';
import { fail, note } from './output.js';

async function main(words: string[]): Promise<void> {
  const program = new Command('posthog-tools')
    .description('Keep PostHog in git: plan, apply, and a weekly report.')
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

// A closed pipe, as in `apply | head`, must not stop the writes halfway.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}

main(process.argv.slice(2)).catch((error: unknown) => {
  fail(messageOf(error));
  if (error instanceof UserError || !(error instanceof Error)) return;
  note(process.env.POSTHOG_TOOLS_DEBUG ? (error.stack ?? '') : 'Set POSTHOG_TOOLS_DEBUG=1 to see where this happened.');
});
