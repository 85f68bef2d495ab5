// The standard libraries' ways of making one string from others.
import { lastName, pathOf } from '../syntax/form.js';
import { expand, labelledAsObject } from './arguments.js';
import type { BuiltIn, Use } from './builtins.js';
import { memberOf } from './members.js';
import { asText, join } from './texts.js';
import { blur, opaque, present, textValue, type Value } from './values.js';

/** The string and the other arguments, whether this is its method or a function that takes it first. */
function operands({ call, receiver, argument }: Use): Value[][] {
  const { callee, args } = call;
  const isMethod =
    callee.is === 'member' &&
    (callee.of.is === 'call' || !/^(strings?|String|Str|StringUtils|fmt)$/.test(lastName(callee.of)));
  return [...(isMethod ? [receiver()] : []), ...args.map((_, at) => argument(at))];
}

function only(values: Value[] = []): string | undefined {
  return values.length === 1 && values[0]?.is === 'text' ? values[0].text : undefined;
}

/** `change` is given the other arguments' texts, and gives nothing if it cannot tell the result. */
function changing(
  change: (text: string, others: (string | undefined)[], use: Use) => string | undefined,
  subjectLast = false,
): BuiltIn {
  return (use) => {
    const others = operands(use);
    const subject = (subjectLast ? others.pop() : others.shift()) ?? [];
    const texts = subject.flatMap((value) => asText(use.evaluator, value));
    if (!texts.some((one) => one.is === 'text' || one.needs)) return undefined;
    return texts.map((one) => {
      const changed = one.is === 'text' ? change(one.text, others.map(only), use) : undefined;
      return changed === undefined ? blur(one) : textValue(changed);
    });
  };
}

function replaced(
  text: string,
  [from, to, ...more]: (string | undefined)[],
  { evaluator, call }: Use,
): string | undefined {
  const method = lastName(call.callee);
  const { family } = evaluator.project;
  if (!from || to === undefined || more.length) return undefined;
  // Java reads the first as a pattern, and Ruby's `tr` as a set of characters.
  if (family === 'jvm' && /All|First/.test(method) && /[^\w :/-]/.test(from)) return undefined;
  if (method === 'tr' && (from.length > 1 || to.length > 1)) return undefined;
  const once = method === 'replaceFirst' || (family === 'javascript' && method === 'replace');
  return once ? text.replace(from, () => to) : text.split(from).join(to);
}

const PERCENT_HOLE = /(%%|%\{\w+\}|%(?:\d+\$|\(\w+\)|<\w+>|\[\d+\])?[-+\d.]*[a-zA-Z@])/;
const BRACE_HOLE = /(\{\{|\}\}|\{[^{}]*\})/;

const format: BuiltIn = (use) => {
  const { evaluator, call, env } = use;
  const locale = call.args.findIndex(({ value }) => /^(Locale|CultureInfo)$/.test(pathOf(value)[0] ?? ''));
  const given = operands(use);
  if (locale >= 0) given.splice(locale - call.args.length, 1);
  const [templates = [], ...rest] = given;
  if (!templates.some(({ is }) => is === 'text')) return undefined;
  const [first] = rest[0] ?? [];
  const items =
    rest.length === 1 && first?.is === 'list' && !first.unordered ? first.items.map((item) => item(evaluator)) : rest;
  const named = first?.is === 'object' ? first : labelledAsObject(expand(evaluator, { args: call.args, env }));
  const hasBraces = lastName(call.callee) !== '%' && /python|csharp/.test(evaluator.project.family);
  return templates.flatMap((template) => {
    if (template.is !== 'text') return blur(template);
    let next = 0;
    const isBraced = hasBraces || (/\{\d*\}/.test(template.text) && !template.text.includes('%'));
    const parts = template.text.split(isBraced ? BRACE_HOLE : PERCENT_HOLE).map((part, at): Value[] => {
      if (at % 2 === 0) return [textValue(part)];
      if (/^(%%|\{\{|\}\})$/.test(part)) return [textValue(part.slice(1))];
      const key = /^(?:%?\{|%[(<[]|%(?=\d+\$))(\w+)/.exec(part)?.[1];
      const position = key === undefined ? next++ : Number(key) - (isBraced ? 0 : 1);
      const values = present(key && Number.isNaN(position) ? memberOf(evaluator, named, key) : (items[position] ?? []));
      // Padding, quoting and the like change the text.
      const isPlain = /^(%?\{\w*\}|%(.*[$)>\]])?[sv@])$/.test(part);
      return values.length ? values.map((value) => (isPlain ? value : blur(value))) : [opaque()];
    });
    return join(evaluator, parts);
  });
};

export function concatenated(use: Use): Value[] | undefined {
  const parts = operands(use);
  // Lists have methods of the same names.
  const isText = parts.flat().some((one) => one.is === 'text' || (one.is === 'opaque' && (one.prefix ?? one.suffix)));
  return isText && !parts.flat().some(({ is }) => is === 'list') ? join(use.evaluator, parts) : undefined;
}

/** Languages disagree on whether the list or the separator comes first, so each is known by what it is. */
const joinList: BuiltIn = ({ evaluator, call, receiver, argument }) => {
  const given = [receiver(), argument(0), argument(1)];
  const list = given.find((values) => values.length === 1 && values[0]?.is === 'list')?.[0];
  const separator = given.find((values) => values.length === 1 && values[0]?.is === 'text');
  if (
    list?.is !== 'list' ||
    list.unordered ||
    !separator ||
    call.args.length > 2 ||
    call.args.some(({ value }) => value.is === 'function')
  )
    return undefined;
  if (call.args.some(({ label }) => label && label !== 'separator')) return undefined;
  return join(
    evaluator,
    list.items.flatMap((item, at) => (at ? [separator, item(evaluator)] : [item(evaluator)])),
  );
};

export const STRING_BUILT_INS: [names: string, BuiltIn][] = [
  [
    'toLowerCase toLocaleLowerCase lowercase lowercased lower casefold downcase ToLower ToLowerInvariant strtolower mb_strtolower',
    changing((text) => text.toLowerCase()),
  ],
  [
    'toUpperCase toLocaleUpperCase uppercase uppercased upper upcase ToUpper ToUpperInvariant strtoupper mb_strtoupper',
    changing((text) => text.toUpperCase()),
  ],
  [
    'capitalize ucfirst',
    changing((text, _, { evaluator }) => {
      const lowersRest = /python|ruby|elixir/.test(evaluator.project.family);
      // JavaScript has none of its own, and its libraries disagree about the rest.
      if (evaluator.project.family === 'javascript' && /.[A-Z]/.test(text)) return undefined;
      return text.charAt(0).toUpperCase() + (lowersRest ? text.slice(1).toLowerCase() : text.slice(1));
    }),
  ],
  ['decapitalize lcfirst', changing((text) => text.charAt(0).toLowerCase() + text.slice(1))],
  ['trim strip Trim TrimSpace', changing((text, others) => (others.length ? undefined : text.trim()))],
  [
    'removePrefix removeprefix delete_prefix TrimPrefix',
    changing((text, [start]) => start && (text.startsWith(start) ? text.slice(start.length) : text)),
  ],
  [
    'removeSuffix removesuffix delete_suffix TrimSuffix',
    changing((text, [end]) => end && (text.endsWith(end) ? text.slice(0, -end.length) : text)),
  ],
  [
    'toString ToString to_s to_string String string str strval',
    (use: Use): Value[] | undefined => {
      const { evaluator, call, receiver, argument } = use;
      if (call.args[0]?.label === 'format') return format(use);
      return (call.args.length ? argument(0) : receiver()).flatMap((value) => asText(evaluator, value));
    },
  ],
  ['replace replaceAll replaceFirst Replace ReplaceAll replacingOccurrences gsub tr', changing(replaced)],
  ['str_replace', changing(replaced, true)],
  ['join joined joinToString Join implode', joinList],
  ['format formatted Format Sprintf sprintf vsprintf %', format],
  ['concat Concat appending', concatenated],
];
