import { setTimeout as sleep } from 'node:timers/promises';
import { oneLine } from '../render/terminal.js';
import { messageOf, UserError } from '../support/errors.js';
import { isList, isObject, type JsonObject, valueAt } from '../support/json.js';
import { required, type Variables } from './job.js';

/** GitHub takes 65,536 characters in a comment or a pull request's description. */
export const BODY_LIMIT = 65_000;
const PAGE_SIZE = 100;
const TIMEOUT_MS = 30_000;
const BACK_OFF_MS = [200, 1000];

export class GitHubError extends UserError {
  readonly status: number | undefined;

  constructor(message: string, status?: number) {
    super(message);
    this.status = status;
  }
}

/** The few calls to GitHub's REST API that the workflows make. */
export interface GitHub {
  /** `owner/name` */
  repository: string;
  send(method: 'GET' | 'POST' | 'PATCH', path: string, body?: JsonObject): Promise<unknown>;
  /** Every page of a list. */
  list(path: string, query?: Record<string, string>): Promise<JsonObject[]>;
}

export function connectGitHub(env: Variables): GitHub {
  const base = required(env, 'GITHUB_API_URL').replace(/\/+$/, '');
  const repository = required(env, 'GITHUB_REPOSITORY');
  const headers = {
    authorization: `Bearer ${required(env, 'GITHUB_TOKEN').trim()}`,
    accept: 'application/vnd.github+json',
    'content-type': 'application/json',
    'user-agent': 'posthog-tools',
  };

  const attempt: GitHub['send'] = async (method, path, body) => {
    let response: Response, answer: unknown;
    try {
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      response = await fetch(base + path, { method, headers, body: body && JSON.stringify(body), signal });
      answer = await response.json().catch(() => undefined);
    } catch (error) {
      throw new GitHubError(`Could not reach GitHub at ${base} (${messageOf((error as Error).cause ?? error)}).`);
    }
    if (response.ok) return answer;
    const said = [valueAt(answer, ['message']), valueAt(answer, ['errors', 0, 'message'])];
    const detail = oneLine(said.filter((part) => typeof part === 'string').join(': ')).replace(/\.$/, '');
    throw new GitHubError(`GitHub answered ${response.status}${detail && `: ${detail}`}.`, response.status);
  };

  const send: GitHub['send'] = async (method, path, body) => {
    // A POST that seemed to fail may have gone through, and repeating it would make a second comment.
    for (const pause of method === 'POST' ? [] : BACK_OFF_MS) {
      try {
        return await attempt(method, path, body);
      } catch (error) {
        if (!(error instanceof GitHubError) || (error.status ?? 500) < 500) throw error;
        await sleep(pause);
      }
    }
    return attempt(method, path, body);
  };

  async function list(path: string, query: Record<string, string> = {}): Promise<JsonObject[]> {
    const items: JsonObject[] = [];
    for (let page = 1; ; page++) {
      const search = new URLSearchParams({ ...query, per_page: String(PAGE_SIZE), page: String(page) });
      const found = await send('GET', `${path}?${search.toString()}`);
      if (!isList(found)) throw new GitHubError(`GitHub's answer for ${path} is not a list.`);
      items.push(...found.filter(isObject));
      if (found.length < PAGE_SIZE) return items;
    }
  }

  return { repository, send, list };
}
