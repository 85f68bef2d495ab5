import { oneLine, printable } from './terminal.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Other people's text as Markdown that shows just that text: in a heading, a table cell or a link. */
export function markdownText(text: string): string {
  return (
    oneLine(text)
      // An underscore inside a word is not emphasis, and event names are full of them.
      .replace(/[\\`*[\]|~#$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&')
      .replace(/[&<>]/g, (character) => ENTITIES[character] ?? character)
      // GitHub finds mentions, issue links, emoji and URLs after it has resolved escapes; only a break in them helps.
      .replace(/@(?=\w)|#(?=\d)|\bGH-(?=\d)|:(?=\/\/|[\w+-]+:)|\bwww(?=\.)/gi, '$&&#8203;')
  );
}

function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

/** An inline code span that no content can end early. In a table cell, use `markdownText` instead. */
export function markdownCode(text: string): string {
  const fence = fenceFor(text, 1);
  const pad = fence.length > 1 ? ' ' : '';
  return `${fence}${pad}${oneLine(text)}${pad}${fence}`;
}

/** A fenced block that no content can end early. */
export function markdownBlock(language: string, text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${printable(text)}\n${fence}`;
}
