import { ApiError } from '../../api/errors.js';
import type { Api } from '../../api/index.js';
import { isList } from '../../support/json.js';
import type { Usage, Volumes } from './types.js';

/** The most that PostHog returns. Without a limit it would return 100. */
export const MOST_ROWS = 50_000;
/** Timed out, estimated too slow, out of memory. */
const TOO_COSTLY = [504, 512, 513];

const SUBJECTS = {
  events: { column: 'event', only: '' },
  flags: { column: 'properties.$feature_flag', only: "event = '$feature_flag_called' AND " },
};

type Subject = keyof typeof SUBJECTS;

function sqlFor(subject: Subject, withPeople: boolean): string {
  const { column, only } = SUBJECTS[subject];
  const people = withPeople ? ', count(DISTINCT person_id) AS people' : '';
  return `SELECT ${column} AS subject, count() AS volume, max(timestamp) AS last_seen${people}
FROM events
WHERE ${only}timestamp >= now() - INTERVAL 30 DAY AND timestamp <= now()
GROUP BY subject ORDER BY volume DESC, subject LIMIT ${MOST_ROWS}`;
}

/** One query for all events or all flags. A cached answer may be six hours old; `fresh` refuses it. */
export async function readVolumes(api: Pick<Api, 'query'>, subject: Subject, fresh: boolean): Promise<Volumes> {
  const ask = (withPeople: boolean): ReturnType<Api['query']> =>
    api.query(
      { kind: 'HogQLQuery', query: sqlFor(subject, withPeople) },
      { name: `posthog-tools audit: ${subject}`, refresh: fresh ? 'force_blocking' : 'blocking' },
    );
  const { results, hasMore } = await ask(true).catch((error: unknown) => {
    if (error instanceof ApiError && TOO_COSTLY.includes(error.status ?? 0)) return ask(false);
    throw error;
  });
  if (!isList(results)) throw unreadable();
  return { rows: new Map(results.flatMap(rowOf)), complete: results.length < MOST_ROWS && hasMore !== true };
}

function rowOf(row: unknown): [string, Usage][] {
  const [name, volume, time, people] = isList(row) ? row : [];
  if (typeof volume !== 'number') throw unreadable();
  // A flag call without a key has null here, and PostHog may read a key such as 2026 as a number.
  if (typeof name !== 'string' && typeof name !== 'number') return [];
  return [[String(name), { volume, people: typeof people === 'number' ? people : undefined, lastSeen: timeOf(time) }]];
}

export function timeOf(text: unknown): Date | undefined {
  return typeof text === 'string' && !Number.isNaN(Date.parse(text)) ? new Date(text) : undefined;
}

function unreadable(): ApiError {
  return new ApiError('server', "PostHog's answer to the query for volumes is not rows of names and counts.");
}
