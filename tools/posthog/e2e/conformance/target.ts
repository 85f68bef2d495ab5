import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { after, before, it } from 'node:test';
import { startSandbox, type Sandbox, type ServerVersion } from '../../sandbox/index.js';

const { POSTHOG_CONFORMANCE_HOST: host, POSTHOG_CONFORMANCE_KEY: key } = process.env;
const { POSTHOG_CONFORMANCE_PROJECT_ID: projectId, POSTHOG_CONFORMANCE_SERVER: version = 'newer' } = process.env;
const real = host && key && projectId ? { url: host.replace(/\/+$/, ''), key, projectId } : undefined;

export const servers = (real ? [version] : ['older', 'newer']) as ServerVersion[];

const HARD_DELETED = ['event_definitions', 'schema_property_groups', 'event_schemas', 'alerts'];

/** A name that nothing else in the project has. */
export const unique = (prefix = 'conformance') => `${prefix}-${randomBytes(5).toString('hex')}`;

export const trends = (source = {}) => ({
  kind: 'InsightVizNode',
  source: { kind: 'TrendsQuery', series: [{ kind: 'EventsNode', event: 'signed_up' }], ...source },
});

export const matching = (...values) => ({ properties: { type: 'OR', values: [{ type: 'AND', values }] } });

/** The least that each collection takes. */
const LEAST = {
  insights: () => ({ name: unique(), query: trends() }),
  feature_flags: () => ({
    key: unique(),
    filters: { groups: [{ properties: [], rollout_percentage: 0 }] },
    _should_create_usage_dashboard: false,
  }),
  event_schemas: () => ({}),
};

function client(target: { url: string; key: string; projectId: string | number }) {
  const made = [];

  /** A path is under the project unless it starts with a slash. A `token` of null sends no key. */
  async function send(method: string, path: string, body?: unknown, token: string | null = target.key) {
    const url = target.url + (path.startsWith('/') ? path : `/api/projects/${target.projectId}/${path}`);
    const headers = { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) };
    const response = await fetch(url, { method, headers, body: JSON.stringify(body), redirect: 'error' });
    const text = await response.text();
    const parsed = text.startsWith('{') || text.startsWith('[') ? JSON.parse(text) : text;
    if (response.status === 201) made.push([path.split('/')[0], parsed.id]);
    return { status: response.status, headers: response.headers, body: parsed };
  }

  async function succeed(method: string, path: string, body?: unknown) {
    const answer = await send(method, path, body);
    assert.ok(answer.status < 300, `${method} ${path}: ${answer.status} ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  /** Asserts the status (400 unless given) and whichever fields of the error are given. */
  async function refused(method: string, path: string, body?: unknown, { status = 400, ...fields } = {}) {
    const answer = await send(method, path, body);
    const seen = Object.fromEntries(Object.keys(fields).map((name) => [name, answer.body[name]]));
    const context = `${method} ${path} ${JSON.stringify(body)?.slice(0, 300)}: ${JSON.stringify(answer.body)}`;
    assert.deepEqual({ status: answer.status, ...seen }, { status, ...fields }, context);
    return answer.body;
  }

  const filledIn = (collection, fields) => ({ ...(LEAST[collection]?.() ?? { name: unique() }), ...fields });
  return {
    send,
    refused,
    get: (path: string) => succeed('GET', path),
    post: (path: string, body = {}) => succeed('POST', path, body),
    make: (collection: string, fields = {}) => succeed('POST', `${collection}/`, filledIn(collection, fields)),
    cannotMake: (collection: string, fields, error?) =>
      refused('POST', `${collection}/`, filledIn(collection, fields), error),
    read: (collection: string, { id }) => succeed('GET', `${collection}/${id}/`),
    change: (collection: string, { id }, fields) => succeed('PATCH', `${collection}/${id}/`, fields),
    cannotChange: (collection: string, { id }, fields, error?) =>
      refused('PATCH', `${collection}/${id}/`, fields, error),
    ids: async (path: string) => (await succeed('GET', path)).results.map((row) => row.id),
    /** Newest first, so that nothing is still in use. What the test itself removed answers with an error. */
    async cleanUp() {
      for (const [collection, id] of made.reverse()) {
        if (HARD_DELETED.includes(collection)) await send('DELETE', `${collection}/${id}/`);
        else await send('PATCH', `${collection}/${id}/`, { deleted: true });
      }
    },
  };
}

type Body = (api: ReturnType<typeof client>, sandbox: Sandbox) => Promise<void>;

/** `check` holds for any PostHog. `checkSandbox` needs a project of its own, or a hand behind the scenes. */
export function checks(server: ServerVersion) {
  const inSandbox = (title: string, body: Body) =>
    it(title, { skip: real && 'only in the sandbox' }, async (t) => {
      const sandbox = await startSandbox({ server });
      t.after(sandbox.close);
      await body(client(sandbox), sandbox);
    });
  let shared: Sandbox | undefined;
  if (!real) before(async () => (shared = await startSandbox({ server })));
  after(() => shared?.close());
  const inProject = (title: string, body: Body) =>
    it(title, async (t) => {
      const api = client(real ?? shared);
      if (real) t.after(api.cleanUp);
      await body(api, undefined);
    });
  return { check: inProject, checkSandbox: inSandbox, older: server === 'older' };
}

export type Checks = ReturnType<typeof checks>;
