import type { Api } from '../../api/index.js';
import type { Directory } from '../../engine/directory.js';
import type { Link } from '../../engine/kind.js';
import type { Blueprint } from '../../engine/step.js';
import type { Format } from '../../specs/edit.js';
import { formatOf } from '../../specs/file-names.js';
import type { Entry, Workspace } from '../../specs/workspace-types.js';
import { isList, type JsonObject } from '../../support/json.js';
import { Catalogue } from '../catalogue.js';
import type { Draft } from '../draft.js';
import { asSpec, tolerated } from '../fields.js';
import { settle, type Rejected, type Settled } from '../settle.js';
import { refersTo, type Choice, type Edit } from './choose.js';
import { mergedFields, writtenFields } from './merge.js';
import { rewrite } from './rewrite.js';

/** Drafts the edits, and specs for what they bring along. A spec that cannot be pulled is rejected under its file. */
export async function settlePull(
  choice: Choice,
  { workspace, target, snapshot }: Blueprint,
  api: Api,
): Promise<Settled> {
  const catalogue = new Catalogue(workspace, api, target, snapshot);
  await Promise.all(workspace.present.map((kind) => catalogue.open(kind)));
  const directory = catalogue.directory();
  const needs = await Promise.all(
    choice.edits.map(async (edit) => ({ file: edit.entry.file, links: await newLinks(edit, directory) })),
  );
  return settle(
    {
      format: usualFormat(workspace),
      links: (rejected) => needs.flatMap(({ file, links }) => (rejected.has(file) ? [] : links)),
      edits: (directory, rejected) => draftEdits(choice, workspace, directory, rejected),
    },
    catalogue,
  );
}

/** The objects without a spec that the edit makes its spec refer to. */
async function newLinks(edit: Edit, directory: Directory): Promise<Link[]> {
  const { kind, references } = edit.entry;
  const fields = await mergedFields(edit, directory);
  const spec = typeof fields === 'string' ? undefined : asSpec(edit.entry, fields);
  const links: Link[] = [];
  const of = (kind: string, id: string | number): number => {
    const isNew = typeof id === 'number' && !references.some((old) => old.kind === kind && old.target === id);
    if (isNew) links.push({ kind, id });
    return directory.ids.of(kind, id);
  };
  if (spec) kind.desired(spec, { ...directory.ids, of });
  return links;
}

function usualFormat({ entries }: Workspace): Format {
  return 2 * entries.filter(({ file }) => formatOf(file) === 'json').length > entries.length ? 'json' : 'yaml';
}

async function draftEdits(
  choice: Choice,
  workspace: Workspace,
  directory: Directory,
  rejected: Rejected,
): Promise<Draft[]> {
  const deleted = choice.deleted.filter(({ file }) => !rejected.has(file));
  const drafts: Draft[] = [];
  const add = (
    entry: Entry,
    fields: JsonObject | string,
    { notes = [], key = entry.file, ...rest }: Partial<Draft>,
  ): void => {
    const { kind, slug, file } = entry;
    const result = typeof fields === 'string' ? fields : rewrite(entry, fields, workspace);
    if (typeof result === 'string') rejected.set(key, result);
    else
      drafts.push({
        key,
        kind,
        slug,
        file,
        unapplied: [],
        files: result.files,
        notes: [...notes, ...result.notes],
        ...rest,
      });
  };

  for (const entry of workspace.entries) {
    const edit = choice.edits.find((edit) => edit.entry.file === entry.file && !rejected.has(entry.file));
    const { members } = entry.kind;
    const leaving = deleted.filter((other) => other.kind.name === members?.kind && refersTo(entry, other));
    const lost = leaving.map(({ kind, slug }) => `It loses ${kind.name} ${slug}, which was deleted in PostHog.`);
    // Losing members is an edit of its own, which stands even if the spec's other edits cannot be pulled.
    const lossKey = `members of ${entry.file}`;
    if (deleted.some(({ file }) => file === entry.file)) {
      const notes = ['Deleted in PostHog. The spec is now a tombstone, and its file may go.'];
      add(entry, { ...writtenFields(entry), deleted: true }, { notes });
    } else if (edit) {
      const merged = await mergedFields(edit, directory);
      const fields =
        typeof merged === 'string' ? merged : withoutMembers(entry, await tolerated(entry, merged), leaving, directory);
      const unapplied = entry.kind.fields.filter((field) => !edit.taken.includes(field));
      add(entry, fields, { object: edit.object, unapplied, notes: [...notesOn(edit), ...lost] });
    } else if (leaving.length > 0 && !rejected.has(lossKey)) {
      add(entry, withoutMembers(entry, writtenFields(entry), leaving, directory), { key: lossKey, notes: lost });
    }
  }
  return drafts;
}

function withoutMembers(entry: Entry, fields: JsonObject, leaving: Entry[], directory: Directory): JsonObject {
  const { members } = entry.kind;
  const [spec, list] = [asSpec(entry, fields), members && fields[members.field]];
  if (!members || !spec || !isList(list)) return fields;
  const parts = members.parts(entry.kind.desired(spec, directory.ids));
  const stays = (index: number): boolean => !leaving.some(({ id }) => id === parts[index]?.member);
  return { ...fields, [members.field]: list.filter((_item, index) => stays(index)) };
}

function notesOn({ kept, overwritten }: Edit): string[] {
  return [
    ...(overwritten.length > 0 ? [`--force overwrites what the spec said for: ${overwritten.join(', ')}.`] : []),
    ...(kept.length > 0 ? [`The spec's changes that were never applied are kept: ${kept.join(', ')}.`] : []),
  ];
}
