import { equal, isList, isObject, type JsonObject } from '../support/json.js';
import { joinBlock, reshaped } from './edit-block.js';
import { joinFlow } from './edit-flow.js';
import { editedMembers, staysBlock, type MemberWriter } from './edit-members.js';
import { blockText, scalarText } from './format-scalar.js';
import {
  blockLines,
  blockValueText,
  bracketedText,
  fitsOneLine,
  hasMembers,
  inlineText,
  isMultiline,
  keyText,
  type Layout,
} from './format-spec.js';
import { indentAt, lineEnd, lineStart } from './lines.js';
import { type CollectionNode, type Member, type ScalarNode, type SyntaxNode, valueOf } from './syntax.js';

/** Writes a document out again with a new value, copying the old text wherever it still says the right thing. */
export class Rewrite {
  private readonly anchors = new Map<string, unknown>();

  constructor(
    private readonly text: string,
    private readonly layout: Layout,
  ) {}

  document(root: CollectionNode, wanted: JsonObject): string {
    const { text } = this;
    if (root.flow) return text.slice(0, root.start) + this.flow(root, wanted) + text.slice(root.end);
    const edited = staysBlock(root, wanted, this.anchors)
      ? this.block(0, root, wanted)
      : `${text.slice(0, root.start)}{}`;
    return edited + text.slice(lineEnd(text, root.end));
  }

  private block(from: number, node: CollectionNode, wanted: JsonObject | unknown[]): string {
    const indent = node.start - lineStart(this.text, node.start);
    // A new item follows the list's habit of writing objects as blocks.
    const prefersBlocks =
      !this.layout.oneLine && node.members.every((item) => item.node.type === 'map' && !item.node.flow);
    const writer: MemberWriter = {
      change: (member, value) =>
        this.noted(member, value, this.blockMember(member, value, node.type === 'map' ? ':' : '-', indent)),
      add: (key, value) => {
        if (key !== undefined) return blockLines({ [key]: value }, indent, this.layout);
        const isBlock = prefersBlocks && isObject(value) && hasMembers(value);
        return isBlock ? `- ${blockLines(value, indent + 2, this.layout)}` : blockLines([value], indent, this.layout);
      },
    };
    return joinBlock(this.text, from, node, editedMembers(node, wanted, writer, this.anchors));
  }

  /** A block member, from its key or dash to the end of its last line. */
  private blockMember(member: Member, wanted: unknown, mark: ':' | '-', indent: number): string {
    const { text, layout } = this;
    const { node, start, valueStart = node.start } = member;
    const [key, before] = [text.slice(start, valueStart), text.slice(valueStart, node.start)];
    const after = text.slice(node.end, lineEnd(text, node.end));

    if ('members' in node && isSameKind(node, wanted)) {
      const members = wanted as JsonObject | unknown[];
      if (!node.flow && staysBlock(node, members, this.anchors)) return key + this.block(valueStart, node, members);
      const outgrows = node.members.length === 0 && !fitsOneLine(members, indent, 'yaml');
      if (node.flow && !outgrows) return key + before + this.flow(node, members) + after;
    } else if (this.stillHolds(node, wanted)) {
      return text.slice(start, node.end) + after;
    }

    const fresh =
      (node.type === 'scalar' && this.inOldStyle(node, wanted, indent)) || blockValueText(wanted, mark, indent, layout);
    const isOneLine = node.type === 'alias' || (node.type === 'scalar' ? node.style !== 'block' : node.flow);
    // A block that starts on a dash's line cannot follow an anchor or stand in another column.
    const isCompactBlock = mark === '-' && hasMembers(wanted) && !/^ [[{]/.test(fresh);
    const isSwap =
      isOneLine && node.start < node.end && !fresh.includes('\n') && !before.includes('!') && !isCompactBlock;
    return key + (isSwap ? before + fresh.slice(1) + after : reshaped(text, member, fresh, !isCompactBlock, indent));
  }

  /** The new scalar with a space before it, if the old one's quotes or block can hold it. */
  private inOldStyle(node: ScalarNode, wanted: unknown, indent: number): string | undefined {
    if (typeof wanted !== 'string') return undefined;
    if (node.style === 'block' && !this.layout.oneLine) {
      const source = this.text.slice(node.start, node.end);
      const column = /\n( *)\S/.exec(source)?.[1]?.length ?? indent + this.layout.step.length;
      const block = blockText(wanted, column, source.startsWith('>') ? '>' : '|');
      return block && ` ${block}`;
    }
    const becomesBlock = isMultiline(wanted) && !isMultiline(node.value);
    return becomesBlock ? undefined : ` ${scalarText(wanted, { format: 'yaml', inFlow: false, style: node.style })}`;
  }

  private flow(node: CollectionNode, wanted: JsonObject | unknown[]): string {
    const { text, layout } = this;
    const hasBrackets = text[node.start] === (node.type === 'map' ? '{' : '[');
    const isRegular = hasBrackets && node.members.every(({ valueStart }) => valueStart !== undefined);
    const isBare = node.members.length === 0 && !text.slice(node.start + 1, node.end - 1).trim();
    if (!isRegular || isBare) {
      const source = text.slice(node.start, node.end);
      if (equal(valueOf(node), wanted) && !/[*&]/.test(source)) return source;
      return this.flowValue(wanted, node.start);
    }

    const model = node.members[0];
    const colon =
      model && node.type === 'map' && layout.format === 'json' && model.valueStart === model.node.start ? ':' : ': ';
    const writer: MemberWriter = {
      change: (member, value) => this.noted(member, value, this.flowMember(member, value)),
      add: (key, value) =>
        (key === undefined ? '' : keyText(key, layout.format, true) + colon) + this.flowValue(value, model?.start),
    };
    return joinFlow(text, node, editedMembers(node, wanted, writer, this.anchors));
  }

  private flowMember({ node, start, valueStart = start }: Member, wanted: unknown): string {
    const { text } = this;
    const before = text.slice(start, node.start);
    if ('members' in node && isSameKind(node, wanted))
      return before + this.flow(node, wanted as JsonObject | unknown[]);
    if (this.stillHolds(node, wanted)) return text.slice(start, node.end);

    const style = node.type === 'scalar' ? node.style : undefined;
    const { format } = this.layout;
    const fresh =
      typeof wanted === 'string' ? scalarText(wanted, { format, inFlow: true, style }) : this.flowValue(wanted, start);
    if (format === 'json') return before + fresh;
    // A tag would change the new value's type, and YAML wants a space after a colon or an anchor.
    const kept = text.slice(start, valueStart) + text.slice(valueStart, node.start).replace(/(#.*)|!\S*\s?/g, '$1');
    return kept + (/\S$/.test(kept) ? ' ' : '') + fresh;
  }

  /** A new value between brackets. In JSON it may take several lines, if its neighbour at `offset` starts one. */
  private flowValue(value: unknown, offset: number | undefined): string {
    const { text, layout } = this;
    const isSpread = offset !== undefined && layout.format === 'json' && text.trim().includes('\n');
    const isRoot = isSpread && text[offset] === '{' && offset === lineStart(text, offset);
    const hasOwnLine =
      isSpread && /^\s*("[^"]*"\s*:\s*)?$/.test(text.slice(Math.max(lineStart(text, offset), offset - 200), offset));
    return isRoot || hasOwnLine
      ? bracketedText(value, indentAt(text, offset), layout)
      : inlineText(value, layout.format);
  }

  /** Whether a scalar or an alias can stay as it is. An alias cannot once its anchor has changed, moved below it or gone. */
  private stillHolds(node: SyntaxNode, wanted: unknown): boolean {
    if (node.type === 'alias') return this.anchors.has(node.name) && equal(this.anchors.get(node.name), wanted);
    return node.type === 'scalar' && equal(node.value, wanted);
  }

  /** Passes a member's new text on, noting what its anchor now stands for. */
  private noted({ node }: Member, value: unknown, edited: string): string {
    if (node.anchor && edited.includes(`&${node.anchor}`)) this.anchors.set(node.anchor, value);
    return edited;
  }
}

function isSameKind(node: CollectionNode, value: unknown): boolean {
  return node.type === 'map' ? isObject(value) : isList(value);
}
