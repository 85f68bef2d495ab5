import type { Project } from '../store/project.js';
import type { Key, User, World } from '../store/world.js';
import { ApiError, forbidden, notFound } from './errors.js';

export function keyOf(world: World, headers: Headers): Key | undefined {
  return world.keys.get(/^Bearer\s+(\S+)$/.exec(headers.get('authorization') ?? '')?.[1] ?? '');
}

export function authenticate(world: World, headers: Headers): { key: Key; user: User } {
  const key = keyOf(world, headers);
  const user = key && world.users.get(key.user);
  if (key && user) return { key, user };
  const [code, detail] = /^Bearer\s+\S/.test(headers.get('authorization') ?? '')
    ? ['authentication_failed', 'Personal API key found in request Authorization header is invalid.']
    : ['not_authenticated', 'Authentication credentials were not provided.'];
  throw new ApiError(401, 'authentication_error', code, detail);
}

/** `@current` is the project that the key's owner last opened: here, the first. */
export function projectOf(world: World, key: Key, id: string | undefined): Project {
  const [first] = world.projects.values();
  const project = id === undefined || id === '@current' ? first : /^\d+$/.test(id) && world.projects.get(Number(id));
  if (!project) throw notFound('Project not found.');
  if (id !== undefined && key.projects.length > 0 && !key.projects.includes(project.settings.id)) {
    throw forbidden(`API key does not have access to the requested project: ID ${project.settings.id}.`);
  }
  return project;
}

export function requireScope(key: Key, scope: string | null): void {
  if (scope === null) return;
  const sufficient = ['*', scope, scope.replace(/:read$/, ':write')];
  if (!key.scopes.some((held) => sufficient.includes(held)))
    throw forbidden(`API key missing required scope '${scope}'`);
}
