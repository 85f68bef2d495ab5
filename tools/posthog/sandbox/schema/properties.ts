import * as z from 'zod';
import type { JsonObject } from '../../support/json.js';
import { each, flag, logical, oneOf, record, tagged, text, usually, whole } from './parts.js';

export const OPERATORS = `
  exact is_not icontains not_icontains icontains_multi not_icontains_multi regex not_regex gt gte lt lte min max
  between not_between is_set is_not_set is_date_exact is_date_before is_date_after in not_in is_cleaned_path_exact
  flag_evaluates_to semver_eq semver_neq semver_gt semver_gte semver_lt semver_lte semver_tilde semver_caret
  semver_wildcard`;

const operator = oneOf(OPERATORS);
const scalar = z.union([text, z.number(), flag]);
const labelled = { label: text, value: z.union([scalar, z.array(scalar)]) };

const plain = (types: string): z.ZodObject => record({ type: oneOf(types), key: text, operator }, labelled);

const event = record({ type: oneOf('event'), key: text }, { ...labelled, operator: usually('exact', operator) });
const person = plain('person');
const hogql = record({ type: oneOf('hogql'), key: text }, labelled);
const empty = record({ type: oneOf('empty') });
const cohort = record(
  { type: oneOf('cohort'), key: oneOf('id').default('id'), value: whole },
  { ...each(text, 'label cohort_name'), operator: usually('in', operator) },
);
const group = record(
  { type: oneOf('group'), key: text, operator },
  { ...labelled, group_type_index: whole, group_key_names: z.record(text, text) },
);

const filters = [
  ...[event, person, hogql, empty, cohort, group],
  record({ type: oneOf('element'), key: oneOf('tag_name text href selector'), operator }, labelled),
  record(
    {
      type: oneOf('flag'),
      key: text,
      operator: oneOf('flag_evaluates_to').default('flag_evaluates_to'),
      value: z.union([flag, text]),
    },
    { label: text },
  ),
  plain(`
    event_metadata session recording log_entry feature data_warehouse data_warehouse_person_property
    error_tracking_issue log log_attribute log_resource_attribute span span_attribute span_resource_attribute
    revenue_analytics workflow_variable`),
];

/** Each type of filter has a default for `type`, so one without is the first that fits. */
function impliedType(filter: JsonObject): string {
  if ('group_type_index' in filter || 'group_key_names' in filter) return 'group';
  if ('cohort_name' in filter) return 'cohort';
  if ('key' in filter) return 'event';
  return 'value' in filter ? 'cohort' : 'empty';
}

const anyFilter = tagged('type', filters, impliedType);
const innerGroup: z.ZodObject = record({ type: logical, values: z.lazy(() => filtersOrGroups) });

export const filterList = z.array(anyFilter);
export const filtersOrGroups: z.ZodType = z.array(tagged('type', [...filters, innerGroup], impliedType));

/** A query's own `properties`: a list, or exactly two levels of groups at the top. */
export const queryProperties = z.union([filterList, record({ type: logical, values: z.array(innerGroup) })]);

export const personFilters = z.array(tagged('type', [person, cohort, hogql, empty], () => 'person'));
export const actorProperties = z.union([personFilters, innerGroup]);
export const groupFilters = z.array(tagged('type', [group, hogql], () => 'group'));
export const webFilters = z.array(tagged('type', [event, person, plain('session'), cohort], impliedType));
