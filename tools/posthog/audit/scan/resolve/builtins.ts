// What the standard libraries and the common frameworks do with a name, a map or a service.
import { type Call, lastName, pathOf } from '../syntax/form.js';
import { expand, labelledAsObject } from './arguments.js';
import { callValue } from './calls.js';
import type { Evaluator } from './evaluator.js';
import { elementsOf, indexOf, valuesOf } from './members.js';
import { asText, join } from './texts.js';
import { blur, type Entry, type Env, later, opaque, textValue, type Thunk, type Value } from './values.js';

interface Use {
  evaluator: Evaluator;
  call: Call;
  env: Env;
  receiver: () => Value[];
  argument: (index: number) => Value[];
}

type BuiltIn = (use: Use) => Value[] | undefined;

const object = (entries: Entry[]): Value[] => [{ is: 'object', entries }];
const thunks = ({ call, env }: Use): Thunk[] => call.args.map(({ value }) => later(value, env));

function changing(change: (text: string) => string): BuiltIn {
  return ({ evaluator, receiver, argument, call }) => {
    const subject =
      call.callee.is === 'member' && !/^(strings|String)$/.test(lastName(call.callee.of)) ? receiver() : argument(0);
    return subject
      .flatMap((value) => asText(evaluator, value))
      .map((one) => (one.is === 'text' ? textValue(change(one.text)) : blur(one)));
  };
}

const format: BuiltIn = ({ evaluator, call, receiver, argument }) => {
  const isMethod = receiver().some((value) => value.is === 'text');
  const [template] = isMethod ? receiver() : argument(0);
  if (template?.is !== 'text' || call.args.some(({ label }) => label)) return undefined;
  let next = 0;
  const parts = template.text.split(/(%[\d.]*[a-z@]|\{\w*\})/).map((part, at) => {
    if (at % 2 === 0) return [textValue(part)];
    return argument(Number(/\{(\d+)/.exec(part)?.[1] ?? next++) + (isMethod ? 0 : 1));
  });
  return join(
    evaluator,
    parts.map((part) => (part.length ? part : [opaque()])),
  );
};

/** Languages disagree on whether the list or the separator comes first, so each is known by what it is. */
const joinList: BuiltIn = ({ evaluator, receiver, argument }) => {
  const given = [receiver(), argument(0), argument(1)];
  const list = given.find((values) => values.length === 1 && values[0]?.is === 'list')?.[0];
  const separator = given.find((values) => values.length === 1 && values[0]?.is === 'text');
  if (list?.is !== 'list' || list.unordered || !separator) return undefined;
  return join(
    evaluator,
    list.items.flatMap((item, at) => (at ? [separator, item(evaluator)] : [item(evaluator)])),
  );
};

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

const BUILT_INS: [names: string, BuiltIn][] = [
  [
    'toLowerCase lowercase lowercased lower downcase ToLower ToLowerInvariant strtolower',
    changing((text) => text.toLowerCase()),
  ],
  [
    'toUpperCase uppercase uppercased upper upcase ToUpper ToUpperInvariant strtoupper',
    changing((text) => text.toUpperCase()),
  ],
  ['trim strip Trim TrimSpace', changing((text) => text.trim())],
  [
    'toString ToString to_s to_string String string str',
    ({ evaluator, call, receiver, argument }) =>
      (call.args.length ? argument(0) : receiver()).flatMap((value) => asText(evaluator, value)),
  ],
  [
    'replace replaceAll Replace replacingOccurrences gsub tr',
    (use) => {
      const [[from], [to]] = [use.argument(0), use.argument(1)];
      if (from?.is !== 'text' || to?.is !== 'text' || use.call.args[2]) return undefined;
      const once = use.evaluator.project.family === 'javascript' && lastName(use.call.callee) === 'replace';
      return changing((text) => (once ? text.replace(from.text, () => to.text) : text.split(from.text).join(to.text)))(
        use,
      );
    },
  ],
  [
    'keys',
    ({ call, receiver, argument }) =>
      (call.args.length ? argument(0) : receiver()).map((map) =>
        map.is === 'object'
          ? { is: 'list', items: map.entries.map(({ key }) => key ?? (() => [opaque()])) }
          : blur(map),
      ),
  ],
  ['join joined joinToString Join implode', joinList],
  ['format formatted Format Sprintf sprintf', format],
  [
    'concat',
    ({ evaluator, call, receiver, argument }) =>
      evaluator.project.family === 'jvm' && call.args.length === 1
        ? join(evaluator, [receiver(), argument(0)])
        : undefined,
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
