// The language-neutral form that every file is lowered to. It keeps only what can carry a name to an SDK.
import type { Source } from '../sources/source.js';

export type Expr =
  | { is: 'unknown' }
  /** Null, or an argument that was left out. */
  | { is: 'nothing' }
  | { is: 'text'; text: string }
  | { is: 'join'; parts: Expr[] }
  | { is: 'either'; options: Expr[] }
  /** `fallback` counts only where `value` is missing. */
  | { is: 'default'; value: Expr; fallback: Expr }
  /** The rest of an object, after a pattern has taken these keys. */
  | { is: 'rest'; of: Expr; taken: string[] }
  | { is: 'cast'; value: Expr; type: Expr }
  | When
  | Name
  | { is: 'self'; scope: Scope }
  | { is: 'super'; scope: Scope }
  | { is: 'member'; of: Expr; name: string }
  | { is: 'index'; of: Expr; key: Expr }
  /** Any one item of a collection. */
  | { is: 'element'; of: Expr }
  /** Swift's `.signedUp`, whose type comes from where it is used; or a case of a numeric enum. */
  | { is: 'implicit'; name: string }
  | { is: 'object'; fields: Field[]; enum?: boolean }
  | { is: 'list'; items: Expr[] }
  | { is: 'function'; fn: Fn }
  /** `through` is a named constructor. */
  | { is: 'class'; cls: Cls; through?: Fn }
  | { is: 'case'; cls: Cls; name: string; args: Argument[]; raw?: Expr; body?: Cls }
  /** `name` is absent for the module as a whole. */
  | { is: 'import'; from: string; name?: string; unit: Unit }
  /** Some value of one of these types. */
  | { is: 'typed'; types: Expr[] }
  | Call;

export interface Name {
  is: 'name';
  name: string;
  scope: Scope;
  at: number;
}

export interface Call {
  is: 'call';
  callee: Expr;
  args: Argument[];
  scope: Scope;
  at: number;
  /** The type argument, as in `get<Analytics>()`. */
  generic?: Expr;
}

export interface Pattern {
  /** The last name in it, which is how enum cases and subclasses are told apart. */
  word: string;
  value: Expr;
}

/** One arm of a switch. A default arm has no `patterns`; `every` holds those of all arms. */
export interface Guard {
  subject: Expr;
  patterns: Pattern[];
  every: Pattern[];
}

export interface When extends Guard {
  is: 'when';
  value: Expr;
}

/** Without a key, a spread. */
export interface Field {
  key?: Expr;
  value: Expr;
}

export interface Argument {
  label?: string;
  value: Expr;
  spread?: 'list' | 'object';
}

export interface Parameter {
  name: string;
  /** What callers write, if that is not the name. `_` is no label at all. */
  label?: string;
  type?: Expr;
  fallback?: Expr;
  rest?: 'list' | 'object';
  /** It also declares a field, as in `constructor(private client)`. */
  field?: boolean;
}

export interface Fn {
  /** Stands for the function in `Unit.aliases`, since many have no name. */
  id: string;
  name?: string;
  scope: Scope;
  parameters: Parameter[];
  returns: Expr[];
  returnType?: Expr;
  /** The class of which it is a method. */
  owner?: Cls;
  /** A declaration without a body. */
  abstract?: boolean;
  /** It stands for a Vue or Svelte file, and takes the props. */
  component?: boolean;
  /** The tag of the message that this GenServer callback takes. Its parameters are the message's parts. */
  message?: string;
  /** The call to which this C# lambda is given, which decides its parameters' types. */
  givenTo?: { call: Call; position: number };
  route?: string;
}

export interface Cls {
  name: string;
  scope: Scope;
  bases: Expr[];
  constructors: Fn[];
  /** The calls of base constructors. */
  supers: Call[];
  /** An `object` is its own only instance. */
  kind: 'class' | 'enum' | 'interface' | 'extension' | 'object';
  route?: string;
}

export interface Variable {
  name: string;
  scope: Scope;
  /** In source order. `end` is where the value starts to hold. */
  writes: { value: Expr; end: number; scope: Scope }[];
  type?: Expr;
  parameter?: { fn: Fn; index: number };
  /** What is put into it later, as in `properties.plan = plan`. */
  added?: Field[];
  /** The same for a list, as in `queue.push(event)`. */
  appended?: Expr[];
  /** Where it is handed to code that may add to it. */
  lent?: Name[];
}

export interface Scope {
  kind: 'file' | 'class' | 'function' | 'block';
  unit: Unit;
  parent?: Scope;
  variables: Map<string, Variable>;
  /** The nearest enclosing function and class. */
  fn?: Fn;
  cls?: Cls;
}

/** A name under which a value becomes known. */
export interface Alias {
  name: string;
  value: Expr;
  /** Other files cannot use the name. */
  local: boolean;
  /** The class of which it is a field. */
  holder?: string;
}

/** One file. */
export interface Unit {
  source: Source;
  variables: Map<string, Variable>;
  exports: Map<string, Expr>;
  /** Modules and classes whose every name is taken over. */
  wildcards: Expr[];
  classes: Cls[];
  /** A Vue component's props. */
  props?: Expr;
  /** By the callee's last name. */
  calls: Map<string, Call[]>;
  /** By each name that the value may come from. */
  aliases: Map<string, Alias[]>;
}

export const UNKNOWN: Expr = { is: 'unknown' };
export const NOTHING: Expr = { is: 'nothing' };
/** What a statement gives: no value at all. */
export const NEVER: Expr = { is: 'either', options: [] };

export const text = (value: string): Expr => ({ is: 'text', text: value });
export const either = (...options: Expr[]): Expr => ({ is: 'either', options });
export const member = (of: Expr, name: string): Expr => ({ is: 'member', of, name });
export const field = (key: string, value: Expr): Field => ({ key: text(key), value });

/** `a.b().c` gives a, b and c. */
export function pathOf(expr: Expr): string[] {
  if (expr.is === 'name' || expr.is === 'implicit') return [expr.name];
  if (expr.is === 'member') return [...pathOf(expr.of), expr.name];
  if (expr.is === 'call') return pathOf(expr.callee);
  if (expr.is === 'index') return [...pathOf(expr.of), ...(expr.key.is === 'text' ? [expr.key.text] : [])];
  if (expr.is === 'typed') return expr.types.flatMap(pathOf);
  if (expr.is === 'cast') return pathOf(expr.value);
  if (expr.is === 'class') return [expr.cls.name];
  return [];
}

export function lastName(expr: Expr): string {
  return expr.is === 'name' || expr.is === 'member' ? expr.name : (pathOf(expr).at(-1) ?? '');
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}
