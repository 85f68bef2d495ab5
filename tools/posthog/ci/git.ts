import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UserError } from '../support/errors.js';
import type { Variables } from './job.js';

const BOT = { name: 'github-actions[bot]', email: '41898282+github-actions[bot]@users.noreply.github.com' };

/** Runs git, with no shell, and gives what it printed. */
export type Git = (words: string[], options?: { input?: string; env?: Variables }) => Promise<string>;

export function gitIn(cwd: string, jobEnv: Variables): Git {
  const shared = { ...jobEnv, ...credentials(jobEnv), GIT_TERMINAL_PROMPT: '0', GIT_LITERAL_PATHSPECS: '1' };
  return (words, { input, env } = {}) =>
    new Promise((resolve, reject) => {
      const options = { cwd, env: { ...shared, ...env }, maxBuffer: Infinity };
      const child = execFile('git', words, options, (error, stdout, stderr) => {
        if (error) reject(new UserError(`git ${words[0]} failed: ${stderr.trim() || error.message}`));
        else resolve(stdout.replace(/\n$/, ''));
      });
      // If git has already gone, its exit status says why.
      child.stdin?.on('error', () => undefined).end(input);
    });
}

/** The token goes by the environment, so it is in no file for an install script to find, and in no process list. */
function credentials({ GITHUB_TOKEN: token, GITHUB_SERVER_URL: server, GIT_CONFIG_COUNT }: Variables): Variables {
  if (!token || !server) return {};
  const first = Number(GIT_CONFIG_COUNT) || 0;
  const key = `http.${server}/.extraheader`;
  const header = `Authorization: Basic ${Buffer.from(`x-access-token:${token}`).toString('base64')}`;
  return {
    GIT_CONFIG_COUNT: String(first + 2),
    // An empty value drops the header that a checkout may have stored. GitHub refuses a request with two.
    [`GIT_CONFIG_KEY_${first}`]: key,
    [`GIT_CONFIG_VALUE_${first}`]: '',
    [`GIT_CONFIG_KEY_${first + 1}`]: key,
    [`GIT_CONFIG_VALUE_${first + 1}`]: header,
  };
}

/** A commit on top of HEAD that adds one file. The work tree, the index and the current branch stay as they are. */
export async function commitAdding(git: Git, path: string, blob: string, message: string): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'posthog-tools-'));
  const env = {
    GIT_INDEX_FILE: join(folder, 'index'),
    GIT_AUTHOR_NAME: BOT.name,
    GIT_AUTHOR_EMAIL: BOT.email,
    GIT_COMMITTER_NAME: BOT.name,
    GIT_COMMITTER_EMAIL: BOT.email,
  };
  try {
    await git(['read-tree', 'HEAD'], { env });
    await git(['update-index', '--add', '--cacheinfo', '100644', blob, path], { env });
    return await git(['commit-tree', await git(['write-tree'], { env }), '-p', 'HEAD'], { env, input: message });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The id of a file's content in a commit, or undefined if the commit has no such file. */
export async function blobAt(git: Git, commit: string, path: string): Promise<string | undefined> {
  return (await git(['ls-tree', commit, '--', path])).split(/\s/)[2];
}
