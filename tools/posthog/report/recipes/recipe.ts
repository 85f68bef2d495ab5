import { UserError } from '../../support/errors.js';
import { isList, isObject, objectOf, type JsonObject } from '../../support/json.js';
import type { ReportRow } from '../types.js';
import { type Period, WEEKS } from '../windows.js';

/** What a recipe needs of the outside world. */
export interface Context {
  period: Period;
  /** PostHog's answer to a query. Rejects with a `QueryFailure` if only this query is at fault. */
  run(query: JsonObject): Promise<JsonObject>;
  /** The project's time zone, if the key may read it. */
  timeZone(): Promise<string | undefined>;
}

/** A row, before it is tied to an insight. */
export interface Measure extends Omit<ReportRow, 'metric' | 'insight' | 'url'> {
  /** What tells the row from the insight's others, if anything must. */
  label?: string;
}

/** Turns an insight's query into its rows. */
export type Recipe = (source: JsonObject, context: Context) => Promise<Measure[]>;

/** A query that failed, or an answer that cannot be read. It costs its own rows and no others. */
export class QueryFailure extends UserError {}

type Heading = Pick<Measure, 'label' | 'unit' | 'breakdown'>;

export function withoutNumbers(status: 'failed' | 'unsupported', reason: string, heading?: Heading): Measure {
  return { unit: 'number', ...heading, weeks: WEEKS.map(() => null), status, reason };
}

/** The rows that `measure` gives, or the same rows marked as failed. */
export async function orFailed(headings: Heading[], measure: () => Promise<Measure[]>): Promise<Measure[]> {
  try {
    return await measure();
  } catch (error) {
    if (!(error instanceof QueryFailure)) throw error;
    return headings.map((heading) => withoutNumbers('failed', error.message, heading));
  }
}

/** Waits for every request, so that the failure reported is the same one however the answers are timed. */
export async function allInOrder<T>(requests: Promise<T>[]): Promise<T[]> {
  const outcomes = await Promise.allSettled(requests);
  const errors = outcomes.flatMap((outcome): unknown[] => (outcome.status === 'rejected' ? [outcome.reason] : []));
  if (errors.length > 0) throw errors.find((error) => !(error instanceof QueryFailure)) ?? errors.at(-1);
  return Promise.all(requests);
}

/** The items of an answer whose results are a list of objects. */
export function itemsOf(answer: JsonObject): JsonObject[] {
  if (isList(answer.results) && answer.results.every(isObject)) return answer.results;
  throw new QueryFailure('PostHog answered without results that the report can read.');
}

/** Which series an item belongs to. Its position does not say, since a series can be left out. */
export function orderOf(item: JsonObject): unknown {
  return item.order ?? objectOf(item.action).order;
}

export const VANISHED = 'PostHog left this series out of its answer. Check that its action still exists.';

export const numberOf = (value: unknown): number | null =>
  typeof value === 'number' && Number.isFinite(value) ? value : null;
export const textOf = (value: unknown): string | undefined =>
  typeof value === 'string' && value.trim() !== '' ? value : undefined;
export const objectsOf = (value: unknown): JsonObject[] => (isList(value) ? value.map(objectOf) : []);
