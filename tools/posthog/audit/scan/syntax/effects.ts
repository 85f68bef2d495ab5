// What the standard libraries' methods do to the collection or the callback that they are given.
import {
  type Argument,
  type Call,
  either,
  type Expr,
  type Field,
  type Fn,
  lastName,
  text,
  type Variable,
} from './form.js';
import type { Lowering } from './lowering.js';

const ITERATORS = /^(forEach|ForEach|map|flatMap|compactMap|filter|some|every|find|each|select|Select|any\??)$/;
const CONTINUATIONS = /^(then|let|also|tap|ifPresent)$/;
const APPENDERS = /^(push|append|add|Add|enqueue|Enqueue|put|put_nowait)$/;
const SETTERS = /^(put|putValue|putString|putInt|putLong|putBoolean|putIfAbsent|set|Set|Add|TryAdd|setdefault)$/;
const MERGERS = /^(putAll|addAll|update|merge!)$/;
const READERS =
  /^(capture|track|identify|log|debug|info|warn|error|print|stringify$|dumps$|keys$|entries$|assign$|merge$|array_merge$|len$|dict$)/i;

function variableOf(to: Lowering, target: Expr): Variable | undefined {
  if (target.is === 'name') return to.find(target.name);
  // In `properties.Set(a, 1).Set(b, 2)`, both change the same map.
  if (target.is === 'call' && target.callee.is === 'member' && SETTERS.test(target.callee.name))
    return variableOf(to, target.callee.of);
  return undefined;
}

export function addField(to: Lowering, target: Expr, field: Field): void {
  const variable = variableOf(to, target);
  if (variable) (variable.added ??= []).push(field);
}

/** Notes that a map is in the hands of code that may add to it. */
export function lend(to: Lowering, value: Expr): void {
  if (value.is !== 'name' || to.unit.source.language.family === 'elixir') return;
  const variable = to.find(value.name);
  if (variable) (variable.lent ??= []).push(value);
}

export function noteLoans(to: Lowering, callee: Expr, args: Argument[]): void {
  const method = lastName(callee);
  if (callee.is === 'member' && /^(apply|also|let|run|tap)$/.test(method)) lend(to, callee.of);
  if (READERS.test(method) || MERGERS.test(method)) return;
  for (const { value, spread } of args) if (!spread) lend(to, value);
}

/** `useCartStore((state) => state.track)` is what the selector gives for the store. */
export function selected(call: Call): Expr {
  const [first] = call.args;
  const selector = first?.value.is === 'call' ? first.value.args[0]?.value : first?.value;
  if (selector?.is !== 'function' || !/^use\w*Store$/.test(lastName(call.callee))) return call;
  return bindParameter(selector.fn, { ...call, args: [] }) ? either(...selector.fn.returns) : call;
}

function bindParameter(fn: Fn, value: Expr): boolean {
  const item = fn.scope.variables.get(fn.parameters[0]?.name ?? '');
  if (!item) return false;
  delete item.parameter;
  item.writes.unshift({ value, end: 0, scope: item.scope });
  return true;
}

export function noteEffects(to: Lowering, receiver: Expr, method: string, args: Argument[]): void {
  const [first, second] = args.map((argument) => argument.value);
  if (first?.is === 'function' && (ITERATORS.test(method) || CONTINUATIONS.test(method))) {
    bindParameter(first.fn, ITERATORS.test(method) ? { is: 'element', of: receiver } : receiver);
  } else if (first && second && SETTERS.test(method)) addField(to, receiver, { key: first, value: second });
  else if (MERGERS.test(method)) {
    for (const { label, value } of args) addField(to, receiver, { key: label ? text(label) : undefined, value });
  } else if (first && method === 'assign' && lastName(receiver) === 'Object') {
    for (const { value } of args.slice(1)) addField(to, first, { value });
  } else if (first && !second && APPENDERS.test(method)) {
    const own =
      receiver.is === 'member' && receiver.of.is === 'self'
        ? to.scope.cls?.scope.variables.get(receiver.name)
        : undefined;
    const queue = own ?? variableOf(to, receiver);
    if (queue) (queue.appended ??= []).push(first);
  }
}
