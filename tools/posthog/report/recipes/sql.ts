import { isEmpty, isList, objectOf, type JsonObject } from '../../support/json.js';
import type { ReportWindow } from '../types.js';
import {
  allInOrder,
  type Measure,
  numberOf,
  orFailed,
  QueryFailure,
  type Recipe,
  textOf,
  withoutNumbers,
} from './recipe.js';
import { omit, tidy } from './source.js';

const STRINGS_AND_COMMENTS = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|(?:--|\/\/)[^\n]*|\/\*.*?\*\//gs;
const ALL_FILTERS = /\{\s*filters\s*\}/;
const BOUNDS = [/\{\s*filters\.dateRange\.from\s*\}/, /\{\s*filters\.dateRange\.to\s*\}/];
const CLOCK = /\b(now|now64|today|yesterday)\s*\(|\bcurrent_(date|timestamp)\b/i;

const NO_DATES = 'Its SQL does not use {filters}, so it cannot be limited to a week.';
const OWN_DATES = 'Its SQL refers to the current time, so its results for earlier weeks would be wrong.';
const NOT_ONE_NUMBER = 'Its SQL does not return a single number.';

/** SQL has a weekly number if it takes its dates from the placeholders and returns one number. */
export const sql: Recipe = async (source, context) => {
  const code = (textOf(source.query) ?? '').replace(STRINGS_AND_COMMENTS, ' ');
  const filtered = ALL_FILTERS.test(code);
  if (!filtered && !BOUNDS.every((bound) => bound.test(code))) return [withoutNumbers('unsupported', NO_DATES)];
  if (CLOCK.test(code)) return [withoutNumbers('unsupported', OWN_DATES)];

  const filters = objectOf(source.filters);
  const valueIn = async (window: ReportWindow): Promise<number | null | undefined> => {
    // Unlike the other kinds, SQL leaves out the end of its range.
    const dateRange = { date_from: window.from, date_to: window.to, explicitDate: true };
    const query = tidy({ ...omit(source, ['response', 'tags', 'name']), filters: { ...filters, dateRange } });
    return singleNumber(await context.run(query));
  };

  return orFailed([{ unit: 'number' }], async (): Promise<Measure[]> => {
    // This week goes first and alone: it shows whether the others are worth asking for, and SQL's hourly limit is low.
    const { windows } = context.period;
    const [latest] = await allInOrder(windows.slice(-1).map(valueIn));
    const weeks = latest === undefined ? [] : [...(await allInOrder(windows.slice(0, -1).map(valueIn))), latest];
    if (weeks.length === 0 || !weeks.every((value) => value !== undefined)) {
      return [withoutNumbers('unsupported', NOT_ONE_NUMBER)];
    }
    const ignored = !filtered && (!isEmpty(filters.properties) || filters.filterTestAccounts === true);
    const notes = ignored ? ['Its SQL takes only dates from {filters}, so property filters do not apply to it.'] : [];
    return [{ unit: 'number', weeks, status: 'ok', notes }];
  });
};

/** Null for no row or a NULL; undefined for anything other than one number. */
function singleNumber(answer: JsonObject): number | null | undefined {
  const { results, columns, types } = answer;
  if (!isList(results)) throw new QueryFailure('PostHog answered without results that the report can read.');
  const [row = [null]] = results;
  if (results.length > 1 || !isList(row) || row.length !== 1) return undefined;
  if (isList(columns) && columns.length > 1) return undefined;
  const [value] = row;
  if (value === null || typeof value === 'number') return numberOf(value);
  // Decimals arrive as text.
  const type: unknown = isList(types) && isList(types[0]) ? types[0][1] : undefined;
  return textOf(value) && /^(Nullable\()?(Decimal|U?Int|Float)/.test(String(type))
    ? numberOf(Number(value))
    : undefined;
}
