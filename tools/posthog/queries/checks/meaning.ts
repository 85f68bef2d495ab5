import { objectOf, type JsonObject, type Path } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';
import { count } from '../../support/words.js';
import { tokensOf } from '../hogql.js';
import { entryOf, get, isOneOf, listOf } from '../tree.js';
import { PROPERTY_MATHS } from '../vocabulary.js';
import { error, warning } from './problems.js';

/** Where a spec keeps what these checks look at, which differs between shorthand and a raw query. */
export interface Places {
  series: Path;
  exclusions: Path;
  formula(index: number): Path;
}

function mathProblems(series: JsonObject[], places: Places): Problem[] {
  return series.flatMap((node, index) => {
    const needs = { hogql: 'math_hogql', unique_group: 'math_group_type_index' };
    const key = isOneOf(node.math, PROPERTY_MATHS) ? 'math_property' : entryOf(needs, node.math);
    const at = [...places.series, index];
    if (typeof key === 'string' && node[key] == null) {
      const message = `Without "${key}", PostHog counts events in place of the math ${JSON.stringify(node.math)}.`;
      return [error([...at, 'math'], message, `Add "${key}".`)];
    }
    if (node.math_property == null || key === 'math_property') return [];
    return [
      warning([...at, 'math_property'], 'This math does not use "math_property".', 'Set "math", such as sum or avg.'),
    ];
  });
}

/** A is the first series, Z the 26th and AA the 27th. */
function seriesNumber(letters: string): number {
  return [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
}

function formulaProblems(source: JsonObject, places: Places): Problem[] {
  const size = listOf(source.series).length;
  const { formulaNodes, formulas, formula } = objectOf(source.trendsFilter);
  const lists = [listOf(formulaNodes).map((node) => get(node, 'formula')), listOf(formulas), [formula]];
  return (lists.find((list) => list.length > 0) ?? []).flatMap((text, index) => {
    const names = typeof text === 'string' ? (text.match(/(?<![\w.])[a-z_]\w*(?![\w(])/gi) ?? []) : [];
    const missing = names.find((name) => !/^[a-z]+$/i.test(name) || seriesNumber(name) > size);
    if (missing === undefined) return [];
    const message = `The formula names ${JSON.stringify(missing)}, but the insight has ${count(size, 'series', 'series')}.`;
    return [error(places.formula(index), message, 'Call the series A, B, C and so on, in the order of the list.')];
  });
}

function funnelProblems(source: JsonObject, places: Places): Problem[] {
  const steps = listOf(source.series).length;
  if (steps < 2) {
    return [warning(places.series, 'PostHog saves a funnel of one step, but cannot run it.', 'Add a second step.')];
  }
  return listOf(get(source, 'funnelsFilter.exclusions')).flatMap((exclusion, index) => {
    const [from, to] = [Number(get(exclusion, 'funnelFromStep')), Number(get(exclusion, 'funnelToStep'))];
    if (from >= 0 && from < to && to < steps) return [];
    const hint = `Make it run from one of the funnel's ${steps} steps to a later one.`;
    return [error([...places.exclusions, index], 'The exclusion does not lie between two steps.', hint)];
  });
}

function filterProblems(source: JsonObject, at: Path): Problem[] {
  if (typeof source.query !== 'string' || source.filters === undefined) return [];
  const tokens = tokensOf(source.query);
  if (tokens.some((token, index) => token.text === 'filters' && tokens[index - 1]?.text === '{')) return [];
  const hint = 'Put {filters} in its WHERE clause, or remove them.';
  return [warning(at, 'Dates and filters have no effect on SQL that lacks the {filters} placeholder.', hint)];
}

/** What PostHog would save, but then fail to run or compute differently from what the spec says. */
export function meaningProblems(source: JsonObject, places: Places, sqlPath?: Path): Problem[] {
  if (source.kind === 'FunnelsQuery') return funnelProblems(source, places);
  if (source.kind === 'HogQLQuery') return sqlPath ? filterProblems(source, sqlPath) : [];
  if (source.kind !== 'TrendsQuery' && source.kind !== 'StickinessQuery') return [];
  return [...mathProblems(listOf(source.series).map(objectOf), places), ...formulaProblems(source, places)];
}
