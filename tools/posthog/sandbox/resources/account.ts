import { forbidden, notFound } from '../http/errors.js';
import { filtered, mentions, page } from '../http/lists.js';
import { ok, type Call, type Reply, type Route } from '../http/route.js';
import { ORGANIZATION_ID } from '../store/world.js';
import { userView } from './common.js';

function members(call: Call): Reply {
  if (call.params.id !== '@current' && call.params.id !== ORGANIZATION_ID) throw notFound('Organization not found.');
  if (call.key.projects.length > 0) {
    throw forbidden('API keys with scoped projects are only supported on project-based endpoints.');
  }
  const users = filtered(call, [...call.world.users.values()].reverse(), {
    search: (search) => (user) => call.server === 'older' || mentions(search, user.email, user.first_name),
  });
  return page(call, users, (user) => ({ id: user.uuid, user: userView(call, user.id), level: 1 }));
}

export const accountRoutes: Route[] = [
  { method: 'GET', path: '/api/organizations/:id/members', scope: 'organization_member:read', handle: members },
  { method: 'GET', path: '/api/users/@me', scope: 'user:read', handle: (call) => ok(userView(call, call.user.id)) },
  {
    method: 'GET',
    path: '',
    scope: 'project:read',
    handle: ({ project: { settings } }) =>
      ok({ ...settings, organization: ORGANIZATION_ID, api_token: `phc_sandbox${settings.id}` }),
  },
  {
    method: 'GET',
    path: '/api/personal_api_keys/@current',
    scope: null,
    handle: ({ key, user, server }) =>
      ok({
        id: `key-${user.id}`,
        label: 'Sandbox',
        mask_value: `phx_...${key.value.slice(-4)}`,
        user_id: user.id,
        scopes: key.scopes,
        // Both null and an empty list mean that there is no restriction.
        scoped_teams: key.projects.length === 0 && server === 'older' ? null : key.projects,
        scoped_organizations: server === 'older' ? null : [],
      }),
  },
];
