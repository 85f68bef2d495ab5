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
