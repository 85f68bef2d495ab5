import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import { ApiError, NoAnswer } from './errors.js';
import { type Context, explainNoAnswer, explainStatus, explainUnreadable, isCertificateFault } from './explain.js';
import type { Received, Transport } from './http/transport.js';
import { StaleWrite, takePatience } from './patience.js';
import { Throttle, type ThrottleOptions } from './throttle.js';

const CONCURRENCY = 16;
const BACK_OFF_MS = [100, 200, 400, 800];
const OFTEN = BACK_OFF_MS.length;
// PostHog may hold a query for 30 seconds and then run it for 60.
const TIMEOUT_SECONDS = { read: 60, write: 60, query: 120 };

export interface CallerOptions extends ThrottleOptions {
  /** For one attempt at one request. Default: 60, and 120 for a query. */
  timeoutSeconds?: number;
}

/** What an openapi-fetch method resolves to. */
export type Reply<T> = Promise<{ data?: T; error?: unknown; response: Response }>;

/** The option that makes an openapi-fetch method use our transport. */
export interface Via {
  fetch: (request: Request) => Promise<Response>;
}

export interface Call<T> {
  mode: 'read' | 'write' | 'query';
  /** Completes "could not ...", as in `list insights`. */
  what: string;
  send: (via: Via) => Reply<T>;
  /** Whether the body of a success is what this call gives. */
  expect: (body: unknown, status: number) => boolean;
}

export type Caller = <T>(call: Call<T>) => Promise<T>;

/** `retries` is how often a call that fails in this way may be repeated. */
type Outcome<T> = { data: T } | { error: ApiError; retries: number } | 'throttled';

/** Queues calls, repeats those that are safe to repeat, and turns every failure into an `ApiError`. */
export function createCaller(
  project: Pick<Context, 'host' | 'projectId'>,
  transport: Transport,
  options: CallerOptions,
): Caller {
  const queue = new PQueue({ concurrency: CONCURRENCY });
  const throttle = new Throttle(options);

  async function attempt<T>({ mode, what, send, expect }: Call<T>, isStale: () => boolean): Promise<Outcome<T>> {
    const context = { ...project, what, writes: mode === 'write' };
    const interrupted = (): ApiError => new ApiError('interrupted', `Interrupted before PostHog could ${what}.`);
    await throttle.pass();
    if (context.writes && options.signal?.aborted) throw interrupted();
    if (isStale()) throw new StaleWrite();
    const round = throttle.round;
    const seconds = options.timeoutSeconds ?? TIMEOUT_SECONDS[mode];
    let reply: Awaited<Reply<T>>;
    let received: Received | undefined;
    try {
      reply = await send({ fetch: async (request) => (received = await transport.fetch(request, seconds)).response });
    } catch (error) {
      if (error instanceof SyntaxError && received) return unreadable(context, received.response.status, received.text);
      if (!(error instanceof NoAnswer)) throw error;
      const retries = error.code === 'ETIMEDOUT' && options.signal?.aborted ? 0 : retriesWithoutAnswer(mode, error);
      return { error: explainNoAnswer(context, error), retries };
    }

    const { status, ok, headers } = reply.response;
    if (status === 429) {
      if (options.signal?.aborted) throw interrupted();
      throttle.refused(headers, round);
      return 'throttled';
    }
    if (status < 500) throttle.succeeded();
    if (!ok) {
      const error = explainStatus(context, status, reply.error, headers.get('location'));
      return { error, retries: retriesAfter(mode, status) };
    }
    if (expect(reply.data, status)) return { data: reply.data as T };
    return unreadable(context, status, reply.data ?? '');
  }

  return async (call) => {
    const [begun, patience] = [Date.now(), call.mode === 'write' ? takePatience() : Infinity];
    const isStale = (): boolean => Date.now() - begun > patience && throttle.pausedSince(begun);
    for (let failures = 0; ;) {
      // A repeat goes ahead of the queue, so that work which has begun ends first.
      let outcome = await queue.add(() => attempt(call, isStale), { priority: failures });
      while (outcome === 'throttled') outcome = await queue.add(() => attempt(call, isStale), { priority: 1 });
      if ('data' in outcome) return outcome.data;
      if (failures >= outcome.retries) throw outcome.error;
      await sleep(BACK_OFF_MS[failures++]);
    }
  };
}

function unreadable(context: Context, status: number, body: unknown): Outcome<never> {
  return { error: explainUnreadable(context, status, body), retries: context.writes ? 0 : OFTEN };
}

function retriesWithoutAnswer(mode: Call<unknown>['mode'], failure: NoAnswer): number {
  if (isCertificateFault(failure) || (mode === 'write' && failure.sent)) return 0;
  if (failure.code !== 'ETIMEDOUT') return OFTEN;
  return mode === 'query' ? 1 : 2;
}

function retriesAfter(mode: Call<unknown>['mode'], status: number): number {
  if (mode === 'write' || status < 500) return 0;
  if (mode === 'read') return OFTEN;
  // A query that timed out, was judged too slow or ran out of memory would do so again.
  if ([504, 512, 513].includes(status)) return 0;
  return status === 502 || status === 503 ? OFTEN : 1;
}
