import { type Api, ApiError } from '../../api/index.js';
import type { KeyInfo } from '../../api/types.js';
import type { Kind } from '../../engine/kind.js';
import { unique } from '../../support/collections.js';
import { UserError } from '../../support/errors.js';

export interface Lack {
  scopes: string[];
  /** Completes "needed ...". */
  purpose: string;
}

export interface KeyReport {
  projectName?: string;
  /** False if the key has no scope with which to look at the project. */
  projectRead: boolean;
  /** Undefined if the server does not describe its keys. */
  lacks?: Lack[];
}

/** Undefined where the server is too old to have the endpoint. */
export async function describeKey(api: Api): Promise<KeyInfo | undefined> {
  try {
    return await api.keyInfo();
  } catch (error) {
    if (error instanceof ApiError && [403, 404, 405].includes(error.status ?? 0)) return undefined;
    throw error;
  }
}

/** Throws if the key is refused or the project is out of its reach. `used` are the kinds that have a folder. */
export async function checkAccess(api: Api, kinds: Kind[], used: Kind[]): Promise<KeyReport> {
  const info = await describeKey(api);
  const projects = info?.scoped_teams ?? [];
  if (projects.length > 0 && !projects.includes(api.projectId)) {
    throw new UserError(
      `The API key is limited to project ${projects.join(', ')}, so it cannot read project ${api.projectId}. ` +
        `Check the project id, or give the key access at ${api.host}/settings/user-api-keys.`,
    );
  }
  const scopes = info?.scopes ?? [];
  const lacks = info && lacksOf(scopes, kinds, used);
  const project = allows(scopes, 'project:read') ? await ifOffered(api.project()) : undefined;
  if (project) return { projectName: project.name, projectRead: true, lacks };
  // Scopes say nothing about the organization or the owner's own rights, so something has to be read.
  for (const kind of unique([...used, ...kinds]).filter(({ scope }) => allows(scopes, `${scope}:read`))) {
    if (await ifInScope(kind.resource(api).list())) return { projectRead: true, lacks };
  }
  return { projectRead: false, lacks };
}

export function lacksOf(granted: string[], kinds: Kind[], used: Kind[]): Lack[] {
  const scopesOf = (some: Kind[], access: string): string[] => some.map(({ scope }) => `${scope}:${access}`);
  const unused = kinds.filter((kind) => !used.includes(kind) && !allows(granted, `${kind.scope}:write`));
  const needs: Lack[] = [
    { scopes: scopesOf(used, 'read'), purpose: 'to plan, import and pull' },
    { scopes: scopesOf(used, 'write'), purpose: 'to apply' },
    { scopes: ['query:read'], purpose: 'for the report' },
    { scopes: ['project:read'], purpose: "for the report to know the project's time zone" },
    { scopes: ['organization_member:read'], purpose: 'where a spec names a colleague by e-mail address' },
    {
      scopes: scopesOf(unused, 'write'),
      purpose: `only to manage ${unused.map(({ folder }) => folder).join(', ')} (:read is enough to import and plan)`,
    },
  ];
  return needs
    .map(({ scopes, purpose }) => ({ scopes: unique(scopes).filter((scope) => !allows(granted, scope)), purpose }))
    .filter(({ scopes }) => scopes.length > 0);
}

/** Write implies read, and a key from before there were scopes has none and may do anything. */
function allows(granted: string[], scope: string): boolean {
  return granted.length === 0 || ['*', scope, scope.replace(/:read$/, ':write')].some((one) => granted.includes(one));
}

/** The project's own route is one that older servers and proxies keep from personal keys. A list then has to do. */
async function ifOffered<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await ifInScope(request);
  } catch (error) {
    if (error instanceof ApiError && error.reason !== 'project' && [403, 404].includes(error.status ?? 0))
      return undefined;
    throw error;
  }
}

async function ifInScope<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof ApiError && error.reason === 'scope') return undefined;
    throw error;
  }
}
