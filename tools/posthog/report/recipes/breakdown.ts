import { compareText, isList, objectOf, type JsonObject } from '../../support/json.js';
import type { ReportWindow } from '../types.js';
import { THIS_WEEK, WEEKS } from '../windows.js';
import {
  allInOrder,
  type Context,
  itemsOf,
  type Measure,
  numberOf,
  objectsOf,
  orderOf,
  orFailed,
  textOf,
} from './recipe.js';
import { omit, tidy } from './source.js';
import type { Cells, Line, Reader } from './trend-lines.js';

const OTHER = '$$_posthog_breakdown_other_$$';
const NO_VALUE = '$$_posthog_breakdown_null_$$';
const SHOWN = 5;
/** How many values to ask for at first, and again for a week whose list was cut off before one that is shown. */
const SHORT_LIST = 100;
const LONG_LIST = 10_000;

export interface Breakdown {
  source: JsonObject;
  line: Line;
  reader: Reader;
  queryFor: (window: ReportWindow, breakdownFilter: JsonObject) => JsonObject;
}

/** One week's answer: each value's name and its number by series. */
interface Listing {
  values: Map<string, { name: string; bySeries: Map<unknown, number | null> }>;
  cutOff: boolean;
}

/** A line's five largest values this week, each followed through all four weeks. */
export async function subRows(breakdown: Breakdown, context: Context): Promise<{ rows: Measure[]; notes: string[] }> {
  const { source, line, reader, queryFor } = breakdown;
  const saved = tidy(omit(source.breakdownFilter, ['breakdown_hide_other_aggregation']));
  const filter: JsonObject = { breakdown_type: 'event', ...saved };
  const parts = objectsOf(filter.breakdowns);
  if (filter.breakdown_histogram_bin_count || parts.some((part) => part.histogram_bin_count)) {
    return { rows: [], notes: ['Its breakdown is left out, because PostHog draws other bins for each week.'] };
  }
  const list = async (window: ReportWindow, limit: number): Promise<Listing> => {
    const answer = await context.run(queryFor(window, { ...filter, breakdown_limit: limit }));
    return listingOf(answer, limit, parts.length === 0 && filter.breakdown_type === 'cohort');
  };
  const unknownIn = (listing: Listing | undefined, key: string): boolean =>
    listing?.cutOff === true && reader.needs(line).some((index) => !listing.values.get(key)?.bySeries.has(index));

  const notes: string[] = [];
  const heading = { label: line.label, unit: line.unit };
  const rows = await orFailed([{ ...heading, breakdown: '(breakdown)' }], async () => {
    const { windows } = context.period;
    const listings = await allInOrder(windows.map((window) => list(window, SHORT_LIST)));
    // Newest first, because a longer list for this week can change which values are shown.
    for (const [week, window] of [...windows.entries()].reverse()) {
      // PostHog ranks each series alone, so a formula's largest value can lie beyond the end of every list.
      const unranked = week === THIS_WEEK && listings[week]?.cutOff && line.formula?.series.length !== 1;
      if (unranked || top(listings, breakdown).some(({ key }) => unknownIn(listings[week], key))) {
        listings[week] = await list(window, LONG_LIST);
      }
    }
    return top(listings, breakdown).map(({ key, name, weeks }): Measure => {
      if (weeks.some((value, week) => value === null && unknownIn(listings[week], key))) {
        notes[0] = 'It has more breakdown values than PostHog lists, so some weeks of its sub-rows are unknown.';
      }
      return { ...heading, breakdown: name, weeks, status: 'ok' };
    });
  });
  return { rows, notes };
}

function listingOf(answer: JsonObject, limit: number, byCohort: boolean): Listing {
  const listing: Listing = { values: new Map(), cutOff: answer.hasMore === true };
  for (const item of itemsOf(answer)) {
    const raw = isList(item.breakdown_value) ? item.breakdown_value : [item.breakdown_value];
    const parts = raw.map((part) => (typeof part === 'string' ? part : part == null ? NO_VALUE : JSON.stringify(part)));
    if (parts.includes(OTHER)) {
      listing.cutOff = true;
      continue;
    }
    const key = JSON.stringify(parts);
    const name = byCohort ? cohortName(item) : parts.map(nameOf).join(' / ');
    const value = listing.values.get(key) ?? { name, bySeries: new Map() };
    value.bySeries.set(orderOf(item), numberOf(item.aggregated_value));
    listing.values.set(key, value);
  }
  listing.cutOff ||= listing.values.size >= limit;
  return listing;
}

const nameOf = (part: string): string => (part === NO_VALUE || part.trim() === '' ? '(none)' : part);

function cohortName(item: JsonObject): string {
  const label = textOf(item.label) ?? `cohort ${String(item.breakdown_value)}`;
  const prefix = `${textOf(objectOf(item.action).name)} - `;
  return label.startsWith(prefix) ? label.slice(prefix.length) : label;
}

/** A value that a complete list lacks had no events. One that a cut-off list lacks is unknown. */
function cellsOf(listing: Listing, key: string): Cells {
  return (series) => {
    const value = listing.values.get(key)?.bySeries.get(series);
    return value !== undefined ? value : listing.cutOff ? null : 0;
  };
}

interface Ranked {
  key: string;
  name: string;
  weeks: (number | null)[];
}

function top(listings: Listing[], { line, reader }: Breakdown): Ranked[] {
  const names = new Map<string, string>();
  for (const [key, { name, bySeries }] of listings.flatMap((listing) => [...listing.values])) {
    if (line.formula?.series.some((index) => bySeries.has(index))) names.set(key, name);
  }
  return [...names]
    .map(([key, name]) => ({ key, name, weeks: listings.map((listing) => reader.value(line, cellsOf(listing, key))) }))
    .filter(({ weeks }) => weeks.some((value) => value !== null))
    .sort(largestFirst)
    .slice(0, SHOWN);
}

function largestFirst(a: Ranked, b: Ranked): number {
  for (const week of WEEKS.toReversed()) {
    const [first, second] = [a.weeks[week] ?? -Infinity, b.weeks[week] ?? -Infinity];
    if (first !== second) return first > second ? -1 : 1;
  }
  return compareText(a.key, b.key);
}
