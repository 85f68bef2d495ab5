import { createScanner, type Node, type ParseError, parseTree } from 'jsonc-parser';

/** The top-level object of JSON with comments, or undefined if the text is anything else. */
export function parseObject(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  return errors.length === 0 && tree?.type === 'object' ? tree : undefined;
}

/** Of a repeated key, the last one counts. */
export function valueNode(object: Node | undefined, key: string): Node | undefined {
  return object?.children?.findLast(({ children }) => children?.[0]?.value === key)?.children?.[1];
}

/** Adds members at the end of an object or a list. It only inserts, where the library's own edits reflow neighbours. */
export function withMembers(text: string, container: Node, members: string[]): string {
  if (members.length === 0) return text;
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const step = /^([ \t]+)"/m.exec(text)?.[1] ?? '  ';
  const margin = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', container.offset) + 1))?.[0] ?? '';
  const close = container.offset + container.length - 1;
  const last = container.children?.at(-1);
  const afterLast = last ? last.offset + last.length : container.offset + 1;
  // The white space before the closing bracket stays there, and a comment stays on its member's line.
  const at = afterLast + text.slice(afterLast, close).trimEnd().length;
  const comma = last && nextCharacter(text, afterLast) !== ',' ? ',' : '';
  const added = members.map((member) => lineEnd + margin + step + member).join(',');
  const ending = text.slice(at, close).includes('\n') ? '' : lineEnd + margin;
  return text.slice(0, afterLast) + comma + text.slice(afterLast, at) + added + ending + text.slice(at);
}

export function hasOnlyComments(text: string): boolean {
  return nextCharacter(text, 0) === '';
}

function nextCharacter(text: string, offset: number): string {
  const scanner = createScanner(text, true);
  scanner.setPosition(offset);
  scanner.scan();
  return text.charAt(scanner.getTokenOffset());
}
