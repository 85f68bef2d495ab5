import type * as z from 'zod';
import { isObject, type JsonObject } from '../../support/json.js';
import { parseError } from '../http/errors.js';
import type { ServerVersion } from '../options.js';
import { migrated } from '../resources/insights/migrations.js';
import { nodesOf } from '../resources/references.js';
import { breakdownFilter } from './filters.js';
import { insightQueries } from './insight-queries.js';
import { each, flag, interval, newer, node, oneOf, record, runnable, tagged, text } from './parts.js';
import { filterList } from './properties.js';
import { tableQueries, variables } from './table-queries.js';
import { wrappers } from './wrappers.js';

const kinds = [...wrappers, ...insightQueries, ...tableQueries, node('HogQuery', {}, { ...runnable, code: text })];
const anyQuery = tagged('kind', [...new Set(kinds)]);

const dashboardFilter = record(
  {},
  {
    ...each(text, 'date_from date_to'),
    explicitDate: flag,
    properties: filterList,
    breakdown_filter: breakdownFilter,
    interval: newer(interval),
    filterTestAccounts: newer(flag),
  },
);

const queryRequest = record(
  { query: anyQuery },
  {
    ...each(text, 'name client_query_id'),
    refresh: oneOf('blocking force_blocking async lazy_async force_async async_except_on_cache_miss force_cache'),
    async: flag,
    limit_context: oneOf('posthog_ai'),
    filters_override: dashboardFilter,
    variables_override: variables,
  },
);

/** Returns a query, wrapped or bare, with every default and null spelled out; or throws the 400 `parse_error`. */
export function checkQuery(query: unknown, server: ServerVersion): JsonObject {
  return check(anyQuery, query, server);
}

/** The same for the body of `POST query/`, which unlike a saved query is migrated before it is checked. */
export function checkQueryRequest(body: JsonObject, server: ServerVersion): JsonObject & { query: JsonObject } {
  const request = check(queryRequest, { ...body, query: migrated(body.query, server) }, server);
  return request as JsonObject & { query: JsonObject };
}

/** For a stored query, which is read out as it is if it no longer fits the schema. */
export function spelledOut(query: JsonObject): JsonObject {
  return (anyQuery.safeParse(query).data as JsonObject | undefined) ?? query;
}

export function problemsWith(schema: z.ZodType, value: unknown): string[] {
  return describe(schema.safeParse(value).error?.issues ?? [], []);
}

function check(schema: z.ZodType, value: unknown, server: ServerVersion): JsonObject {
  const result = schema.safeParse(value);
  const problems = result.error ? describe(result.error.issues, []) : server === 'older' ? tooNew(value) : [];
  if (problems.length > 0) throw parseError(`${problems.length} validation error(s)\n${problems.join('\n')}`);
  return result.data as JsonObject;
}

function describe(issues: z.core.$ZodIssue[], outer: PropertyKey[]): string[] {
  return issues.flatMap((issue) => {
    const path = [...outer, ...issue.path];
    // Of a union's branches, those that got past the value's type have something to say.
    const branches = issue.code === 'invalid_union' ? issue.errors : [];
    const near = branches.filter((branch) => branch.some((inner) => inner.path.length > 0));
    if (near.length > 0) return near.flatMap((branch) => describe(branch, path));
    const extra = issue.code === 'unrecognized_keys' && `Extra inputs are not permitted: ${issue.keys.join(', ')}`;
    return [`${path.join('.') || 'query'}: ${extra || issue.message}`];
  });
}

function tooNew(value: unknown): string[] {
  return [...nodesOf(value)]
    .flatMap((part) => [
      ...['daysOfWeek', 'excludeIncompletePeriods'].filter((key) => key in part),
      ...['Metric', 'ActionsDonut'].filter((name) => part.display === name),
      ...(part.kind === 'FunnelsQuery' && 'compareFilter' in part ? ['compareFilter'] : []),
      ...['interval', 'filterTestAccounts'].filter(
        (key) => isObject(part.filters_override) && key in part.filters_override,
      ),
    ])
    .map((name) => `${name}: Extra inputs are not permitted`);
}
