import type { JsonObject } from '../../support/json.js';
import { cohortSqlPlaces } from '../cohorts/check.js';
import { sqlPlaces, sqlProblems } from './sql.js';

/**
 * An insight's or a cohort's fields, with `unchecked` if their SQL would not pass. PostHog stores SQL without parsing
 * it, and `toShorthand` and `fromCohort` cannot wait for the parser.
 */
export async function toleratingSql(fields: JsonObject): Promise<JsonObject> {
  const problems = await sqlProblems('kind' in fields ? sqlPlaces(fields) : cohortSqlPlaces(fields));
  return problems.length ? { ...fields, unchecked: true } : fields;
}
