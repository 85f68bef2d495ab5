import { readFileSync, statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { causeOf, isInside, realPath } from '../../specs/paths.js';
import { UserError } from '../../support/errors.js';
import { pathsFrom } from '../code.js';
import { scannedFolder } from '../index.js';
import { languageOf } from '../scan/languages/index.js';
import type { Language } from '../scan/syntax/rules.js';
import type { ScanResult } from '../scan/types.js';
import type { Audit } from '../types.js';
import { withComments } from './insert.js';
import { notesFor } from './notes.js';

export interface SourceFile {
  bytes: Buffer;
  language: Language;
  /** Its path in the scan. */
  scannedAs: string;
  /** Its path in the audit. */
  shownAs: string;
}

/** Reads the file to annotate, which has to lie under the audited `path`. */
export function openSource(file: string, path: string): SourceFile {
  const refuse = (why: string): UserError => new UserError(`Cannot annotate ${file || '""'}: ${why}`);
  let bytes: Buffer | undefined, real: string, scope: string;
  try {
    if (statSync(file).isFile()) bytes = readFileSync(file);
    [real, scope] = [realPath(file), realPath(path)];
  } catch (error) {
    throw refuse(`${causeOf(error)}. Name a source file, relative to the current folder.`);
  }
  const language = languageOf(real);
  if (!bytes || !language) throw refuse('it is not a source file in a language that scan reads.');
  if (!isInside(scope, real))
    throw refuse(`it lies outside the audited path, ${path}. Name its folder: audit <folder> --annotate <file>.`);
  const scannedAs = relative(scannedFolder(scope), real).replaceAll(sep, '/');
  return { bytes, language, scannedAs, shownAs: pathsFrom(scannedFolder(path))(scannedAs) };
}

/** The file with a comment above each call. Undefined if the scan found no call in it. */
export async function annotate(source: SourceFile, scanned: ScanResult, audit: Audit): Promise<Buffer | undefined> {
  const notes = notesFor(scanned, audit, source.scannedAs, source.shownAs);
  return notes.length === 0 ? undefined : withComments(source.bytes, source.language, notes);
}
