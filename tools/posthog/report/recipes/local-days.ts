import type { JsonObject } from '../../support/json.js';
import { addDays, lastLocalDay, weeksOfDays } from '../windows.js';
import { type Context, textOf } from './recipe.js';

const UTC = /^(Etc\/)?(UTC|UCT|GMT|Universal|Zulu)$/;

export interface LocalAnswer {
  answer: JsonObject;
  /** The seven days of each week, oldest first. */
  weeks: string[][];
  notes: string[];
}

/** Runs a query of a kind that knows only the project's whole days, over four weeks of days that are over. */
export async function overLocalDays(context: Context, queryTo: (lastDay: string) => JsonObject): Promise<LocalAnswer> {
  const { period } = context;
  const usual = addDays(period.date, -1);
  // A key without project:read learns the time zone from an answer. If the days were right, it is not asked for again.
  const zone = (await context.timeZone()) ?? textOf((await context.run(queryTo(usual))).timezone);
  const lastDay = lastLocalDay(period, zone);
  const answer = await context.run(queryTo(lastDay));

  const same = zone !== undefined && UTC.test(zone) && !period.endsNow;
  const days = `whole days in the project's time zone${zone ? ` (${zone})` : ''}`;
  const why = lastDay === usual ? '' : ', the last day that is over there';
  const note = `PostHog counts this in ${days}: this week is ${addDays(lastDay, -6)} to ${lastDay}${why}.`;
  return { answer, weeks: weeksOfDays(lastDay), notes: same ? [] : [note] };
}
