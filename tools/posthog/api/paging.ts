import { isList, isObject } from '../support/json.js';
import type { Id } from '../support/references.js';
import type { Caller, Reply, Via } from './caller.js';
import { ApiError } from './errors.js';

const PAGE_SIZE = 500;
const READINGS = 4;

export interface Row {
  id: Id;
}

export interface Page<T> {
  count?: number;
  next?: string | null;
  results: T[];
}

export interface Listing<T> {
  /** Plural, as in `insights`. */
  name: string;
  page: (range: { limit?: number; offset?: number }, via: Via) => Reply<Page<T>>;
  /** Without a limit the server sends everything. */
  unpaged?: boolean;
  /** `count` may stop short of the truth, and `next`, which is derived from it, too. */
  countMayBeCapped?: boolean;
}

export function isRow(value: unknown): value is Row {
  return isObject(value) && (typeof value.id === 'number' || typeof value.id === 'string');
}

/** Every row, or an error. A row that is missed would look absent and be created a second time. */
export async function readAll<T extends Row>(call: Caller, listing: Listing<T>): Promise<T[]> {
  for (let reading = 0; reading < READINGS; reading++) {
    // Older servers order equal names at random. Larger pages leave fewer seams for that to matter.
    const rows = await readOnce(call, listing, reading < 2 ? PAGE_SIZE : PAGE_SIZE * 2);
    if (rows) return rows;
  }
  throw new ApiError(
    'server',
    `Could not read the whole list of ${listing.name}: in ${READINGS} attempts its pages never added up. ` +
      `Something may be adding or deleting ${listing.name} right now. Run the command again when that has finished.`,
  );
}

/** Offsets are not a snapshot, so each page starts with the last row of the one before. Undefined if rows shifted. */
async function readOnce<T extends Row>(call: Caller, listing: Listing<T>, limit: number): Promise<T[] | undefined> {
  const rows = new Map<Id, T>();
  let seam: Id | undefined;
  for (let offset = 0; ;) {
    const range = offset > 0 ? { limit, offset } : listing.unpaged ? {} : { limit };
    const { count, next, results } = await call({
      mode: 'read',
      what: `list ${listing.name}`,
      send: (via) => listing.page(range, via),
      expect: (body) => isObject(body) && isList(body.results) && body.results.every(isRow),
    });
    if (seam !== undefined && results[0]?.id !== seam) return undefined;
    const known = rows.size;
    for (const row of results) rows.set(row.id, row);

    const end = offset + results.length;
    const promised = next === undefined ? end < (count ?? 0) : next !== null;
    if (!promised && !(listing.countMayBeCapped && results.length >= limit)) {
      const whole = count == null || rows.size === count;
      const uncounted = rows.size > (count ?? 0) && (offset === 0 || listing.countMayBeCapped);
      return whole || uncounted ? [...rows.values()] : undefined;
    }
    if (rows.size === known) return undefined;
    seam = results.length > 1 ? results.at(-1)?.id : undefined;
    offset = seam === undefined ? end : end - 1;
  }
}
