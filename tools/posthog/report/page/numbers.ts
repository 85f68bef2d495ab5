import type { ReportRow } from '../types.js';

type Unit = ReportRow['unit'];

export const ABSENT = '—';
const BARS = '▁▂▃▄▅▆▇█';
const GAP = '·';

// The locale is fixed, so that the same data gives the same bytes everywhere.
const format = (options: Intl.NumberFormatOptions): Intl.NumberFormat => new Intl.NumberFormat('en-US', options);
const DECIMALS = [0, 1, 2].map((maximumFractionDigits) => format({ maximumFractionDigits }));
const SIGNIFICANT = [1, 2, 3].map((maximumSignificantDigits) => format({ maximumSignificantDigits }));

/** Below 1 it keeps significant digits instead of decimals, so that nothing but zero reads as 0. */
function digits(value: number, decimals: 0 | 1 | 2): string {
  return (Math.abs(value) < 1 ? SIGNIFICANT : DECIMALS)[decimals]?.format(value || 0) ?? '';
}

function signed(value: number, decimals: 0 | 1 | 2): string {
  return `${value > 0 ? '+' : ''}${digits(value, decimals)}`;
}

export function formatValue(value: number | null | undefined, unit: Unit): string {
  if (value == null) return ABSENT;
  if (unit !== 'rate') return digits(value, 2);
  // 100% is kept for a rate that leaves nobody out.
  return `${value < 1 - 1e-12 && value >= 0.9995 ? digits(Math.min(value * 100, 99.99), 2) : digits(value * 100, 1)}%`;
}

/** The difference between two weeks, without the noise that floating-point sums leave in their last digits. */
export function change(before: number, after: number): number {
  const difference = after - before;
  return Math.abs(difference) < 1e-12 * Math.abs(before) ? 0 : difference;
}

/** `+20 (+20%)`, `+5 (new)`, or for a rate `+2.5 pts`. */
export function formatDelta(before: number | null | undefined, after: number | null | undefined, unit: Unit): string {
  if (before == null || after == null || (before === 0 && after === 0)) return ABSENT;
  const difference = change(before, after);
  if (unit === 'rate') return `${signed(difference * 100, 1)} pts`;
  if (before === 0) return `${signed(difference, 2)} (new)`;
  const percent = (difference / Math.abs(before)) * 100;
  // -100% is kept for what really fell to zero.
  const shown = after > 0 && percent <= -99.5 ? signed(Math.max(percent, -99.9), 1) : signed(percent, 0);
  return `${signed(difference, 2)} (${shown}%)`;
}

/** Bars scaled from zero (or a negative minimum) to the maximum, with a dot for a week that has no value. */
export function sparkline(values: (number | null)[]): string {
  const known = values.filter((value) => value !== null);
  if (known.length === 0) return ABSENT;
  const floor = Math.min(0, ...known);
  const span = Math.max(...known) - floor;
  const bar = (value: number): string =>
    BARS.charAt(span ? Math.round(((value - floor) / span) * (BARS.length - 1)) : 0);
  return values.map((value) => (value === null ? GAP : bar(value))).join('');
}
