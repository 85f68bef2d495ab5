import { closeSync, fstatSync, openSync, readFileSync, constants } from 'node:fs';
import { codeOf, messageOf } from '../../../support/errors.js';
import type { Language } from '../syntax/rules.js';

const LARGEST = 1_000_000;
const MINIFIED_LINE = 2_000;

/** Which byte values can be part of a name. */
const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte > 127 || /\w/.test(String.fromCharCode(byte))),
);

/** Calls back with two bit positions for each word. */
function hashWords(bytes: Uint8Array, mask: number, visit: (a: number, b: number) => void): void {
  let hash = 0;
  for (let at = 0; at <= bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (IN_WORD[byte]) hash = Math.imul(hash ^ byte, 0x9e3779b1) ^ (hash >>> 15);
    else if (hash) {
      visit(hash & mask, (hash >>> 14) & mask);
      hash = 0;
    }
  }
}

/** The hashes of a name's words, worked out once for a search through many files. */
export function wordBits(name: string): number[] {
  const bits: number[] = [];
  hashWords(Buffer.from(name), 0x3ffff, (a, b) => bits.push(a, b));
  return bits;
}

function decode(bytes: Buffer): string {
  const text = bytes[0] === 0xff && bytes[1] === 0xfe ? bytes.toString('utf16le') : bytes.toString();
  return text.replace(/^\uFEFF/, '');
}

/** A source file. Only a Bloom filter of its words stays in memory; its text is read again when that has a hit. */
export class Source {
  private words = new Uint8Array(1);

  constructor(
    /** Relative to the scanned folder. */
    readonly file: string,
    private readonly path: string,
    readonly language: Language,
  ) {}

  /** Reads and indexes the file. Gives its text, or the reason why it is skipped. */
  index(): { text: string } | { skipped: string } {
    let bytes: Buffer;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(this.path, constants.O_RDONLY | constants.O_NONBLOCK);
      const stats = fstatSync(descriptor);
      if (!stats.isFile()) return { text: '' };
      if (stats.size > LARGEST) return { skipped: 'it is larger than 1 MB' };
      bytes = readFileSync(descriptor);
    } catch (error) {
      // Git still lists a file whose deletion is not yet committed.
      if (codeOf(error) === 'ENOENT') return { text: '' };
      return { skipped: `it cannot be read (${codeOf(error) ?? messageOf(error)})` };
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
    const text = decode(bytes);
    if (text.slice(0, 8000).includes('\0')) return { skipped: 'it is binary' };
    const minified = this.language.name === 'javascript' && text.length > 20_000;
    if (minified && text.length / text.split('\n').length > MINIFIED_LINE) return { skipped: 'it is minified' };
    const words = new Uint8Array(2 ** Math.min(15, Math.max(7, Math.ceil(Math.log2(bytes.length / 4 + 1)))));
    const set = (bit: number): number => (words[bit >> 3] = (words[bit >> 3] ?? 0) | (1 << (bit & 7)));
    hashWords(
      bytes[0] === 0xff || bytes[0] === 0xef ? Buffer.from(text) : bytes,
      words.length * 8 - 1,
      (a, b) => set(a) + set(b),
    );
    this.words = words;
    return { text };
  }

  mayHave(bits: number[]): boolean {
    const mask = this.words.length - 1;
    return bits.every((bit) => (this.words[(bit >> 3) & mask] ?? 0) & (1 << (bit & 7)));
  }

  read(): string {
    try {
      return decode(readFileSync(this.path));
    } catch {
      // It was readable when it was indexed, so it has been removed since.
      return '';
    }
  }
}
