import type { Client } from 'openapi-fetch';
import type { Id } from '../support/references.js';
import type { Caller } from './caller.js';
import type { ListQuery } from './resource.js';
import type { paths } from './schema.gen.js';

export const P = '/api/projects/{project_id}';

/** What a resource needs to make its requests. */
export interface Wiring {
  client: Client<paths>;
  call: Caller;
  /** The parameters of a request to a collection. */
  all: <Query extends ListQuery = never>(query?: Query) => { params: { path: { project_id: number }; query?: Query } };
  /** The parameters of a request to one object. */
  one: (id: Id) => { params: { path: { project_id: number; id: Id } } };
}
