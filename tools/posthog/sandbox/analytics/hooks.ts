import type { Call, Hooks, Person } from '../http/route.js';
import { cached, calculate, sceneOf } from './results.js';

async function person(call: Call, distinctId: string): Promise<Person | undefined> {
  const scene = sceneOf(call);
  const found = scene.persons.find((candidate) => candidate.distinctIds.includes(distinctId));
  if (!found) return undefined;
  const { cohortTest } = await import('./matching/cohorts.js');
  if (scene.cohorts.some((cohort) => cohort.queries?.length)) await (await import('./hogql/parser.js')).loadParser();
  return { properties: found.properties, inCohort: (cohort) => cohortTest(scene, cohort.id)(found) };
}

export const analyticsHooks: Hooks = { cached, calculate, person };
