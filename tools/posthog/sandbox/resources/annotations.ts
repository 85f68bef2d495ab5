import type { JsonObject } from '../../support/json.js';
import { invalid, notFound } from '../http/errors.js';
import { boolean, choice, instant, integer, nullable, readFields, text } from '../http/fields.js';
import { filtered, mentions, page, rowOf } from '../http/lists.js';
import { collection, created, ok, type Call, type Reply, type Route } from '../http/route.js';
import type { Annotation } from '../store/product-rows.js';
import { createdView, stamp } from './common.js';

const FIELDS = {
  content: nullable(text(8192)),
  date_marker: nullable(instant),
  scope: choice('project', 'organization', 'dashboard', 'dashboard_item'),
  creation_type: choice('USR', 'GIT'),
  dashboard_item: nullable(integer),
  dashboard_id: nullable(integer),
  deleted: boolean,
};
const NEWER = { emoji: nullable(text(16)), hidden_in_user_interface: nullable(boolean) };

/** The project's own and the whole organization's, less those on a deleted insight or dashboard. */
function reachable({ world, project }: Call): Map<number, Annotation> {
  const shared = [...world.projects.values()]
    .flatMap((other) => [...other.annotations.values()])
    .filter((row) => row.scope === 'organization');
  const own = [...project.annotations.values()].filter(
    (row) =>
      !(row.scope === 'dashboard_item' && project.insights.get(row.dashboard_item ?? 0)?.deleted) &&
      !(row.scope === 'dashboard' && project.dashboards.get(row.dashboard_id ?? 0)?.deleted),
  );
  return new Map([...shared, ...own].map((row) => [row.id, row]));
}

function view(call: Call, annotation: Annotation): JsonObject {
  const { emoji, hidden_in_user_interface, ...fields } = annotation;
  const insight = call.project.insights.get(annotation.dashboard_item ?? 0);
  return {
    ...(call.server === 'newer' ? annotation : fields),
    ...createdView(call, annotation),
    dashboard_name: call.project.dashboards.get(annotation.dashboard_id ?? 0)?.name ?? null,
    insight_short_id: insight?.short_id ?? null,
    insight_name: insight?.name ?? null,
  };
}

function list(call: Call): Reply {
  const time = (row: Annotation): number => (row.date_marker ? Date.parse(row.date_marker) : Number.MAX_SAFE_INTEGER);
  const listed = [...reachable(call).values()].filter((row) => !row.deleted).sort((a, b) => time(b) - time(a));
  const rows = filtered(call, listed, {
    search: (search) => (row) => mentions(search, row.content),
    scope: (scope) => (row) => row.scope === scope,
    date_from: (from) => (row) => time(row) >= Date.parse(instant(from, 'date_from')),
    date_to: (to) => (row) => time(row) <= Date.parse(instant(to, 'date_to')),
  });
  return page(call, rows, (row) => view(call, row), 1000);
}

function find(call: Call): Annotation {
  const annotation = rowOf(call, reachable(call));
  if (annotation.deleted && !(call.method === 'PATCH' && call.body.deleted === false)) throw notFound();
  return annotation;
}

function readAnnotation(call: Call): Partial<Annotation> {
  const fields = readFields(call.body, FIELDS);
  const tables = { dashboard_item: call.project.insights, dashboard_id: call.project.dashboards };
  for (const attr of ['dashboard_item', 'dashboard_id'] as const) {
    const id = fields[attr];
    if (id != null && (tables[attr].get(id)?.deleted ?? true)) {
      throw invalid(`Invalid pk "${id}" - object does not exist.`, attr, 'does_not_exist');
    }
  }
  return { ...fields, ...(call.server === 'newer' && readFields(call.body, NEWER)) };
}

function create(call: Call): Reply {
  const fields = readAnnotation(call);
  const made = stamp(call);
  const annotation: Annotation = {
    id: call.world.nextId(call.project, 'annotations'),
    content: null,
    date_marker: null,
    scope: 'dashboard_item',
    creation_type: 'USR',
    dashboard_item: null,
    dashboard_id: null,
    emoji: null,
    hidden_in_user_interface: null,
    deleted: false,
    ...made,
    updated_at: made.created_at,
    ...fields,
  };
  call.project.annotations.set(annotation.id, annotation);
  return created(view(call, annotation));
}

/** Patching another project's annotation moves it into this one. */
function update(call: Call): Reply {
  const annotation = find(call);
  Object.assign(annotation, readAnnotation(call), { updated_at: call.world.now() });
  for (const { annotations } of call.world.projects.values()) {
    if (annotations.get(annotation.id) === annotation) annotations.delete(annotation.id);
  }
  call.project.annotations.set(annotation.id, annotation);
  return ok(view(call, annotation));
}

const retrieve = (call: Call): Reply => ok(view(call, find(call)));

export const annotationRoutes: Route[] = collection('annotations', 'annotation', { list, create, retrieve, update });
