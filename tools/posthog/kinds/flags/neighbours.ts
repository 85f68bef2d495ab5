import { error, warning } from '../../queries/checks/problems.js';
import { get, objectsIn } from '../../queries/tree.js';
import type { Diagnostic } from '../../specs/diagnostic.js';
import type { Entry } from '../../specs/workspace-types.js';
import { keyOf } from '../../support/collections.js';
import type { Path } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';
import { propertiesOf, unknownVariant } from './check.js';
import type { FlagProperty, FlagSpec } from './schema.js';

type Find = (kind: string, target: string | number | undefined) => Entry | undefined;

/** Looks up the specs that others refer to. One that is missing has been reported already. */
export function finder(entries: Entry[]): Find {
  const live = entries.filter(({ tombstone }) => !tombstone);
  const bySlug = new Map(live.map((entry) => [keyOf(entry.kind.name, entry.slug), entry]));
  return (kind, target) => (typeof target === 'string' ? bySlug.get(keyOf(kind, target)) : undefined);
}

function dependencyProblems(spec: FlagSpec, { value }: FlagProperty, at: Path, other: Entry): Problem[] {
  const needed = other.spec as FlagSpec;
  const name = `The flag "${other.slug}"`;
  const problems = typeof value === 'string' ? unknownVariant([...at, 'value'], value, needed, name) : [];
  if (needed.active || needed.ignore?.includes('active')) return problems;
  const message = `${name} is off, and PostHog lets a flag depend only on one that is on.`;
  // Both can be turned off together, which is how a feature is retired.
  const problem = spec.active
    ? error([...at, 'flag'], message, 'Turn that one on (rollout: 0 admits nobody), or this one off.')
    : warning(
        [...at, 'flag'],
        message,
        'Until it is, this flag can stay off, but not be created or given other conditions.',
      );
  return [...problems, problem];
}

function cohortProblems(at: Path, cohort: Entry, find: Find): Problem[] {
  const definition = ({ kind, spec }: Entry): unknown =>
    kind.desired(spec, { of: () => 1, has: () => true }).conditions;
  const nested = new Set([cohort]);
  for (const { references } of nested) {
    for (const { kind, target } of references) nested.add((kind === 'cohort' && find(kind, target)) || cohort);
  }
  return [...nested].flatMap((entry) => {
    if (!objectsIn(definition(entry)).some(([filter]) => filter.type === 'behavioral')) return [];
    const which = entry === cohort ? '' : ` includes "${entry.slug}", which`;
    const message = `The cohort "${cohort.slug}"${which} has conditions on events, and a flag cannot evaluate those.`;
    return get(definition(entry), 'is_static') === true
      ? [warning(at, message, 'Newer servers accept it because it is static; older ones do not.')]
      : [error(at, message, 'Use a cohort of person properties, or one that a query fills.')];
  });
}

/** What a flag's conditions ask of the flags and cohorts that they name. */
export function checkNeighbours(entries: Entry[]): Diagnostic[] {
  const find = finder(entries);
  return entries
    .filter(({ kind, tombstone }) => kind.name === 'flag' && !tombstone)
    .flatMap((entry) => {
      const spec = entry.spec as FlagSpec;
      const problems = propertiesOf(spec).flatMap(([property, at]) => {
        const [flag, cohort] = [find('flag', property.flag), find('cohort', property.cohort)];
        if (flag) return dependencyProblems(spec, property, at, flag);
        return cohort ? cohortProblems([...at, 'cohort'], cohort, find) : [];
      });
      return problems.map((problem) => entry.diagnose(problem));
    });
}
