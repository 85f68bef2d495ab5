import type { Node } from 'web-tree-sitter';
import type { Placer, Syntax } from './comments.js';

/** In the grammars' names, what keeps its lines as data. Code inside an interpolation is passed over with it. */
const LITERAL = /string|heredoc|nowdoc|comment|sigil|charlist|regex|template_literal|symbol|subshell|shell_command/;
/** Several strings in a row, between which a comment may stand. */
const JOINED = /^(concatenated_string|chained_string)$/;

/** The nodes that begin before `offset` and end after it, outermost first. */
function around(root: Node, offset: number): Node[] {
  const nodes: Node[] = [];
  for (let node = root.descendantForIndex(offset, offset); node; node = node.parent) {
    if (node.startIndex < offset && offset < node.endIndex && node.parent) nodes.unshift(node);
  }
  return nodes;
}

/** A comment would split the text in two, and JSX would then drop the space between the halves. */
function splitsJsxText(source: string, offset: number): boolean {
  const [before, after] = [source.slice(0, offset).trimEnd().at(-1), source.slice(offset).trimStart()[0]];
  return !/[>}]/.test(before ?? '') && !/[<{]/.test(after ?? '');
}

function isOutsidePhp(root: Node): (offset: number) => boolean {
  const tags = root.descendantsOfType(['php_tag', 'php_end_tag', '?>']).flatMap((tag) => tag ?? []);
  return (offset) => tags.findLast(({ startIndex }) => startIndex < offset)?.type !== 'php_tag';
}

/** For a file that tree-sitter has parsed as `root`. */
export function codePlacer(root: Node, source: string, language: string): Placer {
  const plain: Syntax = ['python', 'ruby', 'elixir'].includes(language) ? 'hash' : 'slashes';
  const isPage = language === 'php' ? isOutsidePhp(root) : undefined;
  return (offset) => {
    if (isPage?.(offset)) return 'php';
    if (plain === 'hash' && /\\\r?\n$/.test(source.slice(Math.max(0, offset - 3), offset))) return undefined;
    const nodes = around(root, offset);
    if (nodes.some(({ type }) => LITERAL.test(type) && !JOINED.test(type))) return undefined;
    const inner = nodes.at(-1);
    if (inner?.type === 'jsx_element' || inner?.type === 'jsx_text')
      return splitsJsxText(source, offset) ? undefined : 'jsx';
    return inner?.childCount === 0 ? undefined : plain;
  };
}
