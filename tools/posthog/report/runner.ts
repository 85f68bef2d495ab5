import PQueue from 'p-queue';
import { type Api, ApiError } from '../api/index.js';
import { canonical, type JsonObject } from '../support/json.js';
import { type Context, QueryFailure } from './recipes/recipe.js';

// PostHog runs three queries of a project at once.
const CONCURRENCY = 3;
// PostHog never expires a result for dates in the past, so a cached one would miss the events that arrived late.
const OPTIONS = { refresh: 'force_blocking', name: 'posthog-tools weekly report' } as const;

export interface Runner extends Omit<Context, 'period'> {
  /** Throws if PostHog stopped answering before it had answered any query. */
  checkReached(): void;
}

/** Whether an error concerns one request, as opposed to the key, the project or the connection. */
export function isLocal(error: unknown): error is ApiError {
  return error instanceof ApiError && ['rejected', 'server', 'throttled'].includes(error.reason);
}

const isUnreachable = (error: unknown): error is ApiError =>
  error instanceof ApiError && error.reason === 'unreachable';

/** Runs each distinct query once, and sends no more after an error that dooms the report. */
export function createRunner(api: Api): Runner {
  const queue = new PQueue({ concurrency: CONCURRENCY });
  const answers = new Map<string, Promise<JsonObject>>();
  let timeZone: Promise<string | undefined> | undefined;
  let fatal: { error: unknown } | undefined;
  let unanswered: ApiError | undefined;
  let answered = false;

  const stillThere = (): Promise<boolean> =>
    api.keyInfo().then(
      () => true,
      (error) => !isUnreachable(error),
    );

  async function send(query: JsonObject): Promise<JsonObject> {
    if (fatal) throw fatal.error;
    try {
      const answer = await api.query(query, OPTIONS);
      answered = true;
      return answer;
    } catch (error) {
      if (isLocal(error)) throw new QueryFailure(error.message);
      // One slow query can time out, or be cut off by a gateway, while PostHog is well.
      if (isUnreachable(error) && (await stillThere())) throw new QueryFailure((unanswered = error).message);
      fatal ??= { error };
      throw error;
    }
  }

  async function readTimeZone(): Promise<string | undefined> {
    try {
      return (await api.project()).timezone;
    } catch (error) {
      if (isLocal(error) || (error instanceof ApiError && error.reason === 'scope')) return undefined;
      throw error;
    }
  }

  return {
    run(query) {
      const key = canonical(query);
      const answer = answers.get(key) ?? queue.add(() => send(query));
      answers.set(key, answer);
      return answer;
    },
    timeZone: () => (timeZone ??= readTimeZone()),
    checkReached() {
      if (unanswered && !answered) throw unanswered;
    },
  };
}
