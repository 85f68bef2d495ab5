import { refuseKeys, unsupported } from '../errors.js';
import { scopeTest } from '../matching/filters.js';
import type { DateRange, Query } from '../nodes.js';
import { isShorterThanDay } from '../time/calendar.js';
import { parseMoment } from '../time/date-range.js';
import type { Scene } from '../scene.js';
import type { Evaluate } from './compile.js';
import type { Table } from './fields.js';
import { queryError } from './parser.js';

export function placeholderOf(scene: Scene, query: Query, table: Table, name: string): Evaluate {
  if (name.startsWith('variables.')) throw unsupported('SQL variables');
  if (!/^filters(\.|$)/.test(name)) {
    if (!query.values || !Object.hasOwn(query.values, name))
      throw queryError(`No value for the placeholder {${name}}.`);
    const value = query.values[name] ?? null;
    return () => value;
  }
  const { from, to } = boundsOf(scene, query.filters?.dateRange ?? {});
  if (name === 'filters.dateRange.from') return () => new Date(from);
  if (name === 'filters.dateRange.to') return () => new Date(to);
  if (name !== 'filters' || table !== 'events') throw unsupported(`{${name}} over ${table}`);
  const inScope = scopeTest(scene, query.filters ?? {});
  return ([row]) => Number(row !== undefined && row.timestamp >= from && row.timestamp < to && inScope(row));
}

/** The end is exclusive, though a whole day given as the end is included. A missing bound lets everything through. */
function boundsOf(scene: Scene, range: DateRange): { from: number; to: number } {
  refuseKeys(range, ['daysOfWeek', 'excludeIncompletePeriods']);
  const { calendar } = scene;
  const isInDays = (text: string): boolean => {
    const { relative } = parseMoment(scene, text);
    return relative ? !isShorterThanDay(relative.unit) : /^[\d-]+$/.test(text);
  };
  const bounds = { from: 0, to: Date.UTC(2200, 0) };
  if (range.date_from && range.date_from !== 'all') {
    const { instant, relative } = parseMoment(scene, range.date_from);
    bounds.from = isInDays(range.date_from) ? calendar.startOf(instant, 'day') : instant;
    const isRolling = relative && isShorterThanDay(relative.unit);
    if (!isRolling) bounds.to = range.explicitDate ? scene.now : calendar.endOf(scene.now, 'day');
  }
  if (range.date_to) {
    const { instant } = parseMoment(scene, range.date_to);
    bounds.to = isInDays(range.date_to) && !range.explicitDate ? calendar.endOf(instant, 'day') : instant;
  }
  return bounds;
}
