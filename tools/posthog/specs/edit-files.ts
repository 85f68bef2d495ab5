import { accessSync, constants, statSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { codeOf, UserError } from '../support/errors.js';
import { type Format, formatOf } from './file-names.js';
import { MAX_FILE_BYTES } from './limits.js';
import { causeOf, isInside, realPath } from './paths.js';
import { encode, readInside, type TextFile } from './text.js';

export interface EditableFile {
  /** With its own line ends. */
  text: string;
  format: Format;
  /** Replaces the file at once, in its own encoding. Refuses if someone has changed it since it was read. */
  save(newText: string): Promise<void>;
}

export function readForEdit(root: string, file: string): EditableFile {
  let { text } = readInside(root, file);
  const save = async (newText: string): Promise<void> => {
    await changeFile(root, file, (current) => {
      if (current === text) return newText;
      throw new UserError(`${file} was changed while this command ran, so it was left alone. Run the command again.`);
    });
    text = newText;
  };
  return { text, format: formatOf(file), save };
}

/** Changes a file, keeping its encoding, mode and links, and starts over if it is saved meanwhile. Whether it wrote. */
export async function changeFile(root: string, file: string, change: (text: string) => string): Promise<boolean> {
  const { replaceAtomically } = await import('./write-atomically.js');
  const current = readInside(root, file);
  const text = change(current.text);
  if (text === current.text) return false;
  const bytes = encode(text, current.form);
  checkSize(file, bytes.length);
  if (isReadOnly(current)) throw new UserError(`Cannot write ${file}: it is read-only. Make it writable.`);
  try {
    if (await replaceAtomically(current.path, bytes, () => readInside(root, file).text === current.text)) return true;
  } catch (error) {
    throw new UserError(`Cannot write ${file}: ${causeOf(error)}. The file is unchanged.`);
  }
  return changeFile(root, file, change);
}

/** Creates a file, and the folders above it, inside `root`. It appears whole or not at all, and never replaces another. */
export async function createFile(root: string, file: string, text: string): Promise<void> {
  checkSize(file, Buffer.byteLength(text));
  const { createAtomically } = await import('./write-atomically.js');
  const path = resolve(root, file);
  try {
    const folder = realPath(dirname(path));
    if (!isInside(realPath(resolve(root)), folder)) throw new UserError('it would lie outside the workspace');
    await mkdir(folder, { recursive: true });
    await createAtomically(path, Buffer.from(text));
  } catch (error) {
    throw new UserError(`Cannot create ${file}: ${codeOf(error) === 'EEXIST' ? 'it already exists' : causeOf(error)}.`);
  }
}

function checkSize(file: string, bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    throw new UserError(`Cannot write ${file}: it would pass the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
}

/** A rename would replace a read-only file without asking, and root may write to anything, so the mode counts too. */
function isReadOnly({ path }: TextFile): boolean {
  try {
    accessSync(path, constants.W_OK);
    return (statSync(path).mode & 0o222) === 0;
  } catch {
    return true;
  }
}
