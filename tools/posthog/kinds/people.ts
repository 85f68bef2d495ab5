import * as z from 'zod';
import { ApiError, type Api } from '../api/index.js';
import type { User } from '../api/types.js';
import { UserError } from '../support/errors.js';

export const email = z.string().regex(/^[^\s@]+@[^\s@]+$/, 'This is not an e-mail address, such as ops@example.com.');

export const isEmail = (text: unknown): text is string => email.safeParse(text).success;

export interface People {
  /** User ids, by e-mail address in lower case. */
  ids: Map<string, number>;
  /** Why an address is not among them, as a clause. */
  whyNot: string;
}

const found = new WeakMap<Api, People['ids']>();

/**
 * Finds the users that the specs name. The members are listed only if some are not among those already `seen`. What was
 * seen for another kind does not count: a plan would then gain a change from the apply that is meant to empty it.
 */
export async function findPeople(api: Api, wanted: (string | number)[], seen: User[]): Promise<People> {
  const ids = new Map<string, number>();
  const forWrites = found.get(api) ?? new Map<string, number>();
  found.set(api, forWrites);
  const learn = (users: User[]): void => {
    for (const user of users) for (const known of [ids, forWrites]) known.set(user.email.toLowerCase(), user.id);
  };
  learn(seen);
  try {
    const isKnown = (person: string | number): boolean => typeof person === 'string' && ids.has(person.toLowerCase());
    if (!wanted.every(isKnown)) learn((await api.members()).map(({ user }) => user));
    return { ids, whyNot: 'no member of the organization has that address' };
  } catch (error) {
    if (!isClosed(error) && !(error instanceof ApiError && error.reason === 'project')) throw error;
    if (isMissing(error)) return { ids, whyNot: 'this PostHog does not list its members' };
    const needs = 'the scope organization_member:read and access to the whole organization';
    return { ids, whyNot: `the key may not list the members, which takes ${needs}` };
  }
}

/** PostHog reads users back with their addresses, but takes only their ids. */
export async function userId(api: Api, person: string | number): Promise<number> {
  if (typeof person === 'number') return person;
  const planned = found.get(api)?.get(person.toLowerCase());
  if (planned !== undefined) return planned;
  const { ids, whyNot } = await findPeople(api, [person], []);
  const id = ids.get(person.toLowerCase());
  if (id === undefined) throw new UserError(`${person} could not be looked up: ${whyNot}.`);
  return id;
}

/** Whether this key, or any key, is shut out of the endpoint. */
export function isClosed(error: unknown): boolean {
  if (isMissing(error)) return true;
  return error instanceof ApiError && error.status === 403 && (error.reason === 'scope' || error.reason === 'rejected');
}

/** A route that a server lacks may be answered by a web page as well as by the API. */
function isMissing(error: unknown): boolean {
  return error instanceof ApiError && error.status === 404 && error.reason !== 'project';
}
