import { unsupported } from '../errors.js';
import { countLeading } from '../lists.js';
import type { Unit } from '../nodes.js';
import type { Span } from '../scene.js';
import { type Calendar, isShorterThanDay } from './calendar.js';

const MAX_BUCKETS = 10_000;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** The whole local hours, days, weeks or months that a span touches. */
export class Buckets {
  readonly spans: Span[] = [];
  /** From the start of the first to the end of the last. */
  readonly whole: Span;

  constructor(
    private readonly calendar: Calendar,
    span: Span,
    private readonly unit: Unit,
  ) {
    const start = calendar.startOf(span.from, unit);
    let from = start;
    while (from <= span.to) {
      if (this.spans.length === MAX_BUCKETS) throw unsupported(`more than ${MAX_BUCKETS} ${unit}s at once`);
      const next = calendar.startOfNext(from, unit);
      this.spans.push({ from, to: next - 1 });
      from = next;
    }
    this.whole = { from: start, to: from - 1 };
  }

  /** -1 before the first bucket. */
  indexOf(instant: number): number {
    return countLeading(this.spans, (span) => span.from <= instant) - 1;
  }

  /** The `days` and `labels` of a time series. */
  axis(): { days: string[]; labels: string[] } {
    const hasTime = isShorterThanDay(this.unit);
    const days = this.spans.map(({ from }) => this.calendar.text(from).slice(0, hasTime ? 19 : 10));
    const labels = days.map((day) => {
      const [year, month, date] = [day.slice(0, 4), MONTHS[Number(day.slice(5, 7)) - 1], Number(day.slice(8, 10))];
      return this.unit === 'month' ? `${month} ${year}` : `${date}-${month}-${year}${day.slice(10, 16)}`;
    });
    return { days, labels };
  }
}
