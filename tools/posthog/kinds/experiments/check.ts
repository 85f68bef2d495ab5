import { error } from '../../queries/checks/problems.js';
import type { Diagnostic } from '../../specs/diagnostic.js';
import type { Entry } from '../../specs/workspace-types.js';
import type { Problem } from '../../support/problem.js';
import { count } from '../../support/words.js';
import { finder } from '../flags/neighbours.js';
import type { FlagSpec } from '../flags/schema.js';

function flagProblem({ spec, slug, file }: Entry): Problem | undefined {
  const { variants = [] } = spec as FlagSpec;
  if (variants.length < 2 || variants.length > 20) {
    const message = `The flag "${slug}" has ${count(variants.length, 'variant')}, and an experiment needs 2 to 20.`;
    return error(['flag'], message, `Give it variants such as control and test, in ${file}.`);
  }
  // Servers differ in what they ask for, and this satisfies them all.
  if (variants[0]?.key === 'control') return undefined;
  const message = `The first variant of the flag "${slug}" is "${variants[0]?.key}", and an experiment needs "control" there.`;
  return error(['flag'], message, `Put control first, in lower case, in ${file}.`);
}

/** Whether each experiment's flag can carry one. */
export function checkFlags(entries: Entry[]): Diagnostic[] {
  const find = finder(entries);
  return entries
    .filter(({ kind }) => kind.name === 'experiment')
    .flatMap((entry) => {
      const flag = find('flag', entry.references.find(({ kind }) => kind === 'flag')?.target);
      const problem = flag && flagProblem(flag);
      return problem ? [entry.diagnose(problem)] : [];
    });
}
