import { isObject, type JsonObject } from '../support/json.js';
import { savable } from './normal/migrations.js';
import { normalQuery } from './normal/query.js';
import { entryOf, get, put, words } from './tree.js';
import { INSIGHT_KINDS, wrapped } from './wrapper.js';

/** The paths that a part covers, from the wrapper, for each kind of source. */
type Places = Record<string, string[]>;

/** The same keys of the source, in each of some kinds of query. */
function within(kinds: string, keys: string): Places {
  const paths = words(keys).map((key) => `source.${key}`);
  return Object.fromEntries(words(kinds).map((kind) => [kind.endsWith('Query') ? kind : `${kind}Query`, paths]));
}

const ALL = INSIGHT_KINDS.join(' ');

/** For SQL, the same key is under `filters`. */
const everywhere = (key: string): Places => ({ ...within(ALL, key), ...within('HogQL', `filters.${key}`) });

const chartSetting = (key: string): Places => ({
  ...within('Trends', `trendsFilter.${key}`),
  ...within('Stickiness', `stickinessFilter.${key}`),
  ...within('Lifecycle', `lifecycleFilter.${key}`),
});

const window = within('Funnels', 'funnelsFilter.funnelWindowInterval funnelsFilter.funnelWindowIntervalUnit');
const formulas = within('Trends', 'trendsFilter.formulaNodes trendsFilter.formulas trendsFilter.formula');

// Markers depend on the order of these and on what each covers. Add at the end, and change nothing.
const PARTS = {
  date_from: everywhere('dateRange.date_from'),
  date_to: everywhere('dateRange.date_to'),
  interval: within('Trends Funnels Lifecycle Stickiness', 'interval'),
  display: {
    ...within('Trends', 'trendsFilter.display'),
    ...within('Stickiness', 'stickinessFilter.display'),
    // The normal form of a table has no axes, so a change to them could not be seen.
    HogQLQuery: ['display', 'chartSettings.xAxis', 'chartSettings.yAxis'],
  },
  breakdown: within('Trends Funnels Retention', 'breakdownFilter'),
  properties: everywhere('properties'),
  events: within('Trends Lifecycle Stickiness', 'series'),
  steps: within('Funnels', 'series'),
  filter_test_accounts: everywhere('filterTestAccounts'),
  compare: within('Trends Stickiness', 'compareFilter'),
  formula: formulas,
  formulas,
  window_minutes: window,
  window,
  order: within('Funnels', 'funnelsFilter.funnelOrderType'),
  exclusions: within('Funnels', 'funnelsFilter.exclusions'),
  view: within('Funnels', 'funnelsFilter.funnelVizType interval'),
  period: within('Retention', 'retentionFilter.period'),
  legend: { ...chartSetting('showLegend'), HogQLQuery: ['chartSettings.showLegend'] },
  show_values: chartSetting('showValuesOnSeries'),
  goals: within('Trends', 'trendsFilter.goalLines'),
  breakdown_limit: within('Trends Funnels Retention', 'breakdownFilter.breakdown_limit'),
  sql: within('HogQL', 'query'),
} satisfies Record<string, Places>;

export type QueryPart = keyof typeof PARTS;

/** The keys of an insight's spec that `ignore` can leave to the UI. The list only ever grows, at its end. */
export const QUERY_PARTS = Object.keys(PARTS) as [QueryPart, ...QueryPart[]];

function pathsOf(query: JsonObject, parts: readonly string[]): string[] {
  const kind = get(query, 'source.kind');
  return parts.flatMap((part) => entryOf(entryOf<Places>(PARTS, part) ?? {}, kind) ?? []);
}

/** A normal form that says nothing about `parts`. Names that are no part of this query are passed over. */
export function withoutParts(normal: JsonObject, parts: readonly string[]): JsonObject {
  const paths = pathsOf(normal, parts);
  if (paths.length === 0) return normal;
  return normalQuery(paths.reduce((query, path) => put(query, path, undefined), normal)) ?? {};
}

/** The query to send, with `parts` as PostHog has them. A part that the stored kind of query lacks is the spec's. */
export function keepParts(toSend: JsonObject, stored: unknown, parts: readonly string[]): JsonObject {
  if (!isObject(stored)) return toSend;
  const current = wrapped(savable(stored));
  const shared = parts.flatMap((part) => {
    const theirs = pathsOf(current, [part]);
    return pathsOf(toSend, [part]).filter((path) => theirs.includes(path));
  });
  return shared.reduce((query, path) => put(query, path, get(current, path) ?? undefined), toSend);
}
