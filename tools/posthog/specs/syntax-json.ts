import { printParseErrorCode, visit } from 'jsonc-parser';
import { MAX_DEPTH, MAX_VALUES } from './limits.js';
import { tooDeep, tooMany } from './syntax-checks.js';
import type { CollectionNode, Fault, ParsedText, ScalarNode, SyntaxNode } from './syntax.js';

const QUOTES = 'Keys and text go in straight double quotes.';
const ESCAPES = 'Write a backslash as \\\\, a line break as \\n and a tab as \\t.';
const EXPLANATIONS: Record<string, [cause: string, hint: string]> = {
  InvalidSymbol: ['this is not a key or a value', `${QUOTES} Only digits, true, false and null go without.`],
  PropertyNameExpected: ['a key was expected here', QUOTES],
  ValueExpected: ['a value was expected here', 'Add one, or remove the comma or key before it.'],
  ColonExpected: ['a colon was expected here', 'Put one between the key and its value.'],
  CommaExpected: ['a comma is missing before this', 'Add it after the previous value.'],
  CloseBraceExpected: ['a "}" is missing', 'Close the object.'],
  CloseBracketExpected: ['a "]" is missing', 'Close the list.'],
  EndOfFileExpected: ['there is more after the end of the document', 'Keep one object to a file.'],
  UnexpectedEndOfComment: ['this comment never ends', 'Close it with */.'],
  UnexpectedEndOfString: ['this text is not closed on its line', 'Add the closing quote. Write a line break as \\n.'],
  UnexpectedEndOfNumber: ['this number is incomplete', 'Finish it, or put it in quotes.'],
  InvalidUnicode: ['this text has a bad \\u escape', ESCAPES],
  InvalidEscapeCharacter: ['this text has an unknown escape', ESCAPES],
  InvalidCharacter: ['this text has a control character', ESCAPES],
};

/** Ends the parse at the first fault: the later ones only follow from it. */
class Stop extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

/** JSON, with comments and trailing commas allowed. */
export function parseJson(text: string): ParsedText {
  const open: CollectionNode[] = [];
  let root: SyntaxNode | undefined;
  let property = { key: '', start: 0, valueStart: 0 };
  let values = 0;

  const add = (node: SyntaxNode): void => {
    if (++values > MAX_VALUES) throw new Stop(tooMany(node.start));
    const parent = open.at(-1);
    if (!parent) root = node;
    else if (parent.type === 'map') parent.members.push({ ...property, node });
    else parent.members.push({ key: String(parent.members.length), start: node.start, valueStart: node.start, node });
  };
  const begin = (type: 'map' | 'list', start: number): void => {
    const node: CollectionNode = { type, flow: true, start, end: start, members: [] };
    add(node);
    if (open.push(node) > MAX_DEPTH) throw new Stop(tooDeep(start));
  };
  const end = (offset: number): void => {
    const node = open.pop();
    if (node) node.end = offset + 1;
  };

  try {
    visit(
      text,
      {
        onObjectBegin: (offset) => begin('map', offset),
        onArrayBegin: (offset) => begin('list', offset),
        onObjectEnd: end,
        onArrayEnd: end,
        onObjectProperty: (key, start) => void (property = { key, start, valueStart: start }),
        onSeparator: (mark, offset) => void (mark === ':' && (property.valueStart = offset + 1)),
        onLiteralValue: (value: ScalarNode['value'], start, length) =>
          add({
            type: 'scalar',
            style: typeof value === 'string' ? 'double' : 'plain',
            value,
            start,
            end: start + length,
          }),
        onError: (code, offset) => {
          const [cause, hint] = EXPLANATIONS[printParseErrorCode(code)] ?? ['this cannot be read', QUOTES];
          throw new Stop({ offset: Math.min(offset, text.trimEnd().length), message: `Invalid JSON: ${cause}.`, hint });
        },
      },
      { allowTrailingComma: true, allowEmptyContent: true },
    );
  } catch (error) {
    if (error instanceof Stop) return { faults: [error.fault] };
    throw error;
  }
  return { root, faults: [] };
}
