import { MAX_CHARACTERS, MAX_DEPTH, MAX_VALUES } from './limits.js';
import { type CollectionNode, type Fault, mergeSources, type ScalarNode, type SyntaxNode } from './syntax.js';

export function tooDeep(offset: number): Fault {
  return {
    offset,
    message: `The values are nested too deeply: the limit is ${MAX_DEPTH} levels.`,
    hint: 'Flatten them.',
  };
}

export function tooMany(offset: number): Fault {
  const message = `The file is too large: the limit is ${MAX_VALUES.toLocaleString('en-US')} keys and values.`;
  return { offset, message, hint: 'Shorten its longest lists. A cohort can stand for a long list of people.' };
}

interface Size {
  values: number;
  characters: number;
  depth: number;
}

/** The first place where the document, with its aliases expanded, passes a limit. Nothing is really expanded. */
export function limitFault(root: SyntaxNode): Fault | undefined {
  const anchored = new Map<SyntaxNode, Size>();
  let [values, characters] = [0, 0];
  let fault: Fault | undefined;

  /** Adds the node to the totals and gives its own depth. */
  const measure = (node: SyntaxNode, level: number): number => {
    const before = { values, characters };
    let depth = 0;
    if (node.type === 'alias') {
      const size = anchored.get(node.target) ?? {
        values: 1,
        characters: node.target.end - node.target.start,
        depth: 0,
      };
      [values, characters, depth] = [values + size.values, characters + size.characters, size.depth];
      if (values > MAX_VALUES || characters > MAX_CHARACTERS) fault ??= tooManyAliases(node.start);
    } else if (node.type === 'scalar') {
      [values, characters] = [values + 1, characters + node.end - node.start];
    } else {
      [values, depth] = [values + 1, 1];
      for (const member of node.members) {
        if (node.type === 'map') [values, characters] = [values + 1, characters + member.key.length];
        if (!fault) depth = Math.max(depth, 1 + measure(member.node, level + 1));
      }
    }
    if (level + depth > MAX_DEPTH) fault ??= tooDeep(node.start);
    if (values > MAX_VALUES) fault ??= tooMany(node.start);
    if (node.anchor)
      anchored.set(node, { values: values - before.values, characters: characters - before.characters, depth });
    return depth;
  };
  measure(root, 0);
  return fault;
}

function tooManyAliases(offset: number): Fault {
  const limit = `${MAX_VALUES.toLocaleString('en-US')} keys and values, or ${MAX_CHARACTERS / 2 ** 20} MiB of text`;
  return {
    offset,
    message: `The aliases expand to too much: the limit is ${limit}.`,
    hint: 'Use fewer aliases inside one another.',
  };
}

/** What parses but has no single safe meaning. */
export function meaningFaults(node: SyntaxNode, text: string): Fault[] {
  if (node.type === 'alias') return [];
  if (node.type === 'scalar') return numberFaults(node, text);
  const inner = node.members.flatMap((member) => meaningFaults(member.node, text));
  return node.type === 'map' ? [...keyFaults(node), ...inner] : inner;
}

function numberFaults({ value, start: offset, end }: ScalarNode, text: string): Fault[] {
  if (typeof value !== 'number') return [];
  const hint = 'If it is text, put it in quotes.';
  if (!Number.isFinite(value))
    return [{ offset, message: 'This is not a finite number, so PostHog cannot store it.', hint }];
  if (Number.isSafeInteger(value) || !/^[-+]?(\d+|0[xo]\w+)$/.test(text.slice(offset, end))) return [];
  return [{ offset, message: 'This number has too many digits to be kept exactly.', hint }];
}

function keyFaults(map: CollectionNode): Fault[] {
  const seen = new Set<string>();
  const faults: Fault[] = [];
  for (const member of map.members) {
    const { key, start: offset } = member;
    if (key === '__proto__') {
      faults.push({ offset, message: 'The key "__proto__" is not allowed.', hint: 'Rename or remove it.' });
    } else if (seen.has(key)) {
      const hint = member.isMerge ? 'Merge several at once: <<: [*one, *other]' : 'Keep one of the two.';
      faults.push({ offset, message: `The key ${JSON.stringify(key)} is given twice.`, hint });
    } else if (member.isMerge && mergeSources(member).some((source) => source.type !== 'map')) {
      faults.push({
        offset,
        message: 'Only objects can be merged with "<<".',
        hint: 'Give it the alias of an object.',
      });
    }
    seen.add(key);
  }
  return faults;
}
