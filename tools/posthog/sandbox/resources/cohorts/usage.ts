import { invalid } from '../../http/errors.js';
import type { Call } from '../../http/route.js';
import { live, type Project } from '../../store/project.js';
import type { Cohort } from '../../store/rows.js';
import { cohortIdsIn, nodesOf } from '../references.js';

/** The ids of the cohorts that these filters use, at any depth. */
export function cohortsBehind(project: Project, filters: unknown): Set<number> {
  const ids = new Set(cohortIdsIn(filters));
  for (const id of ids) for (const inner of cohortIdsIn(project.cohorts.get(id)?.filters)) ids.add(inner);
  return ids;
}

export function isBehavioral(filters: unknown): boolean {
  return [...nodesOf(filters)].some((node) => node.type === 'behavioral');
}

export function checkReferences(call: Call, filters: unknown, self?: Cohort): void {
  const { project } = call;
  const inner = [...cohortsBehind(project, filters)].map((id) => project.cohorts.get(id)?.filters);
  if (self && isBehavioral([filters, inner])) {
    const flag = live(project.flags).find((one) => one.active && cohortsBehind(project, one.filters).has(self.id));
    const detail = 'Behavioral filters cannot be added to cohorts used in feature flags.';
    if (flag) throw invalid(detail, 'filters', 'behavioral_cohort_found');
  }
  if (self && cohortsBehind(call.project, filters).has(self.id)) {
    throw invalid('Cohorts cannot reference other cohorts in a loop.', 'filters');
  }
  const missing = cohortIdsIn(filters).find((id) => call.project.cohorts.get(id)?.deleted ?? true);
  if (missing !== undefined && call.server === 'newer') {
    throw invalid(`Cohort with id ${missing} does not exist.`, 'filters', 'cohort_does_not_exist');
  }
}

export function checkUnused({ project }: Call, cohort: Cohort): void {
  const uses = (value: unknown): boolean => cohortIdsIn(value).includes(cohort.id);
  const users = {
    'feature flag': live(project.flags)
      .filter((flag) => uses(flag.filters))
      .map((flag) => flag.key),
    'test account filter': uses(project.settings.test_account_filters) ? [project.settings.name] : [],
    insight: live(project.insights)
      .filter((insight) => uses(insight.query))
      .map((insight) => insight.name ?? insight.derived_name ?? 'Unnamed'),
    'other cohort': live(project.cohorts)
      .filter((other) => other !== cohort && uses(other.filters))
      .map((other) => other.name),
  };
  for (const [kind, names] of Object.entries(users)) {
    if (names.length === 0) continue;
    throw invalid(`This cohort is used in ${names.length} ${kind}(s): ${names.join(', ')}. Remove it there first.`);
  }
}
