import { isObject, objectOf, type JsonObject } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';
import { savable } from '../normal/migrations.js';
import type { InsightShorthand } from '../shorthand/schema.js';
import { withSqlInside } from '../shorthand/sql-apart.js';
import { expand } from '../shorthand/translate.js';
import { dateProblems } from './dates.js';
import { queryKeyProblems } from './keys.js';
import { meaningProblems } from './meaning.js';
import { under } from './problems.js';
import { sqlPlaces, sqlProblems } from './sql.js';

function shorthandProblems(spec: JsonObject): Problem[] {
  const places = {
    series: [spec.kind === 'funnel' ? 'steps' : 'events'],
    exclusions: ['exclusions'],
    formula: (index: number) => (spec.formula === undefined ? ['formulas', index] : ['formula']),
  };
  return meaningProblems(objectOf(expand(spec).source), places, ['sql']);
}

function rawProblems(written: JsonObject): Problem[] {
  const query = savable(written);
  const places = { series: ['series'], exclusions: ['funnelsFilter', 'exclusions'], formula: () => ['trendsFilter'] };
  const meaning = isObject(query.source)
    ? under(['source'], meaningProblems(query.source, places))
    : meaningProblems(query, places);
  // PostHog stores such queries, so a spec may hold them.
  const warnings = meaning.map((problem): Problem => ({ ...problem, severity: 'warning' }));
  return under(['query'], [...queryKeyProblems(query), ...warnings]);
}

/** Every check but the one on SQL syntax, which has to load the parser. */
export function quickProblems(spec: JsonObject): Problem[] {
  const problems = spec.kind === 'query' ? rawProblems(objectOf(withSqlInside(spec).query)) : shorthandProblems(spec);
  return [...problems, ...dateProblems(spec)];
}

/** What is wrong with a spec that has passed its schema. */
export async function checkInsight(spec: InsightShorthand): Promise<Problem[]> {
  return spec.unchecked ? [] : [...quickProblems(spec), ...(await sqlProblems(sqlPlaces(spec)))];
}
