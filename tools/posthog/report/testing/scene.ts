import type { TestContext } from 'node:test';
import { createApi } from '../../api/index.js';
import { colleague } from '../../e2e/support/colleague.js';
import { type SandboxOptions, startSandbox } from '../../sandbox/index.js';
import { buildReport } from '../build.js';

/** A Monday afternoon. The report's weeks begin on March 2, 9, 16 and 23. */
export const NOW = '2026-03-30T15:00:00Z';
export const MIDWEEK = ['04', '11', '18', '25'].map((day) => `2026-03-${day}T12:00:00Z`);

export const did = (who: string, event: string, timestamp: string, properties = {}) => ({
  distinct_id: who,
  event,
  timestamp,
  properties,
});

/** So many events in each week, each by another person. */
export const weekly = (event: string, counts: number[], properties = {}) =>
  counts.flatMap((count, week) =>
    Array.from({ length: count }, (_, person) => did(`person-${person}`, event, MIDWEEK[week], properties)),
  );

export const series = (event: string, rest = {}) => ({ kind: 'EventsNode', event, ...rest });
export const viz = (kind: string, rest = {}) => ({ kind: 'InsightVizNode', source: { kind, ...rest } });
export const trend = (list: object[], rest = {}) => viz('TrendsQuery', { series: list, ...rest });
export const sql = (query: string) => ({ kind: 'DataVisualizationNode', source: { kind: 'HogQLQuery', query } });

/** Makes a dashboard tagged gtm, with an insight for each name. */
export async function addDashboard(posthog, insights: Record<string, object>, fields = {}) {
  const { id } = await posthog.post('dashboards/', { name: 'Growth', tags: ['gtm'], ...fields });
  for (const [name, query] of Object.entries(insights))
    await posthog.post('insights/', { name, query, dashboards: [id] });
  return posthog.get(`dashboards/${id}/`);
}

/** A sandbox with these events and one dashboard, and a read-only key without project:read to report with. */
export async function scene(
  t: TestContext,
  insights: Record<string, object>,
  options: SandboxOptions & { scopes?: string[] } = {},
) {
  const { now = NOW, scopes = ['dashboard:read', 'query:read'] } = options;
  const sandbox = await startSandbox({ events: [], ...options, now });
  const api = createApi(
    { host: sandbox.url, projectId: sandbox.projectId, key: sandbox.addKey({ scopes }) },
    { env: {} },
  );
  t.after(() => Promise.all([api.close(), sandbox.close()]));
  const posthog = colleague(sandbox);
  const dashboard = await addDashboard(posthog, insights);

  const report = (more = {}) => buildReport(api, { now: new Date(now), ...more });
  const rows = async (more = {}) => (await report(more)).sections.flatMap((section) => section.rows);
  /** Each row as its metric and either its weeks or its status. */
  const table = async (more = {}) =>
    (await rows(more)).map((row) => [row.metric, row.status === 'ok' ? row.weeks : row.status]);
  const queries = () => sandbox.requests.filter(isQuery).map((request) => request.body.query);
  return { api, sandbox, posthog, dashboard, report, rows, table, queries };
}

export const isQuery = (request) => request.path.endsWith('/query/');
export const asksFor = (text: string) => (request) => isQuery(request) && JSON.stringify(request.body).includes(text);
