import type { JsonObject } from '../../support/json.js';
import type { ReportWindow } from '../types.js';
import { subRows } from './breakdown.js';
import {
  allInOrder,
  itemsOf,
  type Measure,
  numberOf,
  objectsOf,
  orderOf,
  orFailed,
  type Recipe,
  VANISHED,
  withoutNumbers,
} from './recipe.js';
import { exactly, hasBreakdown, queryOver } from './source.js';
import { type Cells, type Line, linesOf, type Reader, readerOf } from './trend-lines.js';

/** One request per week, with a display that makes PostHog apply each math once to the whole range. */
export const trends: Recipe = async (source, context) => {
  const series = objectsOf(source.series);
  if (series.length === 0) return [withoutNumbers('unsupported', 'The insight has no series.')];
  const reader = readerOf(source);
  const queryFor = (window: ReportWindow, breakdownFilter?: JsonObject): JsonObject =>
    queryOver(source, exactly(window), {
      series: reader.requested,
      interval: 'day',
      trendsFilter: { display: 'ActionsTable' },
      breakdownFilter,
    });

  const headings = linesOf(source).map(({ label, unit }) => ({ label, unit }));
  return orFailed(headings, async () => {
    const answers = await allInOrder(context.period.windows.map((window) => context.run(queryFor(window))));
    const weeks = answers.map(itemsOf).map((items) => {
      return reader.requested.map((_, index) => items.find((item) => orderOf(item) === index));
    });
    const rows = linesOf(source, weeks.at(-1)).map(async (line) => {
      const total = totalOf(line, weeks, reader);
      if (total.status !== 'ok') return [total];
      if (line.formula?.series.some((index) => series[index]?.math === 'monthly_active')) {
        total.notes?.push('Monthly active people are counted over the 30 days that end with each week.');
      }
      if (!hasBreakdown(source)) return [total];
      const { rows, notes } = await subRows({ source, line, reader, queryFor }, context);
      total.notes?.push(...notes);
      return [total, ...rows];
    });
    return (await allInOrder(rows)).flat();
  });
};

function totalOf(line: Line, weeks: (JsonObject | undefined)[][], reader: Reader): Measure {
  const heading = { label: line.label, unit: line.unit };
  if (!line.formula) {
    const reason = 'Its formula is not plain arithmetic over the series A, B, C and so on.';
    return withoutNumbers('unsupported', reason, heading);
  }
  if (line.formula.series.some((index) => weeks.some((items) => !items[index]))) {
    return withoutNumbers('failed', VANISHED, heading);
  }
  const cells = weeks.map((items): Cells => {
    return (index) => numberOf(items[index]?.aggregated_value);
  });
  const samples = cells.map((week) => reader.sample(line, week));
  return {
    ...heading,
    weeks: cells.map((week) => reader.value(line, week)),
    status: 'ok',
    samples: line.unit === 'count' || samples.every((sample) => sample === null) ? undefined : samples,
    notes: [],
  };
}
