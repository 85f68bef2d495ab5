import { UserError } from '../support/errors.js';
import type { JsonObject } from '../support/json.js';
import { InvalidSpecs } from './diagnostic.js';
import { parseDocument } from './document.js';
import { changeFile } from './edit-files.js';
import { editedText } from './edit-text.js';
import { formatOf } from './file-names.js';

export { createFile, type EditableFile, readForEdit } from './edit-files.js';
export { editedText } from './edit-text.js';
export type { Format } from './file-names.js';
export { formatSpec } from './format-spec.js';

/** Sets one top-level key of the file as it is now, changing no other byte. A new key goes after `slug`, or at the top. */
export async function setKey(
  root: string,
  file: string,
  key: string,
  value: string | number | boolean | null,
): Promise<void> {
  await changeFile(root, file, (text) => {
    const { document, diagnostics } = parseDocument(file, text);
    if (!document) throw new InvalidSpecs(diagnostics);
    // An id in quotes is the same id.
    if (typeof value === 'number' && document.value[key] === String(value)) return text;
    try {
      return editedText(text, formatOf(file), withKey(document.value, key, value, ['slug', '$schema']));
    } catch (error) {
      throw error instanceof UserError ? new UserError(`Cannot set ${key} in ${file}. ${error.message}`) : error;
    }
  });
}

/** A copy with `key` set. If it is new, it stands after the first of `after` that the object has, or else first. */
export function withKey(object: JsonObject, key: string, value: unknown, after: string[]): JsonObject {
  if (Object.hasOwn(object, key)) return { ...object, [key]: value };
  const entries = Object.entries(object);
  const previous = after.find((name) => Object.hasOwn(object, name));
  return Object.fromEntries(entries.toSpliced(entries.findIndex(([name]) => name === previous) + 1, 0, [key, value]));
}
