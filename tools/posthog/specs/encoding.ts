import { isUtf8 } from 'node:buffer';
import { diagnoseText, InvalidSpecs } from './diagnostic.js';

/** How a file's text is stored. */
export interface TextForm {
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be';
  bom: boolean;
}

export interface DecodedText {
  /** Without the byte-order mark; line ends are as in the file. */
  text: string;
  form: TextForm;
}

const BOM = '\ufeff';

/** Throws `InvalidSpecs`, with the position in `file`, for bytes that are not text. */
export function decode(bytes: Uint8Array, file = 'input'): DecodedText {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const encoding = encodingOf(buffer);
  const whole = encoding === 'utf-8' ? buffer.toString() : utf16(buffer, encoding);
  const form = { encoding, bom: whole.startsWith(BOM) };
  const text = whole.slice(form.bom ? 1 : 0);

  const fault = findFault(buffer, text, form);
  if (!fault) return { text, form };
  const hint = 'Save the file as UTF-8. Other encodings cannot be told apart, so none is guessed.';
  const { excerpt, ...diagnostic } = diagnoseText(file, text, fault.offset, { severity: 'error', ...fault, hint });
  // Zero bytes between a key's letters would hide it from the mask, and a binary line helps nobody.
  throw new InvalidSpecs([text.includes('\0') ? diagnostic : { ...diagnostic, excerpt }]);
}

export function encode(text: string, { encoding, bom }: TextForm): Buffer {
  const bytes = Buffer.from(bom ? BOM + text : text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

function encodingOf(bytes: Buffer): TextForm['encoding'] {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const sample = bytes.subarray(0, 1024);
  const zeros = (side: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  if (!sample.includes(0) || zeros(0) + zeros(1) < sample.length / 8) return 'utf-8';
  return zeros(1) > 4 * zeros(0) ? 'utf-16le' : zeros(0) > 4 * zeros(1) ? 'utf-16be' : 'utf-8';
}

function utf16(bytes: Buffer, encoding: TextForm['encoding']): string {
  const pairs = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return (encoding === 'utf-16be' ? pairs.swap16() : pairs).toString('utf16le');
}

function findFault(bytes: Buffer, text: string, form: TextForm): { offset: number; message: string } | undefined {
  if (form.encoding === 'utf-8' && !isUtf8(bytes)) {
    const again = encode(text, form);
    let index = bytes.findIndex((byte, at) => byte !== again[at]);
    if (index < 0) index = bytes.length;
    // The replacement character may share its first bytes with the fault.
    while (((again[index] ?? 0) & 0xc0) === 0x80) index--;
    const offset = bytes.toString('utf8', form.bom ? 3 : 0, index).length;
    return {
      offset,
      message: `The byte 0x${bytes.toString('hex', index, index + 1).toUpperCase()} is not valid UTF-8 text.`,
    };
  }
  const offset = text.search(/[\0\p{Surrogate}]/u);
  if (text[offset] === '\0') return { offset, message: 'This is not UTF-8 or UTF-16 text: it has a zero byte here.' };
  if (offset >= 0) return { offset, message: 'The bytes here are not valid UTF-16 text.' };
  if (form.encoding === 'utf-8' || bytes.length % 2 === 0) return undefined;
  return { offset: text.length, message: 'The file is not valid UTF-16 text: it ends in half a character.' };
}
