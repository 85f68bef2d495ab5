import { ok, type Route } from '../http/route.js';
import { ORGANIZATION_ID } from '../store/world.js';

export const accountRoutes: Route[] = [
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
