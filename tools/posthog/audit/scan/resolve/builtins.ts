// What the standard libraries and the common frameworks do with a name, a map or a service.
import { type Call, lastName, pathOf } from '../syntax/form.js';
import { expand, labelledAsObject } from './arguments.js';
import { callValue } from './calls.js';
import type { Evaluator } from './evaluator.js';
import { elementsOf, indexOf, memberOf, valuesOf } from './members.js';
import { concatenated, STRING_BUILT_INS } from './strings.js';
import { blur, type Entry, type Env, later, opaque, textValue, type Thunk, type Value } from './values.js';

export interface Use {
  evaluator: Evaluator;
  call: Call;
  env: Env;
  receiver: () => Value[];
  argument: (index: number) => Value[];
}

export type BuiltIn = (use: Use) => Value[] | undefined;

const object = (entries: Entry[]): Value[] => [{ is: 'object', entries }];
const thunks = ({ call, env }: Use): Thunk[] => call.args.map(({ value }) => later(value, env));

const result: BuiltIn = ({ evaluator, argument, call }) =>
  argument(call.args.length - 1)
    .concat(call.args.length > 1 ? argument(0) : [])
    .flatMap((value) => (value.is === 'function' ? callValue(evaluator, value, { args: [], env: undefined }) : []));

/** `inject(Analytics)`, `container.get<Analytics>()`, `useContext(AnalyticsContext)` */
const injected: BuiltIn = ({ evaluator, call, argument }) => {
  if (evaluator.goal !== 'callee') return undefined;
  const asked = [...(call.generic ? evaluator.evaluate(call.generic, undefined) : []), ...argument(0)];
  const classes = asked.flatMap((value): Value[] =>
    value.is === 'class' || value.is === 'instance' ? [{ is: 'instance', cls: value.cls, env: undefined }] : [],
  );
  const first = call.args[0]?.value;
  const words = [
    ...pathOf(call.callee),
    ...(call.generic ? pathOf(call.generic) : []),
    ...(first?.is === 'text' ? [first.text] : first ? pathOf(first) : []),
  ];
  return classes.length ? classes : [opaque(words.join(' '))];
};

const lookup: BuiltIn = (use) => {
  const { evaluator, call, receiver, argument } = use;
  // Without a key it is a getter, such as the one that Lombok writes for an enum's `value`.
  if (!call.args.length && lastName(call.callee) === 'getValue') return undefined;
  const isStatic = call.callee.is === 'member' && /^(Map|Keyword)$/.test(lastName(call.callee.of));
  const maps = isStatic ? argument(0) : receiver();
  if (!maps.some((map) => map.is === 'object' || (map.is === 'opaque' && map.needs))) return injected(use);
  const found = maps.flatMap((map) => indexOf(evaluator, map, argument(isStatic ? 1 : 0)));
  return found.flatMap((value) => (value.is === 'nothing' ? argument(isStatic ? 2 : 1) : value));
};

const merged: BuiltIn = (use) => {
  const isStatic = use.call.callee.is !== 'member' || /^(Object|Map|Enum)$/.test(lastName(use.call.callee.of));
  const labelled = labelledAsObject(expand(use.evaluator, { args: use.call.args, env: use.env }));
  const positional = thunks(use).filter((_, at) => !use.call.args[at]?.label);
  return object([...(isStatic ? [] : [use.receiver]), ...positional, () => [labelled]].map((value) => ({ value })));
};

/** A Pinia or zustand store, for the sake of its actions. Whatever else it has is unknown. */
const store: BuiltIn = ({ evaluator, call, env }) => {
  const isPinia = lastName(call.callee) === 'defineStore';
  if (evaluator.goal !== 'callee' || !(isPinia || call.scope.unit.source.read().includes('zustand'))) return undefined;
  let definition = call.args.at(-1)?.value;
  // Middleware, such as `persist`, takes the definition first.
  while (definition?.is === 'call') definition = definition.args[0]?.value;
  const parts = (definition ? evaluator.evaluate(definition, env) : []).flatMap((one) => {
    if (one.is === 'function') return callValue(evaluator, one, { args: [], env: undefined });
    return isPinia ? memberOf(evaluator, one, 'actions') : [];
  });
  const actions = parts.filter(({ is }) => is === 'object');
  const name = call.args[0]?.value;
  const unknown = opaque(name?.is === 'text' ? name.text : '');
  return actions.length ? object([{ value: () => [unknown] }, { value: () => actions }]) : undefined;
};

const BUILT_INS: [names: string, BuiltIn][] = [
  ...STRING_BUILT_INS,
  ['plus', (use) => (use.receiver().some(({ is }) => is === 'object') ? merged(use) : concatenated(use))],
  ['defineStore create createStore', store],
  ['getState', ({ receiver }) => (receiver().some(({ is }) => is === 'object') ? receiver() : undefined)],
  [
    'keys',
    ({ call, receiver, argument }) =>
      (call.args.length ? argument(0) : receiver()).map((map) =>
        map.is === 'object'
          ? { is: 'list', items: map.entries.map(({ key }) => key ?? (() => [opaque()])) }
          : blur(map),
      ),
  ],
  ['nameof', ({ call }) => call.args.map(({ value }) => textValue(lastName(value)))],
  [
    'freeze bind',
    ({ call, receiver, argument }) =>
      lastName(call.callee) === 'freeze' && call.args.length ? argument(0) : receiver(),
  ],
  [
    'useCallback useRef ref shallowRef reactive readonly markRaw unref toValue $state $derived memo forwardRef observer cache debounce throttle once useEvent useEffectEvent useMemoizedFn resolve MappingProxyType unmodifiableMap requireNonNull array_filter',
    (use) => (use.call.args.length ? use.argument(0) : undefined),
  ],
  ['useMemo computed lazy remember createMemo run Provider', result],
  ['get fetch getValue GetValueOrDefault getOrDefault', lookup],
  [
    'inject useContext getContext use app make find read watch of Depends getIt I locator sl Resolve getBean GetService GetRequiredService',
    (use) => {
      const owner = use.call.callee.is === 'member' ? lastName(use.call.callee.of) : '';
      if (lastName(use.call.callee) !== 'of' || !/^(Immutable)?(Map|List|Set)$/.test(owner)) return injected(use);
      const items = thunks(use);
      if (!owner.endsWith('Map')) return [{ is: 'list', items }];
      return object(items.flatMap((key, at) => (at % 2 ? [] : { key, value: items[at + 1] ?? (() => []) })));
    },
  ],
  ['listOf setOf arrayOf asList', (use) => [{ is: 'list', items: thunks(use) }]],
  [
    'values',
    ({ evaluator, call, receiver, argument }) =>
      (call.args.length ? argument(0) : receiver()).map((map) =>
        map.is === 'object'
          ? { is: 'list', unordered: true, items: [() => valuesOf(evaluator, map.entries)] }
          : { is: 'list', unordered: true, items: [() => elementsOf(evaluator, map)] },
      ),
  ],
  ['assign merge array_merge merging copy copyWith model_copy', merged],
  [
    'mapOf mutableMapOf hashMapOf bundleOf emptyMap dict HashMap LinkedHashMap Dictionary JSONObject Properties NewProperties Bundle',
    (use) => merged({ ...use, receiver: () => [] }),
  ],
  [
    'Set put putValue property',
    (use) => {
      const [key, value] = thunks(use);
      return key && value && use.evaluator.goal === 'name'
        ? object([{ value: use.receiver }, { key, value }])
        : undefined;
    },
  ],
];

const BY_NAME = new Map(BUILT_INS.flatMap(([names, run]) => names.split(' ').map((name) => [name, run] as const)));

export function builtIn(evaluator: Evaluator, call: Call, env: Env): Value[] | undefined {
  const { callee, args } = call;
  return BY_NAME.get(lastName(callee))?.({
    evaluator,
    call,
    env,
    receiver: () => (callee.is === 'member' ? evaluator.evaluate(callee.of, env) : []),
    argument: (index) => (args[index] ? evaluator.evaluate(args[index].value, env) : []),
  });
}
