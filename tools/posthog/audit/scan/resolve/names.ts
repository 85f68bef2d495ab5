import { posix } from 'node:path';
import { type Source, wordBits } from '../sources/source.js';
import type { Name, Scope, Unit, Variable } from '../syntax/form.js';
import { argumentFor } from './arguments.js';
import { findMember } from './classes.js';
import type { Evaluator } from './evaluator.js';
import { memberOf } from './members.js';
import { nearestFirst } from './modules.js';
import { type Env, later, opaque, present, type Value } from './values.js';

const BY_PATH = ['javascript', 'python', 'go'];
/** What comes out of these packages is the application's own: a context, a store or an injected service. */
const FRAMEWORK =
  /^(react|preact|vue|svelte|solid-js|next|nuxt|pinia|zustand|jotai|mobx|kea|inversify|tsyringe|typedi|django|flask|fastapi|typing|@angular|@nestjs|@ember|[#$~.]|@\/)/;
const SDK_NAMESPACE = /^(com\.(posthog|mixpanel|segment|amplitude|google)|PostHog|Segment|Mixpanel)\b/;

export function lookUp(evaluator: Evaluator, reference: Name, env: Env): Value[] {
  const { name } = reference;
  const { unit } = reference.scope;
  const { implicitSelf } = unit.source.language;
  let untraced: Value[] | undefined;
  for (let scope: Scope | undefined = reference.scope; scope; scope = scope.parent) {
    const variable = scope.variables.get(name);
    if (scope.kind !== 'class' || !scope.cls) {
      if (variable && !(implicitSelf && isDeclaredAfter(variable, reference)))
        return read(evaluator, variable, env, reference);
      // Within Kotlin's `with`, a name may be a member of the receiver.
      const receiver = scope.variables.get('this');
      const receivers = receiver && /^[a-z]/.test(name) ? read(evaluator, receiver, env) : [];
      const owners = receivers.filter(
        (one) => (one.is === 'instance' || one.is === 'class') && findMember(evaluator, one.cls, name),
      );
      if (owners.length) return owners.flatMap((one) => memberOf(evaluator, one, name));
      if (receivers.some(({ is }) => is === 'opaque')) untraced ??= receivers;
    } else if (implicitSelf ? findMember(evaluator, scope.cls, name) : variable && !reference.scope.fn) {
      const selves = evaluator.self(scope.cls === reference.scope.cls ? reference.scope : scope, env);
      return selves.flatMap((self) => memberOf(evaluator, self, name));
    }
  }
  const found = fromWildcards(evaluator, unit, name, true) ?? globalNamed(evaluator, name, unit.source);
  if (!found && unit.props && evaluator.goal === 'name' && /^[a-z]/.test(name))
    return evaluator.evaluate({ is: 'member', of: unit.props, name }, env);
  const { cls } = reference.scope;
  return (
    found ??
    untraced?.flatMap((one) => memberOf(evaluator, one, name)) ?? [
      { ...opaque(cls?.kind === 'extension' && /^[a-z]/.test(name) ? `${cls.name} ${name}` : name), member: name },
    ]
  );
}

/** In `let name = name(of: x)`, the second is not the first. */
function isDeclaredAfter({ scope, parameter, writes }: Variable, { at, scope: from }: Name): boolean {
  return (
    scope.fn !== undefined &&
    scope.fn === from.fn &&
    !parameter &&
    writes.length > 0 &&
    writes.every(({ end }) => end > at)
  );
}

function encloses(outer: Scope, inner: Scope | undefined): boolean {
  return inner !== undefined && (outer === inner || encloses(outer, inner.parent));
}

/** Within one function, a read sees only earlier writes, and none before a write that always runs. */
function reaching(variable: Variable, at: Name | undefined): { writes: Variable['writes']; replaced: boolean } {
  if (!at || at.scope.fn !== variable.scope.fn) return { writes: variable.writes, replaced: false };
  const earlier = variable.writes.filter((write) => write.end <= at.at || write.scope.fn !== at.scope.fn);
  const sure = earlier.findLastIndex((write) => write.end > 0 && encloses(write.scope, at.scope));
  if (!earlier.length && !variable.parameter) return { writes: variable.writes, replaced: false };
  return { writes: earlier.slice(Math.max(sure, 0)), replaced: sure >= 0 };
}

export function read(evaluator: Evaluator, variable: Variable, env: Env, at?: Name): Value[] {
  const { writes, replaced } = reaching(variable, at);
  let values = variable.parameter && !replaced ? argumentFor(evaluator, variable.parameter, env) : [];
  for (const write of writes) {
    // One helper may be used within itself, but not for ever.
    if (evaluator.active.indexOf(write) !== evaluator.active.lastIndexOf(write)) continue;
    evaluator.active.push(write);
    values = values.concat(evaluator.evaluate(write.value, env));
    evaluator.active.pop();
  }
  const unset = !variable.parameter && !writes.length;
  if (unset || (evaluator.goal === 'callee' && !present(values).length))
    values = [{ ...opaque(), member: variable.name }];
  values = evaluator.withType(values, variable.type);
  if (evaluator.goal === 'callee') {
    values = values.map((value) =>
      value.is === 'opaque' ? { ...value, trail: `${variable.name} ${value.trail}` } : value,
    );
  }
  if (variable.appended && values.some((value) => value.is === 'list' || (value.is === 'opaque' && value.given))) {
    values = [...values, { is: 'list', items: variable.appended.map((item) => later(item, env)) }];
  }
  if (
    variable.lent?.some((loan) => loan !== at && (loan.scope.fn !== at?.scope.fn || loan.at < (at?.at ?? Infinity)))
  ) {
    const isEmptyMap = (value: Value): boolean =>
      evaluator.project.family === 'php' && value.is === 'list' && !value.items.length;
    values = values.map((value) =>
      value.is === 'object'
        ? { ...value, open: true }
        : isEmptyMap(value)
          ? { is: 'object', entries: [], open: true }
          : value,
    );
  }
  const added = variable.added?.map(({ key, value }) => ({ key: key && later(key, env), value: later(value, env) }));
  if (!added) return values;
  const isExtended = ({ is }: Value): boolean =>
    is === 'object' || is === 'nothing' || (evaluator.goal === 'name' && (is === 'opaque' || is === 'instance'));
  const extended = values.filter(isExtended);
  if (!extended.length) return values;
  return [
    ...values.filter((value) => !isExtended(value)),
    { is: 'object', entries: [{ value: () => extended }, ...added] },
  ];
}

function fromWildcards(evaluator: Evaluator, unit: Unit, name: string, inside: boolean): Value[] | undefined {
  // JavaScript's `export *` brings nothing into the file itself.
  if ((inside && evaluator.project.family === 'javascript') || evaluator.active.includes(unit)) return undefined;
  evaluator.active.push(unit);
  let found: Value[] | undefined;
  for (const value of unit.wildcards.flatMap((wildcard) => evaluator.evaluate(wildcard, undefined))) {
    if (value.is === 'module') found = exportOf(evaluator, value.from, value.unit, name);
    else if (value.is === 'class') found = findMember(evaluator, value.cls, name) && memberOf(evaluator, value, name);
    else if (value.is !== 'opaque') found = present(memberOf(evaluator, value, name));
    if (found?.length) break;
  }
  evaluator.active.pop();
  return found?.length ? found : undefined;
}

function topLevel(evaluator: Evaluator, sources: Source[], name: string): Value[] | undefined {
  const bits = wordBits(name);
  const { project } = evaluator;
  for (const source of sources) {
    const forwards = (): boolean => /(export|import) \*|module\.exports/.test(source.read());
    if (name !== 'default' && !source.mayHave(bits) && !(project.family !== 'go' && forwards())) continue;
    const unit = project.unit(source);
    const exported = unit.exports.get(name);
    if (exported) return evaluator.evaluate(exported, undefined);
    const variable = project.family === 'javascript' ? undefined : unit.variables.get(name);
    const isImport = variable?.writes[0]?.value.is === 'import' && project.family !== 'python';
    if (variable && !isImport) return read(evaluator, variable, undefined);
    const nested = BY_PATH.includes(project.family)
      ? undefined
      : unit.classes.find((cls) => cls.name === name && cls.kind !== 'extension');
    if (nested) return evaluator.evaluate({ is: 'class', cls: nested }, undefined);
    const forwarded = /javascript|python/.test(project.family)
      ? fromWildcards(evaluator, unit, name, false)
      : undefined;
    if (forwarded) return forwarded;
  }
  return undefined;
}

/** A declaration that needs no import by path. Of several, the one that `hint` points to, else the nearest. */
export function globalNamed(evaluator: Evaluator, name: string, from?: Source, hint?: string): Value[] | undefined {
  const { project } = evaluator;
  if (project.family === 'python') return undefined;
  if (project.family === 'go')
    return from && topLevel(evaluator, project.modules.folder(posix.dirname(from.file)), name);
  const sources = nearestFirst(project.declaring(name), from?.file ?? '');
  const hinted = hint ? sources.filter((source) => source.file.toLowerCase().includes(hint)) : [];
  return topLevel(evaluator, [...hinted, ...sources], name);
}

export function exportOf(evaluator: Evaluator, from: string, importer: Unit, name: string): Value[] | undefined {
  const { modules, family } = evaluator.project;
  const submodule = `${from}${from.endsWith('.') ? '' : '.'}${name}`;
  const inner: Value[] | undefined =
    family === 'python' && modules.resolve(submodule, importer.source).length
      ? [{ is: 'module', from: submodule, unit: importer }]
      : undefined;
  const sources = modules.resolve(from, importer.source).filter((source) => source !== importer.source);
  return topLevel(evaluator, sources, name) ?? inner;
}

export function imported(evaluator: Evaluator, from: string, name: string | undefined, importer: Unit): Value[] {
  const { modules, family } = evaluator.project;
  const member = name === 'default' ? undefined : name;
  const outside = { ...opaque(`${from} ${member ?? ''}`), member, from: FRAMEWORK.test(from) ? undefined : from };
  if (!BY_PATH.includes(family)) {
    if (SDK_NAMESPACE.test(from) || !name) return [outside];
    const parts = from.split(/[.\\]/);
    const owner = /^[A-Z]/.test(parts.at(-1) ?? '') && family === 'jvm' ? parts.at(-1) : undefined;
    const hint = parts
      .slice(1, owner ? -1 : undefined)
      .join('/')
      .toLowerCase();
    const found = globalNamed(evaluator, owner ?? name, importer.source, hint);
    return (owner ? found?.flatMap((value) => memberOf(evaluator, value, name)) : found) ?? [outside];
  }
  const isOwn = modules.resolve(from, importer.source).length > 0;
  if (!name) return [isOwn ? { is: 'module', from, unit: importer } : outside];
  return exportOf(evaluator, from, importer, name) ?? [isOwn ? { ...outside, from: undefined } : outside];
}
