import { readFileSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Diagnostic, diagnoseFile, InvalidSpecs } from './diagnostic.js';
import { decode, type DecodedText } from './encoding.js';
import { MAX_FILE_BYTES } from './limits.js';
import { withLineFeeds } from './line-ends.js';
import { causeOf, isInside, realPath } from './paths.js';

export { decode, type DecodedText, encode, type TextForm } from './encoding.js';

export interface TextFile extends DecodedText {
  /** Absolute, with links followed. */
  path: string;
}

/** Reads a regular file that really lies inside `root`. Throws `InvalidSpecs` for anything else. */
export function readInside(root: string, file: string): TextFile {
  const refuse = (message: string, hint: string): InvalidSpecs =>
    new InvalidSpecs([diagnoseFile(file, { severity: 'error', message, hint })]);
  try {
    const path = realPath(resolve(root, file));
    if (!isInside(realpathSync.native(root), path)) {
      throw refuse('The file lies outside the workspace.', 'Move it into the workspace; a link to it is not enough.');
    }
    // Checked before opening, since opening a pipe would wait for ever.
    const stats = statSync(path);
    if (!stats.isFile()) throw refuse('This is not a regular file.', 'Put a text file in its place.');
    if (stats.size > MAX_FILE_BYTES) {
      const size = stats.size.toLocaleString('en-US');
      throw refuse(
        `The file is too large: ${size} bytes, where the limit is ${MAX_FILE_BYTES / 2 ** 20} MiB.`,
        'Shorten it, or move it away if it does not belong here.',
      );
    }
    return { path, ...decode(readFileSync(path), file) };
  } catch (error) {
    if (error instanceof InvalidSpecs) throw error;
    throw refuse(`Cannot read the file: ${causeOf(error)}.`, 'Check its path and its permissions.');
  }
}

/** The same for a file that will not be written back: line ends become `\n`, and a failure is a diagnostic. */
export function readText(root: string, file: string): { text?: string; diagnostics: Diagnostic[] } {
  try {
    return { text: withLineFeeds(readInside(root, file).text), diagnostics: [] };
  } catch (error) {
    if (error instanceof InvalidSpecs) return { diagnostics: error.diagnostics };
    throw error;
  }
}
