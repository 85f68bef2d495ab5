import { text as readText } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { HttpBindings } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { Hono, type Context } from 'hono';
import { codeOf } from '../../support/errors.js';
import { isObject } from '../../support/json.js';
import { keyOf } from './auth.js';
import { dispatch, type Incoming, type Instance } from './dispatch.js';
import { serverError } from './errors.js';
import { BAD_GATEWAY, type Answer } from './faults.js';
import type { Reply, Route } from './route.js';
import { reordered, shuffled } from './shuffle.js';

type Env = { Bindings: HttpBindings & { instance: Instance } };

const DEPRECATED = { Deprecation: 'true', Sunset: 'Fri, 31 Jul 2026 00:00:00 GMT' };

/** One app serves every sandbox in the process, since compiling its router takes longer than a test's requests. */
export function createApp(routes: Route[]): Hono<Env> {
  const app = new Hono<Env>({ strict: false });
  // `insights/bulk_delete` must be tried before `insights/:id`.
  const paths = [...new Set(routes.map((route) => route.path))];
  for (const path of paths.sort((a, b) => a.split(':').length - b.split(':').length)) {
    const own = routes.filter((route) => route.path === path);
    const tail = path && `/${path}`;
    const full = path.startsWith('/') ? [path] : [`/api/projects/:project${tail}`, `/api/environments/:project${tail}`];
    for (const pattern of full) app.all(pattern, (context) => serve(context, own));
  }
  // A client that was killed halfway through its request has nobody left to answer. Anything else is a test's fault.
  app.onError((error, context) => {
    if (codeOf(error) !== 'ECONNRESET') process.emitWarning(error);
    return respond(context, serverError(`The sandbox failed: ${error.message}`).reply);
  });
  app.notFound((context) => serve(context, []));
  return app;
}

async function serve(context: Context<Env>, routes: Route[]): Promise<Response> {
  const { instance } = context.env;
  const { headers, method } = context.req.raw;
  const url = new URL(context.req.url);
  const text = await readText(context.env.incoming);
  const query = Object.fromEntries(url.searchParams);
  const request = { method, path: url.pathname, query, body: leniently(text), status: 0 };
  const incoming = { request, url, headers, text, routes, params: routes.length > 0 ? context.req.param() : {} };
  if (keyOf(instance.world, headers)?.ui) return respond(context, await dispatch(instance, incoming));

  if (!instance.log) instance.requests.push(request);
  const answer = await troubled(instance, incoming);
  if (answer === 'drop' || answer === 'hang') {
    instance.log?.(request);
    if (answer === 'drop') context.env.incoming.socket.destroy();
    return new Promise(() => undefined);
  }
  const reply = withQuirks(instance, incoming, answer === 'html502' ? BAD_GATEWAY : answer);
  request.status = reply.status;
  instance.log?.(request);
  return respond(context, reply);
}

async function troubled(instance: Instance, incoming: Incoming): Promise<Answer> {
  if (instance.switches.latency) await sleep(instance.switches.latency, undefined, { ref: false });
  for (const interceptor of [...instance.interceptors]) {
    const answer = await interceptor.before?.(incoming.request);
    if (isAnswer(answer)) return answer;
  }
  let reply = await dispatch(instance, incoming);
  for (const interceptor of [...instance.interceptors]) {
    if (!interceptor.after) continue;
    // A reply shares parts with the stored rows.
    reply = structuredClone(reply);
    const answer = await interceptor.after(incoming.request, reply);
    if (isAnswer(answer)) return answer;
  }
  return reply;
}

/** A hook written as an expression returns things that were never meant as an answer. */
function isAnswer(value: unknown): value is Answer {
  if (typeof value === 'string') return ['drop', 'hang', 'html502'].includes(value);
  return isObject(value) && typeof value.status === 'number';
}

function withQuirks({ switches, random }: Instance, { url, headers }: Incoming, reply: Reply): Reply {
  let { body } = reply;
  if (switches.quirks?.echoKey && reply.status >= 400) {
    const echo = `(Authorization: ${headers.get('authorization')})`;
    if (typeof body === 'string') body += echo;
    else if (isObject(body)) body = { ...body, detail: `${String(body.detail)} ${echo}` };
  }
  if (switches.quirks?.shuffleKeys) body = reordered(body, (keys) => shuffled(keys, random));
  const successor = url.pathname.replace(/^\/api\/environments\//, '/api/projects/');
  const alias = successor !== url.pathname && { ...DEPRECATED, Link: `<${successor}>; rel="successor-version"` };
  return { status: reply.status, body, headers: { ...alias, ...reply.headers } };
}

/** Bodies go through Node's own streams: web streams cost more than the handlers do. */
function respond({ env: { outgoing } }: Context<Env>, { status, body, headers = {} }: Reply): Response {
  outgoing.statusCode = status;
  if (body !== undefined)
    outgoing.setHeader('Content-Type', typeof body === 'string' ? 'text/html' : 'application/json');
  for (const [name, value] of Object.entries(headers)) outgoing.setHeader(name, value);
  outgoing.end(typeof body === 'string' ? body : JSON.stringify(body));
  return RESPONSE_ALREADY_SENT;
}

function leniently(text: string): unknown {
  try {
    return text === '' ? undefined : JSON.parse(text);
  } catch {
    return text;
  }
}
