// These rules are part of the normal form, which is a stored format: see query.ts before changing one.
import { isEmpty, isList, isObject, type JsonObject } from '../../support/json.js';
import { asInteger, boxed, filterKeys, get, isOneOf, listOf, omit, put, unboxed } from '../tree.js';
import { withMigratedLegend } from './migrations.js';

type Rule = (object: JsonObject) => JsonObject;

const withDefaultDates: Rule = (query) =>
  get(query, 'dateRange.date_from') === undefined ? put(query, 'dateRange.date_from', '-7d') : query;

const retentionEntity: Rule = ({ kind, ...entity }) => {
  const repeatsType = kind === undefined || kind === (entity.type === 'actions' ? 'ActionsNode' : 'EventsNode');
  // With no id it stands for all events, which is not the same as having no entity.
  return { type: 'events', id: null, ...entity, ...(repeatsType ? {} : { kind }) };
};

const cohortOrEveryone = (id: unknown): unknown => (asInteger(id) === 0 ? 'all' : id);

const breakdownFilter: Rule = (filter) => {
  if (filter.breakdown !== undefined && filter.breakdown !== '') {
    if (filter.breakdown_type !== 'cohort') return { breakdown_type: 'event', ...filter };
    return { ...filter, breakdown: boxed(filter.breakdown).map(cohortOrEveryone) };
  }
  if (filter.breakdowns !== undefined) return omit(filter, ['breakdown', 'breakdown_type']);
  return filterKeys(filter, (key) => !key.startsWith('breakdown'));
};

/** PostHog uses the first of the three ways to write formulas that is not empty. */
const trendsFilter: Rule = ({ formula, formulas, ...filter }) => {
  const texts = isList(formulas) ? formulas : formula ? [formula] : [];
  if (filter.formulaNodes !== undefined || texts.length === 0) return filter;
  return { ...filter, formulaNodes: texts.map((text) => (typeof text === 'string' ? { formula: text } : {})) };
};

const funnel: Rule = (query) => {
  const overTime = get(query, 'funnelsFilter.funnelVizType') === 'trends';
  // A shorter interval still changes how the dates are rounded.
  const result = !overTime && isOneOf(query.interval, ['week', 'month']) ? omit(query, ['interval']) : query;
  const property = unboxed(get(query, 'breakdownFilter.breakdown'));
  const isLone = typeof property === 'string' && property && get(query, 'breakdownFilter.breakdown_type') !== 'cohort';
  return withDefaultDates(isLone ? put(result, 'breakdownFilter.breakdown', property) : result);
};

/** An editor's line endings and last newline are no change. */
const sql: Rule = (query) =>
  typeof query.query === 'string' ? { ...query, query: query.query.replace(/\r+\n/g, '\n').trimEnd() } : query;

export function isPlainColumn(column: unknown): boolean {
  return isObject(column) && isEmpty(omit(column, ['column']));
}

/** What is left to do for an object once its nulls, defaults and noise are gone. Keyed like `DEFAULTS`. */
export const RULES: Record<string, Rule> = {
  TrendsQuery: (query) => withMigratedLegend(withDefaultDates(query), 'trendsFilter'),
  StickinessQuery: (query) => withMigratedLegend(withDefaultDates(query), 'stickinessFilter'),
  FunnelsQuery: funnel,
  LifecycleQuery: withDefaultDates,
  PathsQuery: withDefaultDates,
  HogQLQuery: sql,
  // Null means all events, and is kept so that it shows.
  EventsNode: (node) => ({ event: null, ...node }),
  targetEntity: retentionEntity,
  returningEntity: retentionEntity,
  trendsFilter,
  breakdownFilter,
  breakdowns: (breakdown) => ({ type: 'event', ...breakdown }),
  compareFilter: (filter) => (filter.compare === undefined ? omit(filter, ['compare_to']) : filter),
  // The app lists every column of the result as soon as it has one.
  tableSettings: (settings) => (listOf(settings.columns).every(isPlainColumn) ? omit(settings, ['columns']) : settings),
};
