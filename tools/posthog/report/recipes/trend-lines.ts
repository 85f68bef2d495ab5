import { isList, objectOf, type JsonObject } from '../../support/json.js';
import { type Formula, parseFormula } from '../formula.js';
import type { ReportRow } from '../types.js';
import { objectsOf, textOf } from './recipe.js';
import { distinguish, natureOf, sampleOf, seriesLabels, uncaptioned, withinWindow } from './series.js';

/** One row of a trends insight: a series, or a formula over several. */
export interface Line {
  label?: string;
  unit: ReportRow['unit'];
  /** Missing if the report cannot read the insight's formula. */
  formula?: Formula;
  /** What the formula gives for a whole: 100 where the chart shows its values as percentages. */
  scale: number;
}

/** What PostHog gave for one of the requested series, in one week: null if that is not known. */
export type Cells = (series: number) => number | null;

/** The series to ask PostHog for, and how their values become a line's. */
export interface Reader {
  requested: JsonObject[];
  /** The indexes of the requested series that a line depends on. */
  needs(line: Line): number[];
  value(line: Line, cells: Cells): number | null;
  /** How many events or people the value rests on, if that is known. */
  sample(line: Line, cells: Cells): number | null;
}

export function formulasOf(source: JsonObject): { formula: string; name?: string }[] {
  const { formulaNodes, formulas, formula } = objectOf(source.trendsFilter);
  const forms: JsonObject[][] = [
    objectsOf(formulaNodes),
    (isList(formulas) ? formulas : []).map((text) => ({ formula: text })),
    textOf(formula) ? [{ formula }] : [],
  ];
  const nodes = forms.find((form) => form.length > 0) ?? [];
  return nodes.map((node) => ({ formula: textOf(node.formula) ?? '', name: textOf(node.custom_name) }));
}

/** `items` are PostHog's results by series, which know the current names of actions. */
export function linesOf(source: JsonObject, items?: (JsonObject | undefined)[]): Line[] {
  const series = objectsOf(source.series);
  const axis = objectOf(source.trendsFilter).aggregationAxisFormat;
  const measured: Pick<Line, 'unit' | 'scale'> = {
    unit: axis === 'percentage' || axis === 'percentage_scaled' ? 'rate' : 'number',
    scale: axis === 'percentage' ? 100 : 1,
  };
  const formulas = formulasOf(source);
  if (formulas.length > 0) {
    const labels = distinguish(
      formulas.map(({ formula, name }) => name ?? formula),
      (index) => String(index + 1),
    );
    return formulas.map(({ formula }, index) => ({
      label: formulas.length > 1 ? labels[index] : undefined,
      formula: parseFormula(formula, series.length),
      ...measured,
    }));
  }
  return seriesLabels(series, items).map((label, index) => ({
    label,
    formula: { series: [index], evaluate: (operands) => operands(index) },
    ...(natureOf(objectOf(series[index])) === 'count' ? { unit: 'count', scale: 1 } : measured),
  }));
}

export function readerOf(source: JsonObject): Reader {
  const series = uncaptioned(objectsOf(source.series)).map(withinWindow);
  const requested = [...series];
  const natures = series.map(natureOf);
  // The series that counts each one's events: itself, one added for the purpose, or none.
  const counters = series.map((one, index) => {
    if (natures[index] === 'statistic') return requested.push(sampleOf(one)) - 1;
    return natures[index] === 'count' ? index : undefined;
  });
  const used = (line: Line): number[] => line.formula?.series ?? [];
  const counted = (line: Line): number[] => used(line).flatMap((index) => counters[index] ?? []);

  function operand(index: number, cells: Cells): number | null {
    const value = cells(index);
    return value === 0 && natures[index] === 'statistic' && !cells(counters[index] ?? index) ? null : value;
  }

  return {
    requested,
    needs: (line) => [...used(line), ...counted(line)],
    value(line, cells) {
      const value = line.formula?.evaluate((index) => operand(index, cells)) ?? null;
      return value === null ? null : value / line.scale;
    },
    sample(line, cells) {
      const counts = counted(line).flatMap((index) => cells(index) ?? []);
      return counts.length > 0 ? Math.max(...counts) : null;
    },
  };
}
