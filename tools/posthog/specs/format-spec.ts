import { isList, isObject, type JsonObject } from '../support/json.js';
import type { Format } from './file-names.js';
import { blockText, scalarText } from './format-scalar.js';

const LINE_WIDTH = 100;

/** How new text is laid out. */
export interface Layout {
  format: Format;
  /** One level of indentation. */
  step: string;
  /** Keep each new value on one line, where no neighbour can change its meaning. */
  oneLine?: boolean;
}

/** The text of a new spec. */
export function formatSpec(value: JsonObject, format: Format): string {
  const layout = { format, step: '  ' };
  if (format === 'json') return `${bracketedText(value, '', layout, true)}\n`;
  return `${entriesOf(value).length > 0 ? blockLines(value, 0, layout) : '{}'}\n`;
}

export function entriesOf(value: JsonObject): [string, unknown][] {
  return Object.entries(value).filter(([, item]) => item !== undefined);
}

export function keyText(key: string, format: Format, inFlow: boolean): string {
  return scalarText(key, { format, inFlow });
}

/** Any value on one line. */
export function inlineText(value: unknown, format: Format): string {
  if (isList(value)) return `[${value.map((item) => inlineText(item, format)).join(', ')}]`;
  if (!isObject(value)) return scalarText(value, { format, inFlow: true });
  const entries = entriesOf(value).map(([key, item]) => `${keyText(key, format, true)}: ${inlineText(item, format)}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

/** A value in brackets, over several lines unless it is short. `indent` is that of the line it starts on. */
export function bracketedText(value: unknown, indent: string, layout: Layout, expand = false): string {
  const { format, step } = layout;
  if (!hasMembers(value) || (!expand && fitsOneLine(value, indent.length, format))) return inlineText(value, format);
  const inner = indent + step;
  const members = isList(value)
    ? value.map((item) => bracketedText(item, inner, layout))
    : entriesOf(value).map(([key, item]) => `${keyText(key, format, true)}: ${bracketedText(item, inner, layout)}`);
  const [open, close] = isList(value) ? '[]' : '{}';
  return `${open}\n${inner}${members.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** What follows the colon or dash of a YAML block member that stands at column `indent`. */
export function blockValueText(value: unknown, after: ':' | '-', indent: number, layout: Layout): string {
  const inner = indent + (after === '-' ? 2 : layout.step.length);
  if (!isList(value) && !isObject(value)) {
    const block = isMultiline(value) && !layout.oneLine ? blockText(value, inner) : undefined;
    return ` ${block ?? scalarText(value, { format: 'yaml', inFlow: false })}`;
  }
  // `- insight: signups` reads better than the same in braces.
  const isLonePair = after === '-' && isObject(value) && entriesOf(value).length === 1;
  const isInline = layout.oneLine || !hasMembers(value) || (!isLonePair && fitsOneLine(value, indent, 'yaml'));
  if (isInline) return ` ${inlineText(value, 'yaml')}`;
  return (after === '-' ? ' ' : `\n${' '.repeat(inner)}`) + blockLines(value, inner, layout);
}

/** A YAML block collection at column `indent`, but for the indentation of its first line. */
export function blockLines(value: JsonObject | unknown[], indent: number, layout: Layout): string {
  const members = isList(value)
    ? value.map((item) => `-${blockValueText(item, '-', indent, layout)}`)
    : entriesOf(value).map(
        ([key, item]) => `${keyText(key, 'yaml', false)}:${blockValueText(item, ':', indent, layout)}`,
      );
  return members.join(`\n${' '.repeat(indent)}`);
}

export function hasMembers(value: unknown): value is JsonObject | unknown[] {
  return isList(value) ? value.length > 0 : isObject(value) && entriesOf(value).length > 0;
}

/** A short list of scalars, or a short object of scalars and such lists. */
export function fitsOneLine(value: JsonObject | unknown[], indent: number, format: Format): boolean {
  const isWord = (item: unknown): boolean => !hasMembers(item) && (format === 'json' || !isMultiline(item));
  const isLeaf = isList(value)
    ? value.every(isWord)
    : Object.values(value).every((item) => (isList(item) ? item.every(isWord) : isWord(item)));
  // A fifth of the line is left for the key.
  return isLeaf && indent + inlineText(value, format).length <= LINE_WIDTH * 0.8;
}

export function isMultiline(value: unknown): value is string {
  return typeof value === 'string' && value.includes('\n');
}
