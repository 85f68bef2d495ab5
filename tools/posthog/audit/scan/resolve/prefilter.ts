import type { Source } from '../sources/source.js';

const DECLARATION =
  /\b(?:class|enum|object|struct|interface|protocol|module|record|trait|actor|mixin|defmodule|function|const)\s+(?:class\s+|struct\s+)?([\w.:]+)|\bdefine\(\s*['"](\w+)/g;
const UNINDENTED = /^(?!import|using|use |require|package)(?:@\w+(?:\(.*?\))? +)*([A-Za-z][^\n=({:]*)/gm;
const EXTENDED = /\bextension\s+(?:\w+\s+on\s+)?(?:\w+\.)*(\w+)|\(\s*this\s+(\w+)/g;
const NUXT_EXPORT = /^export\s+(?:async\s+)?(?:const|function|enum)\s+(\w+)/gm;

function captured(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1] ?? match[2] ?? '');
}

/**
 * The names that a file may declare for other files to use without naming it, and after a `+` the types that it may
 * extend. This only chooses what to parse, so a name too many costs nothing but time.
 */
export function declaredIn(source: Source): Set<string> {
  const text = source.read();
  if (source.language.family === 'javascript') return new Set(captured(text, NUXT_EXPORT));
  const types = captured(text, DECLARATION).flatMap((name) => [name, ...name.split(/\W+/)]);
  const heads = captured(text, UNINDENTED).filter((head) => !/\bextension\b/.test(head));
  // Kotlin's `fun Tracker.paid()` declares `paid` and extends `Tracker`.
  const members = heads
    .flatMap((head) => /(?:(\w+)(?:<.*>)?\??\.)?(\w+)(?:<.*>)?(?: by .*)?\s*$/.exec(head)?.slice(1) ?? [])
    .map((name, at) => (at % 2 ? name : `+${name}`));
  return new Set([...types, ...members, ...captured(text, EXTENDED).map((name) => `+${name}`)]);
}

const COMMENT = /^\s*(\/\/|\/?\*\s|#\s)/;
const KEYWORD =
  /^ (as|from|if|unless|else|and|or|in|is|extends|implements|satisfies|with|on|by|do|import|then|where|for)\b/;

/** False if the name stands only in comments or amid prose, as everyday words such as `track` often do. */
export function isUsed(name: string, source: Source): boolean {
  const text = source.read();
  // Types stand between other words, and Ruby and Elixir call without parentheses.
  const mayBeBare = /^[A-Z]/.test(name) || /ruby|elixir/.test(source.language.family);
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const before = text.slice(Math.max(text.lastIndexOf('\n', at) + 1, at - 200), at);
    const after = text.slice(at + name.length, at + name.length + 12);
    if (/\w$/.test(before) || /^\w/.test(after) || COMMENT.test(before)) continue;
    if (mayBeBare || !/[a-z] $/i.test(before) || !/^ [a-z]/.test(after) || KEYWORD.test(after)) return true;
  }
  return false;
}
