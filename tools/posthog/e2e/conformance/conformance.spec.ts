import { describe } from 'node:test';
import { basics } from './basics.js';
import { cohorts } from './cohorts.js';
import { dashboards } from './dashboards.js';
import { experiments } from './experiments.js';
import { flags } from './flags.js';
import { insights } from './insights.js';
import { actions, alerts, annotations } from './small-kinds.js';
import { checks, servers } from './target.js';
import { trackingPlan } from './tracking-plan.js';

const suites = {
  basics,
  dashboards,
  insights,
  cohorts,
  actions,
  flags,
  experiments,
  trackingPlan,
  alerts,
  annotations,
};

for (const server of servers) {
  for (const [name, suite] of Object.entries(suites))
    describe(`${server} PostHog: ${name}`, () => suite(checks(server)));
}
