import { posix } from 'node:path';
import type { Diagnostic } from '../specs/diagnostic.js';
import { maskApiKeys } from '../support/api-keys.js';
import { oneLine, type Paint, printable } from './terminal.js';

const EXCERPT_WIDTH = 100;

/** Each diagnostic as `file:line:column: error: message`, then its line with a caret, then the hint. No final newline. */
export function renderDiagnostics(diagnostics: readonly Diagnostic[], paint: Paint): string {
  return diagnostics.map((diagnostic) => renderOne(diagnostic, paint)).join('\n\n');
}

/** One workflow command a line, which GitHub shows beside the code. `pathPrefix` leads from the repository to the workspace. */
export function githubAnnotations(diagnostics: readonly Diagnostic[], pathPrefix: string): string {
  const commands = diagnostics.map(({ severity, file, line, column, message, hint }) => {
    const path = escapeProperty(posix.join(pathPrefix.replaceAll('\\', '/'), file));
    const text = escapeData(maskApiKeys(hint ? `${message}\n${hint}` : message));
    return `::${severity} file=${path},line=${line},col=${column}::${text}`;
  });
  return commands.join('\n');
}

/** Other people's text as one line that neither a terminal nor a CI runner takes for a command. */
export function logLine(text: string): string {
  return withoutLegacyCommands(prose(text));
}

function renderOne({ severity, file, line, column, message, hint, excerpt }: Diagnostic, paint: Paint): string {
  const colour = severity === 'error' ? 'red' : 'yellow';
  const place = paint('bold', inert(oneLine(`${file}:${line}:${column}:`)));
  const lines = [`${place} ${paint(colour, `${severity}:`)} ${prose(message)}`];
  if (excerpt !== undefined) {
    const [before, after] = around(maskApiKeys(excerpt), column - 1);
    const gutter = (label: string): string => paint('dim', `  ${label.padStart(String(line).length)} |`);
    lines.push(`${gutter(String(line))} ${before}${after}`);
    lines.push(`${gutter('')} ${' '.repeat(widthOf(before))}${paint(colour, '^')}`);
  }
  if (hint) lines.push(`  ${prose(hint)}`);
  return lines.map(withoutLegacyCommands).join('\n');
}

function prose(text: string): string {
  return inert(oneLine(maskApiKeys(text)));
}

/** A CI runner obeys a log line that starts with `::`, even after spaces. Source lines start with their gutter instead. */
function inert(text: string): string {
  return text.replace(/^(\s*):(?=:)/, '$1\\u003a');
}

/** GitHub obeys `##[command]`, and Azure `##vso[command]`, anywhere in a line. */
function withoutLegacyCommands(text: string): string {
  return text.replace(/##(vso)?\[/gi, '##$1\\u005b');
}

/** The printable text before and from `at`, cut to a window around it. */
function around(line: string, at: number): [string, string] {
  let start = Math.max(0, Math.min(at - EXCERPT_WIDTH / 2, line.length - EXCERPT_WIDTH));
  let end = start + EXCERPT_WIDTH;
  const splitsPair = (offset: number): boolean => (line.codePointAt(offset - 1) ?? 0) > 0xffff;
  if (splitsPair(start)) start--;
  if (splitsPair(end)) end++;
  const show = (text: string): string => withoutLegacyCommands(printable(text)).replace(/[\t\n]/g, '  ');
  return [
    (start > 0 ? '…' : '') + show(line.slice(start, at)),
    show(line.slice(at, end)) + (end < line.length ? '…' : ''),
  ];
}

/** Terminal cells: none for a combining mark, two for East Asian characters and emoji. */
function widthOf(text: string): number {
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\p{Emoji_Presentation}]/gu;
  return [...text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '').replace(wide, '..')].length;
}

function escapeData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}
