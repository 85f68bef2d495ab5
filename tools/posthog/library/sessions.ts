import type { Session } from '../api/open.js';
import { UserError } from '../support/errors.js';
import type { Connection } from './connection.js';

/** What stands behind each connection, kept out of the public type. */
export const sessions = new WeakMap<Connection, Session & { root: string }>();

export function sessionOf(connection: Connection): Session & { root: string } {
  const session = sessions.get(connection);
  if (!session) throw new UserError('This connection is closed, or did not come from connect().');
  return session;
}
