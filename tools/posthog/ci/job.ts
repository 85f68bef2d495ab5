import { randomUUID } from 'node:crypto';
import { appendFileSync, readFileSync } from 'node:fs';
import { printable } from '../render/terminal.js';
import { maskApiKeys } from '../support/api-keys.js';
import { messageOf, UserError } from '../support/errors.js';
import { valueAt } from '../support/json.js';

export type Variables = Record<string, string | undefined>;
export type Level = 'notice' | 'warning' | 'error';

// GitHub drops a step's whole summary if it is over 1 MiB.
const SUMMARY_BYTES = 1_000_000;

/** The GitHub Actions job that the command runs in. */
export interface Job {
  env: Variables;
  /** Shows a message in the log and on the run's page. */
  annotate(level: Level, message: string): void;
  /** Adds Markdown to the run's page. */
  summarize(markdown: string): void;
  /** Logs other people's text, in which the runner must not look for commands. */
  quote(text: string): void;
  /** The number of the pull request that started the run, if one did. */
  pullRequest(): number | undefined;
}

export function currentJob(env: Variables, write: (line: string) => void): Job {
  const annotate: Job['annotate'] = (level, message) => {
    const escaped = printable(maskApiKeys(message)).replace(/[%\n]/g, encodeURIComponent);
    write(`::${level} title=posthog-tools::${escaped}`);
  };
  return {
    env,
    annotate,
    summarize(markdown) {
      if (!env.GITHUB_STEP_SUMMARY) return;
      const text = Buffer.byteLength(markdown) > SUMMARY_BYTES ? 'The result is too long to show here.' : markdown;
      try {
        appendFileSync(env.GITHUB_STEP_SUMMARY, `${text.trimEnd()}\n\n`);
      } catch (error) {
        annotate('warning', `Could not write the job summary: ${messageOf(error)}`);
      }
    },
    quote(text) {
      const token = randomUUID();
      write(`::stop-commands::${token}\n${text.trimEnd()}\n::${token}::`);
    },
    pullRequest() {
      const path = env.GITHUB_EVENT_PATH;
      if (!path) return undefined;
      try {
        const number = valueAt(JSON.parse(readFileSync(path, 'utf8')), ['pull_request', 'number']);
        return typeof number === 'number' ? number : undefined;
      } catch (error) {
        throw new UserError(`Cannot read the event in ${path} (GITHUB_EVENT_PATH): ${messageOf(error)}`);
      }
    },
  };
}

/** A variable that GitHub Actions sets, or that the workflow must pass on. */
export function required(env: Variables, name: string): string {
  const value = env[name];
  if (value) return value;
  const remedy =
    name === 'GITHUB_TOKEN'
      ? 'Add `GITHUB_TOKEN: ${{ github.token }}` to the env of the step.'
      : 'This command is meant to run in GitHub Actions.';
  throw new UserError(`${name} is not set. ${remedy}`);
}
