import { unique } from '../../support/collections.js';
import { parserFor } from '../scan/syntax/parser.js';
import type { Language } from '../scan/syntax/rules.js';
import { codePlacer } from './code-placer.js';
import { harmless, type Placer, SYNTAXES } from './comments.js';
import { markupPlacer } from './markup-placer.js';

export interface Note {
  /** The call's line, from 1. */
  line: number;
  text: string;
}

/** A comment that speaks of the line below it, and so has to stay next to it. */
const DIRECTIVE =
  /^\s*(\/\/|\{?\/\*|<!--|#)\s*(\S*-next-line|@ts-(ignore|expect-error)|(prettier|svelte|biome)-ignore)\b.*$/;

/** The file with a comment above each note's line, or above the nearest line that can take one. Every byte is kept. */
export async function withComments(bytes: Buffer, language: Language, notes: Note[]): Promise<Buffer> {
  const isWide = bytes[0] === 0xff && bytes[1] === 0xfe;
  const decoded = bytes.toString(isWide ? 'utf16le' : 'utf8');
  const source = decoded.replace(/^\uFEFF/, '');
  const code = language.extract?.(source) ?? source;
  const tree = (await parserFor(language.grammar)).parse(code);
  if (!tree) throw new Error('The parser gave no tree.');
  try {
    const inCode = codePlacer(tree.rootNode, code, language.name);
    const isComponent = language.name === 'vue' || language.name === 'svelte';
    const above = commentsByLine(
      source,
      notes,
      isComponent ? markupPlacer(source, language.name === 'svelte', inCode) : inCode,
    );
    // As Latin-1, any bytes survive the trip through a string, valid UTF-8 or not.
    const encoding = isWide ? 'utf16le' : 'latin1';
    const mark = decoded === source ? 0 : isWide ? 2 : 3;
    const lines = bytes.toString(encoding, mark).split(/(?<=\n)/);
    const parts = lines.flatMap((line, index) => [
      Buffer.from(unique(above.get(index) ?? []).join(''), isWide ? 'utf16le' : 'utf8'),
      Buffer.from(line, encoding),
    ]);
    return Buffer.concat([bytes.subarray(0, mark), ...parts]);
  } finally {
    tree.delete();
  }
}

function commentsByLine(source: string, notes: Note[], placer: Placer): Map<number, string[]> {
  const lines = source.split(/(?<=\n)/);
  const starts = [0, ...[...source.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const syntaxAt = (index: number): ReturnType<Placer> =>
    DIRECTIVE.test(lines[index - 1]?.trimEnd() ?? '') ? undefined : placer(starts[index] ?? 0);
  const above = new Map<number, string[]>();
  for (const { line, text } of notes) {
    let index = line - 1;
    while (index > 0 && !syntaxAt(index)) index--;
    const indent = /^[ \t]*/.exec(lines[index] ?? '')?.[0] ?? '';
    const end = /\r?\n|\r/.exec(`${lines[index]}${lines[index - 1] ?? ''}`)?.[0] ?? '\n';
    const comment = SYNTAXES[syntaxAt(index) ?? 'slashes'](harmless(`PostHog: ${text}`), indent);
    above.set(index, [...(above.get(index) ?? []), comment + end]);
  }
  return above;
}
