import type { JsonObject } from '../../support/json.js';
import { deepFlattened } from '../normal/groups.js';
import { savable } from '../normal/migrations.js';
import { writeGroup } from './conditions.js';
import { asFilters } from './normal.js';
import type { CohortDefinition } from './schema.js';

export interface CohortBody {
  is_static: boolean;
  filters?: JsonObject;
  query?: JsonObject;
}

/** What a spec stands for, still with its slugs. */
export function expandCohort({ query, filters, match, conditions = [], ...spec }: CohortDefinition): CohortBody {
  if (query !== undefined) {
    return { is_static: true, query: typeof query === 'string' ? { kind: 'HogQLQuery', query } : savable(query) };
  }
  const group = deepFlattened(writeGroup(match === 'any' ? 'OR' : 'AND', conditions));
  return { is_static: spec.static ?? false, filters: filters ?? asFilters(group) };
}
