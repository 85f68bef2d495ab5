import { UserError } from '../support/errors.js';
import { valueAt } from '../support/json.js';
import { connectGitHub, type GitHub, GitHubError } from './github.js';
import type { Job } from './job.js';

const ACTIONS_BOT = 'github-actions[bot]';

export interface Comment {
  /** Tells this comment from those of the repository's other workspaces and environments. */
  subject: string;
  markdown: string;
  /** Replace an earlier comment, which would now mislead, but do not start one. */
  onlyIfPresent?: boolean;
  /** The login that the token posts as, if it is an app's. */
  author?: string;
}

/** Keeps one comment on the pull request up to date. It never fails the job, since the job summary says the same. */
export async function keepComment(job: Job, comment: Comment): Promise<void> {
  try {
    const pullRequest = job.pullRequest();
    if (pullRequest !== undefined) await upsert(connectGitHub(job.env), pullRequest, comment);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    if (error instanceof GitHubError && error.status === 403 && !/rate limit/i.test(error.message)) {
      job.annotate('notice', 'The token may not comment, as on a pull request from a fork. See the job summary.');
    } else {
      job.annotate('warning', `Could not update the comment on the pull request. ${error.message}`);
    }
  }
}

async function upsert(github: GitHub, pullRequest: number, comment: Comment): Promise<void> {
  const marker = `<!-- posthog-tools plan ${encodeURIComponent(comment.subject)} -->`;
  const body = `${marker}\n${comment.markdown}`;
  const issues = `/repos/${github.repository}/issues`;
  const comments = await github.list(`${issues}/${pullRequest}/comments`);
  const marked = comments.filter((one) => typeof one.body === 'string' && one.body.startsWith(marker));
  // Anyone can paste the marker, and the token may edit other people's comments.
  const author = marked.length > 0 ? (comment.author ?? (await loginOf(github))) : undefined;
  const ours = marked.find((one) => valueAt(one, ['user', 'login']) === author);

  if (ours && ours.body !== body) await github.send('PATCH', `${issues}/comments/${Number(ours.id)}`, { body });
  if (!ours && !comment.onlyIfPresent) await github.send('POST', `${issues}/${pullRequest}/comments`, { body });
}

/** A person's token can ask whose it is. The job's own token is refused. */
async function loginOf(github: GitHub): Promise<unknown> {
  try {
    return valueAt(await github.send('GET', '/user'), ['login']) ?? ACTIONS_BOT;
  } catch (error) {
    if (error instanceof GitHubError && (error.status ?? 500) < 500) return ACTIONS_BOT;
    throw error;
  }
}
