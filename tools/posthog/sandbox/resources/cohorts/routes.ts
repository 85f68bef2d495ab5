import { equal, isEmpty, type JsonObject } from '../../../support/json.js';
import { invalid, unsupported } from '../../http/errors.js';
import { boolean, nullable, object, readFields, text, type Values } from '../../http/fields.js';
import { filtered, mentions, page, rowOf } from '../../http/lists.js';
import { collection, created, ok, type Call, type Reply, type Route } from '../../http/route.js';
import { checkQuery } from '../../schema/index.js';
import { addCohort } from '../../store/create.js';
import { live } from '../../store/project.js';
import type { Cohort } from '../../store/rows.js';
import { createdView } from '../common.js';
import { nodesOf } from '../references.js';
import { cohortFilters } from './filters.js';
import { checkReferences, checkUnused } from './usage.js';

const FIELDS = {
  name: nullable(text(400)),
  description: text(1000),
  filters: nullable(cohortFilters),
  query: nullable(object),
  is_static: boolean,
  deleted: boolean,
};

/** A write only queues the calculation; by the next read it is done. */
function view(call: Call, cohort: Cohort): JsonObject {
  const { id, name, description, is_static, deleted, version, last_calculation } = cohort;
  const calculating = call.method !== 'GET' && !deleted;
  return {
    id,
    name,
    description,
    groups: [],
    deleted,
    filters: cohort.filters ?? { properties: { type: 'OR', values: [] } },
    query: cohort.queries.at(-1) ?? null,
    is_static,
    cohort_type: is_static ? 'static' : null,
    version,
    pending_version: version,
    is_calculating: calculating,
    last_calculation,
    errors_calculating: 0,
    count: calculating ? null : (call.hooks.cohortSize?.(call, cohort) ?? null),
    experiment_set: [],
    ...createdView(call, cohort),
  };
}

function list(call: Call): Reply {
  const rows = filtered(call, live(call.project.cohorts).reverse(), {
    search: (search) => (row) => mentions(search, row.name),
  });
  return page(call, rows, (row) => {
    const full = view(call, row);
    if (call.query.get('basic') !== 'true') return full;
    const { query, groups, filters, ...basic } = full;
    return call.server === 'older' ? basic : { ...basic, filters };
  });
}

function readCohort(call: Call, existing?: Cohort): Values<typeof FIELDS> {
  const fields = readFields(call.body, FIELDS);
  if (call.server === 'older' && [...nodesOf(fields.filters)].some(({ type }) => type === 'person_metadata')) {
    throw invalid('"person_metadata" is not a type of condition.', 'filters');
  }
  if (!isEmpty(call.body.groups)) throw unsupported('the legacy groups of cohorts');
  if (fields.query && fields.query.kind !== 'HogQLQuery' && fields.query.kind !== 'ActorsQuery') {
    throw invalid(`Query must be an ActorsQuery or HogQLQuery. Got: ${String(fields.query.kind)}`, 'query');
  }
  if (fields.query) checkQuery(fields.query, call.server);
  if (fields.query && fields.filters) throw invalid('Cannot set both query and filters.', 'query');
  checkReferences(call, fields.filters, existing);
  return fields;
}

function calculate(call: Call, cohort: Cohort, query: JsonObject | null | undefined): void {
  if (query && !cohort.is_static) throw invalid('Cannot create a dynamic cohort with a query. Set is_static to true.');
  if (query) cohort.queries.push(query);
  cohort.version++;
  cohort.last_calculation = call.world.now();
}

function create(call: Call): Reply {
  const { query, ...fields } = readCohort(call);
  // The row comes first, so a refused query leaves a cohort behind.
  const cohort = addCohort(call, fields);
  calculate(call, cohort, query);
  return created(view(call, cohort));
}

function update(call: Call): Reply {
  const cohort = rowOf(call, call.project.cohorts);
  const { query, ...fields } = readCohort(call, cohort);
  const staysStatic = cohort.is_static && fields.is_static !== false;
  if (staysStatic && fields.filters && !equal(fields.filters, view(call, cohort).filters)) {
    throw invalid('The criteria of a static cohort cannot be changed.', 'filters');
  }
  if (query && !(fields.is_static ?? cohort.is_static)) throw invalid('A dynamic cohort cannot have a query.', 'query');
  if (fields.deleted && !cohort.deleted) checkUnused(call, cohort);
  Object.assign(cohort, fields);
  if (!fields.deleted && (query || !cohort.is_static)) calculate(call, cohort, query);
  return ok(view(call, cohort));
}

const retrieve = (call: Call): Reply => ok(view(call, rowOf(call, call.project.cohorts)));

export const cohortRoutes: Route[] = collection('cohorts', 'cohort', { list, create, retrieve, update });
