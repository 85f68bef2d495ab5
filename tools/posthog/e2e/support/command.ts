import { resolve } from 'node:path';
import { Command } from 'commander';
import { commands } from '../../cli/commands.js';
import { fail } from '../../cli/output.js';
import { isWrite } from '../../sandbox/index.js';
import { UserError } from '../../support/errors.js';
import type { Run, RunOptions, workspace } from './workspace.js';

type Scene = Awaited<ReturnType<typeof workspace>>;

/**
 * A scene's `cli` without the cost of a process. It borrows this one's folder, environment and output, so only one
 * command can run at a time.
 */
export function commandIn({ dir, sandbox }: Scene): Scene['cli'] {
  return async (line, { env, cwd = '.' }: RunOptions = {}): Promise<Run> => {
    const words = typeof line === 'string' ? line.split(' ').filter(Boolean) : line;
    const program = new Command('posthog-tools').exitOverride();
    (await commands.find(({ name }) => name === words[0])!.load()).define(program.command(words[0]!));

    const [first, own] = [sandbox.requests.length, { env: process.env, cwd: process.cwd(), code: process.exitCode }];
    const [stdout, stderr] = [capture(process.stdout), capture(process.stderr)];
    process.chdir(resolve(dir, cwd));
    process.exitCode = 0;
    process.env = {
      PATH: own.env.PATH,
      HOME: resolve(dir, '..'),
      POSTHOG_HOST: sandbox.url,
      POSTHOG_PERSONAL_API_KEY: sandbox.key,
      POSTHOG_PROJECT_ID: String(sandbox.projectId),
      ...env,
    };
    try {
      await program.parseAsync(words, { from: 'user' }).catch((error: unknown) => {
        if (!(error instanceof UserError)) throw error;
        fail(error.message);
      });
      const requests = sandbox.requests.slice(first);
      const output = { stdout: stdout.text, stderr: stderr.text };
      return { exitCode: Number(process.exitCode), ...output, requests, writes: requests.filter(isWrite) };
    } finally {
      stdout.restore();
      stderr.restore();
      process.chdir(own.cwd);
      process.env = own.env;
      process.exitCode = own.code;
    }
  };
}

/** Only text is kept: the test runner sends its own messages through the same stream, as bytes. */
function capture(stream: NodeJS.WriteStream) {
  const { write } = stream;
  const captured = { text: '', restore: () => void (stream.write = write) };
  stream.write = (chunk, ...rest) =>
    typeof chunk === 'string' ? Boolean((captured.text += chunk)) : write.call(stream, chunk, ...(rest as []));
  return captured;
}
