// Calls whose arguments reach a function in other positions than they are written in.
import { type Argument, type Call, type Fn, lastName, UNKNOWN } from '../syntax/form.js';
import type { Project } from './project.js';
import { tagsOf } from './tags.js';

type Relayed = [written: Call, received: Argument[]];

function callsNamed(project: Project, name: string, inFilesWith: string): Call[] {
  return project.mentioning(inFilesWith).flatMap((source) => project.unit(source).calls.get(name) ?? []);
}

/** `dispatch('cart/pay', order)`, or `this.pay(order)` after `mapActions`. The action takes a context first. */
function vuexCalls(project: Project, { name, owner, parameters, scope }: Fn): Relayed[] {
  const { source } = scope.unit;
  if (!name || owner || parameters.length !== 2 || !/\bactions\b/.test(source.file + source.read())) return [];
  const dispatched = callsNamed(project, 'dispatch', name).filter(({ args: [type], scope: from }) => {
    const [action, module] = type?.value.is === 'text' ? type.value.text.split('/').reverse() : [];
    if (action !== name) return false;
    if (module) return source.file.toLowerCase().includes(module.toLowerCase());
    return from.unit === scope.unit || !/namespaced:\s*true/.test(source.read());
  });
  const mapped = callsNamed(project, name, 'mapActions').filter(({ scope: from }) => {
    const code = from.unit.source.read();
    return (
      code.includes('vuex') &&
      [...code.matchAll(/mapActions\([^)]*/g)].some(([list]) => list.split(/['"]/).includes(name))
    );
  });
  return [
    ...dispatched.map((call): Relayed => [call, call.args]),
    ...mapped.map((call): Relayed => [call, [{ value: UNKNOWN }, ...call.args]]),
  ];
}

/** `GenServer.cast(server, {:track, event})` in the server's own module. */
function messages({ name = '', message, owner, parameters, scope }: Fn): Relayed[] {
  return (scope.unit.calls.get(name.replace('handle_', '')) ?? []).flatMap((call): Relayed[] => {
    const sent = call.args[1]?.value;
    if (call.scope.cls !== owner || sent?.is !== 'list' || sent.items.length !== parameters.length) return [];
    const [tag] = sent.items;
    return tag?.is === 'text' && tag.text === message ? [[call, sent.items.map((value) => ({ value }))]] : [];
  });
}

/** `Extensions.Track(client, name)` for `client.Track(name)`. */
function staticCalls(project: Project, { name, owner }: Fn): Relayed[] {
  const holder = owner?.kind === 'extension' ? owner.scope.parent?.cls : undefined;
  if (!holder || !name) return [];
  return callsNamed(project, name, holder.name)
    .filter(({ callee, scope }) =>
      callee.is === 'member' ? lastName(callee.of) === holder.name : scope.cls === holder,
    )
    .map((call) => [call, call.args.slice(1)]);
}

export function relayedCalls(project: Project, fn: Fn): Map<Call, Argument[]> {
  if (fn.component) return new Map(tagsOf(project, fn.scope.unit.source).map((call) => [call, call.args]));
  if (fn.message) return new Map(messages(fn));
  if (project.family === 'csharp') return new Map(staticCalls(project, fn));
  return new Map(project.family === 'javascript' ? vuexCalls(project, fn) : []);
}
