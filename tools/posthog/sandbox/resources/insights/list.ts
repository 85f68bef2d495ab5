import { compareText, type JsonObject } from '../../../support/json.js';
import { serverError } from '../../http/errors.js';
import { filtered, jsonList, mentions, page } from '../../http/lists.js';
import type { Call, Reply } from '../../http/route.js';
import { shuffled } from '../../http/shuffle.js';
import { live, liveTiles } from '../../store/project.js';
import type { Insight } from '../../store/rows.js';
import { accessTo, hasAnyTag } from '../common.js';
import { insightSummary, insightView } from './views.js';

const TEXT_COLUMNS = ['name', 'short_id', 'created_at', 'updated_at', 'last_modified_at'] as const;

export async function listInsights(call: Call): Promise<Reply> {
  const { project } = call;
  const dashboardsOf = (row: Insight): number[] => liveTiles(project, row).map((tile) => tile.dashboard_id);
  const isListed = (id: number): boolean => project.dashboards.get(id)?.creation_mode !== 'unlisted';
  const visible = live(project.insights).filter((row) => accessTo(call, row) !== 'none');
  const rows = filtered(call, visible, {
    saved: (value) => (row) => (value === 'true' ? row.saved || dashboardsOf(row).some(isListed) : !row.saved),
    tags: hasAnyTag,
    short_id: (value) => (row) => row.short_id === value,
    search: (search) => (row) => mentions(search, row.name, row.derived_name, row.description, ...row.tags),
    hide_feature_flag_insights: (value) => (row) => value !== 'true' || !/^Feature Flag [Cc]all/.test(row.name ?? ''),
    dashboards(value) {
      const wanted = jsonList(value, 'dashboards');
      return (row) => wanted.every((id) => dashboardsOf(row).includes(Number(id)));
    },
  });
  const basic = call.query.get('basic') === 'true';
  const reply = page(call, ordered(call, rows), (row) => (basic ? insightSummary(call, row) : insightView(call, row)));
  const body = reply.body as { results: unknown[] };
  if (!basic) body.results = await Promise.all(body.results as Promise<JsonObject>[]);
  return reply;
}

function ordered(call: Call, rows: Insight[]): Insight[] {
  const order = call.query.get('order');
  const sign = order?.startsWith('-') ? -1 : 1;
  const column = order?.replace(/^-/, '');
  if (column === 'id') return rows.sort((a, b) => sign * (a.id - b.id));
  const tied = call.quirks.unstableOrder ? shuffled(rows, call.random) : rows;
  if (!column) {
    if (call.quirks.unstableOrder || call.server === 'older') return tied;
    return rows.sort((a, b) => compareText(b.last_modified_at, a.last_modified_at));
  }
  const known = TEXT_COLUMNS.find((name) => name === column);
  if (!known) throw serverError(`Cannot order insights by ${column}.`);
  return tied.sort((a, b) => sign * compareText(a[known] ?? '', b[known] ?? ''));
}
