import { isObject, type JsonObject } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';
import { dateProblems } from '../checks/dates.js';
import { cohortKeyProblems, queryKeyProblems } from '../checks/keys.js';
import { error, hasError, under } from '../checks/problems.js';
import { sqlPlaces, sqlProblems, type SqlPlace } from '../checks/sql.js';
import { isGroup } from '../normal/groups.js';
import { savable } from '../normal/migrations.js';
import { get, isOneOf } from '../tree.js';
import { expandCohort } from './body.js';
import type { CohortDefinition } from './schema.js';

function definitionProblems(spec: CohortDefinition): Problem[] {
  const [first, second] = (['conditions', 'filters', 'query'] as const).filter((key) => spec[key] !== undefined);
  if (!first) return [error([], 'The cohort does not say who is in it.', 'Give "conditions", "filters" or "query".')];
  if (second)
    return [{ ...error([second], `The cohort has both "${first}" and "${second}".`, 'Keep one.'), atKey: true }];
  if (spec.match && first !== 'conditions') {
    return [{ ...error(['match'], '"match" only applies to "conditions".', 'Remove it.'), atKey: true }];
  }
  const isMisdescribed = first === 'query' && spec.static === false;
  return isMisdescribed ? [error(['static'], 'A cohort made from a query is always static.', 'Remove "static".')] : [];
}

/** Whether it would take a list of everyone to compute: PostHog can only subtract from people that it has found. */
function isNegative(condition: unknown): boolean {
  if (!isGroup(condition)) return get(condition, 'negation') === true;
  const { type, values } = condition;
  return type === 'OR' ? values.some(isNegative) : values.length > 0 && values.every(isNegative);
}

function negationProblems(spec: CohortDefinition): Problem[] {
  if (!isNegative(expandCohort(spec).filters?.properties)) return [];
  const message = 'PostHog cannot compute a cohort that a person can join by negated conditions alone.';
  const hint = 'Match all of them together with a condition that is not negated, or use an operator such as is_not.';
  return [error([spec.filters ? 'filters' : 'conditions'], message, hint)];
}

function queryProblems(query: JsonObject): Problem[] {
  const problems = queryKeyProblems(savable(query));
  if (hasError(problems) || isOneOf(query.kind, ['HogQLQuery', 'ActorsQuery'])) return problems;
  return [
    error(['kind'], 'PostHog cannot fill a cohort from this kind of query.', 'Use a HogQLQuery or an ActorsQuery.'),
  ];
}

/** Every check of a single definition but the one on SQL syntax, which has to load the parser. */
export function quickCohortProblems(spec: CohortDefinition): Problem[] {
  return [
    ...(spec.filters ? under(['filters'], cohortKeyProblems(spec.filters)) : []),
    ...(isObject(spec.query) ? under(['query'], queryProblems(spec.query)) : []),
    ...negationProblems(spec),
    ...dateProblems(spec),
  ];
}

function cohortSqlPlaces(spec: CohortDefinition): SqlPlace[] {
  return typeof spec.query === 'string' ? [{ path: ['query'], sql: spec.query, form: 'select' }] : sqlPlaces(spec);
}

/** What is wrong with a spec that has passed its schema. */
export async function checkCohort(spec: CohortDefinition): Promise<Problem[]> {
  const problems = definitionProblems(spec);
  if (problems.length > 0 || spec.unchecked) return problems;
  return [...quickCohortProblems(spec), ...(await sqlProblems(cohortSqlPlaces(spec)))];
}
