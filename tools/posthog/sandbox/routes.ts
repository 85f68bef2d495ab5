import { analyticsHooks } from './analytics/hooks.js';
import { queryRoutes } from './analytics/routes.js';
import type { Hooks, Route } from './http/route.js';
import { accountRoutes } from './resources/account.js';
import { cohortRoutes } from './resources/cohorts/routes.js';
import { dashboardRoutes } from './resources/dashboards/routes.js';
import { insightRoutes } from './resources/insights/routes.js';

export const hooks: Hooks = analyticsHooks;

export const routes: Route[] = [
  // Every endpoint that the sandbox has.
  ...accountRoutes,
  ...dashboardRoutes,
  ...insightRoutes,
  ...cohortRoutes,
  ...queryRoutes,
];
