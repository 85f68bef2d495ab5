import { posix } from 'node:path';
import { wordBits } from '../sources/source.js';
import type { Cls, Variable } from '../syntax/form.js';
import { Evaluator } from './evaluator.js';
import { nearestFirst } from './modules.js';
import type { Project } from './project.js';

const bases = new WeakMap<Cls, Cls[]>();
const members = new WeakMap<Cls, Map<string, Variable | undefined>>();

export function basesOf(project: Project, cls: Cls): Cls[] {
  if (!bases.has(cls)) {
    // Set first, in case a class leads back to itself.
    bases.set(cls, []);
    const values = cls.bases.flatMap((base) => new Evaluator(project, 'callee').evaluate(base, undefined));
    bases.set(
      cls,
      values.flatMap((value) => (value.is === 'class' && value.cls !== cls ? value.cls : [])),
    );
  }
  return bases.get(cls) ?? [];
}

/** The class, then all that it inherits from, nearest first. */
export function lineageOf(project: Project, cls: Cls): Cls[] {
  const lineage = new Set([cls]);
  for (const one of lineage) for (const base of basesOf(project, one)) lineage.add(base);
  return [...lineage];
}

/** Looks in extensions, partial classes and reopened modules too, parsing only those that have the word. */
function declaredBy(project: Project, cls: Cls, name: string): Variable | undefined {
  const own = cls.scope.variables.get(name);
  if (own || project.family === 'javascript' || project.family === 'python') return own;
  const { source } = cls.scope.unit;
  const bits = wordBits(`${cls.name} ${name}`);
  const reopens = project.family === 'ruby' || project.family === 'csharp' || cls.kind === 'extension';
  const elsewhere =
    project.family === 'go'
      ? project.modules.folder(posix.dirname(source.file))
      : [...project.declaring(`+${cls.name}`), ...(reopens ? project.declaring(cls.name) : [])];
  for (const other of [
    source,
    ...nearestFirst(
      elsewhere.filter((one) => one.mayHave(bits)),
      source.file,
    ),
  ]) {
    const parts = project
      .unit(other)
      .classes.filter((part) => part.name === cls.name && (reopens || part.kind === 'extension'));
    const variable = parts.map((part) => part.scope.variables.get(name)).find(Boolean);
    if (variable) return variable;
  }
  return undefined;
}

export function findMember({ project }: Evaluator, cls: Cls, name: string): Variable | undefined {
  const known = members.get(cls) ?? new Map<string, Variable | undefined>();
  members.set(cls, known);
  if (known.has(name)) return known.get(name);
  const found = lineageOf(project, cls).flatMap((one) => declaredBy(project, one, name) ?? []);
  const variable = found.find((one) => one.writes.length) ?? found[0];
  known.set(name, variable);
  return variable;
}
