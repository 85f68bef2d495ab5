import { isAbsolute, posix, relative, sep } from 'node:path';
import { markdownCode } from '../render/markdown.js';
import { reportName } from '../report/file.js';
import { UserError } from '../support/errors.js';
import { valueAt } from '../support/json.js';
import { blobAt, commitAdding, type Git, gitIn } from './git.js';
import { BODY_LIMIT, connectGitHub, GitHubError } from './github.js';
import { required, type Variables } from './job.js';

export interface Proposal {
  title: string;
  date: string;
  page: string;
}

/** Puts a page on a branch of its own and opens a pull request. Gives its address, or nothing if it is already merged. */
export type Propose = (proposal: Proposal) => Promise<string | undefined>;

/** Checks all that it can at once, so that a mistake in the workflow shows before any query is spent. */
export async function reportProposer(env: Variables, workspace: string, folder: string): Promise<Propose> {
  const github = connectGitHub(env);
  const base = required(env, 'GITHUB_REF_NAME');
  if (env.GITHUB_REF_TYPE === 'tag' || /^refs\/pull\//.test(env.GITHUB_REF ?? '')) {
    throw new UserError(`${base} is not a branch, so no pull request can lead to it. Run the workflow on a branch.`);
  }
  const [top = '', prefix = ''] = (
    await gitIn(workspace, env)(['rev-parse', '--show-toplevel', '--show-prefix'])
  ).split('\n');
  const fromWorkspace = relative(workspace, folder);
  const inRepository = posix.join(prefix, ...fromWorkspace.split(sep));
  if (isAbsolute(fromWorkspace) || inRepository.split('/')[0] === '..') {
    throw new UserError(`The report folder ${folder} is outside the repository. Change report.dir in the config.`);
  }
  const git = gitIn(top, env);

  return async (proposal) => {
    const pushed = await push(git, inRepository, proposal);
    if (!pushed) return undefined;
    const pulls = `/repos/${github.repository}/pulls`;
    const [open] = await github.list(pulls, {
      head: `${github.repository.split('/')[0]}:${pushed.branch}`,
      state: 'open',
    });
    const request = { title: proposal.title, head: pushed.branch, base, body: describe(pushed.path, proposal.page) };
    try {
      return String(valueAt(open ?? (await github.send('POST', pulls, request)), ['html_url']));
    } catch (error) {
      if (!(error instanceof GitHubError)) throw error;
      const setting = 'Under Settings > Actions > General, allow GitHub Actions to create pull requests, then run';
      throw new UserError(
        `The report is on the branch ${pushed.branch}, but its pull request was not opened. ${error.message} ${error.status === 403 ? setting : 'Run'} the job again.`,
      );
    }
  };
}

/** Takes the first name that neither a merged report nor a waiting one has. People write on these branches: no force. */
async function push(
  git: Git,
  folder: string,
  proposal: Proposal,
): Promise<{ branch: string; path: string } | undefined> {
  const blob = await git(['hash-object', '-w', '--stdin'], { input: proposal.page });
  for (let copy = 1; ; copy++) {
    const path = posix.join(folder, `${reportName(proposal.date, copy)}.md`);
    const merged = await blobAt(git, 'HEAD', path);
    if (merged === blob) return undefined;
    if (merged) continue;

    const branch = `posthog-report/${reportName(proposal.date, copy)}`;
    const ref = `refs/heads/${branch}`;
    if (await git(['ls-remote', 'origin', ref])) {
      await git(['fetch', '--quiet', '--no-tags', 'origin', ref]);
      if ((await blobAt(git, 'FETCH_HEAD', path)) !== blob) continue;
    } else {
      const commit = await commitAdding(git, path, blob, `Add the weekly report for ${proposal.date}\n`);
      await git(['push', '--quiet', '--no-verify', 'origin', `${commit}:${ref}`]);
    }
    return { branch, path };
  }
}

function describe(path: string, page: string): string {
  const request = `Add your notes at the end of ${markdownCode(path)}, then merge. Nothing merges this by itself.`;
  const whole = `${request}\n\n---\n\n${page}`;
  return whole.length <= BODY_LIMIT ? whole : `${request}\n\nThe report is too long to repeat here.`;
}
