import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import type { TestContext } from 'node:test';

export const BOT = { login: 'github-actions[bot]', type: 'Bot' };
const TOKEN = 'job-token';

/** As much of GitHub's API as the workflows use, on loopback, with the variables of a job for pull request 7. */
export async function mockGitHub(t: TestContext, home: string) {
  const state = {
    comments: [],
    pulls: [],
    writes: [],
    user: BOT,
    refuse: (() => undefined) as (method: string) => number | false | undefined,
  };

  function answer(method, { pathname, searchParams }, body) {
    const page = (items) => {
      const size = Math.min(Number(searchParams.get('per_page') ?? 30), 100);
      return items.slice((Number(searchParams.get('page') ?? 1) - 1) * size).slice(0, size);
    };
    const route = `${method} ${pathname.replace('/api/v3', '').replace('/repos/acme/web', '')}`;
    const refusal = state.refuse(method) || (route === 'GET /user' && state.user === BOT && 403);
    if (refusal) return [refusal, { message: 'Resource not accessible by integration' }];
    if (body?.body?.length > 65_536) return [422, { message: 'Body is too long' }];
    if (method !== 'GET') state.writes.push(route);

    const comment = state.comments.find(({ id }) => route === `PATCH /issues/comments/${id}`);
    if (comment) return [200, Object.assign(comment, body)];
    switch (route) {
      case 'GET /user':
        return [200, state.user];
      case 'GET /issues/7/comments':
        return [200, page(state.comments)];
      case 'POST /issues/7/comments':
        state.comments.push({ id: state.comments.length + 1, user: state.user, ...body });
        return [201, state.comments.at(-1)];
      case 'GET /pulls':
        return [200, page(state.pulls.filter(({ head }) => `acme:${head}` === searchParams.get('head')))];
      case 'POST /pulls':
        state.pulls.push({ ...body, html_url: `https://github.example/pull/${state.pulls.length + 1}` });
        return [201, state.pulls.at(-1)];
      default:
        return [404, { message: 'Not Found' }];
    }
  }

  const server = createServer(async (request, response) => {
    const body = request.method === 'GET' ? undefined : await json(request);
    const [status, reply] =
      request.headers.authorization === `Bearer ${TOKEN}`
        ? answer(request.method, new URL(request.url, 'http://127.0.0.1'), body)
        : [401, { message: 'Bad credentials' }];
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());

  const url = `http://127.0.0.1:${server.address().port}`;
  const env = {
    GITHUB_ACTIONS: 'true',
    GITHUB_API_URL: `${url}/api/v3`,
    GITHUB_SERVER_URL: url,
    GITHUB_REPOSITORY: 'acme/web',
    GITHUB_REF_NAME: 'main',
    GITHUB_TOKEN: TOKEN,
    GITHUB_EVENT_PATH: join(home, 'event.json'),
    GITHUB_STEP_SUMMARY: join(home, 'summary.md'),
  };
  writeFileSync(env.GITHUB_EVENT_PATH, JSON.stringify({ pull_request: { number: 7 } }));

  /** The job summary written since the last call. */
  function summary(): string {
    const text = existsSync(env.GITHUB_STEP_SUMMARY) ? readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8') : '';
    rmSync(env.GITHUB_STEP_SUMMARY, { force: true });
    return text;
  }
  return Object.assign(state, { env, summary });
}

/** Makes `dir` a repository with one commit, pushed to a bare one beside it. */
export function repository(dir: string) {
  const env = { PATH: process.env.PATH, HOME: join(dir, '..'), GIT_CONFIG_NOSYSTEM: '1' };
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  const git = (...words: string[]) =>
    execFileSync('git', [...identity, ...words], { cwd: dir, env, encoding: 'utf8', stdio: 'pipe' }).trim();
  const commit = () => [git('add', '.'), git('commit', '--allow-empty', '-m', 'Change')];
  const origin = join(dir, '..', 'origin.git');
  git('init', '--bare', '-b', 'main', origin);
  git('init', '-b', 'main');
  git('remote', 'add', 'origin', origin);
  commit();
  git('push', 'origin', 'main');
  return { env, git, commit, remote: (...words: string[]) => git('--git-dir', origin, ...words) };
}
