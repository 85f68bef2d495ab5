import { equal, isList, isObject, type JsonObject, valueAt } from '../support/json.js';
import { alignItems } from './edit-align.js';
import { entriesOf, hasMembers } from './format-spec.js';
import { type CollectionNode, type Member, type SyntaxNode, valueOf } from './syntax.js';

/** A member of the edited collection: an old one by its index, or a new one. `text` runs from its key or dash. */
export interface Piece {
  source?: number;
  text: string;
}

/** Writes single members, in the style of their collection. */
export interface MemberWriter {
  /** The text of an old member that now has `value`. */
  change(member: Member, value: unknown): string;
  add(key: string | undefined, value: unknown): string;
}

/** What each anchor stands for at the point that the edit has reached. */
export type Anchors = ReadonlyMap<string, unknown>;

/** The members that make `node` into `wanted`. They are written in their final order, as anchors must come first. */
export function editedMembers(
  node: CollectionNode,
  wanted: JsonObject | unknown[],
  writer: MemberWriter,
  anchors: Anchors,
): Piece[] {
  if (!isList(wanted)) return editedEntries(node, wanted, writer, anchors);
  return alignItems(valueOf(node) as unknown[], wanted).map((source, index) => {
    const member = source === undefined ? undefined : node.members[source];
    return { source, text: member ? writer.change(member, wanted[index]) : writer.add(undefined, wanted[index]) };
  });
}

function editedEntries(node: CollectionNode, wanted: JsonObject, writer: MemberWriter, anchors: Anchors): Piece[] {
  const pieces: Piece[] = [];
  const pieceByKey = new Map<string, Piece>();
  let inherited: JsonObject = {};

  for (const [source, member] of node.members.entries()) {
    const value = member.isMerge ? currentValue(member.node, anchors) : valueAt(wanted, [member.key]);
    if (value === undefined) continue;
    if (member.isMerge) {
      // A merged key can be overridden but not taken away. The merge then gives way to the keys that remain.
      const sources = isList(value) ? value : [value];
      if (!sources.every(isObject)) continue;
      const merged = Object.fromEntries(sources.toReversed().flatMap(entriesOf));
      if (Object.keys(merged).some((key) => valueAt(wanted, [key]) === undefined)) continue;
      inherited = merged;
    }
    const piece = { source, text: writer.change(member, value) };
    pieces.push(piece);
    for (const key of member.isMerge ? Object.keys(inherited) : [])
      if (!pieceByKey.has(key)) pieceByKey.set(key, piece);
    if (!member.isMerge) pieceByKey.set(member.key, piece);
  }

  // A new key goes after the one that comes before it in `wanted`.
  const ownKeys = new Set(node.members.filter(({ isMerge }) => !isMerge).map(({ key }) => key));
  let previous: Piece | undefined;
  for (const [key, value] of entriesOf(wanted)) {
    const old = pieceByKey.get(key);
    if (old && (ownKeys.has(key) || equal(inherited[key], value))) {
      previous = old;
      continue;
    }
    const piece = { text: writer.add(key, value) };
    const positions = [previous, old].map((other) => (other ? pieces.indexOf(other) : -1));
    pieces.splice(Math.max(...positions) + 1, 0, piece);
    previous = piece;
  }
  return pieces;
}

/** A merge key's value, now that its anchors may have changed or gone. */
function currentValue(node: SyntaxNode, anchors: Anchors): unknown {
  if (node.type === 'alias') return anchors.get(node.name);
  return node.type === 'list' ? node.members.map((item) => currentValue(item.node, anchors)) : valueOf(node);
}

/** Whether any member will be left. An empty collection can only be written in brackets. */
export function staysBlock(node: CollectionNode, wanted: JsonObject | unknown[], anchors: Anchors): boolean {
  return (
    hasMembers(wanted) || node.members.some((member) => member.isMerge && equal(currentValue(member.node, anchors), {}))
  );
}

export function keepsOrder(node: CollectionNode, pieces: Piece[]): boolean {
  return pieces.length === node.members.length && pieces.every(({ source }, index) => source === index);
}
