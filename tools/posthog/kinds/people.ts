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

/** Finds the users that the specs name. The members are listed only if some are not among those already `seen`. */
export async function findPeople(api: Api, wanted: (string | number)[], seen: User[]): Promise<People> {
  const ids = found.get(api) ?? new Map<string, number>();
  found.set(api, ids);
  const learn = (users: User[]): void => users.forEach((user) => ids.set(user.email.toLowerCase(), user.id));
  learn(seen);
  try {
    const isKnown = (person: string | number): boolean => typeof person === 'string' && ids.has(person.toLowerCase());
    if (!wanted.every(isKnown)) learn((await api.members()).map(({ user }) => user));
    return { ids, whyNot: 'no member of the organization has that address' };
  } catch (error) {
    if (!isClosed(error) && !(error instanceof ApiError && error.reason === 'project')) throw error;
    const needs = 'the scope organization_member:read and access to the whole organization';
    return { ids, whyNot: `the key may not list the members, which takes ${needs}` };
  }
}

/** PostHog reads users back with their addresses, but takes only their ids. */
export async function userId(api: Api, person: string | number): Promise<number> {
  if (typeof person === 'number') return person;
  const { ids, whyNot } = await findPeople(api, [person], []);
  const id = ids.get(person.toLowerCase());
  if (id === undefined) throw new UserError(`${person} could not be looked up: ${whyNot}.`);
  return id;
}

/** Whether this key, or any key, is shut out of the endpoint. */
export function isClosed(error: unknown): boolean {
  if (!(error instanceof ApiError) || (error.reason !== 'scope' && error.reason !== 'rejected')) return false;
  return error.status === 403 || error.status === 404;
}
