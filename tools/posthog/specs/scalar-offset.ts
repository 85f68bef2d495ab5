import type { ScalarNode } from './syntax.js';

// One match for each character of the value, or for white space.
const PIECES = {
  plain: /[^]/g,
  block: /[^]/g,
  single: /''|[^]/g,
  double: /\\(?:x\w{2}|u\w{4}|U\w{8}|[^])|[^]/g,
};

/**
 * Where the character at `offset` of a scalar's value stands in the file. Indentation and folding only ever change white
 * space, so the two are lined up by counting everything else.
 */
export function sourceOffset(text: string, node: ScalarNode, offset: number): number {
  const value = String(node.value);
  const quote = node.style === 'single' || node.style === 'double' ? 1 : 0;
  const start = node.style === 'block' ? text.indexOf('\n', node.start) + 1 || node.end : node.start + quote;
  const atSpace = !/\S/.test(value[offset] ?? '');

  let remaining = value.slice(0, offset).replace(/\s/g, '').length;
  let afterLast = start;
  for (const { 0: piece, index } of text.slice(start, node.end - quote).matchAll(PIECES[node.style])) {
    const units = unitsOf(piece);
    if (units === 0) continue;
    if (remaining < units) return atSpace ? afterLast : start + index;
    remaining -= units;
    afterLast = start + index + piece.length;
  }
  return afterLast;
}

/** How many UTF-16 units other than white space a piece of source stands for. */
function unitsOf(piece: string): number {
  if (/^(\s|\\[\sntrfv_LP])$/.test(piece)) return 0;
  if (piece.length <= 2) return 1;
  const character = String.fromCodePoint(parseInt(piece.slice(2), 16));
  return /\s/.test(character) ? 0 : character.length;
}
