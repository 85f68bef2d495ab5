import { pathOf, type Variable } from '../syntax/form.js';
import { expand } from './arguments.js';
import { callValue } from './calls.js';
import { findMember, lineageOf } from './classes.js';
import { type Evaluator, WIDEST_CHOICE, wordOf } from './evaluator.js';
import { exportOf, globalNamed, read } from './names.js';
import {
  blur,
  type Entry,
  type Instance,
  MISSING,
  opaque,
  type Opaque,
  present,
  textValue,
  type Value,
} from './values.js';

/** Members that give back what they are read from: an enum's value, a ref's content, a frozen constant. */
const TRANSPARENT = /^(value|Value|rawValue|current|freeze|to_s|to_sym|to_h|dup|description|with_indifferent_access)$/;
const SINGLETON = /^(instance|Instance|INSTANCE|shared|Companion|self|class|__class__|javaClass|prototype)$/;
const CLASS_NAME = /^(__name__|simpleName)$/;
const ALL_CASES = /^(allCases|entries|values|cases)$/;

function entryNamed(evaluator: Evaluator, entries: Entry[], name: string): Value[] {
  const hasName = ({ key }: Entry): boolean => key?.(evaluator).some((one) => wordOf(one) === name) ?? false;
  const at = entries.findLastIndex(hasName);
  let found: Value[] = [];
  for (const { key, value } of entries.slice(at + 1).toReversed()) {
    const sources = key ? [] : value(evaluator);
    const spread = sources.flatMap((one) => evaluator.limited(() => memberOf(evaluator, one, name)));
    // A key that is written out overrides, even if its value is not known yet.
    const isWritten = sources.every((one) => one.is === 'object' && one.entries.some(hasName));
    if (spread.length && spread.every((one) => one.is !== 'nothing' && (isWritten || one.is !== 'opaque')))
      return [...found, ...spread];
    // What is spread over an explicit key is nearly always other fields, so it counts only if there is no such key.
    if (at < 0) found = [...found, ...present(spread)];
  }
  return entries[at]?.value(evaluator) ?? (found.length ? found : [MISSING]);
}

function opaqueMember(evaluator: Evaluator, value: Opaque, name: string): Value[] {
  const labelled = value.given && expand(evaluator, value.given).labelled.get(name);
  if (labelled && /^[A-Z]/.test(value.member ?? '')) return labelled(evaluator);
  // The start of a qualified name, such as `Acme.Analytics.Events`, is not declared anywhere.
  const qualifies = /csharp|jvm/.test(evaluator.project.family) && !value.from && !value.needs && /^[A-Z]/.test(name);
  const declared =
    qualifies && !value.given && evaluator.goal === 'name' && value.trail ? globalNamed(evaluator, name) : undefined;
  if (declared?.[0]?.is === 'class') return declared;
  if (TRANSPARENT.test(name) && (value.prefix || value.suffix)) return [value];
  return [
    { is: 'opaque', trail: `${value.trail.slice(0, 300)} ${name}`, member: name, from: value.from, needs: value.needs },
  ];
}

/** A field that was given to a constructor that the class does not spell out, or set by an initializer. */
function initialised(evaluator: Evaluator, self: Instance, name: string): Value[] | undefined {
  if (!self.given || self.caseName) return undefined;
  const { labelled, positional } = expand(evaluator, self.given);
  const lineage = lineageOf(evaluator.project, self.cls);
  const constructors = lineage.flatMap((cls) => cls.constructors);
  if (constructors.some((fn) => fn.parameters.some((one) => (one.label ?? one.name) === name))) return undefined;
  const position = constructors.length ? -1 : [...self.cls.scope.variables.keys()].indexOf(name);
  // The constructor may hand the field on to a base class that spells out none, such as a Pydantic model.
  const handedOn = constructors.length === 1 ? self.cls.supers[0]?.args.find(({ label }) => label === name) : undefined;
  return handedOn
    ? evaluator.evaluate(handedOn.value, self.env)
    : (labelled.get(name) ?? positional[position])?.(evaluator);
}

function fieldOf(evaluator: Evaluator, self: Value & { cls: unknown }, variable: Variable): Value[] {
  const parent = self.is === 'instance' ? self.env : undefined;
  const values = read(evaluator, variable, { parent, cls: variable.scope.cls, self });
  // Ruby calls a method by naming it.
  if (evaluator.project.family !== 'ruby' || evaluator.goal === 'callee') return values;
  return values.flatMap((one) =>
    one.is === 'function' && !one.fn.parameters.length ? callValue(evaluator, one, { args: [], env: undefined }) : one,
  );
}

function classMember(evaluator: Evaluator, self: Extract<Value, { is: 'instance' | 'class' }>, name: string): Value[] {
  const variable = findMember(evaluator, self.cls, name);
  const instance = self.is === 'instance' ? self : undefined;
  const given = instance && initialised(evaluator, instance, name);
  if (given) return evaluator.withType(given, variable?.type);
  // A field that a Go literal leaves out is empty.
  if (
    variable &&
    instance?.given &&
    !variable.writes.length &&
    evaluator.project.family === 'go' &&
    evaluator.goal === 'name'
  )
    return [MISSING];
  if (variable) {
    const values = fieldOf(evaluator, self, variable);
    return values.map((value) =>
      value.is === 'opaque'
        ? { ...value, trail: `${self.cls.name} ${value.trail}`, needs: instance?.openIn ?? value.needs }
        : value,
    );
  }
  if (instance?.caseName && /^(name|rawValue|value|Value)$/.test(name)) {
    return instance.raw && name !== 'name'
      ? evaluator.evaluate(instance.raw, undefined)
      : [textValue(instance.caseName)];
  }
  if (name === 'new' || SINGLETON.test(name)) return [self];
  if (CLASS_NAME.test(name) && (self.is === 'class' || self.given)) return [textValue(self.cls.name)];
  if (self.is === 'class' && self.cls.kind === 'enum' && ALL_CASES.test(name))
    return [{ is: 'list', unordered: true, items: [() => elementsOf(evaluator, self)] }];
  // Lombok writes the getters.
  const gotten = evaluator.project.family === 'jvm' ? /^get([A-Z])(.*)/.exec(name) : null;
  if (gotten && instance)
    return classMember(evaluator, self, `${gotten[1]?.toLowerCase()}${gotten[2]}`).map((one) =>
      one.is === 'opaque' ? { ...one, member: name } : one,
    );
  if (self.is === 'class' && /^[A-Z]/.test(name) && evaluator.project.family === 'ruby') {
    const nested = globalNamed(evaluator, name, self.cls.scope.unit.source);
    if (nested && !/posthog/i.test(self.cls.name)) return nested;
  }
  const trail = [self.cls.name, ...self.cls.bases.flatMap(pathOf), name].join(' ');
  return [{ ...blur(self), trail, member: name }];
}

export function memberOf(evaluator: Evaluator, value: Value, name: string): Value[] {
  switch (value.is) {
    case 'opaque':
      return opaqueMember(evaluator, value, name);
    case 'instance':
    case 'class':
      return classMember(evaluator, value, name);
    case 'module':
      return (
        exportOf(evaluator, value.from, value.unit, name) ?? [{ ...opaque(`${value.from} ${name}`), member: name }]
      );
    case 'object': {
      if (value.without?.includes(name)) return [MISSING];
      const found = entryNamed(evaluator, value.entries, name);
      return !present(found).length && /^(freeze|to_h|dup|with_indifferent_access|current)$/.test(name)
        ? [value]
        : found;
    }
    case 'implicit':
      return [opaque()];
    case 'function':
      if (name === 'call' || name === 'invoke' || name === 'Invoke' || name === 'current') return [value];
      if (name === '__name__' && value.fn.name) return [textValue(value.fn.name)];
      if (evaluator.project.family !== 'ruby') return [opaque()];
      return callValue(evaluator, value, { args: [], env: undefined }).flatMap((one) =>
        one.is === 'function' ? [] : memberOf(evaluator, one, name),
      );
    default:
      return [TRANSPARENT.test(name) || value.is === 'nothing' ? value : opaque()];
  }
}

export function valuesOf(evaluator: Evaluator, entries: Entry[]): Value[] {
  return entries.flatMap(({ key, value }) =>
    key
      ? value(evaluator)
      : value(evaluator).flatMap((one) =>
          one.is === 'object' ? evaluator.limited(() => valuesOf(evaluator, one.entries)) : blur(one),
        ),
  );
}

export function elementsOf(evaluator: Evaluator, value: Value): Value[] {
  if (value.is === 'list') return value.items.flatMap((item) => item(evaluator));
  if (value.is === 'nothing') return [];
  if (value.is === 'class' && value.cls.kind === 'enum') {
    const cases = [...value.cls.scope.variables.values()]
      .flatMap(({ writes }) => writes)
      .filter((write) => write.value.is === 'case');
    if (cases.length) return cases.flatMap((write) => evaluator.evaluate(write.value, undefined));
  }
  // The items of a `List<Tracker>` are what its type already stands for.
  return [evaluator.goal === 'callee' ? value : blur(value)];
}

export function indexOf(evaluator: Evaluator, value: Value, keys: Value[]): Value[] {
  return present(keys).flatMap((key) => {
    const word = wordOf(key);
    if (value.is === 'list') {
      const item = word === undefined || value.unordered ? undefined : value.items[Number(word)];
      return (
        item?.(evaluator) ??
        (word === undefined && value.items.length <= WIDEST_CHOICE ? elementsOf(evaluator, value) : opaque())
      );
    }
    if (word !== undefined)
      return /^\d+$/.test(word) && value.is !== 'object'
        ? elementsOf(evaluator, value)
        : memberOf(evaluator, value, word);
    const blurred = blur(key);
    if (value.is !== 'object' || value.enum || blurred.needs) return blurred.needs ? blurred : blur(value);
    const choices = valuesOf(evaluator, value.entries);
    return choices.length && choices.length <= WIDEST_CHOICE ? choices : blurred;
  });
}
