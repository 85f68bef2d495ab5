import { UserError } from '../support/errors.js';
import type { ReportWindow } from './types.js';

const SECOND = 1000;
const DAY = 86_400 * SECOND;
const WEEK = 7 * DAY;

/** Each window's index, oldest first. */
export const WEEKS = [0, 1, 2, 3] as const;
export const THIS_WEEK = 3;
export const LAST_WEEK = 2;

export interface Period {
  date: string;
  windows: ReportWindow[];
  /** The windows end at this very moment, rather than at a midnight. */
  endsNow: boolean;
  now: Date;
}

export function periodEnding(until: string | undefined, now: Date): Period {
  const end = endOf(until, now.getTime());
  const windows = WEEKS.map((week) => {
    const to = end - (THIS_WEEK - week) * WEEK;
    return { from: timeOf(to - WEEK), to: timeOf(to) };
  });
  return { date: dayOf(end), windows, endsNow: until === 'now', now };
}

function endOf(until: string | undefined, now: number): number {
  if (until === undefined) return now - (now % DAY);
  // PostHog cuts bounds to whole seconds, so windows that end between two would overlap.
  if (until === 'now') return now - (now % SECOND);
  const end = /^[12]\d{3}-\d\d-\d\d$/.test(until) ? Date.parse(until) : NaN;
  if (Number.isNaN(end) || dayOf(end) !== until) {
    throw new UserError(`--until ${JSON.stringify(until)} is not a date. Give a day such as ${dayOf(now)}, or "now".`);
  }
  if (end > now) {
    throw new UserError(
      `--until ${until} is in the future, so its last week is not over. Give ${dayOf(now)} (today in UTC), an earlier day, or "now".`,
    );
  }
  return end;
}

const timeOf = (time: number): string => `${new Date(time).toISOString().slice(0, 19)}Z`;
const dayOf = (time: number): string => new Date(time).toISOString().slice(0, 10);

export function addDays(day: string, days: number): string {
  return dayOf(Date.parse(day) + days * DAY);
}

/** A window's last instant, for the queries whose end is inclusive. */
export function lastInstant(window: ReportWindow): string {
  return timeOf(Date.parse(window.to) - SECOND).replace('Z', '.999999Z');
}

/** The calendar day in a time zone. If the zone is unknown, the day in the last place on Earth to reach it. */
export function localDay(time: Date, timeZone: string | undefined): string {
  const anywhere = dayOf(time.getTime() - DAY / 2);
  if (timeZone === undefined) return anywhere;
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' });
    const parts = Object.fromEntries(format.formatToParts(time).map((part) => [part.type, part.value]));
    return `${parts.year}-${parts.month}-${parts.day}`;
  } catch {
    return anywhere;
  }
}

/** The last of the project's days to count: the one before the report's date, unless it is not over yet. */
export function lastLocalDay(period: Period, timeZone: string | undefined): string {
  const today = localDay(period.now, timeZone);
  return addDays(period.endsNow || today < period.date ? today : period.date, -1);
}

/** Four runs of seven days, oldest first, that end with `lastDay`. */
export function weeksOfDays(lastDay: string): string[][] {
  return WEEKS.map((week) => Array.from({ length: 7 }, (_, day) => addDays(lastDay, week * 7 + day - 27)));
}
