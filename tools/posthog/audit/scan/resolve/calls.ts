import { type Call, type Cls, type Fn, lastName } from '../syntax/form.js';
import { accepts, chooseOverloads } from './arguments.js';
import { builtIn } from './builtins.js';
import { basesOf } from './classes.js';
import type { Evaluator } from './evaluator.js';
import { blur, type Env, type Given, type Instance, opaque, present, type Value } from './values.js';

const WRAPS = /^(with[A-Z]|wrap|safe|memoize)/;

/** Binds the parameters of the constructor that takes these arguments, and of those that it calls. */
function constructorFrames(evaluator: Evaluator, cls: Cls, given: Given, parent: Env, depth = 0, through?: Fn): Env {
  if (depth > 8) return parent;
  const fn = through ?? cls.constructors.find((one) => accepts(one, given)) ?? cls.constructors[0];
  const [base] = basesOf(evaluator.project, cls);
  let env = parent;
  // The other constructors are given nothing, so that what they assign counts for nothing.
  for (const other of cls.constructors)
    env = { parent: env, fn: other, given: other === fn ? given : { args: [], env: undefined } };
  const call = cls.supers.find((one) => one.scope.fn === fn) ?? cls.supers[0];
  if (call && lastName(call.callee) === cls.name) {
    const delegate = cls.constructors.find((one) => one !== fn && accepts(one, call));
    const delegated = cls.supers.find((one) => one.scope.fn === delegate);
    env = { parent: env, fn: delegate, given: { args: call.args, env } };
    return base && delegated ? constructorFrames(evaluator, base, { args: delegated.args, env }, env, depth + 1) : env;
  }
  if (!base || (fn && !call)) return env;
  return constructorFrames(evaluator, base, call ? { args: call.args, env } : given, env, depth + 1);
}

/** An instance, whose constructors are run only as far as a field is asked for. */
export function construct(evaluator: Evaluator, cls: Cls, given: Given, through?: Fn): Instance {
  return { is: 'instance', cls, given, env: constructorFrames(evaluator, cls, given, undefined, 0, through) };
}

export function callValue(evaluator: Evaluator, callee: Value, given: Given): Value[] {
  switch (callee.is) {
    case 'function': {
      const { fn } = callee;
      if (evaluator.active.filter((one) => one === fn).length > 1) return [];
      const env = { parent: callee.env, fn, given };
      evaluator.active.push(fn);
      const values = fn.abstract ? [opaque(fn.name)] : fn.returns.flatMap((value) => evaluator.evaluate(value, env));
      evaluator.active.pop();
      return evaluator.withType(values, fn.returnType);
    }
    case 'class': {
      // Converting text to an enum or to a named string type keeps the text.
      const [only] = given.args;
      if (callee.cls.kind === 'enum' && only) return evaluator.evaluate(only.value, given.env);
      // A Dart factory stands in for the constructor.
      const factory = callee.through ? undefined : callee.cls.scope.variables.get('new')?.writes[0]?.value;
      if (factory?.is === 'function' && evaluator.project.family === 'dart')
        return callValue(evaluator, { ...factory, env: undefined }, given);
      return [construct(evaluator, callee.cls, given, callee.through)];
    }
    case 'opaque':
      return [{ ...callee, given, prefix: undefined, suffix: undefined }];
    case 'implicit':
      return [{ ...callee, given }];
    case 'nothing':
      return [];
    default:
      // A case with associated values, a Ruby method that naming it has already called, or a signal.
      return [callee];
  }
}

export function evaluateCall(evaluator: Evaluator, call: Call, env: Env): Value[] {
  const given = { args: call.args, env };
  const callees = chooseOverloads(evaluator.evaluate(call.callee, env), given);
  const isOwn = callees.some((callee) => callee.is === 'function' || callee.is === 'class');
  const known = isOwn ? undefined : builtIn(evaluator, call, env);
  if (known) return known;
  // A map has no such field, so this is a library method whose result is unknown.
  if (callees.length && callees.every((callee) => callee.is === 'nothing') && call.callee.is === 'member') {
    return present(evaluator.evaluate(call.callee.of, env)).map(blur);
  }
  const results = callees.flatMap((callee) => callValue(evaluator, callee, given));
  // A function that is wrapped by one that passes on all its arguments is still called with them.
  const [first] = call.args;
  const passesOn = results.some((one) =>
    one.is === 'function' ? one.fn.parameters[0]?.rest : WRAPS.test(lastName(call.callee)),
  );
  if (evaluator.goal === 'name' || !first || !passesOn) return results;
  return [...results, ...evaluator.evaluate(first.value, env).filter((one) => one.is === 'function')];
}
