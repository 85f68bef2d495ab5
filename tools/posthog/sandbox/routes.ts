import { analyticsHooks } from './analytics/hooks.js';
import { queryRoutes } from './analytics/routes.js';
import type { Hooks, Route } from './http/route.js';
import { accountRoutes } from './resources/account.js';
import { actionRoutes } from './resources/actions.js';
import { alertRoutes } from './resources/alerts/routes.js';
import { annotationRoutes } from './resources/annotations.js';
import { cohortRoutes } from './resources/cohorts/routes.js';
import { dashboardRoutes } from './resources/dashboards/routes.js';
import { experimentRoutes } from './resources/experiments/routes.js';
import { flagRoutes } from './resources/flags/routes.js';
import { insightRoutes } from './resources/insights/routes.js';
import { eventDefinitionRoutes } from './resources/tracking/event-definitions.js';
import { eventSchemaRoutes } from './resources/tracking/schemas.js';

export const hooks: Hooks = analyticsHooks;

export const routes: Route[] = [
  // Every endpoint that the sandbox has.
  ...accountRoutes,
  ...dashboardRoutes,
  ...insightRoutes,
  ...cohortRoutes,
  ...actionRoutes,
  ...flagRoutes,
  ...experimentRoutes,
  ...eventDefinitionRoutes,
  ...eventSchemaRoutes,
  ...alertRoutes,
  ...annotationRoutes,
  ...queryRoutes,
];
