// Puts the members of a collection in brackets back together, with its commas, spacing and comments.
import { keepsOrder, type Piece } from './edit-members.js';
import { indentAt } from './lines.js';
import type { CollectionNode } from './syntax.js';

const COMMENT = /(?:\/\/|#).*|\/\*[^]*?\*\//g;
const TOKEN = new RegExp(`${COMMENT.source}|[^]`, 'g');

/** What stands between two members, or between a member and a bracket. */
interface Gap {
  /** Up to the comma, if there is one. */
  beforeComma?: string;
  /** The comment that ends the line of the member before. */
  trail: string;
  /** White space, which stays where it is. */
  space: string;
  /** Comments before the member after, with the white space that follows them. */
  lead: string;
}

/** The text from bracket to bracket. */
export function joinFlow(text: string, node: CollectionNode, pieces: Piece[]): string {
  const { members, start, end } = node;
  const between = [...members, undefined].map((member, index) =>
    text.slice(members[index - 1]?.node.end ?? start + 1, member?.start ?? end - 1),
  );
  const [open, close] = [text.charAt(start), text.charAt(end - 1)];
  if (keepsOrder(node, pieces)) {
    return open + pieces.map((piece, index) => between[index] + piece.text).join('') + between.at(-1) + close;
  }

  const gaps = between.map(splitGap);
  const [first = splitGap(''), last = first] = [gaps[0], gaps.at(-1)];
  const isTight = /^"[^]*":$/.test(text.slice(members[0]?.start, members[0]?.node.start));
  const usualSpace =
    (members.length > 1 ? gaps[1]?.space : first.space || (isTight ? '' : ' '))?.replace(/^\s*\n/, '\n') ?? ' ';
  const kept = new Set(pieces.map(({ source }) => source));
  const slots = [...members.keys()].filter((index) => kept.has(index));

  let [output, endsInComment] = [open, false];
  const write = (space: string, part: string): void => {
    const isCut = endsInComment && !space.includes('\n');
    output += (isCut ? (usualSpace.includes('\n') ? usualSpace : `\n${indentAt(text, start)} `) : space) + part;
    endsInComment = false;
  };
  const writeComment = (space: string, comment: string): void => {
    if (!comment.trim()) return;
    write(space, comment.trimEnd());
    endsInComment = !comment.match(COMMENT)?.at(-1)?.startsWith('/*');
  };
  // The comments above a removed member stay.
  let next = 0;
  const passTo = (slot: number): void => {
    for (; next < slot; next++) if (!kept.has(next)) writeComment(usualSpace || ' ', gaps[next]?.lead ?? '');
  };

  writeComment('', first.trail);
  pieces.forEach(({ source, text: body }, index) => {
    const slot = source === undefined ? undefined : slots.shift();
    passTo(slot ?? 0);
    const [above, below] = source === undefined ? [] : [gaps[source], gaps[source + 1]];
    const space = index === 0 ? first.space : slot ? (gaps[slot]?.space ?? usualSpace) : usualSpace;
    const lead = above?.lead ?? '';
    write(lead && !space ? ' ' : space, lead + body + (below?.beforeComma ?? ''));
    if (index < pieces.length - 1 || last.beforeComma !== undefined) output += ',';
    writeComment('', below?.trail ?? '');
  });
  passTo(members.length);
  if (output === open && !last.lead) return open + close;
  write(last.space, last.lead + close);
  return output;
}

function splitGap(gap: string): Gap {
  const tokens: string[] = gap.match(TOKEN) ?? [];
  const comma = tokens.indexOf(',');
  const after = tokens.slice(comma + 1);
  const trailEnd = Math.max(0, after.indexOf('\n'));
  const [trail, rest] = [after.slice(0, trailEnd).join(''), after.slice(trailEnd).join('')];
  const lead = rest.trimStart();
  const space = (trail.trim() ? '' : trail) + rest.slice(0, rest.length - lead.length);
  return { beforeComma: comma < 0 ? undefined : tokens.slice(0, comma).join(''), trail, space, lead };
}
