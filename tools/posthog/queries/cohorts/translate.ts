import { equal, isObject, type JsonObject } from '../../support/json.js';
import type { Ids, Slugs } from '../../support/references.js';
import { hasError } from '../checks/problems.js';
import { deepFlattened, isGroup } from '../normal/groups.js';
import { reversible, withIds, withSlugs } from '../references.js';
import { unlessDefault } from '../shorthand/field.js';
import { respelled } from '../shorthand/spelling.js';
import { defined, filterKeys, get } from '../tree.js';
import { distinct } from '../views.js';
import { expandCohort, type CohortBody } from './body.js';
import { quickCohortProblems } from './check.js';
import { readCondition } from './conditions.js';
import { asFilters, normalCohort } from './normal.js';
import { cohortShape, isDefinition, type CohortDefinition } from './schema.js';

/** The fields of the request that say who is in a cohort. */
export function toCohortBody(spec: CohortDefinition, ids: Ids): CohortBody {
  return withIds(expandCohort(spec), ids);
}

function rawFields({ is_static, filters, query }: JsonObject): JsonObject {
  if (query !== undefined) return { query };
  return defined({ static: is_static || undefined, filters: filters ?? asFilters({ type: 'AND', values: [] }) });
}

function shortFields(normal: JsonObject, spelledOut: boolean): JsonObject | undefined {
  if (isObject(normal.query)) return { query: normal.query.query };
  const properties = get(normal, 'filters.properties');
  if (!isGroup(properties)) return undefined;
  const { type, values } = deepFlattened(properties);
  return defined({
    static: normal.is_static || undefined,
    match: unlessDefault(type === 'OR' ? 'any' : 'all', 'all', spelledOut),
    conditions: values.map((value) => readCondition(value, spelledOut)),
  });
}

/** Whether a spec writes its definition the way PostHog stores it. */
function isRaw(spec: JsonObject): boolean {
  return spec.filters !== undefined || isObject(spec.query);
}

/** A normal form with slugs, and a way to tell whether some fields mean exactly that. */
function reading(normal: JsonObject, slugs: Slugs): { named: JsonObject; isRight: (fields: unknown) => boolean } {
  const { slugs: naming, ids } = reversible(slugs);
  const isRight = (fields: unknown): boolean =>
    isDefinition(fields) &&
    [fields.conditions, fields.filters, fields.query].filter(Boolean).length === 1 &&
    equal(normalCohort(toCohortBody(fields, ids)), normal);
  return { named: withSlugs(normal, naming), isRight };
}

function shortIfRight(normal: JsonObject, slugs: Slugs, spelledOut: boolean): JsonObject | undefined {
  const { named, isRight } = reading(normal, slugs);
  const fields = shortFields(named, spelledOut);
  return isRight(fields) ? fields : undefined;
}

function isUploaded(normal: JsonObject): boolean {
  return normal.is_static === true && normal.filters === undefined && normal.query === undefined;
}

/**
 * The shortest spec fields for a cohort in normal form, spelled like the spec `like` where they can be. Undefined for a
 * static cohort whose people were uploaded, since no spec can say who they are.
 */
export function fromCohort(normal: JsonObject, slugs: Slugs, like?: JsonObject): JsonObject | undefined {
  if (isUploaded(normal)) return undefined;
  const { named, isRight } = reading(normal, slugs);
  const short = like && isRaw(like) ? undefined : shortIfRight(normal, slugs, false);
  let fields = short ?? rawFields(named);
  const written = filterKeys(like ?? {}, (key) => Object.hasOwn(cohortShape, key));
  if (isRight(written)) fields = written;
  else if (like && isDefinition(written)) {
    const old = normalCohort(expandCohort(written));
    fields = respelled(written, (isRaw(written) ? rawFields(old) : shortFields(old, false)) ?? {}, fields, isRight);
  }
  return hasError(quickCohortProblems(fields)) ? { ...fields, unchecked: true } : fields;
}

/** Two cohorts in normal form as `spec` would put them, for a plan. They differ whenever the cohorts do. */
export function cohortViews(
  before: JsonObject | null,
  after: JsonObject,
  spec: CohortDefinition | undefined,
  slugs: Slugs,
): [JsonObject, JsonObject] {
  const raw = (normal: JsonObject): JsonObject =>
    isUploaded(normal) ? { static: true } : rawFields(withSlugs(normal, slugs));
  const short = (normal: JsonObject): JsonObject | undefined =>
    spec && isRaw(spec) ? undefined : shortIfRight(normal, slugs, before !== null);
  if (before === null) return [{}, short(after) ?? raw(after)];
  const [old, fresh] = [short(before), short(after)];
  // Two sets of filters are comparable only if they are put the same way.
  const bothRaw = before.filters !== undefined && after.filters !== undefined && !(old && fresh);
  return distinct(bothRaw ? [raw(before), raw(after)] : [old ?? raw(before), fresh ?? raw(after)], [before, after]);
}
