import { ApiError } from '../api/index.js';
import type { Kind } from '../engine/kind.js';
import type { Snapshot } from '../engine/snapshot.js';
import { CORE_FOLDERS } from '../specs/folders.js';
import type { Workspace } from '../specs/workspace-types.js';
import { groupBy } from '../support/collections.js';

/**
 * Whether an older server, or a proxy that lets only some routes through, answered for a kind with a page of its own.
 * Every PostHog has the core kinds, so for those such a page means a wrong host.
 */
export function lacksRoute(error: unknown, kind: Kind, { present }: Workspace): error is ApiError {
  const needed = present.includes(kind) || CORE_FOLDERS.some((folder) => folder === kind.folder);
  return !needed && error instanceof ApiError && error.reason === 'server' && [403, 404].includes(error.status ?? 0);
}

/** Blames the key only where PostHog did, since no scope gives a server a route that it lacks. */
export function whyUnread(kinds: Kind[], { unreadable }: Snapshot): string {
  const causes = groupBy(kinds, ({ name }) => {
    const error = unreadable.get(name);
    return error?.reason === 'scope' ? undefined : error?.status;
  });
  const clauses = [...causes].map(([status, some]) => {
    if (!status)
      return `the key may not read ${some.map(({ folder, scope }) => `${folder} (${scope}:read)`).join(', ')}`;
    const folders = some.map(({ folder }) => folder).join(', ');
    return `this PostHog ${status === 404 ? 'has no API for' : 'refuses to list'} ${folders} (${status})`;
  });
  return clauses.join(', and ');
}
