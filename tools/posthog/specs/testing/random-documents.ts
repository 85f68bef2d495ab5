// Documents in every style that YAML and JSON allow, and changes to their values.
import fc from 'fast-check';
import { Document, isCollection, isMap, isPair, isScalar, type Node, parse, visit } from 'yaml';

type Pick = (choices: number) => number;

const AWKWARD = [
  '',
  ' ',
  'a: b',
  'a #b',
  '- x',
  '-30d',
  'true',
  'no',
  '007',
  '1e3',
  '~',
  '*a',
  '&a',
  '!t',
  '[',
  'x, y',
  '<<',
  "it's",
  '"q"',
  '\\',
  '---',
  '日本語',
  '😀',
  'a\nb',
  'a\n',
  'a\n\n',
  '\na',
  ' a\nb',
  'a\n  b\n\nc\n',
  '# a\n# b',
  'a\r\nb',
  'a\tb',
  '// c',
  '\u2028',
  '\u0085',
  'word '.repeat(30),
];
const KEYS = ['slug', 'name', 'tiles', 'a', 'b', 'c', '$schema', 'two words', 'x:y', 'true'];

const text = fc.oneof(fc.constantFrom('one', 'two', 'three'), fc.constantFrom(...AWKWARD), fc.string({ maxLength: 6 }));
const scalar = fc.oneof(
  text,
  text,
  fc.integer({ min: -9, max: 9 }),
  fc.constantFrom(null, true, false, 1.5, 1e21, 1e-7),
);
const key = fc.constantFrom(...KEYS);
const objectOf = (item: fc.Arbitrary<unknown>, minKeys = 0) =>
  fc.dictionary(key, item, { minKeys, maxKeys: 4, noNullPrototype: true });
const nested = (item: fc.Arbitrary<unknown>) => fc.oneof(scalar, fc.array(item, { maxLength: 4 }), objectOf(item));
const anyValue = nested(nested(scalar));
export const anyObject = objectOf(nested(anyValue), 1);

/** Choices that fast-check can shrink, towards the first option of each. */
const picker = fc.array(fc.nat(59), { minLength: 40, maxLength: 40 }).map((numbers) => () => {
  let index = 0;
  return ((choices) => numbers[index++ % numbers.length] % choices) as Pick;
});

function styledYaml(value: object, pick: Pick): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  const anchored: Node[] = [];
  let comments = 0;
  visit(document, (place, node, path) => {
    if (!isScalar(node) && !isCollection(node)) return undefined;
    const inFlow = path.some((parent) => isCollection(parent) && parent.flow);
    if ((place === 'key' || !isPair(path.at(-1))) && pick(5) === 4) node.commentBefore = ` note${comments++}.`;
    if ((place === 'key' || !isPair(path.at(-1))) && !inFlow && pick(6) === 5) node.spaceBefore = true;
    if (place === 'key') return undefined;

    const targets = anchored.filter((other) => !path.includes(other) && other !== node);
    if (targets.length > 0 && pick(5) === 4) return document.createAlias(targets[pick(targets.length)]);
    const maps = targets.filter(isMap);
    if (isMap(node) && maps.length > 0 && pick(2) === 1) {
      node.items.unshift(document.createPair('<<', document.createAlias(maps[pick(maps.length)])));
    }
    if (path.length > 1 && pick(5) === 4) anchored.push(Object.assign(node, { anchor: `n${anchored.length}` }));
    if (isCollection(node)) node.flow = pick(4) === 3;
    else if (typeof node.value === 'string') {
      node.type = (['PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE', 'BLOCK_LITERAL', 'BLOCK_FOLDED'] as const)[pick(5)];
    }
    if (isScalar(node) && pick(5) === 4) node.comment = ` note${comments++}.`;
    return undefined;
  });
  const body = document.toString({
    indent: [2, 4, 3][pick(3)],
    indentSeq: pick(2) === 0,
    flowCollectionPadding: pick(2) === 0,
  });
  return ['', '---\n', '# head\n\n', '# head\n---\n'][pick(4)] + body;
}

function styledJson(value: unknown, pick: Pick): string {
  const step = ['  ', '\t', '    ', ''][pick(4)];
  let comments = 0;
  const write = (item: unknown, indent: string, spread: boolean): string => {
    if (typeof item !== 'object' || item === null) return JSON.stringify(item);
    const inner = indent + step;
    const entries = Object.entries(item);
    const members = entries.map(([name, child], index) => {
      const lead = pick(8) < 7 ? '' : spread ? `// note${comments++}.\n${inner}` : `/* note${comments++}., */ `;
      const label = Array.isArray(item) ? '' : JSON.stringify(name) + (step ? ': ' : ':');
      const comma = index < entries.length - 1 || pick(4) === 3 ? ',' : '';
      const trail = spread && pick(8) === 7 ? ` // note${comments++}.` : '';
      return (
        (spread ? `\n${inner}` : step && ' ') +
        lead +
        label +
        write(child, inner, spread && pick(3) < 2) +
        comma +
        trail
      );
    });
    const [open, close] = Array.isArray(item) ? '[]' : '{}';
    return open + members.join('') + (spread && members.length > 0 ? `\n${indent}` : '') + close;
  };
  return `${write(value, '', step !== '')}\n`;
}

export const anyDocument = fc
  .tuple(anyObject, fc.constantFrom('yaml' as const, 'yaml' as const, 'json' as const), picker)
  .map(([value, format, choices]) => {
    const pick = choices();
    const styled = format === 'yaml' ? styledYaml(value, pick) : styledJson(value, pick);
    const ended = pick(4) === 3 ? styled.replace(/\n$/, '') : styled;
    return { format, text: pick(4) === 3 ? ended.replaceAll('\n', '\r\n') : ended };
  })
  // The library's writer has slips of its own.
  .filter(({ format, text }) => format === 'json' || isReadable(text));

function isReadable(text: string): boolean {
  try {
    return parse(text, { merge: true, logLevel: 'error' }) !== null;
  } catch {
    return false;
  }
}

export const anyChange = fc.record({
  action: fc.constantFrom('set', 'insert', 'remove', 'move'),
  collection: fc.nat(30),
  member: fc.nat(11),
  other: fc.nat(11),
  key,
  value: anyValue,
});

export type Change = typeof anyChange extends fc.Arbitrary<infer T> ? T : never;

export function changed(original: object, changes: Change[]): Record<string, unknown> {
  const copy = (value: unknown) => JSON.parse(JSON.stringify(value));
  const root = copy(original);
  const collectionsOf = (value: unknown): object[] =>
    typeof value === 'object' && value !== null ? [value, ...Object.values(value).flatMap(collectionsOf)] : [];
  for (const { action, collection, member, other, key, value } of changes) {
    const all = collectionsOf(root);
    const target = all[collection % all.length] as Record<string, unknown>;
    const keys = Object.keys(target);
    const index = member % (keys.length || 1);
    if (Array.isArray(target)) {
      const removed = action === 'insert' ? [] : target.splice(index, 1);
      if (action === 'move') target.splice(other % (target.length + 1), 0, ...removed);
      else if (action !== 'remove') target.splice(index, 0, copy(value));
    } else if (action === 'remove') delete target[keys[index]];
    else if (action === 'set') target[keys[index] ?? key] = copy(value);
    else if (action === 'insert' && !(key in target)) target[key] = copy(value);
  }
  return root;
}
