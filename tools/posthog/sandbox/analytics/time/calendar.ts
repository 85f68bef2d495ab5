import type { Unit } from '../nodes.js';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const LENGTHS = { second: SECOND, minute: MINUTE, hour: HOUR, day: DAY, week: 7 * DAY };
const ISO = /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d)(?:\.(\d+))?)?)?\s*(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

export function isShorterThanDay(unit: Unit): unit is 'second' | 'minute' | 'hour' {
  return unit === 'second' || unit === 'minute' || unit === 'hour';
}

/** Date arithmetic in a project's time zone. A "wall" time is the local clock's reading, written as if it were UTC. */
export class Calendar {
  private readonly format: Intl.DateTimeFormat | undefined;
  private readonly offsets = new Map<number, number>();

  constructor(
    readonly timezone: string = 'UTC',
    /** 0 is Sunday, 1 Monday. */
    private readonly weekStart: number = 0,
  ) {
    if (timezone !== 'UTC')
      this.format = new Intl.DateTimeFormat('en-US', { timeZone: timezone, timeZoneName: 'longOffset' });
  }

  wall(instant: number): number {
    return instant + this.offset(instant);
  }

  /** A time that the clock shows twice is the first of the two; one that it skips lands after the gap. */
  instant(wall: number): number {
    const [before, after] = [wall - this.offset(wall - DAY), wall - this.offset(wall + DAY)];
    return this.wall(before) !== wall && this.wall(after) === wall ? after : before;
  }

  startOf(instant: number, unit: Unit): number {
    const wall = this.wall(instant);
    if (isShorterThanDay(unit)) return instant - modulo(wall, LENGTHS[unit]);
    const date = new Date(wall);
    const daysIn = { day: 0, week: modulo(date.getUTCDay() - this.weekStart, 7), month: date.getUTCDate() - 1 }[unit];
    return this.instant(wall - modulo(wall, DAY) - daysIn * DAY);
  }

  startOfNext(instant: number, unit: Unit): number {
    return this.startOf(this.add(this.startOf(instant, unit), 1, unit), unit);
  }

  endOf(instant: number, unit: Unit): number {
    return this.startOfNext(instant, unit) - 1;
  }

  /** Days and longer units keep the time of day; a month that is too short gives its last day. */
  add(instant: number, count: number, unit: Unit): number {
    if (isShorterThanDay(unit)) return instant + count * LENGTHS[unit];
    if (unit !== 'month') return this.instant(this.wall(instant) + count * LENGTHS[unit]);
    const date = new Date(this.wall(instant));
    const day = date.getUTCDate();
    date.setUTCMonth(date.getUTCMonth() + count + 1, 0);
    return this.instant(date.setUTCDate(Math.min(day, date.getUTCDate())));
  }

  /** An ISO date or time; without an offset it is local. */
  parse(text: string): number | undefined {
    const [, year, month = '', day = '', hour = '00', minute = '00', second = '00', fraction = '', offset] =
      ISO.exec(text) ?? [];
    const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
    const wall = Date.parse(`${date}T${hour}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}Z`);
    if (!year || Number.isNaN(wall) || !new Date(wall).toISOString().startsWith(date)) return undefined;
    return offset ? wall - parseOffset(offset) : this.instant(wall);
  }

  /** `2026-03-02 09:30:00` */
  text(instant: number): string {
    return new Date(this.wall(instant)).toISOString().slice(0, 19).replace('T', ' ');
  }

  /** `2026-03-02T09:30:00+01:00`. The last millisecond of a second stands for its last microsecond. */
  iso(instant: number): string {
    const offset = this.offset(instant);
    const zone = offset ? (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16) : 'Z';
    const local = new Date(instant + offset).toISOString();
    return local.replace(/\.(\d+)Z/, (_, ms) => (ms === '000' ? '' : ms === '999' ? '.999999' : `.${ms}000`)) + zone;
  }

  private offset(instant: number): number {
    if (!this.format) return 0;
    // Intl is slow, and clocks only change on a quarter of an hour.
    const quarter = instant - modulo(instant, 15 * MINUTE);
    const offset = this.offsets.get(quarter) ?? parseOffset(this.format.format(quarter));
    this.offsets.set(quarter, offset);
    return offset;
  }
}

function parseOffset(text: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(text) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}
