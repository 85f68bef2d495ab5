import { isList, isObject } from '../support/json.js';
import { printable } from './terminal.js';

const WIDTH = 88;

const keyText = (key: string): string => (/^[\w$-]+$/.test(key) ? key : JSON.stringify(key));
const entriesOf = (value: object): [string, unknown][] =>
  Object.entries(value).filter(([, item]) => item !== undefined);

/** A value on one line, much as YAML's flow style would have it. Text is always quoted, so it cannot pass for anything else. */
export function inlineValue(value: unknown): string {
  if (isList(value)) return `[${value.map(inlineValue).join(', ')}]`;
  if (!isObject(value)) return printable(JSON.stringify(value ?? null));
  const entries = entriesOf(value).map(([key, item]) => `${printable(keyText(key))}: ${inlineValue(item)}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

/** `label: value`, broken over several lines where one would be too long or the text has several. */
export function valueLines(label: string, value: unknown): string[] {
  const head = label === '-' ? '-' : `${label}:`;
  if (typeof value === 'string' && value.includes('\n'))
    return [`${head} |`, ...indent(printable(value.trimEnd()).split('\n'))];
  const line = `${head} ${inlineValue(value)}`;
  if (line.length <= WIDTH && !line.includes('\\n')) return [line];
  if (isList(value)) return [head, ...indent(value.flatMap((item) => valueLines('-', item)))];
  if (!isObject(value)) return [line];
  const [first = '', ...rest] = entriesOf(value).flatMap(([key, item]) => valueLines(printable(keyText(key)), item));
  return label === '-' ? [`- ${first}`, ...indent(rest)] : [head, ...indent([first, ...rest])];
}

export function indent(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
