import { posix } from 'node:path';
import { editedText, readForEdit } from '../../specs/edit.js';
import { parseDocument } from '../../specs/document.js';
import { withLineEndsOf, withLineFeeds } from '../../specs/line-ends.js';
import { includedFile } from '../../specs/workspace-entry.js';
import type { Entry, Workspace } from '../../specs/workspace-types.js';
import { UserError } from '../../support/errors.js';
import { equal, type JsonObject } from '../../support/json.js';
import { survivesInFile, type Draft, type FileDraft } from '../draft.js';
import { writtenFields } from './merge.js';

export type Rewritten = Pick<Draft, 'files' | 'notes'>;

/** The files that change if a spec is to have these fields, or why they cannot. */
export function rewrite(entry: Entry, fields: JsonObject, workspace: Workspace): Rewritten | string {
  const { value, files, notes } = withoutIncluded(entry, fields, workspace);
  const { text: before, format } = readForEdit(workspace.root, entry.file);
  if (!equal(parseDocument(entry.file, before).document?.value, entry.document.value))
    throw new UserError(`Nothing was written: ${entry.file} was changed while this command ran. Run it again.`);
  try {
    const text = editedText(before, format, value);
    return { files: text === before ? files : [...files, { file: entry.file, before, text }], notes };
  } catch (error) {
    if (error instanceof UserError) return `cannot be edited. ${error.message.replace(/\.$/, '')}`;
    throw error;
  }
}

/** Sends the text of an included file back there. */
function withoutIncluded(
  entry: Entry,
  fields: JsonObject,
  { root, entries }: Workspace,
): Rewritten & { value: JsonObject } {
  const [file, { from = '', into = '' } = {}] = [includedFile(entry), entry.kind.include];
  const { [into]: text, ...rest } = fields;
  if (file === undefined) return { value: fields, files: [], notes: [] };
  const name = posix.basename(file);
  if (fields[from] === undefined || typeof text !== 'string')
    return { value: fields, files: [], notes: [`It no longer uses ${name}, which is left as it is.`] };
  if (text === writtenFields(entry)[into]) return { value: rest, files: [], notes: [] };

  const sharer = entries.find((other) => other.file !== entry.file && includedFile(other) === file);
  if (sharer || !survivesInFile(text)) {
    const cause = sharer ? `${sharer.file} uses ${name} too` : `${name} could not hold it unchanged`;
    const { [from]: _name, ...inline } = fields;
    return {
      value: inline,
      files: [],
      notes: [`Its ${into} is now in the spec, because ${cause}.`],
    };
  }
  const before = readForEdit(root, file).text;
  const ending = withLineFeeds(before.slice(before.trimEnd().length));
  const included: FileDraft = { file, before, text: withLineEndsOf(before, text.trimEnd() + ending) };
  return { value: rest, files: [included], notes: [] };
}
