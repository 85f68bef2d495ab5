import { isList } from '../../support/json.js';
import { invalid, notFound } from './errors.js';
import { ok, type Call, type Reply } from './route.js';

function wholeNumber(text: string | null): number | undefined {
  return text !== null && /^\d+$/.test(text) ? Number(text) : undefined;
}

export function pageBounds(call: Call, defaultLimit: number): { limit: number; offset: number } {
  const max = call.quirks.maxPageSize ?? (call.server === 'newer' ? 1000 : Infinity);
  return {
    limit: Math.min(wholeNumber(call.query.get('limit')) || defaultLimit, max),
    offset: wholeNumber(call.query.get('offset')) ?? 0,
  };
}

/** One page of rows. Only the rows on it are rendered. */
export function page<Row>(call: Call, rows: Row[], render: (row: Row) => unknown, defaultLimit = 100): Reply {
  const { limit, offset } = pageBounds(call, defaultLimit);
  const link = (start: number): string => {
    const url = new URL(call.url.pathname + call.url.search, call.quirks.nextOrigin ?? call.url.origin);
    url.searchParams.set('limit', String(limit));
    if (start > 0) url.searchParams.set('offset', String(start));
    else url.searchParams.delete('offset');
    url.searchParams.sort();
    return url.href;
  };
  return ok({
    count: rows.length,
    next: offset + limit < rows.length ? link(offset + limit) : null,
    previous: offset > 0 ? link(offset - limit) : null,
    results: rows.slice(offset, offset + limit).map((row) => render(row)),
  });
}

/** Keeps the rows that pass the test of each parameter that the request has. */
export function filtered<Row>(
  call: Call,
  rows: Row[],
  filters: Record<string, (value: string) => (row: Row) => boolean>,
): Row[] {
  return Object.entries(filters).reduce((kept, [name, test]) => {
    const value = call.query.get(name);
    return value ? kept.filter(test(value)) : kept;
  }, rows);
}

/** A parameter such as `tags=["a","b"]`. */
export function jsonList(value: string, attr: string): unknown[] {
  try {
    const list: unknown = JSON.parse(value);
    if (isList(list)) return list;
  } catch {
    // Reported below, like any other value that is not a list.
  }
  throw invalid('Expected a JSON array.', attr);
}

/** Loose on purpose: a search is no test of identity. */
export function mentions(search: string, ...texts: (string | null)[]): boolean {
  const haystack = texts.join(' ').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

/** The row that the path's `:id` names. */
export function rowOf<Row>(call: Call, table: Map<number, Row> | Map<string, Row>): Row {
  const id = call.params.id ?? '';
  const row = (table as Map<number | string, Row>).get(wholeNumber(id) ?? id);
  if (row === undefined) throw notFound();
  return row;
}
