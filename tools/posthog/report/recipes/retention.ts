import { isEmpty, objectOf, type JsonObject } from '../../support/json.js';
import { addDays } from '../windows.js';
import { overLocalDays } from './local-days.js';
import { itemsOf, numberOf, objectsOf, orFailed, QueryFailure, type Recipe, textOf } from './recipe.js';
import { breakdownNotes, pick, queryOver } from './source.js';

const KEPT = ['targetEntity', 'returningEntity', 'retentionType', 'minimumOccurrences', 'customAggregationTarget'];
const DAY_7 = { label: 'day-7 retention', unit: 'rate' } as const;

/** For each week, the share that came back on day 7, of the seven daily cohorts whose day 7 fell in it. */
export const retention: Recipe = (source, context) =>
  orFailed([DAY_7], async () => {
    const retentionFilter = { ...pick(source.retentionFilter, KEPT), period: 'Day', totalIntervals: 8 };
    const { answer, weeks, notes } = await overLocalDays(context, (lastDay) =>
      queryOver(source, { date_from: addDays(lastDay, -34), date_to: lastDay }, { retentionFilter }),
    );
    const cohorts = new Map(itemsOf(answer).map((row) => [textOf(row.date)?.slice(0, 10), objectsOf(row.values)]));
    const total = (days: string[], interval: number): number =>
      days.reduce((sum, day) => {
        const start = addDays(day, -7);
        const people = numberOf(cohorts.get(start)?.[interval]?.count);
        if (people === null) throw new QueryFailure(`PostHog's answer lacks day ${interval} of the ${start} cohort.`);
        return sum + people;
      }, 0);

    const samples = weeks.map((days) => total(days, 0));
    const rates = weeks.map((days, week) => (samples[week] ? total(days, 7) / samples[week] : null));
    if (differsFromChart(objectOf(source.retentionFilter))) {
      notes.push(
        "This is the share of daily cohorts that came back on day 7, which is not what the insight's chart shows.",
      );
    }
    return [{ ...DAY_7, weeks: rates, status: 'ok', samples, notes: [...notes, ...breakdownNotes(source)] }];
  });

function differsFromChart(filter: JsonObject): boolean {
  return (
    (filter.period ?? 'Day') !== 'Day' ||
    (filter.aggregationType ?? 'count') !== 'count' ||
    filter.cumulative === true ||
    filter.retentionReference === 'previous' ||
    filter.timeWindowMode === '24_hour_windows' ||
    !isEmpty(filter.retentionCustomBrackets)
  );
}
