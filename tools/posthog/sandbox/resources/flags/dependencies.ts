import { invalid } from '../../http/errors.js';
import { live, type Project } from '../../store/project.js';
import type { Experiment, Flag, FlagFilters } from '../../store/product-rows.js';
import { nodesOf } from '../references.js';

function dependenciesOf(filters: FlagFilters | undefined): number[] {
  return [...nodesOf(filters?.groups)].filter((node) => node.type === 'flag').map((node) => Number(node.key));
}

export function activeDependents(project: Project, flag: Flag): Flag[] {
  return live(project.flags).filter((other) => other.active && dependenciesOf(other.filters).includes(flag.id));
}

/** Deleted ones too. */
export function experimentsOn(project: Project, flag: Flag): Experiment[] {
  return [...project.experiments.values()].filter((experiment) => experiment.flag_id === flag.id);
}

export const isRunning = (experiment: Experiment): boolean =>
  !experiment.deleted && experiment.start_date !== null && experiment.end_date === null;

export function checkDependencies(project: Project, filters: FlagFilters, self: Flag | undefined): void {
  const ids = new Set(dependenciesOf(filters));
  for (const id of ids) {
    const other = project.flags.get(id);
    if (!other || other.deleted) throw invalid(`Flag dependency references non-existent flag with ID ${id}`, 'filters');
    if (!other.active) throw invalid(`Cannot depend on the disabled flag '${other.key}' (ID: ${id}).`, 'filters');
  }
  for (const id of ids) for (const inner of dependenciesOf(project.flags.get(id)?.filters)) ids.add(inner);
  if (self && ids.has(self.id)) throw invalid('Circular dependency detected.', 'filters');
}
