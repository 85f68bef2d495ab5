import { structuredPatch } from 'diff';
import type { FieldChange } from '../engine/plan-types.js';
import { oneLine, printable } from './terminal.js';
import { inlineValue, valueLines } from './values.js';

/** One line of a diff. `~` is a value that changes in place. */
export interface DiffLine {
  sign: '+' | '-' | '~' | ' ';
  text: string;
}

const LONGEST_PAIR = 100;

const signed = (sign: DiffLine['sign'], lines: string[]): DiffLine[] => lines.map((text) => ({ sign, text }));

export function fieldLines({ path, before, after, label }: FieldChange): DiffLine[] {
  const name = oneLine(label ? `${path} (${label})` : path);
  if (before === null || before === '') return signed('+', valueLines(name, after));
  if (after === null || after === '') return signed('-', valueLines(name, before));
  if (typeof before === 'string' && typeof after === 'string' && `${before}${after}`.includes('\n')) {
    const lines = lineDiff(before, after).map(({ sign, text }) => ({ sign, text: `  ${text}` }));
    if (lines.length > 0) return [{ sign: '~', text: `${name}:` }, ...lines];
  }
  const pair = `${inlineValue(before)} -> ${inlineValue(after)}`;
  if (pair.length <= LONGEST_PAIR) return [{ sign: '~', text: `${name}: ${pair}` }];
  return [...signed('-', valueLines(name, before)), ...signed('+', valueLines(name, after))];
}

/** The changed lines of a text, with a few around them. */
export function lineDiff(before: string, after: string): DiffLine[] {
  const ended = (text: string): string => (text === '' || text.endsWith('\n') ? text : `${text}\n`);
  const { hunks } = structuredPatch('', '', ended(before), ended(after), '', '', { context: 3 });
  return hunks.flatMap((hunk, index) => [
    ...(index > 0 || hunk.oldStart > 1 ? signed(' ', ['…']) : []),
    ...hunk.lines.map((line): DiffLine => ({
      sign: line[0] === '+' || line[0] === '-' ? line[0] : ' ',
      text: printable(line.slice(1)),
    })),
  ]);
}
