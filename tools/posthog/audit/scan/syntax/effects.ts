// What the standard libraries' methods do to the collection or the callback that they are given.
import { type Argument, type Expr, type Field, lastName, text, type Variable } from './form.js';
import type { Lowering } from './lowering.js';

const ITERATORS = /^(forEach|ForEach|map|flatMap|compactMap|filter|some|every|find|each|select|Select|any\??)$/;
const CONTINUATIONS = /^(then|let|also|tap|ifPresent)$/;
const APPENDERS = /^(push|append|add|Add|enqueue|Enqueue|put|put_nowait)$/;
const SETTERS = /^(put|putValue|putString|putInt|putLong|putBoolean|putIfAbsent|set|Set|Add|TryAdd|setdefault)$/;
const MERGERS = /^(putAll|addAll|update|merge!)$/;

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

export function noteEffects(to: Lowering, receiver: Expr, method: string, args: Argument[]): void {
  const [first, second] = args.map((argument) => argument.value);
  if (first?.is === 'function' && (ITERATORS.test(method) || CONTINUATIONS.test(method))) {
    const item = first.fn.scope.variables.get(first.fn.parameters[0]?.name ?? '');
    if (!item) return;
    delete item.parameter;
    item.writes.unshift({
      value: ITERATORS.test(method) ? { is: 'element', of: receiver } : receiver,
      end: 0,
      scope: item.scope,
    });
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
