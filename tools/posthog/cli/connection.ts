import { type Command, InvalidArgumentError } from 'commander';
import { formatDuration, parseDuration } from '../api/duration.js';
import type { Session } from '../api/open.js';
import type { ConnectionConfig } from '../api/settings.js';
import { note } from './output.js';
import { clearProgress, progress } from './progress.js';

export interface ConnectionOptions {
  environment?: string;
  sandbox?: boolean;
  /** Seconds. */
  maxWait?: number;
  /** Seconds. */
  timeout?: number;
  allowHttp?: boolean;
}

/** The flags of every command that talks to PostHog. */
export function addConnectionOptions(command: Command): Command {
  return command
    .option('--environment <name>', "act on one of the config's environments")
    .option('--sandbox', 'use the built-in PostHog, which needs no account')
    .option('--max-wait <duration>', 'the longest wait for a rate limit, such as 90s or 1h (default: 15m)', duration)
    .option('--timeout <duration>', 'the time allowed for one request (default: 60s, and 2m for a query)', timeLimit)
    .option('--allow-http', 'send the key over plain http to another machine (env: POSTHOG_ALLOW_HTTP)');
}

/** Connects as the flags say, runs `work`, and disconnects. */
export async function withConnection<T>(
  root: string,
  config: ConnectionConfig,
  { environment, sandbox, allowHttp, maxWait, timeout }: ConnectionOptions,
  work: (session: Session) => Promise<T>,
  { signal }: { signal?: AbortSignal } = {},
): Promise<T> {
  // Loaded here, so that --help and a failed validation do not pay for the client.
  const { openConnection } = await import('../api/open.js');
  const timing = { maxWaitSeconds: maxWait, timeoutSeconds: timeout, signal, onWait: countdown() };
  const { close, ...session } = await openConnection(root, config, { environment, sandbox, allowHttp, ...timing });
  try {
    return await work(session);
  } finally {
    await close();
  }
}

/** A line that counts down on a terminal, and one line per wait in a pipe. */
function countdown(): (secondsLeft: number, why: string) => void {
  let before = 0;
  return (secondsLeft, why) => {
    const text = `Waiting ${formatDuration(secondsLeft)} for ${why}.`;
    if (secondsLeft === 0) clearProgress();
    else if (process.stderr.isTTY && process.env.TERM !== 'dumb') progress(text);
    else if (secondsLeft > before) note(text);
    before = secondsLeft;
  };
}

function duration(text: string): number {
  const seconds = parseDuration(text);
  if (seconds === undefined) throw new InvalidArgumentError('Give a duration such as 90, 90s, 15m or 1h.');
  return seconds;
}

function timeLimit(text: string): number {
  const seconds = duration(text);
  if (seconds === 0) throw new InvalidArgumentError('It must be more than 0.');
  return seconds;
}
