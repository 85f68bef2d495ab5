import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Kind, Remote } from '../engine/kind.js';
import { formatSpec, type Format } from '../specs/edit.js';
import { readText } from '../specs/text.js';
import { keyOf } from '../support/collections.js';
import type { JsonObject } from '../support/json.js';
import type { Slugs } from '../support/references.js';
import { isLongText } from '../support/words.js';
import type { Catalogue } from './catalogue.js';
import { tolerated } from './fields.js';
import type { Newcomer } from './gather.js';

export interface FileDraft {
  /** Relative to the workspace. */
  file: string;
  /** Absent for a new file. */
  before?: string;
  text: string;
}

/** A spec as it is about to be written, new or changed. */
export interface Draft {
  /** What it is rejected under. */
  key: string;
  kind: Kind;
  slug: string;
  file: string;
  /** The spec's own file comes last, after any that it names. */
  files: FileDraft[];
  /** The object that the spec has to match. Absent for a tombstone. */
  object?: Remote;
  /** The fields in which it may differ from that. */
  unapplied: string[];
  notes: string[];
}

/** The new spec, or why there can be none. */
export async function draftNew(
  { kind, object, state }: Newcomer,
  slug: string,
  slugs: Slugs,
  catalogue: Catalogue,
  format: Format,
): Promise<Draft | string> {
  const { workspace, target, isOurs } = catalogue;
  const shortest = kind.toSpec(state, { slugs, object });
  if (typeof shortest === 'string') return shortest;
  const checked = await tolerated({ kind, slug }, shortest);
  const { fields, files } = withIncludedFile(kind, checked, slug, workspace.root);
  const file = `${kind.folder}/${slug}.${format}`;
  const text = formatSpec({ posthog_id: target.home ? object.id : undefined, ...fields }, format);
  const notes = [
    ...catalogue
      .unmatchedNamesakes({ kind, object })
      .map(
        (other) =>
          `${other.file} has the same ${kind.identity.field} and no object, so apply would create another. Remove one of the two specs if they are the same.`,
      ),
    ...(kind.leftAlone?.(object, isOurs) ?? []).map(
      (part) => `Not in the spec, and left as it is in PostHog: ${part}.`,
    ),
    ...(checked.unchecked
      ? ['It has "unchecked: true", because PostHog holds a query that validate would reject.']
      : []),
  ];
  const key = keyOf(kind.name, object.id);
  return { key, kind, slug, file, files: [...files, { file, text }], object, unapplied: [], notes };
}

/** A file's line ends and its byte order mark are not kept when it is read. */
export function survivesInFile(text: string): boolean {
  return !/\r|^\uFEFF/.test(text);
}

/** Moves a long text, such as SQL, to a file beside the spec. It stays inline rather than replace another file. */
function withIncludedFile(
  { include, folder }: Kind,
  fields: JsonObject,
  slug: string,
  root: string,
): { fields: JsonObject; files: FileDraft[] } {
  const long = include && fields[include.into];
  const inline = { fields, files: [] };
  if (!include || typeof long !== 'string' || !survivesInFile(long)) return inline;
  if (!isLongText(long)) return inline;
  const name = `${slug}.${include.into}`;
  const [file, text] = [`${folder}/${name}`, `${long}\n`];
  // An import that was stopped may have left this very file.
  const exists = existsSync(join(root, file));
  if (exists && readText(root, file).text !== text) return inline;
  const entries = Object.entries(fields).map(([key, value]): [string, unknown] =>
    key === include.into ? [include.from, name] : [key, value],
  );
  return { fields: Object.fromEntries(entries), files: exists ? [] : [{ file, text }] };
}
