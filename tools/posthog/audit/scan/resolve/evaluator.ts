import type { Call, Expr, Fn, Scope, When } from '../syntax/form.js';
import { callValue, construct, evaluateCall } from './calls.js';
import { elementsOf, indexOf, memberOf } from './members.js';
import { imported, lookUp } from './names.js';
import type { Project } from './project.js';
import { join } from './texts.js';
import { blur, type Env, later, opaque, present, type Value } from './values.js';

/** A call, and what the function that it calls had captured. */
export interface Caller {
  call: Call;
  closure: Env;
}

const DEEPEST = 120;
const MOST_STEPS = 20_000;
const MOST_VALUES = 500;
/** A switch or a table with an unknown key counts as a conditional up to this size. Beyond it, that would be a guess. */
export const WIDEST_CHOICE = 12;

/**
 * Works out what an expression may be, on demand. When looking for a `name`, a parameter is unknown until a caller is
 * assumed. When looking for a `callee`, any value of the declared type will do.
 */
export class Evaluator {
  /** What is being evaluated now, to cut cycles. */
  readonly active: unknown[] = [];
  private depth = 0;
  private steps = 0;

  constructor(
    readonly project: Project,
    readonly goal: 'name' | 'callee',
    /** Null for a function that nothing is seen to call. */
    readonly assumed: ReadonlyMap<Fn, Caller | null> = new Map(),
  ) {}

  evaluate(expr: Expr, env: Env): Value[] {
    return expr.is === 'text' ? [expr] : this.limited(() => this.step(expr, env));
  }

  /** Runs one step, unless the budget is spent. Then, or with too many possibilities, the value is unknown. */
  limited(step: () => Value[]): Value[] {
    if (this.depth > DEEPEST || this.steps++ > MOST_STEPS) return [opaque()];
    this.depth++;
    const values = step();
    this.depth--;
    return values.length > MOST_VALUES ? [...values.slice(0, MOST_VALUES), opaque()] : values;
  }

  private step(expr: Expr, env: Env): Value[] {
    switch (expr.is) {
      case 'unknown':
        return [opaque()];
      case 'nothing':
      case 'text':
      case 'implicit':
        return [expr];
      case 'class':
        return [expr.cls.kind === 'object' ? construct(this, expr.cls, { args: [], env: undefined }) : expr];
      case 'join':
        return join(
          this,
          expr.parts.map((part) => this.evaluate(part, env)),
        );
      case 'either':
        return expr.options.flatMap((option) => this.evaluate(option, env));
      case 'default':
        return this.evaluate(expr.value, env).flatMap((value) =>
          value.is === 'nothing' ? this.evaluate(expr.fallback, env) : value,
        );
      case 'rest':
        return [{ is: 'object', entries: [{ value: later(expr.of, env) }], without: expr.taken }];
      case 'cast':
        return this.withType(this.evaluate(expr.value, env), expr.type);
      case 'when':
        return this.when(expr, env);
      case 'name':
        return lookUp(this, expr, env);
      case 'self':
        return this.self(expr.scope, env);
      case 'super':
        return (expr.scope.cls?.bases ?? []).flatMap((base) => this.evaluate(base, undefined));
      case 'member':
        return this.evaluate(expr.of, env).flatMap((value) => memberOf(this, value, expr.name));
      case 'index':
        return this.evaluate(expr.of, env).flatMap((value) => indexOf(this, value, this.evaluate(expr.key, env)));
      case 'element':
        return this.evaluate(expr.of, env).flatMap((value) => elementsOf(this, value));
      case 'object': {
        const entries = expr.fields.map(({ key, value }) => ({
          key: key && later(key, env),
          value: later(value, env),
        }));
        return [{ is: 'object', entries, enum: expr.enum }];
      }
      case 'list':
        return [
          {
            is: 'list',
            items: expr.items.map((item) => later(item, env)),
            unordered: expr.items.some(({ is }) => is === 'element'),
          },
        ];
      case 'function':
        return [{ is: 'function', fn: expr.fn, env }];
      case 'case': {
        const made = construct(this, expr.cls, { args: expr.args, env: undefined });
        return [{ ...made, cls: expr.body ?? expr.cls, caseName: expr.name, raw: expr.raw }];
      }
      case 'import':
        return imported(this, expr.from, expr.name, expr.unit);
      case 'typed':
        return this.goal === 'name' ? [opaque()] : this.instancesOf(expr.types);
      case 'call':
        return evaluateCall(this, expr, env);
    }
  }

  /** Uses a declared type: to complete Swift's `.signedUp`, and to say what an unknown callee's receiver is. */
  withType(values: Value[], type: Expr | undefined): Value[] {
    if (type?.is !== 'typed') return values;
    const completed = values.flatMap((value) => {
      if (value.is !== 'implicit' || this.project.family === 'javascript') return value;
      const { name, given } = value;
      const classes = type.types.flatMap((one) => this.evaluate(one, undefined)).filter((one) => one.is === 'class');
      const members = classes.slice(0, 1).flatMap((cls) => (name === 'init' ? cls : memberOf(this, cls, name)));
      if (!members.length) return value;
      return given ? members.flatMap((one) => callValue(this, one, given)) : members;
    });
    const known = present(completed);
    if (this.goal === 'name' || (known.length && known.every((value) => value.is !== 'opaque'))) return completed;
    return [...completed, ...this.instancesOf(type.types)];
  }

  instancesOf(types: Expr[]): Value[] {
    const named = types.filter(
      (type) => type.is !== 'name' || /^[A-Z]/.test(type.name) || this.project.family === 'go',
    );
    return named
      .flatMap((type) => this.evaluate(type, undefined))
      .map((value) => (value.is === 'class' ? { is: 'instance', cls: value.cls, env: undefined } : value));
  }

  self(scope: Scope, env: Env): Value[] {
    const { cls } = scope;
    if (!cls) return [opaque('this')];
    for (let frame = env; frame; frame = frame.parent) if (frame.cls === cls && frame.self) return [frame.self];
    let method = scope.fn;
    while (method && method.owner !== cls) method = method.scope.parent?.fn;
    const caller = method && this.assumed.get(method);
    if (caller && !this.active.includes(caller)) {
      const { callee, scope: around } = caller.call;
      this.active.push(caller);
      const receivers =
        callee.is === 'member' ? this.evaluate(callee.of, undefined) : around.cls ? this.self(around, undefined) : [];
      this.active.pop();
      const telling = receivers.filter((one) => one.is === 'instance' || one.is === 'text');
      if (telling.length) return telling;
      // A Ruby service object inherits a `call` that hands its arguments to `new`.
      const { args } = caller.call;
      if (this.project.family === 'ruby' && receivers[0]?.is === 'class' && args.length && !method?.parameters.length)
        return [construct(this, receivers[0].cls, { args, env: undefined })];
      if (cls.kind === 'enum' && receivers[0]) return receivers.map(blur);
    }
    const isOpen = this.goal === 'name' && method && !this.assumed.has(method) && !cls.constructors.includes(method);
    return [{ is: 'instance', cls, env: undefined, openIn: isOpen ? method : undefined }];
  }

  private when(arm: When, env: Env): Value[] {
    if (this.goal === 'callee') return this.evaluate(arm.value, env);
    const unknown: Value[] = [];
    const taken = this.evaluate(arm.subject, env).some((subject) => {
      const word = wordOf(subject);
      if (word !== undefined) {
        const fits = ({ word: written, value }: When['patterns'][number]): boolean =>
          subject.is === 'text'
            ? this.evaluate(value, undefined).some((one) => one.is === 'text' && one.text === word)
            : written === word;
        return arm.patterns.length ? arm.patterns.some(fits) : !arm.every.some(fits);
      }
      const blurred = blur(subject);
      if (!blurred.needs && arm.subject.is !== 'self' && arm.every.length <= WIDEST_CHOICE) return true;
      unknown.push(blurred);
      return false;
    });
    return taken ? [...unknown, ...this.evaluate(arm.value, env)] : unknown;
  }
}

/** What tells a value apart in a switch or as a key. */
export function wordOf(value: Value): string | undefined {
  if (value.is === 'text') return value.text;
  if (value.is === 'implicit') return value.name;
  if (value.is === 'class') return value.cls.name;
  if (value.is !== 'instance') return undefined;
  return value.caseName ?? (value.given && value.cls.kind !== 'enum' ? value.cls.name : undefined);
}
