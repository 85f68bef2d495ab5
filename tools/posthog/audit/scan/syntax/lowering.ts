import type { Source } from '../sources/source.js';
import type { Argument, Call, Expr, Field, Guard, Scope, Unit, Variable } from './form.js';
import { append, lastName, member, NEVER, NOTHING, text, UNKNOWN } from './form.js';
import { addField, lend, noteEffects, noteLoans } from './effects.js';
import type { Node } from './node.js';

/** The names that a value may have come from, for following a function to its aliases. */
function origins(expr: Expr): string[] {
  if (expr.is === 'function') return [expr.fn.id];
  if (expr.is === 'name') return [expr.name];
  if (expr.is === 'import') return [expr.name ?? 'default'];
  if (expr.is === 'cast' || expr.is === 'default') return origins(expr.value);
  if (expr.is === 'either') return expr.options.flatMap(origins);
  if (expr.is === 'member') return expr.name === 'bind' ? origins(expr.of) : [expr.name];
  if (expr.is === 'call') return [...origins(expr.callee), ...(expr.args[0] ? origins(expr.args[0].value) : [])];
  return [];
}

/** Builds one file's neutral form. A language's table says which of these methods each kind of node needs. */
export class Lowering {
  readonly unit: Unit;
  readonly top: Scope;
  scope: Scope;
  /** The switch arms around the current statement. */
  guards: Guard[] = [];

  constructor(source: Source) {
    const variables = new Map<string, Variable>();
    this.unit = {
      source,
      variables,
      exports: new Map(),
      wildcards: [],
      classes: [],
      calls: new Map(),
      aliases: new Map(),
    };
    this.top = { kind: 'file', unit: this.unit, variables };
    this.scope = this.top;
  }

  lower(node: Node | undefined): Expr {
    if (!node) return NOTHING;
    const rule = this.unit.source.language.rules[node.type];
    if (rule) return rule(node, this);
    this.each(node.children);
    return UNKNOWN;
  }

  optional(node: Node | undefined): Expr | undefined {
    return node && this.lower(node);
  }

  each(nodes: Node[]): Expr[] {
    return this.unit.source.language.siblings?.(nodes, this) ?? nodes.map((node) => this.lower(node));
  }

  /** Lowers them all, and gives the value of the last. */
  sequence(nodes: Node[]): Expr {
    return this.each(nodes).at(-1) ?? NEVER;
  }

  within<T>(kind: Scope['kind'], build: (scope: Scope) => T): T {
    const parent = this.scope;
    this.scope = { kind, unit: this.unit, parent, variables: new Map(), fn: parent.fn, cls: parent.cls };
    const result = build(this.scope);
    this.scope = parent;
    return result;
  }

  name(name: string, node: Node): Expr {
    return { is: 'name', name, scope: this.scope, at: node.start };
  }

  self(): Expr {
    return { is: 'self', scope: this.scope };
  }

  /** `a.b.c`, `A::B` or `A\B`, from its text. */
  path(written: string, node: Node): Expr {
    const [first = '', ...rest] = written.split(/\.|::|\\/).filter(Boolean);
    return written.includes('\\') ? this.name(rest.at(-1) ?? first, node) : rest.reduce(member, this.name(first, node));
  }

  /** Every type that an annotation mentions: wrappers such as `Optional<T>` then need no special care. */
  type(node: Node | undefined): Expr | undefined {
    if (!node) return undefined;
    const names = node.end - node.start > 200 ? [] : (node.text.match(/[A-Za-z_][\w.\\]*/g) ?? []);
    return { is: 'typed', types: names.map((name) => this.path(name, node)) };
  }

  call(node: Node, callee: Expr, args: Argument[], generic?: Expr): Call {
    const call: Call = { is: 'call', callee, args, scope: this.scope, at: node.start, generic };
    const name = lastName(callee);
    append(this.unit.calls, name === 'new' && callee.is === 'member' ? lastName(callee.of) : name, call);
    // A closure given to a constructor by keyword becomes a method.
    if (/^[A-Z]/.test(name))
      for (const { label, value } of args) if (label && value.is === 'function') this.alias(label, value, false, name);
    if (callee.is === 'member') noteEffects(this, callee.of, name, args);
    noteLoans(this, callee, args);
    return call;
  }

  /** A read by key. It is listed with the calls, because that is how a map of all flags is read. */
  index(node: Node, of: Expr, key: Expr): Expr {
    const read: Call = { is: 'call', callee: of, args: [{ value: key }], scope: this.scope, at: node.start };
    append(this.unit.calls, '[]', read);
    const position = key.is === 'unknown' ? /\[(\d+)\]$/.exec(node.text)?.[1] : undefined;
    return { is: 'index', of, key: position ? text(position) : key };
  }

  object(node: Node, fields: Field[]): Expr {
    const keys = fields.map(({ key }) => (key?.is === 'text' ? key.text : ''));
    // It is listed with the calls, because it may be the body of a request to PostHog's own endpoint.
    if (keys.includes('event') && keys.some((key) => /^(api_key|distinct_id|properties)$/.test(key))) {
      const args = [{ value: { is: 'object', fields } as const }];
      append(this.unit.calls, '{}', { is: 'call', callee: UNKNOWN, args, scope: this.scope, at: node.start });
    }
    for (const { key, value } of fields) if (key?.is === 'text') this.alias(key.text, value, false);
    return { is: 'object', fields };
  }

  alias(name: string, value: Expr, local: boolean, holder?: string): void {
    const inner =
      value.is === 'call' && /^(use|memo|forwardRef)/.test(lastName(value.callee)) ? value.args[0]?.value : value;
    if (inner?.is === 'function' && /^[^#]/.test(name) && name !== 'default') inner.fn.name ??= name;
    for (const origin of origins(value)) append(this.unit.aliases, origin, { name, value, local, holder });
  }

  declare(name: string, value?: Expr, type?: Expr, end = 0, scope = this.scope): Variable {
    const variable = scope.variables.get(name) ?? { name, scope, writes: [] };
    scope.variables.set(name, variable);
    variable.type ??= type;
    if (value) this.write(variable, value, end);
    return variable;
  }

  export(name: string, value: Expr): void {
    this.unit.exports.set(name, value);
    this.alias(name, value, false);
  }

  import(as: string, from: string, name?: string): void {
    this.declare(as, { is: 'import', from, name, unit: this.unit });
  }

  assign(target: Expr, value: Expr, end: number, type?: Expr): Expr {
    if (target.is === 'name') {
      let home = this.scope;
      while (home.kind === 'block' && home.parent) home = home.parent;
      const { assignmentDeclares } = this.unit.source.language;
      const variable = assignmentDeclares ? home.variables.get(target.name) : this.find(target.name);
      if (variable) this.write(variable, value, end);
      else this.declare(target.name, value, type, end, assignmentDeclares ? home : (home.cls?.scope ?? home));
    } else if (target.is === 'member' && this.scope.cls && this.isOwn(target.of)) {
      this.declare(target.name, value, type, end, this.scope.cls.scope);
    } else if (target.is === 'member') {
      addField(this, target.of, { key: text(target.name), value });
      this.alias(target.name, value, false);
    } else if (target.is === 'index') addField(this, target.of, { key: target.key, value });
    return value;
  }

  return(value: Expr): Expr {
    const { fn } = this.scope;
    if (!fn) return NEVER;
    fn.returns.push(this.guards.reduceRight((inner, guard): Expr => ({ is: 'when', ...guard, value: inner }), value));
    this.alias(fn.id, value, true);
    return NEVER;
  }

  private isOwn(expr: Expr): boolean {
    if (expr.is !== 'name') return expr.is === 'self';
    return expr.name === this.scope.cls?.name || this.find(expr.name)?.writes[0]?.value.is === 'self';
  }

  find(name: string): Variable | undefined {
    let scope: Scope | undefined = this.scope;
    while (scope && !scope.variables.has(name)) scope = scope.parent;
    return scope?.variables.get(name);
  }

  private write(variable: Variable, value: Expr, end: number): void {
    variable.writes.push({ value, end, scope: this.scope });
    lend(this, value);
    const { kind } = variable.scope;
    const shared = kind === 'class' || (kind === 'file' && this.unit.source.language.family !== 'javascript');
    this.alias(variable.name, value, !shared, kind === 'class' ? variable.scope.cls?.name : undefined);
  }
}
