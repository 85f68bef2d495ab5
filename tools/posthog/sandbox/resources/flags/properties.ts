import type { JsonObject } from '../../../support/json.js';
import { invalid } from '../../http/errors.js';
import type { Call } from '../../http/route.js';
import { OPERATORS } from '../../schema/properties.js';
import { cohortsBehind, isBehavioral } from '../cohorts/usage.js';
import { regexOf, timeOf } from './matching.js';

const KNOWN = OPERATORS.trim().split(/\s+/);
const NEED_TEXT = ['gt', 'gte', 'lt', 'lte', 'regex', 'not_regex', 'icontains', 'not_icontains'];

function problemWith(property: JsonObject, groupType: unknown): string | undefined {
  const { type, key, value } = property;
  const operator = property.operator ?? (type === 'cohort' ? 'in' : 'exact');
  if (groupType != null && (type !== 'group' || property.group_type_index !== groupType)) {
    return 'Filters are not valid (can only use group properties)';
  }
  if (groupType == null && type !== 'person' && type !== 'cohort' && type !== 'flag') {
    return 'Filters are not valid (can only use person, cohort, and flag properties)';
  }
  if (typeof key !== 'string' && typeof key !== 'number') return 'A property needs a key.';
  if (typeof operator !== 'string' || !KNOWN.includes(operator)) return `Invalid operator: ${JSON.stringify(operator)}`;
  if ((operator === 'in' || operator === 'not_in') && type !== 'cohort') return `${operator} is only for cohorts.`;
  if ((type === 'flag') !== (operator === 'flag_evaluates_to')) return 'Flags, and only flags, use flag_evaluates_to.';
  if (type === 'flag' && typeof key !== 'string') return "A flag dependency's key is the flag's id as a string.";
  if (value == null && operator !== 'is_set' && operator !== 'is_not_set') return 'A property needs a value.';
  if (NEED_TEXT.includes(operator) && typeof value !== 'string') return `${operator} needs a string value.`;
  if (operator.endsWith('regex') && !regexOf(String(value))) return 'Invalid regex pattern';
  return operator.startsWith('is_date') && Number.isNaN(timeOf(value)) ? 'Invalid date value' : undefined;
}

export function checkProperty({ project, server }: Call, property: JsonObject, groupType: unknown): void {
  const problem = problemWith(property, groupType);
  if (problem) throw invalid(problem, 'filters');
  if (property.type !== 'cohort') return;
  if (project.cohorts.get(Number(property.value))?.deleted ?? true) {
    throw invalid(`Cohort with id ${String(property.value)} does not exist`, 'filters', 'cohort_does_not_exist');
  }
  for (const cohort of [...cohortsBehind(project, property)].flatMap((id) => project.cohorts.get(id) ?? [])) {
    if (!isBehavioral(cohort.filters) || (cohort.is_static && server === 'newer')) continue;
    const detail = `Cohort '${cohort.name}' with filters on events cannot be used in feature flags.`;
    throw invalid(detail, 'filters', 'behavioral_cohort_found');
  }
}
