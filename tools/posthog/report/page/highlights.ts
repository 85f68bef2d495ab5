import { canonical } from '../../support/json.js';
import type { Report, ReportRow, ReportSection } from '../types.js';
import { LAST_WEEK, THIS_WEEK } from '../windows.js';
import { change } from './numbers.js';

/** Below this many events or people, a large change is mostly chance. */
const TINY = 20;
const SMALLEST_MOVE = 0.05;
const MOVES_SHOWN = 5;

export interface Highlight {
  section: ReportSection;
  row: ReportRow;
}

export interface Highlights {
  /** The largest changes relative to last week, largest first. */
  moves: Highlight[];
  /** What had a value last week and has none, or zero, now. */
  zeros: Highlight[];
}

export function highlightsOf(report: Report): Highlights {
  const seen = new Set<string>();
  const candidates = report.sections
    .flatMap((section) => section.rows.map((row) => ({ section, row })))
    .filter(({ row }) => row.status === 'ok')
    .filter(({ row }) => {
      // An insight on two dashboards is one piece of news, unless their filters make it two.
      const key = canonical([row.insight, row.metric, row.weeks]);
      return !seen.has(key) && seen.add(key);
    });

  const totals = candidates.filter(({ row }) => row.breakdown === undefined);
  // One platform or country going silent is broken tracking too, but rare values come and go.
  const fallen = candidates.filter(({ row }) => fellToZero(row) && (row.breakdown === undefined || !isTiny(row)));
  // A total is listed once: not again for its breakdown values, nor a funnel for its rate.
  const repeats = ({ section, row }: Highlight): boolean =>
    fallen.some(({ section: otherSection, row: other }) => {
      if (otherSection !== section || other.insight !== row.insight || other.breakdown !== undefined) return false;
      if (row.breakdown !== undefined) return row.metric === `${other.metric}: ${row.breakdown}`;
      return row.unit === 'rate' && other.unit === 'count';
    });

  const moves = totals
    .filter(({ row }) => !fellToZero(row) && !isTiny(row) && sizeOf(row) >= SMALLEST_MOVE)
    .sort((a, b) => sizeOf(b.row) - sizeOf(a.row));
  return { moves: moves.slice(0, MOVES_SHOWN), zeros: fallen.filter((highlight) => !repeats(highlight)) };
}

function fellToZero({ weeks, samples }: ReportRow): boolean {
  if (!weeks[LAST_WEEK]) return false;
  return weeks[THIS_WEEK] === 0 || (weeks[THIS_WEEK] === null && samples?.[THIS_WEEK] === 0);
}

function isTiny({ weeks, samples, unit }: ReportRow): boolean {
  const lastTwo = (samples ?? weeks).slice(LAST_WEEK).map((value) => Math.abs(value ?? 0));
  // A rate or an average needs enough behind it in both weeks; a count only in one.
  if (samples) return Math.min(...lastTwo) < TINY;
  return unit !== 'rate' && Math.max(...lastTwo) < TINY;
}

/** The change as a share of the larger week, so that a doubling and a halving weigh the same. */
function sizeOf({ weeks }: ReportRow): number {
  const [before, after] = [weeks[LAST_WEEK], weeks[THIS_WEEK]];
  if (before == null || after == null || before === after) return 0;
  return Math.abs(change(before, after)) / Math.max(Math.abs(before), Math.abs(after));
}
