import type { Argument, Cls, Expr, Fn, Unit } from '../syntax/form.js';
import type { Evaluator } from './evaluator.js';

/** One thing that an expression may be. An expression evaluates to a list of them. */
export type Value =
  | { is: 'text'; text: string }
  | { is: 'nothing' }
  /** If `open`, other code may have added entries. */
  | { is: 'object'; entries: Entry[]; enum?: boolean; without?: string[]; open?: boolean }
  /** If `unordered`, an item may stand for several. */
  | { is: 'list'; items: Thunk[]; unordered?: boolean }
  | { is: 'function'; fn: Fn; env: Env }
  | { is: 'class'; cls: Cls; through?: Fn }
  | { is: 'module'; from: string; unit: Unit }
  | { is: 'implicit'; name: string; given?: Given }
  | Instance
  | Opaque;

export interface Instance {
  is: 'instance';
  cls: Cls;
  /** Binds the parameters of its constructors. */
  env: Env;
  given?: Given;
  caseName?: string;
  raw?: Expr;
  /** It is the `this` of a method whose caller is not chosen yet. */
  openIn?: Fn;
}

/** A value that cannot be known, with the clues to what it is. */
export interface Opaque {
  is: 'opaque';
  /** The names and types through which it came, separated by spaces. */
  trail: string;
  /** The last of those names. */
  member?: string;
  /** The third-party package from which it came. */
  from?: string;
  /** It would be known if a caller of this function were. */
  needs?: Fn;
  /** The arguments of the call that made it. */
  given?: Given;
  prefix?: string;
  suffix?: string;
}

/** Nothing is evaluated until a name depends on it. */
export type Thunk = (evaluator: Evaluator) => Value[];

/** Without a key, a spread. */
export interface Entry {
  key?: Thunk;
  value: Thunk;
}

export interface Given {
  args: Argument[];
  env: Env;
}

/** The calls being evaluated, innermost first. A frame binds a function's parameters or a class's `this`. */
export type Env = { parent: Env; fn?: Fn; given?: Given; cls?: Cls; self?: Value } | undefined;

export const MISSING: Value = { is: 'nothing' };

export function opaque(trail = ''): Opaque {
  return { is: 'opaque', trail };
}

/** What is left of a value after an operation that cannot be followed: only that a caller may know more. */
export function blur(value: Value): Opaque {
  if (value.is === 'opaque') return { ...opaque(), needs: value.needs };
  return { ...opaque(), needs: value.is === 'instance' ? value.openIn : undefined };
}

export function later(expr: Expr, env: Env): Thunk {
  return (evaluator) => evaluator.evaluate(expr, env);
}

export function textValue(text: string): Value {
  return { is: 'text', text };
}

export function present(values: Value[]): Value[] {
  return values.filter((value) => value.is !== 'nothing');
}
