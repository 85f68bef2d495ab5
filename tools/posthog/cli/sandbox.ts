import { join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Answer, Quirks, SandboxRequest, ServerVersion } from '../sandbox/index.js';
import { tryFindWorkspace } from '../specs/locate.js';
import { privateFolder } from '../specs/private-folder.js';
import { examples } from './examples.js';
import { note, print } from './output.js';

const ANSWERS: Record<string, Answer> = {
  drop: 'drop',
  hang: 'hang',
  502: 'html502',
  500: { status: 500, body: { type: 'server_error', code: 'error', detail: 'A server error occurred.', attr: null } },
};

const QUIRKS: Record<string, Quirks> = {
  'small-pages': { maxPageSize: 2 },
  'unstable-order': { unstableOrder: true },
  'shuffle-keys': { shuffleKeys: true },
  'hide-tags': { dropTags: 'response' },
  'drop-tags': { dropTags: 'always' },
  'die-before-tags': { dieBeforeTags: true },
  'drop-tiles': { dropTiles: true },
  'echo-key': { echoKey: true },
};

interface Options {
  port?: number;
  dir?: string;
  memory?: boolean;
  server: ServerVersion;
  builtIns?: boolean;
  latency?: number;
  rateLimits?: boolean;
  flagApprovals?: boolean;
  failBefore?: number;
  failAfter?: number;
  failWith: string;
  quirk?: string[];
  quiet?: boolean;
}

export function define(command: Command): void {
  command
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', between(0, 65_535))
    .option('--dir <path>', 'the workspace whose .posthog/ holds the state (default: the nearest one, if any)')
    .addOption(new Option('--memory', 'start empty and keep nothing').conflicts('dir'))
    .addOption(new Option('--server <version>', 'which PostHog to be').choices(['older', 'newer']).default('newer'))
    .option('--built-ins', 'give a new project the objects that PostHog makes by itself')
    .option('--latency <ms>', 'delay every request', between(0, 600_000))
    .option('--rate-limits', "enforce PostHog Cloud's rate limits")
    .option('--flag-approvals', 'hold back changes to who sees a flag, as an approval policy does')
    .option('--fail-before <n>', 'fail the nth write before it is saved', between(1, 1_000_000))
    .option('--fail-after <n>', 'fail the nth write after it is saved', between(1, 1_000_000))
    .addOption(
      new Option('--fail-with <answer>', 'how such a write fails').choices(Object.keys(ANSWERS)).default('drop'),
    )
    .addOption(new Option('--quirk <names...>', 'misbehave as some servers do').choices(Object.keys(QUIRKS)))
    .option('--quiet', 'do not list the requests')
    .addHelpText(
      'after',
      examples('sandbox --port 8010', 'sandbox --memory --latency 50 --fail-after 3 --fail-with 502'),
    )
    .action(run);
}

function between(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

async function run(options: Options): Promise<void> {
  const { port, server, builtIns, latency, rateLimits, flagApprovals, failBefore, failAfter } = options;
  const root = options.memory ? undefined : tryFindWorkspace(options.dir);
  const stateFile = root && join(privateFolder(root), 'sandbox.json');
  const quirks = (options.quirk ?? []).reduce<Quirks>((all, name) => ({ ...all, ...QUIRKS[name] }), {});
  const log = ({ method, path, status }: SandboxRequest): void => {
    if (!options.quiet) note(`${status || '---'} ${method} ${path}`);
  };
  const { isWrite, startSandbox } = await import('../sandbox/index.js');
  const switches = { server, latency, rateLimits, flagApprovals, quirks };
  const sandbox = await startSandbox({ port, stateFile, builtIns, log, ...switches });
  const answer = ANSWERS[options.failWith] ?? 'drop';
  if (failBefore) sandbox.fail({ when: isWrite, nth: failBefore, moment: 'before', answer });
  if (failAfter) sandbox.fail({ when: isWrite, nth: failAfter, moment: 'after', answer });

  const stopped = new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
  note(`The sandbox is at ${sandbox.url}, with its state in ${stateFile ?? 'memory'}. Ctrl-C stops it.`);
  note('A client takes it for a real project: "apply" with these variables writes its ids into the specs.');
  print(
    `POSTHOG_HOST=${sandbox.url}\nPOSTHOG_PROJECT_ID=${sandbox.projectId}\nPOSTHOG_PERSONAL_API_KEY=${sandbox.key}`,
  );
  await stopped;
  await sandbox.close();
}
