import type { Diagnostic } from '../../specs/diagnostic.js';
import type { Entry } from '../../specs/workspace-types.js';
import { isList, valueAt, type Path } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';
import { count } from '../../support/words.js';
import type { AlertSpec } from './schema.js';

/** The displays that add the whole period up to one value. */
const TOTALS = ['BoldNumber', 'ActionsTable', 'ActionsPie', 'ActionsBarValue', 'WorldMap'];
// Few alerts wait for a change of 500%, and many for one of 5%.
const DOUBTFUL_FRACTION = 5;

const error = (path: Path, message: string, hint: string): Problem[] => [{ severity: 'error', path, message, hint }];

export function checkAlert({ threshold, condition = 'absolute_value', check_ongoing_interval }: AlertSpec): Problem[] {
  const { lower, upper, type } = threshold;
  if (lower === undefined && upper === undefined)
    return error(['threshold'], 'The threshold has no bound.', 'Give it lower, upper or both.');
  if (lower !== undefined && upper !== undefined && lower > upper)
    return error(['threshold', 'lower'], `The lower bound is above the upper one, ${upper}.`, 'Swap them.');
  if (type === 'percentage' && condition === 'absolute_value') {
    const hint = 'Set condition to relative_increase or relative_decrease, or remove the type.';
    return error(['threshold', 'type'], 'Only a change can be a percentage.', hint);
  }
  if (check_ongoing_interval && upper === undefined && condition !== 'relative_decrease') {
    const message = 'An unfinished interval always starts low, so checking it needs an upper bound.';
    return error(['check_ongoing_interval'], message, 'Add threshold.upper, or remove this.');
  }
  return (['lower', 'upper'] as const).flatMap((key): Problem[] => {
    const value = threshold[key] ?? 0;
    if (type !== 'percentage' || value < DOUBTFUL_FRACTION) return [];
    const message = `A percentage is written as a fraction, so this is ${value * 100}%.`;
    return [{ severity: 'warning', path: ['threshold', key], message, hint: `For ${value}%, write ${value / 100}.` }];
  });
}

/** Holds each alert against the spec of its insight. */
export function checkInsights(entries: Entry[]): Diagnostic[] {
  const live = (kind: string): Entry[] => entries.filter((entry) => entry.kind.name === kind && !entry.tombstone);
  const insights = new Map<unknown, Entry>(live('insight').map((entry) => [entry.slug, entry]));
  return live('alert').flatMap((entry) => {
    const spec = entry.spec as AlertSpec;
    const insight = insights.get(spec.insight);
    return insight ? problemsWith(spec, insight).map((problem) => entry.diagnose(problem)) : [];
  });
}

function problemsWith({ series_index = 0, condition = 'absolute_value' }: AlertSpec, insight: Entry): Problem[] {
  const { query } = insight.kind.desired(insight.spec, { of: () => 1, has: () => false });
  const at = (...path: string[]): unknown => valueAt(query, ['source', ...path]);
  if (at('kind') !== 'TrendsQuery') {
    const hint = 'Move the alert to a trends insight, or make it a tombstone with deleted: true.';
    return error(['insight'], `An alert needs a trends insight, and ${insight.file} is not one.`, hint);
  }
  const lengthOf = (list: unknown): number => (isList(list) ? list.length : 0);
  const formulas = lengthOf(at('trendsFilter', 'formulaNodes'));
  const lines = formulas || lengthOf(at('series'));
  if (series_index >= lines) {
    const message = `${insight.file} has only ${formulas ? count(lines, 'formula') : `${lines} series`}.`;
    return error(['series_index'], message, `Count from 0: the last is ${lines - 1}.`);
  }
  if (condition === 'absolute_value' || !TOTALS.includes(String(at('trendsFilter', 'display')))) return [];
  const message = `${insight.file} shows one total, so it has no earlier interval to compare with.`;
  return error(['condition'], message, 'Use absolute_value, or give the insight a display over time.');
}
