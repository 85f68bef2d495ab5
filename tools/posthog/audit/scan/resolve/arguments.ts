import { type Fn, pathOf } from '../syntax/form.js';
import type { Evaluator } from './evaluator.js';
import {
  blur,
  type Entry,
  type Env,
  type Given,
  later,
  MISSING,
  opaque,
  present,
  textValue,
  type Thunk,
  type Value,
} from './values.js';

export interface Expanded {
  positional: Thunk[];
  labelled: Map<string, Thunk>;
  /** A spread that could not be opened, and may hold any further argument. */
  unopened: { list?: Value; object?: Value };
}

export function expand(evaluator: Evaluator, { args, env }: Given): Expanded {
  const expanded: Expanded = { positional: [], labelled: new Map(), unopened: {} };
  const open = (value: Value, kind: 'list' | 'object', depth = 0): void => {
    if (value.is === 'list') expanded.positional.push(...value.items);
    else if (value.is === 'object') {
      for (const entry of value.entries) {
        const key = entry.key?.(evaluator)[0];
        if (key?.is === 'text') expanded.labelled.set(key.text, entry.value);
        else for (const inner of key || depth > 8 ? [opaque()] : entry.value(evaluator)) open(inner, kind, depth + 1);
      }
    } else if (value.is !== 'nothing') expanded.unopened[kind] = blur(value);
  };
  for (const { label, value, spread } of args) {
    if (spread) open(present(evaluator.evaluate(value, env))[0] ?? MISSING, spread);
    else if (label) expanded.labelled.set(label, later(value, env));
    else if (!expanded.unopened.list) expanded.positional.push(later(value, env));
  }
  return expanded;
}

export function labelledAsObject({ labelled, unopened }: Expanded, except: string[] = []): Value {
  const entries = [...labelled].filter(([label]) => !except.includes(label));
  const fields = entries.map(([label, value]): Entry => ({ key: () => [textValue(label)], value }));
  const { object } = unopened;
  return { is: 'object', entries: object ? [{ value: () => [object] }, ...fields] : fields };
}

function bound(evaluator: Evaluator, fn: Fn, index: number, given: Given): Value[] | undefined {
  const expanded = expand(evaluator, given);
  const { positional, labelled, unopened } = expanded;
  const labels = fn.parameters.map((one) => one.label ?? one.name);
  const parameter = fn.parameters[index];
  const isSwift = evaluator.project.family === 'swift';
  const position = labels.slice(0, index).filter((label) => (isSwift ? label === '_' : !labelled.has(label))).length;
  if (parameter?.rest === 'object') return [labelledAsObject(expanded, labels)];
  if (parameter?.rest) return [unopened.list ?? { is: 'list', items: positional.slice(position) }];
  const byPosition =
    isSwift && parameter?.label !== '_' && fn.name ? undefined : positional[isSwift && !fn.name ? index : position];
  const thunk = labelled.get(labels[index] ?? '') ?? byPosition;
  if (thunk) return thunk(evaluator);
  const spread = unopened.list ?? unopened.object;
  if (spread) return [spread];
  // Ruby gathers keywords that no parameter takes into a last positional hash.
  const gathers =
    evaluator.project.family === 'ruby' &&
    position === positional.length &&
    [...labelled.keys()].some((label) => !labels.includes(label));
  return gathers ? [labelledAsObject(expanded, labels)] : undefined;
}

function givenTo(evaluator: Evaluator, fn: Fn, env: Env): Given | undefined {
  const closures = [...evaluator.assumed.values()].map((caller) => caller?.closure);
  const caller = evaluator.assumed.get(fn);
  for (const start of [env, ...(caller ? [] : closures)]) {
    for (let frame = start; frame; frame = frame.parent) if (frame.fn === fn) return frame.given;
  }
  return caller ? { args: caller.call.args, env: undefined } : undefined;
}

/** Overloads that differ only in a parameter's type, such as `track(String)` and `track(Event)`, each get their own. */
function suits(fn: Fn, index: number, value: Value): boolean {
  const overloaded = (fn.scope.parent?.variables.get(fn.name ?? '')?.writes.length ?? 0) > 1;
  const type = fn.parameters[index]?.type;
  if (!overloaded || !type || !/jvm|swift|csharp/.test(fn.scope.unit.source.language.family)) return true;
  const isText = /^string$/i.test(pathOf(type).at(-1) ?? '');
  return value.is === 'opaque' || value.is === 'nothing' || isText === (value.is === 'text');
}

/** What a lambda's parameter is, going by `Enqueue<Usage>(…)` or by the `Action<Usage>` that its taker declares. */
function inferred(evaluator: Evaluator, { givenTo, parameters }: Fn, index: number): Value[] {
  if (!givenTo || evaluator.goal !== 'callee' || parameters.length !== 1 || parameters[index]?.type) return [];
  const { call, position } = givenTo;
  if (call.generic?.is === 'typed' && call.generic.types.length === 1) return evaluator.instancesOf(call.generic.types);
  return evaluator.evaluate(call.callee, undefined).flatMap((taker) => {
    const type = taker.is === 'function' ? taker.fn.parameters[position]?.type : undefined;
    return type?.is === 'typed' ? evaluator.instancesOf(type.types.slice(1, 2)) : [];
  });
}

export function argumentFor(evaluator: Evaluator, { fn, index }: { fn: Fn; index: number }, env: Env): Value[] {
  const given = givenTo(evaluator, fn, env);
  const { name, fallback } = fn.parameters[index] ?? {};
  if (!given) {
    const needs = evaluator.goal === 'name' && !evaluator.assumed.has(fn) ? fn : undefined;
    return [{ ...opaque(), member: name, needs }, ...inferred(evaluator, fn, index)];
  }
  const values = bound(evaluator, fn, index, given) ?? [MISSING];
  const filled = values.flatMap((value) =>
    value.is === 'nothing' && fallback ? evaluator.evaluate(fallback, env) : value,
  );
  return filled.filter((value) => suits(fn, index, value));
}

/** Whether a call's arguments could be meant for this overload. */
export function accepts(fn: Fn, { args }: Pick<Given, 'args'>): boolean {
  const { parameters } = fn;
  if (args.some((one) => one.spread) || parameters.some((one) => one.rest)) return true;
  const labels = parameters.map((one) => one.label ?? one.name);
  const required = parameters.filter((one) => !one.fallback).length;
  return (
    args.length <= parameters.length &&
    args.length >= required &&
    args.every(({ label }) => !label || labels.includes(label))
  );
}

/** Of several overloads, those that the arguments fit; all of them if none does. */
export function chooseOverloads(callees: Value[], given: Pick<Given, 'args'>): Value[] {
  const fitting = callees.filter((value) => value.is !== 'function' || accepts(value.fn, given));
  const hasTwin = (value: Value): boolean =>
    value.is === 'function' &&
    fitting.some(
      (one) => one.is === 'function' && one.fn.scope.parent === value.fn.scope.parent && one.fn.name === value.fn.name,
    );
  return callees.filter((value) => fitting.includes(value) || !hasTwin(value));
}
