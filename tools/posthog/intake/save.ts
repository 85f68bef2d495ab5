import { createFile, readForEdit } from '../specs/edit.js';
import { keyOf } from '../support/collections.js';
import { messageOf, UserError } from '../support/errors.js';
import { count } from '../support/words.js';
import type { Draft, FileDraft } from './draft.js';
import type { Settled } from './settle.js';

/** Writes in an order that leaves no reference dangling, wherever it stops. Returns the files. */
export async function save(settled: Settled): Promise<string[]> {
  const { after, taxonomy } = settled;
  const written: string[] = [];
  try {
    await taxonomy?.save();
    if (taxonomy) written.push(taxonomy.file);
    for (const draft of inSafeOrder(settled).flatMap(({ files }) => files)) {
      await saveFile(after.root, draft);
      written.push(draft.file);
    }
  } catch (error) {
    const state = written.length > 0 ? `${count(written.length, 'file')} had been written` : 'Nothing was written';
    throw new UserError(`${messageOf(error)} ${state}; running the command again picks up the rest.`);
  }
  return written.sort();
}

async function saveFile(root: string, { file, before, text }: FileDraft): Promise<void> {
  if (before === undefined) return createFile(root, file, text);
  const editable = readForEdit(root, file);
  if (editable.text !== before)
    throw new UserError(`${file} was changed while this command ran, so it was left alone.`);
  await editable.save(text);
}

/** What a spec refers to comes before it, and tombstones last. */
function inSafeOrder({ added, edited, after }: Settled): Draft[] {
  const bySlug = new Map([...added, ...edited].map((draft) => [keyOf(draft.kind.name, draft.slug), draft]));
  const entries = new Map(after.entries.map((entry) => [entry.file, entry]));
  const [seen, ordered] = [new Set<Draft>(), [] as Draft[]];
  const visit = (draft: Draft | undefined): void => {
    if (!draft || seen.has(draft)) return;
    seen.add(draft);
    for (const { kind, target } of entries.get(draft.file)?.references ?? []) visit(bySlug.get(keyOf(kind, target)));
    ordered.push(draft);
  };
  const isTombstone = ({ file }: Draft): number => Number(entries.get(file)?.tombstone ?? false);
  bySlug.forEach((draft) => visit(draft));
  return ordered.sort((a, b) => isTombstone(a) - isTombstone(b));
}
