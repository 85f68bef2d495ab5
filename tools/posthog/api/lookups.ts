import { isList, isObject } from '../support/json.js';
import type { Id } from '../support/references.js';
import { ApiError } from './errors.js';
import { isRow, readAll } from './paging.js';
import { P, type Wiring } from './wiring.js';
import type { ActionReference, Evaluation, KeyInfo, Member, Project } from './types.js';

export interface Lookups {
  /** Needs the scope `project:read`, which many keys lack. */
  project(): Promise<Project>;
  /** The calling key's scopes and projects. Needs no scope. */
  keyInfo(): Promise<KeyInfo>;
  /** The people in the project's organization. */
  members(): Promise<Member[]>;
  /** What uses an action. Older servers answer 404. */
  actionReferences(id: Id): Promise<ActionReference[]>;
  /** Each saved flag's value for one person, by key. `groups` maps a group type to a group's key. */
  evaluationReasons(distinctId: string, groups?: Record<string, string>): Promise<Record<string, Evaluation>>;
}

export function lookups({ client, call, all, one }: Wiring): Lookups {
  const project = (): Promise<Project> =>
    call({
      mode: 'read',
      what: 'read the project',
      send: (via) => client.GET(`${P}/`, { ...all(), ...via }),
      expect: isRow,
    });

  // `@current` is whichever organization the key's owner last opened, so it is only the fallback.
  async function organization(): Promise<string> {
    try {
      return (await project()).organization ?? '@current';
    } catch (error) {
      if (error instanceof ApiError && error.reason === 'scope') return '@current';
      throw error;
    }
  }

  return {
    project,
    keyInfo: () =>
      call({
        mode: 'read',
        what: 'describe the API key',
        send: (via) => client.GET('/api/personal_api_keys/@current/', { ...via }),
        expect: (body) => isObject(body) && 'scopes' in body,
      }),
    async members() {
      const path = { organization_id: await organization() };
      return readAll(call, {
        name: 'organization members',
        page: (query, via) =>
          client.GET('/api/organizations/{organization_id}/members/', { params: { path, query }, ...via }),
      });
    },
    actionReferences: (id) =>
      call({
        mode: 'read',
        what: `list what uses action ${id}`,
        send: (via) => client.GET(`${P}/actions/{id}/references/`, { ...one(id), ...via }),
        expect: (body) => isList(body) && body.every(isObject),
      }),
    evaluationReasons(distinctId, groups) {
      const params = { ...all().params, query: { distinct_id: distinctId, groups: groups && JSON.stringify(groups) } };
      return call({
        mode: 'read',
        what: 'evaluate the feature flags',
        send: (via) => client.GET(`${P}/feature_flags/evaluation_reasons/`, { params, ...via }),
        expect: (body) => isObject(body) && Object.values(body).every((flag) => isObject(flag) && 'value' in flag),
      });
    },
  };
}
