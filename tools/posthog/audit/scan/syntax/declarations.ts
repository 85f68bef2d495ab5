import type { Argument, Cls, Expr, Fn, Parameter, Pattern } from './form.js';
import { either, lastName, NEVER, UNKNOWN } from './form.js';
import type { Lowering } from './lowering.js';
import type { Node } from './node.js';

export interface FunctionParts {
  /** Declares it under this name. Without one it is only a value. */
  name?: string;
  parameters: Parameter[];
  /** Gives the value that the body ends with. Absent if the function is abstract. */
  body?: Node | ((fn: Fn) => Expr);
  returnType?: Expr;
  constructs?: boolean;
  /** It is read like a field. */
  getter?: boolean;
}

export function defineFunction(to: Lowering, node: Node, parts: FunctionParts): Expr {
  const { name, parameters, body, returnType } = parts;
  const owner = to.scope.kind === 'class' ? to.scope.cls : undefined;
  const { guards } = to;
  to.guards = [];
  const fn = to.within('function', (scope) => {
    const id = `#${node.start}-${node.end}`;
    const fn: Fn = { id, name, scope, parameters, returns: [], returnType, owner, abstract: !body };
    scope.fn = fn;
    parameters.forEach((parameter, index) => {
      to.declare(parameter.name, undefined, parameter.type).parameter = { fn, index };
      const field = parameter.field ? (parameter.label ?? parameter.name) : undefined;
      if (field && owner) to.declare(field, to.name(parameter.name, node), undefined, 0, owner.scope);
    });
    if (body) to.return(typeof body === 'function' ? body(fn) : to.lower(body));
    return fn;
  });
  to.guards = guards;
  const value: Expr = { is: 'function', fn };
  if (parts.constructs && owner) owner.constructors.push(fn);
  else if (name && parts.getter) to.declare(name, body && either(...fn.returns), returnType);
  else if (name) to.declare(name, value);
  return value;
}

export interface ClassParts {
  name: string;
  kind?: Cls['kind'];
  bases?: Node[];
  /** Those of a constructor that is written in the class's head. */
  parameters?: Parameter[];
  body: Node[] | ((cls: Cls) => unknown);
}

export function defineClass(to: Lowering, node: Node, parts: ClassParts): Expr {
  const { name, kind = 'class', parameters, body } = parts;
  const bases = (parts.bases ?? []).map((base) => to.path(/[\w.:\\]+/.exec(base.text)?.[0] ?? '', base));
  const cls = to.within('class', (scope) => {
    const cls: Cls = { name, kind, scope, bases, constructors: [], supers: [] };
    scope.cls = cls;
    if (parameters) {
      const fields = parameters.map((parameter) => ({ ...parameter, field: true }));
      defineFunction(to, node, { parameters: fields, constructs: true, body: () => NEVER });
    }
    if (typeof body === 'function') body(cls);
    else to.each(body);
    return cls;
  });
  to.unit.classes.push(cls);
  const value: Expr = { is: 'class', cls };
  if (kind !== 'extension' && name) to.declare(name, value);
  return value;
}

/** The call of a base class's constructor. */
export function callSuper(to: Lowering, node: Node, args: Argument[], base = to.scope.cls?.bases[0]): Expr {
  if (base) to.scope.cls?.supers.push(to.call(node, base, args));
  return NEVER;
}

export function defineCase(to: Lowering, name: string, parts: { args?: Argument[]; raw?: Expr; body?: Expr }): Expr {
  const { cls } = to.scope;
  const body = parts.body?.is === 'class' ? parts.body.cls : undefined;
  if (cls) to.declare(name, { is: 'case', cls, name, args: parts.args ?? [], raw: parts.raw, body });
  return NEVER;
}

export interface Arm {
  /** None for the default arm. */
  patterns: Node[];
  body: Node[];
}

function pattern(to: Lowering, node: Node): Pattern {
  const word = /(\w+)\W*$/.exec(node.text.replace(/\s*[({][^]*|\s+(where|when)\s[^]*/, ''))?.[1] ?? '';
  let inner = node;
  while (/pattern|condition|label/.test(inner.type) && inner.first && !inner.children[1]) inner = inner.first;
  return { word, value: to.lower(inner) };
}

/** A switch, as a statement or as a value. */
export function defineSwitch(to: Lowering, subjectNode: Node | undefined, arms: Arm[]): Expr {
  const subject = to.optional(subjectNode) ?? UNKNOWN;
  const every: Pattern[] = [];
  let waiting: Pattern[] = [];
  const options = arms.map((arm): Expr => {
    const own = arm.patterns.filter((node) => !/^(_|default)$/.test(node.text)).map((node) => pattern(to, node));
    every.push(...own);
    // An arm with no body falls through to the next.
    waiting = own.length ? [...waiting, ...own] : [];
    if (!arm.body.length) return NEVER;
    const guard = { subject, patterns: waiting, every };
    waiting = [];
    to.guards.push(guard);
    const value = to.within('block', () => to.sequence(arm.body));
    to.guards.pop();
    return { is: 'when', ...guard, value };
  });
  return either(...options);
}

/** `for (item of items) body` */
export function defineLoop(to: Lowering, item: Node | undefined, items: Expr, body: Node | undefined): Expr {
  return to.within('block', () => {
    for (const name of item?.text.match(/[\w$]+/g) ?? []) {
      to.declare(name, name === item?.text ? { is: 'element', of: items } : UNKNOWN);
    }
    to.lower(body);
    return NEVER;
  });
}

const ROUTE =
  /(?:\b|\.)(?:get|post|put|patch|delete|route|api_route|Get|Post|Put|Patch|Delete|Route|Path|Controller|\w+Mapping|Http[A-Z]\w+)\(\s*(?:(?:value|path)\s*=\s*)?(?:["']([^"']*)["']|\))/;

/** Notes the route that a decorator or an annotation gives to a function or a class. */
export function routed(value: Expr, annotations: Node[]): Expr {
  const match = annotations.map((node) => ROUTE.exec(node.text)).find(Boolean);
  if (match && value.is === 'function') value.fn.route = match[1] ?? '';
  if (match && value.is === 'class') value.cls.route = match[1] ?? '';
  return value;
}

/** Notes the route of a handler that is written in place, as in `app.get('/orders', () => {})`. */
export function routeHandlers(call: Expr): Expr {
  if (call.is !== 'call') return call;
  const [path, handler] = [call.args[0]?.value, call.args.at(-1)?.value];
  const registers = /^(Map)?(get|post|put|patch|delete|all|HandleFunc)$/i.test(lastName(call.callee));
  if (registers && path?.is === 'text' && path.text.startsWith('/') && handler?.is === 'function') {
    handler.fn.route = path.text;
  }
  return call;
}
