import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import { isObject, type JsonObject, valueAt } from '../support/json.js';
import { ApiError } from './errors.js';
import { shorten } from './explain.js';
import { P, type Wiring } from './wiring.js';
import type { QueryBody, QueryResult } from './types.js';

// PostHog runs three queries of a project at once, and refuses those that have waited too long for their turn.
const CONCURRENCY = 3;
const POLL_MINUTES = 10;

export type QueryOptions = Omit<QueryBody, 'query'>;
export type RunQuery = (source: JsonObject, options?: QueryOptions) => Promise<QueryResult>;

export function queryRunner({ client, call, all, one }: Wiring, signal?: AbortSignal): RunQuery {
  const queue = new PQueue({ concurrency: CONCURRENCY });
  const what = 'run the query';

  async function run(body: QueryBody): Promise<QueryResult> {
    const answer = await call({
      mode: 'query',
      what,
      send: (via) => client.POST(`${P}/query/`, { ...all(), body, ...via }),
      expect: (data, status) => hasJob(data) || (status !== 202 && hasOutcome(data)),
    });
    const job = answer.query_status;
    if (!job || answer.results != null) return checked(answer);
    return checked(job.error || job.complete ? resultOf(job) : await poll(job.id));
  }

  async function poll(id: string): Promise<QueryResult> {
    const deadline = Date.now() + POLL_MINUTES * 60_000;
    // Polls count towards the rate limit, so they thin out.
    for (let pause = 100; Date.now() < deadline; pause = Math.min(pause * 2, 5000)) {
      await sleep(pause, undefined, { signal }).catch(() => {
        throw new ApiError('interrupted', 'Interrupted before the query had finished.');
      });
      const { query_status: job } = await call({
        mode: 'query',
        what,
        send: (via) => client.GET(`${P}/query/{id}/`, { ...one(id), ...via }),
        expect: hasJob,
      });
      if (job.error || job.complete) return resultOf(job);
    }
    throw new ApiError(
      'server',
      `PostHog had not finished the query after ${POLL_MINUTES} minutes. Try a shorter date range.`,
    );
  }

  return (source, { refresh = 'blocking', name } = {}) => queue.add(() => run({ query: source, refresh, name }));
}

function hasJob(data: unknown): boolean {
  return typeof valueAt(data, ['query_status', 'id']) === 'string';
}

function hasOutcome(data: unknown): data is QueryResult {
  return isObject(data) && (data.results != null || Boolean(data.error));
}

function resultOf(job: NonNullable<QueryResult['query_status']>): QueryResult {
  if (!job.error && hasOutcome(job.results)) return job.results;
  throw failed(job.error_message || 'It gave neither results nor a reason.', job);
}

/** A query can fail with a 200, and what then stands in `results` must not be taken for numbers. */
function checked(answer: QueryResult): QueryResult {
  if (answer.query_status?.error) throw failed(answer.query_status.error_message || 'It gave no reason.', answer);
  if (answer.error)
    throw failed(typeof answer.error === 'string' ? answer.error : JSON.stringify(answer.error), answer);
  return answer;
}

function failed(detail: string, body: unknown): ApiError {
  return new ApiError('rejected', `PostHog failed to run the query: ${shorten(detail)}`, { body });
}
