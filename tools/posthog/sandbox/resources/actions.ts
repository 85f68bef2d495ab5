import type { JsonObject } from '../../support/json.js';
import { invalid } from '../http/errors.js';
import { boolean, choice, instant, listOf, nullable, object, readFields, required, text } from '../http/fields.js';
import { filtered, mentions, pageBounds, rowOf } from '../http/lists.js';
import { collection, created, ok, type Call, type Reply, type Route } from '../http/route.js';
import { filterList } from '../schema/properties.js';
import { live } from '../store/project.js';
import type { Action, ActionStep } from '../store/rows.js';
import { createdView, hasAnyTag, saveTags, stamp, tagsField, tagsView } from './common.js';
import { regexOf } from './flags/matching.js';
import { actionIdsIn } from './references.js';

const matching = nullable(choice('contains', 'regex', 'exact'));
const words = nullable(text(Infinity, { blank: false }));
const STEP = {
  event: words,
  properties: nullable(listOf(object)),
  selector: words,
  tag_name: words,
  text: words,
  text_matching: matching,
  href: words,
  href_matching: matching,
  url: words,
  url_matching: matching,
};

function stepField(value: unknown, attr: string): ActionStep {
  const unset = Object.fromEntries(Object.keys(STEP).map((name) => [name, null]));
  return { ...unset, url_matching: 'contains', ...readFields(object(value, attr), STEP, `${attr}__`) } as ActionStep;
}

const FIELDS = {
  name: text(400, { blank: false }),
  description: text(),
  tags: tagsField,
  steps: listOf(stepField),
  post_to_slack: boolean,
  slack_message_format: text(1200),
  pinned_at: nullable(instant),
  deleted: boolean,
};

function view(call: Call, action: Action): JsonObject {
  const compiles = action.steps.every((step) => filterList.safeParse(step.properties ?? []).success);
  return {
    ...action,
    ...createdView(call, action),
    tags: tagsView(call, action),
    steps: action.steps.map((step) => ({ ...step, selector_regex: step.selector && '(^|;).*?($|;)' })),
    bytecode_error: compiles ? null : 'A property filter could not be compiled.',
    is_action: true,
    team_id: call.project.settings.id,
  };
}

/** There is no `next`: without `limit` everything comes. The older server has no paging at all. */
function list(call: Call): Reply {
  const all = live(call.project.actions);
  if (call.server === 'older') return ok({ results: all.map((row) => view(call, row)) });
  const rows = filtered(call, all, { search: (search) => (row) => mentions(search, row.name), tags: hasAnyTag });
  const { limit, offset } = call.query.has('limit') ? pageBounds(call, 100) : { limit: Infinity, offset: 0 };
  return ok({ count: rows.length, results: rows.slice(offset, offset + limit).map((row) => view(call, row)) });
}

function check(call: Call, action: Partial<Action>): void {
  const twin = live(call.project.actions).find((other) => other.name === action.name && other.id !== action.id);
  if (twin && !action.deleted) {
    throw invalid(`This project already has an action with this name, ID ${twin.id}`, 'name', 'unique');
  }
  for (const step of call.server === 'newer' ? (action.steps ?? []) : []) {
    for (const part of ['url', 'href', 'text'] as const) {
      const pattern = step[`${part}_matching`] === 'regex' ? (step[part] ?? '') : '';
      // RE2 has neither look-around nor back-references.
      if (!regexOf(pattern) || /\(\?<?[=!]|\\[1-9]/.test(pattern)) throw invalid('Invalid regex.', `steps__${part}`);
    }
  }
}

function create(call: Call): Reply {
  const { tags, ...fields } = readFields(call.body, FIELDS);
  const name = required(fields.name, 'name');
  check(call, fields);
  const action: Action = {
    id: call.world.nextId(call.project, 'actions'),
    ...{ name, description: '', tags: [], steps: [], deleted: false },
    ...{ post_to_slack: false, slack_message_format: '', pinned_at: null },
    ...stamp(call),
    ...fields,
  };
  call.project.actions.set(action.id, action);
  saveTags(call, action, tags);
  return created(view(call, action));
}

function update(call: Call): Reply {
  const action = rowOf(call, call.project.actions);
  const { tags, ...fields } = readFields(call.body, FIELDS);
  check(call, { ...action, steps: [], ...fields });
  if (fields.pinned_at) fields.pinned_at = action.pinned_at ?? call.world.now();
  Object.assign(action, fields);
  saveTags(call, action, tags);
  return ok(view(call, action));
}

function references(call: Call): Reply {
  const { insights, experiments, cohorts, actions } = call.project;
  const action = rowOf(call, actions);
  const using = <Row extends { name: string | null }>(
    type: string,
    rows: Row[],
    idOf: (row: Row) => unknown,
  ): unknown[] =>
    rows
      .filter((row) => actionIdsIn(row).includes(action.id))
      .map((row) => ({ type, id: String(idOf(row)), name: row.name, url: `/${type}s/${String(idOf(row))}` }));
  const found = [
    ...using('insight', live(insights), (row) => row.short_id),
    ...using('experiment', live(experiments), (row) => row.id),
    ...using('cohort', live(cohorts), (row) => row.id),
  ];
  return ok(found.slice(0, 50));
}

const retrieve = (call: Call): Reply => ok(view(call, rowOf(call, call.project.actions)));

export const actionRoutes: Route[] = [
  ...collection('actions', 'action', { list, create, retrieve, update }),
  { method: 'GET', path: 'actions/:id/references', scope: 'action:read', handle: references },
];
