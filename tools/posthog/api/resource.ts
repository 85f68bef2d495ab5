import { UserError } from '../support/errors.js';
import type { Id } from '../support/references.js';
import type { Caller, Reply, Via } from './caller.js';
import { isGone } from './explain.js';
import { isRow, type Listing, type Page, readAll, type Row } from './paging.js';

/** Filters for a list, such as `{ short_id: 'aB3dE5fG' }`. */
export type ListQuery = Record<string, string | number | boolean | undefined>;

export interface Resource<T, Body> {
  /** Every object that is not deleted, or an error. Never part of the list. */
  list(query?: ListQuery): Promise<T[]>;
  /** Undefined if the object is gone. Cohorts, flags and actions come back with `deleted: true` instead. */
  get(id: Id): Promise<T | undefined>;
  create(body: Body): Promise<T>;
  update(id: Id, body: Body): Promise<T>;
  /** Succeeds if the object is already gone. */
  remove(id: Id): Promise<void>;
  /** Undoes `remove`, where PostHog can. Undefined if there is no such object. */
  restore?(id: Id): Promise<T | undefined>;
}

export interface RestorableResource<T, Body> extends Resource<T, Body> {
  restore(id: Id): Promise<T | undefined>;
}

/** A resource's requests, as typed openapi-fetch calls. */
export interface Routes<T, Body> extends Omit<Listing<T>, 'page'> {
  /** Singular, as in `insight`. */
  name: string;
  /** Archived objects are left out of the list, and have one of their own. */
  hidesArchived?: boolean;
  page: (query: ListQuery, via: Via) => Reply<Page<T>>;
  get: (id: Id, via: Via) => Reply<T>;
  create: (body: Body, via: Via) => Reply<T>;
  update: (id: Id, body: Body, via: Via) => Reply<T>;
}

export type Delete = (id: Id, via: Via) => Reply<unknown>;

/** A resource that is removed and restored by setting `deleted`. */
export function softDeleted<T extends Row, Body>(
  call: Caller,
  routes: Routes<T, Body | { deleted: boolean }>,
): RestorableResource<T, Body> {
  const setDeleted = async (id: Id, deleted: boolean): Promise<T | undefined> => {
    const what = `${deleted ? 'delete' : 'restore'} ${routes.name} ${checked(id)}`;
    return unlessGone(call({ mode: 'write', what, send: (via) => routes.update(id, { deleted }, via), expect: isRow }));
  };
  return {
    ...readAndWrite(call, routes),
    remove: async (id) => void (await setDeleted(id, true)),
    restore: (id) => setDeleted(id, false),
  };
}

/** A resource that DELETE removes for good. */
export function hardDeleted<T extends Row, Body>(
  call: Caller,
  routes: Routes<T, Body> & { remove: Delete },
): Resource<T, Body> {
  return { ...readAndWrite(call, routes), remove: remover(call, routes) };
}

function readAndWrite<T extends Row, Body>(call: Caller, routes: Routes<T, Body>): Omit<Resource<T, Body>, 'remove'> {
  const { name } = routes;
  return {
    list: lister(call, routes),
    get: async (id) =>
      unlessGone(
        call({ mode: 'read', what: `read ${name} ${checked(id)}`, send: (via) => routes.get(id, via), expect: isRow }),
      ),
    create: creator(call, routes),
    update: async (id, body) =>
      call({
        mode: 'write',
        what: `update ${name} ${checked(id)}`,
        send: (via) => routes.update(id, body, via),
        expect: isRow,
      }),
  };
}

export function lister<T extends Row>(
  call: Caller,
  routes: Omit<Routes<T, never>, 'get' | 'create' | 'update'>,
): Resource<T, never>['list'] {
  const read = (query: ListQuery): Promise<T[]> =>
    readAll(call, {
      ...routes,
      name: `${routes.name}s`,
      page: (range, via) => routes.page({ ...query, ...range }, via),
    });
  return async (query = {}) => {
    if (!routes.hidesArchived || query.archived !== undefined) return read(query);
    // A server that knows no archive ignores the filter and sends the same rows again.
    const lists = await Promise.all([read(query), read({ ...query, archived: true })]);
    return [...new Map(lists.flat().map((row) => [row.id, row])).values()];
  };
}

export function creator<T, Body>(
  call: Caller,
  { name, create }: Pick<Routes<T, Body>, 'name' | 'create'>,
): Resource<T, Body>['create'] {
  return (body) => call({ mode: 'write', what: `create the ${name}`, send: (via) => create(body, via), expect: isRow });
}

export function remover(call: Caller, { name, remove }: { name: string; remove: Delete }): (id: Id) => Promise<void> {
  return async (id) => {
    const what = `delete ${name} ${checked(id)}`;
    await unlessGone(
      call({ mode: 'write', what, send: (via) => remove(id, via), expect: (_body, status) => status === 204 }),
    );
  };
}

export async function unlessGone<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (isGone(error)) return undefined;
    throw error;
  }
}

/** An empty id, or `..`, would address the list or the project instead of an object. */
function checked(id: Id): Id {
  if (/^[\w-]+$/.test(String(id))) return id;
  throw new UserError(`${JSON.stringify(id)} is not the id of an object in PostHog.`);
}
