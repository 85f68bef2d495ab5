import { equal, isEmpty, isObject } from '../../../support/json.js';
import { ApiError, invalid } from '../../http/errors.js';
import { boolean, choice, integer, listOf, nullable, object, readFields, required, text } from '../../http/fields.js';
import { filtered, mentions, page, rowOf } from '../../http/lists.js';
import { collection, created, ok, type Call, type Reply, type Route } from '../../http/route.js';
import type { Flag } from '../../store/product-rows.js';
import { hasAnyTag, saveTags, tagsField } from '../common.js';
import { addFlag, approve, changeFlag } from './change.js';
import { activeDependents, experimentsOn } from './dependencies.js';
import { evaluationReasons } from './evaluate.js';
import { nextFilters, variantsOf } from './filters.js';
import { flagView, statusOf } from './views.js';

export function keyField(value: unknown, attr: string): string {
  const key = text(400, { blank: false })(value, attr);
  if (/^[\w-]+$/.test(key)) return key;
  throw invalid('Only letters, numbers, hyphens (-) & underscores (_) are allowed.', attr, 'invalid_key');
}

const FIELDS = {
  key: keyField,
  name: text(),
  filters: object,
  active: boolean,
  deleted: boolean,
  tags: tagsField,
  ensure_experience_continuity: nullable(boolean),
  evaluation_runtime: choice('all', 'server', 'client'),
  bucketing_identifier: choice('distinct_id', 'device_id'),
  is_remote_configuration: nullable(boolean),
  has_encrypted_payloads: nullable(boolean),
  analytics_dashboards: listOf(integer),
};

function readFlag(call: Call, existing?: Flag): Partial<Flag> {
  const { filters, ...fields } = readFields(call.body, FIELDS);
  return {
    ...fields,
    ...(filters && { filters: nextFilters(call, filters, existing) }),
    ...(call.server === 'newer' && readFields(call.body, { archived: boolean })),
  };
}

function list(call: Call): Reply {
  const asks = (name: string): boolean => call.server === 'newer' && call.query.get(name) === 'true';
  const listed = [...call.project.flags.values()].filter(
    (flag) =>
      flag.belongs_to !== 'survey' &&
      flag.deleted === asks('deleted') &&
      (call.server === 'older' || flag.deleted || flag.archived === asks('archived')),
  );
  const types: Record<string, (flag: Flag) => boolean> = {
    boolean: (flag) => isEmpty(variantsOf(flag.filters)),
    multivariant: (flag) => !isEmpty(variantsOf(flag.filters)),
    experiment: (flag) => experimentsOn(call.project, flag).length > 0,
    remote_config: (flag) => flag.is_remote_configuration === true,
  };
  const isStale = (flag: Flag): boolean => statusOf(flag).status === 'stale' && !isEmpty(flag.filters.groups);
  const rows = filtered(call, listed.reverse(), {
    search: (search) => (flag) => mentions(search, flag.key, flag.name),
    active: (value) => (flag) => (value === 'STALE' ? isStale(flag) : flag.active === (value === 'true')),
    type: (type) => types[type] ?? (() => true),
    tags: hasAnyTag,
    created_by_id: (id) => (flag) => flag.created_by === Number(id),
    evaluation_runtime: (runtime) => (flag) => flag.evaluation_runtime === runtime,
    ids: (ids) => (flag) => call.server === 'older' || ids.split(/\D+/).includes(String(flag.id)),
    key: (key) => (flag) => call.server === 'older' || flag.key.toLowerCase() === key.toLowerCase(),
  });
  return page(call, rows, (flag) => flagView(call, flag));
}

function create(call: Call): Reply {
  const { tags, ...fields } = readFlag(call);
  if (fields.is_remote_configuration && call.server === 'newer') {
    for (const group of fields.filters?.groups ?? []) group.rollout_percentage ||= 100;
  }
  const withDashboard = call.body._should_create_usage_dashboard !== false;
  const flag = addFlag(call, { ...fields, key: required(fields.key, 'key') }, withDashboard);
  saveTags(call, flag, tags);
  return created(flagView(call, flag));
}

/** A stale `version` alone is not refused: it takes a field that both sides changed, to different values. */
function checkConflict(call: Call, flag: Flag, change: Partial<Flag>): void {
  const { version, original_flag: original } = call.body;
  if (version == null || version === -1 || version === flag.version || !isObject(original)) return;
  const conflicts = (Object.keys(change) as (keyof Flag)[]).filter(
    (name) =>
      name in original &&
      !equal(change[name], original[name]) &&
      !equal(flag[name], original[name]) &&
      !equal(flag[name], change[name]),
  );
  if (conflicts.length === 0) return;
  const detail = 'The feature flag was updated by someone else since you started editing it. Refresh and try again.';
  throw new ApiError(409, 'invalid_request', 'conflict', detail);
}

function update(call: Call): Reply {
  const flag = find(call);
  const { tags, ...change } = readFlag(call, flag);
  checkConflict(call, flag, change);
  changeFlag(call, flag, change);
  saveTags(call, flag, tags);
  return ok(flagView(call, flag));
}

const find = (call: Call): Flag => rowOf(call, call.project.flags);
const retrieve = (call: Call): Reply => ok(flagView(call, find(call)));
const dependents = (call: Call): Reply =>
  ok(activeDependents(call.project, find(call)).map(({ id, key, name }) => ({ id, key, name })));

const read = { method: 'GET', scope: 'feature_flag:read' } as const;

export const flagRoutes: Route[] = [
  ...collection('feature_flags', 'feature_flag', { list, create, retrieve, update }),
  { ...read, path: 'feature_flags/evaluation_reasons', handle: evaluationReasons },
  { ...read, path: 'feature_flags/:id/dependent_flags', handle: dependents },
  { ...read, path: 'feature_flags/:id/status', handle: (call) => ok(statusOf(find(call))) },
  { method: 'POST', path: 'change_requests/:id/approve', scope: null, handle: approve },
];
