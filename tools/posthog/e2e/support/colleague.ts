import assert from 'node:assert/strict';
import type { Sandbox } from '../../sandbox/index.js';
import { withAppNoise } from './resave.js';

/** Another user, working in PostHog's UI. Their requests are not logged, delayed, limited or failed. */
export function colleague(sandbox: Sandbox, projectId = sandbox.projectId) {
  const user = sandbox.addUser('colleague@example.com', 'Colleague');
  const headers = {
    Authorization: `Bearer ${sandbox.addKey({ user: user.id, ui: true })}`,
    'Content-Type': 'application/json',
  };

  async function send(method: string, path: string, body?: unknown) {
    const url = `${sandbox.url}/api/projects/${projectId}/${path.replace(/^\//, '')}`;
    const response = await fetch(url, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
    return text ? JSON.parse(text) : undefined;
  }

  const get = (path: string) => send('GET', path);
  const post = (path: string, body?: unknown) => send('POST', path, body);
  const patch = (path: string, body: unknown) => send('PATCH', path, body);

  /** Every row of a list, such as `insights`. Rows with numeric ids come oldest first. */
  async function all(collection: string) {
    const rows = [];
    const order = collection === 'insights' ? '&order=id' : '';
    for (;;) {
      const page = await get(`${collection}/?limit=1000&offset=${rows.length}${order}`);
      rows.push(...page.results);
      if (rows.length >= (page.count ?? 0)) return rows.sort((a, b) => a.id - b.id || 0);
    }
  }

  /** The one object of that name (a flag's key, an annotation's content), retrieved in full. */
  async function named(collection: string, name: string) {
    const rows = (await all(collection)).filter((row) => (row.key ?? row.name ?? row.content) === name);
    assert.equal(rows.length, 1, `expected exactly one of ${collection} named "${name}", found ${rows.length}`);
    return get(`${collection}/${rows[0].id}/`);
  }

  async function editInUi(collection: string, name: string, changes: object) {
    return patch(`${collection}/${(await named(collection, name)).id}/`, changes);
  }

  /** Opens an insight and saves it unchanged, which adds the app's defaults to its query. */
  async function resave(insightName: string) {
    const { id, name, description, tags, query } = await named('insights', insightName);
    return patch(`insights/${id}/`, { name, description, tags, query: withAppNoise(query), saved: true });
  }

  /** What a dashboard shows, in layout order: insights' names, texts' bodies, buttons' labels, widgets' types. */
  async function tiles(dashboardName: string): Promise<string[]> {
    return (await named('dashboards', dashboardName)).tiles.map(
      (tile) => tile.insight?.name ?? tile.text?.body ?? tile.button_tile?.text ?? tile.widget?.widget_type,
    );
  }

  /** Copies a dashboard and its insights. Each copy is named "<name> (Copy)" and keeps description and tags. */
  async function duplicate(dashboardName: string) {
    const { id, name, description, tags } = await named('dashboards', dashboardName);
    return post('dashboards/', { name: `${name} (Copy)`, description, tags, use_dashboard: id, duplicate_tiles: true });
  }

  const remove = (path: string) => send('DELETE', path);
  return { user, get, post, patch, delete: remove, all, named, editInUi, resave, tiles, duplicate };
}
