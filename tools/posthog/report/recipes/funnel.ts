import type { JsonObject } from '../../support/json.js';
import { allInOrder, itemsOf, numberOf, objectsOf, orderOf, orFailed, QueryFailure, type Recipe } from './recipe.js';
import { uncaptioned } from './series.js';
import { breakdownNotes, exactly, omit, queryOver, tidy } from './source.js';

/** The keys of `funnelsFilter` that choose a view of the funnel, rather than who is in it. */
const VIEW = `funnelFromStep funnelToStep binCount breakdownAttributionType breakdownAttributionValue breakdownSorting
  funnelStepReference layout goalLines hiddenLegendBreakdowns resultCustomizations showTrendLines showValuesOnSeries`;

/** Always spelled out, so that a funnel is one query whether or not it was saved with them. */
const DEFAULTS = { funnelOrderType: 'ordered', funnelWindowInterval: 14, funnelWindowIntervalUnit: 'day' };

const FINISHED = { unit: 'count' } as const;
const CONVERSION = { label: 'conversion', unit: 'rate' } as const;

/** The people who entered and finished inside each week, and their share of those who entered. */
export const funnel: Recipe = (source, context) =>
  orFailed([FINISHED, CONVERSION], async () => {
    const series = uncaptioned(objectsOf(source.series));
    const funnelsFilter = {
      ...DEFAULTS,
      ...tidy(omit(source.funnelsFilter, VIEW.split(/\s+/))),
      funnelVizType: 'steps',
    };
    const answers = await allInOrder(
      context.period.windows.map((window) =>
        context.run(queryOver(source, exactly(window), { series, funnelsFilter })),
      ),
    );
    const entered = answers.map((answer) => reached(answer, 0));
    const finished = answers.map((answer) => reached(answer, series.length - 1));
    const rates = finished.map((people, week) => (entered[week] ? people / entered[week] : null));
    return [
      { ...FINISHED, weeks: finished, status: 'ok', notes: breakdownNotes(source) },
      { ...CONVERSION, weeks: rates, status: 'ok', samples: entered },
    ];
  });

function reached(answer: JsonObject, step: number): number {
  const steps = itemsOf(answer);
  // That is how PostHog says that nobody entered.
  if (steps.length === 0) return 0;
  const people = numberOf(steps.find((item) => orderOf(item) === step)?.count);
  if (people === null) throw new QueryFailure(`PostHog's answer has no count for step ${step + 1}.`);
  return people;
}
