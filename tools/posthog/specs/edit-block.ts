// Puts the members of a YAML block collection back together, with the comments and blank lines between them.
import { keepsOrder, type Piece } from './edit-members.js';
import { lineEnd, lineStart } from './lines.js';
import type { CollectionNode, Member } from './syntax.js';

/** The lines between two members. */
interface Gap {
  /** Comments indented under the member above, which go where it goes. */
  tail: string[];
  /** Blank lines and loose comments, which stay where they are. */
  space: string[];
  /** Comments right above the member below, which go where it goes. */
  lead: string[];
}

/**
 * The text from `from` to the end of the collection's last line. Comments above the first member count as that
 * member's, unless they head the file.
 */
export function joinBlock(text: string, from: number, node: CollectionNode, pieces: Piece[]): string {
  const { members } = node;
  const indent = ' '.repeat(node.start - lineStart(text, node.start));
  const between = textsBetween(text, from, node);
  if (keepsOrder(node, pieces)) return pieces.map((piece, index) => between[index] + piece.text).join('');

  const gaps = between.map((gap, index) =>
    splitGap(index === 0 && from === 0 ? '' : gap, index === 0 ? Infinity : indent.length),
  );
  const kept = new Set(pieces.map(({ source }) => source));
  const lines: string[] = [];
  // Spacing belongs to a position. A removed member gives up its own, but never a comment.
  const slots = [...members.keys()].filter((index) => kept.has(index));
  const isSpaced = node.type === 'list' && gaps.length > 1 && gaps.slice(1).every(({ space }) => space.includes(''));
  let next = 0;
  const passTo = (slot: number): void => {
    let spacing: string[] = [];
    for (; next <= slot; next++) {
      const { space = [], lead = [] } = gaps[next] ?? {};
      const own = next === 0 ? [] : space;
      if (kept.has(next) || next === members.length) {
        lines.push(
          ...(own.length > 0 ? own : spacing).filter(
            (line) => line.trim() || (lines.length > 0 && next < members.length),
          ),
        );
      } else {
        const comments = [...own, ...lead].some((line) => line.trim());
        if (comments) lines.push(...own, ...lead);
        spacing = comments ? [] : own.length > 0 ? own : spacing;
        lines.push(...(gaps[next + 1]?.tail ?? []).map((line) => indent + line.trimStart()));
      }
    }
  };
  for (const { source, text: body } of pieces) {
    const length = lines.length;
    if (source !== undefined) passTo(slots.shift() ?? 0);
    if (isSpaced && length > 0 && lines.length === length) lines.push('');
    const [above, below] = source === undefined ? [] : [gaps[source], gaps[source + 1]];
    lines.push(...(above?.lead ?? []), indent + body, ...(below?.tail ?? []));
  }
  passTo(members.length);

  // The first line may share its line with a dash, so its indentation is the opening's.
  const opening = text.slice(from, node.start).split('\n');
  const leadLength = gaps[0]?.lead.length ?? 0;
  opening.splice(-1 - leadLength, leadLength);
  return opening.join('\n') + lines.join('\n').trimStart();
}

/** `gap` runs from the end of one line to the start of a member on a later one. */
function splitGap(gap: string, indent: number): Gap {
  const lines = gap.split('\n').slice(1, -1);
  const column = (line: string | undefined): number => /^(\s*)#/.exec(line ?? '')?.[1]?.length ?? -1;
  let [tailEnd, leadStart] = [0, lines.length];
  while (column(lines[tailEnd]) > indent) tailEnd++;
  while (leadStart > tailEnd && column(lines[leadStart - 1]) >= 0) leadStart--;
  return { tail: lines.slice(0, tailEnd), space: lines.slice(tailEnd, leadStart), lead: lines.slice(leadStart) };
}

/** What stands before each member, from `from` or from the end of the line on which the previous one ends. */
function textsBetween(text: string, from: number, { members }: CollectionNode): string[] {
  return members.map((member, index) => {
    const previous = members[index - 1];
    return text.slice(previous ? lineEnd(text, previous.node.end) : from, member.start);
  });
}

/** What follows a member's colon or dash when its value changes shape: `fresh`, with the old anchor and comments. */
export function reshaped(
  text: string,
  { node, valueStart }: Member,
  fresh: string,
  keepsAnchor: boolean,
  indent: number,
): string {
  const from = valueStart ?? node.start;
  const lastLine = node.type === 'scalar' && node.style === 'block' ? node.start : node.end;
  const surroundings =
    'members' in node && !node.flow
      ? textsBetween(text, from, node)
      : [text.slice(from, node.start), text.slice(lastLine, lineEnd(text, lastLine))];
  const [comment = '', ...others] = surroundings.join('\n').match(/(?:^|[ \t]+)#.*/gm) ?? [];

  const [first = '', ...rest] = fresh.split('\n');
  const anchor = node.anchor && keepsAnchor ? ` &${node.anchor}` : '';
  const margin = ' '.repeat(indent);
  const colon = valueStart === undefined ? `\n${margin}:` : '';
  const ownLines = others.map((other) => margin + other.trimStart());
  return [colon + anchor + first + comment.replace(/^#/, ' #'), ...rest, ...ownLines].join('\n');
}
