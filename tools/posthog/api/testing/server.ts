import { once } from 'node:events';
import { createServer } from 'node:http';
import { createApi } from '../index.js';

export const KEY = 'phx_0123456789abcdefSecret';

/** A scripted answer: a status, a body (text is sent as it is) and headers, or what to do with the connection. */
export type Answer = [number, unknown?, Record<string, string>?] | 'drop' | 'hang' | 'cut';

/** Serves what `script` says on loopback until the test ends, and records the requests. */
export async function serve(t, script: (request, index: number) => Answer | Promise<Answer>, create = createServer) {
  const requests = [];
  const server = create(async (incoming, response) => {
    const text = Buffer.concat(await incoming.toArray()).toString();
    const url = new URL(incoming.url, 'http://127.0.0.1');
    const request = {
      line: `${incoming.method} ${incoming.url.replace('/api/projects/42/', '')}`,
      method: incoming.method,
      path: url.pathname,
      query: Object.fromEntries(url.searchParams),
      headers: incoming.headers,
      body: text ? JSON.parse(text) : undefined,
    };
    const answer = await script(request, requests.push(request) - 1);
    if (answer === 'hang') return;
    if (answer === 'drop') return void incoming.socket.destroy();
    if (answer === 'cut')
      return void response.writeHead(200, { 'content-length': '99' }).write('{"id":', () => incoming.socket.destroy());
    const [status, body = '', headers] = answer;
    response
      .writeHead(status, headers)
      .end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  const { port } = server.address();
  return { server, port, host: `http://127.0.0.1:${port}`, requests, lines: () => requests.map(({ line }) => line) };
}

/** The same, with a client for project 42 on it. */
export async function connect(t, script: Parameters<typeof serve>[1], options = {}) {
  const served = await serve(t, script);
  return { ...served, api: createApi({ host: served.host, projectId: 42, key: KEY }, { env: {}, ...options }) };
}

/** Gives these answers in turn, and the last one from then on. */
export function inTurn(...answers: Answer[]) {
  return (_request, index) => answers[Math.min(index, answers.length - 1)];
}

export function rows(amount: number) {
  return Array.from({ length: amount }, (_, index) => ({ id: index + 1 }));
}

/** One page of `all`, cut as PostHog cuts it. */
export function page(
  all,
  { query },
  { maxLimit = 1000, count = all.length, next = 'http://127.0.0.1:1/next' } = {},
): Answer {
  const offset = Number(query.offset ?? 0);
  const end = offset + Math.min(Number(query.limit ?? 100), maxLimit);
  return [200, { count, next: end < count ? next : null, results: all.slice(offset, end) }];
}

export function refusal(status: number, detail: string, more = {}): Answer {
  return [status, { type: 'invalid_request', code: 'not_found', detail, attr: null, ...more }];
}

/** The error that a promise is rejected with. */
export function failure(promise: Promise<unknown>) {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a failure, got ${JSON.stringify(value)}`)),
    (error) => error,
  );
}
