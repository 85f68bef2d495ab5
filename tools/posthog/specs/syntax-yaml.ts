import {
  Composer,
  CST,
  type Document,
  isAlias,
  isMap,
  isScalar,
  Lexer,
  type Pair,
  type ParsedNode,
  Parser,
} from 'yaml';
import { MAX_DEPTH, MAX_YAML_TOKENS } from './limits.js';
import { tooDeep } from './syntax-checks.js';
import type { CollectionNode, Fault, Member, ParsedText, ScalarNode, SyntaxNode } from './syntax.js';
import { explainYamlError } from './yaml-errors.js';

// YAML 1.2's core schema whatever the file declares, so that `no` and dates stay text. Duplicate keys are found later,
// in linear time.
const OPTIONS = { schema: 'core', resolveKnownTags: false, merge: false, uniqueKeys: false, keepSourceTokens: true };

const STYLES = {
  PLAIN: 'plain',
  QUOTE_SINGLE: 'single',
  QUOTE_DOUBLE: 'double',
  BLOCK_LITERAL: 'block',
  BLOCK_FOLDED: 'block',
} as const;

export function parseYaml(text: string): ParsedText {
  const tokens = tokenize(text);
  if (!Array.isArray(tokens)) return { faults: [tokens] };

  let document;
  for (const next of compose(tokens, text.length)) {
    // The later errors of a document mostly follow from its first.
    const [error] = [...next.errors, ...next.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')].sort(
      (a, b) => a.pos[0] - b.pos[0],
    );
    if (error) return { faults: [explainYamlError(error, text)] };
    // A stray `---` at either end makes a document with nothing in it.
    if (!next.contents || next.contents.range[0] === next.contents.range[1]) continue;
    if (document) {
      const hint = 'Keep one object to a file: move this one to a file of its own.';
      return { faults: [{ offset: next.range[0], message: 'The file holds several YAML documents.', hint }] };
    }
    document = next.contents;
  }
  const builder = new TreeBuilder(text);
  return { root: document && builder.build(document), faults: builder.faults };
}

/** The composer makes an Error for each mistake. Without their stack traces, a file of nothing else stays cheap. */
function compose(tokens: CST.Token[], end: number): Document.Parsed[] {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return [...new Composer(OPTIONS).compose(tokens, true, end)];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Feeds the parser by hand, to stop before a hostile file has used up the stack or the heap. */
function tokenize(text: string): CST.Token[] | Fault {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  let [count, previous] = [0, ''];
  for (const lexeme of new Lexer().lex(text)) {
    // The composer would report this where it gave up, which can be many lines further down.
    if (previous !== CST.SCALAR && /^["']/.test(lexeme) && !lexeme.slice(1).endsWith(lexeme.charAt(0))) {
      const hint = 'Add the closing quote. If the text goes on, indent its further lines.';
      return { offset: parser.offset, message: 'Invalid YAML: this quote is never closed.', hint };
    }
    previous = lexeme;
    for (const token of parser.next(lexeme)) {
      if (token.type === 'error') return explainYamlError({ pos: [token.offset], message: token.message }, text);
      tokens.push(token);
    }
    // Beside the collections, the stack holds the document and a scalar.
    if (parser.stack.length > MAX_DEPTH + 2) return tooDeep(parser.offset - lexeme.length);
    if (++count > MAX_YAML_TOKENS) {
      const message = `The file is too large: the limit is ${MAX_YAML_TOKENS.toLocaleString('en-US')} YAML tokens.`;
      return { offset: parser.offset, message, hint: 'Shorten its longest lists.' };
    }
  }
  return [...tokens, ...parser.end()];
}

class TreeBuilder {
  readonly faults: Fault[] = [];
  private readonly anchors = new Map<string, ScalarNode | CollectionNode>();

  constructor(private readonly text: string) {}

  build(source: ParsedNode): SyntaxNode {
    const [start, end] = source.range;
    if (isAlias(source)) {
      const target = this.anchors.get(source.source);
      if (target) return { type: 'alias', start, end, name: source.source, target };
      const hint = `Define &${source.source} above it and outside it. If this is text, put it in quotes.`;
      this.faults.push({ offset: start, message: `The alias *${source.source} stands for nothing here.`, hint });
      return nothingAt(start);
    }

    // An anchor counts once its value is complete, so that no value can contain itself.
    const { anchor } = source;
    if (anchor) this.anchors.delete(anchor);
    let node: ScalarNode | CollectionNode;
    if (isScalar(source)) {
      const [style, value] = [STYLES[source.type ?? 'PLAIN'], source.value as ScalarNode['value']];
      node = {
        type: 'scalar',
        style,
        value,
        start,
        end: style === 'block' ? this.blockEnd(start, end, String(value)) : end,
        anchor,
      };
    } else {
      const members = isMap(source)
        ? source.items.map((pair) => this.entry(pair))
        : this.items(source.items, source.srcToken);
      const flow = source.flow ?? false;
      const span = flow ? { start, end } : { start: members[0]?.start ?? start, end: members.at(-1)?.node.end ?? end };
      node = { type: isMap(source) ? 'map' : 'list', flow, members, ...span, anchor };
    }
    if (anchor && !this.anchors.has(anchor)) this.anchors.set(anchor, node);
    return node;
  }

  private entry({ key, value, srcToken }: Pair<ParsedNode, ParsedNode | null>): Member {
    const name = resolvedKey(this.build(key), this.text);
    if (name === undefined) {
      const hint = 'If this is text that starts with a bracket, put it in quotes.';
      this.faults.push({ offset: key.range[0], message: 'A key must be text.', hint });
    }
    const colon = srcToken?.sep?.find(({ type }) => type === 'map-value-ind');
    return {
      start: firstMark(srcToken)?.offset ?? key.range[0],
      valueStart: colon && colon.offset + 1,
      key: name ?? '',
      isMerge: this.text.slice(key.range[0], key.range[1]) === '<<',
      node: value ? this.build(value) : nothingAt(key.range[1]),
    };
  }

  private items(items: ParsedNode[], token?: CST.Token): Member[] {
    const sources: CST.CollectionItem[] = token && 'items' in token ? token.items : [];
    return items.map((item, index) => {
      const node = this.build(item);
      const start = firstMark(sources[index])?.offset ?? node.start;
      return { start, valueStart: token?.type === 'block-seq' ? start + 1 : start, key: String(index), node };
    });
  }

  /** The parser's range takes in the line end and blank lines after a block scalar. They are seldom its own. */
  private blockEnd(start: number, end: number, value: string): number {
    const lines = this.text.slice(start, end).replace(/\n$/, '').split('\n');
    const keepsBlankLines = /^.\d?\+/.test(lines[0] ?? '') || /(^|\n) +\n?$/.test(value);
    const own = keepsBlankLines ? lines : lines.slice(0, lines.findLastIndex((line) => /[^ ]/.test(line)) + 1);
    return start + own.join('\n').length;
  }
}

function nothingAt(offset: number): ScalarNode {
  return { type: 'scalar', style: 'plain', value: null, start: offset, end: offset };
}

/** A key such as `2024` or `true` is text as written. */
function resolvedKey(key: SyntaxNode, text: string): string | undefined {
  if (key.type === 'alias') return resolvedKey(key.target, text);
  if (key.type !== 'scalar') return undefined;
  return typeof key.value === 'string' ? key.value : text.slice(key.start, key.end);
}

function firstMark(item: CST.CollectionItem | undefined): CST.SourceToken | undefined {
  return item?.start.find(({ type }) => ['seq-item-ind', 'explicit-key-ind', 'anchor', 'tag'].includes(type));
}
