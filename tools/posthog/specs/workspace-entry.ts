import { posix } from 'node:path';
import * as z from 'zod';
import type { BaseSpec, Kind } from '../engine/kind.js';
import { findApiKeys } from '../support/api-keys.js';
import { valueAt } from '../support/json.js';
import type { Problem } from '../support/problem.js';
import type { Id } from '../support/references.js';
import { trimmed } from '../support/words.js';
import { diagnoseFile, diagnoseText, hasErrors, type Diagnostic } from './diagnostic.js';
import { parseDocument, readDocument, type SpecDocument } from './document.js';
import { withLineFeeds } from './line-ends.js';
import { parseWith } from './parse-with.js';
import { readText } from './text.js';
import { salvage } from './workspace-salvage.js';
import type { Entry } from './workspace-types.js';

const SLUG = /^[a-z0-9-]{1,200}$/;

/** A tombstone needs no more than says which object it is, so that a spec can be cut down to one. */
export const tombstoneSchema = z.looseObject({
  slug: z.string().regex(SLUG, 'A slug has only lower-case letters, digits and hyphens.').optional(),
  posthog_id: z.union([z.int().positive(), z.guid()]).nullable().optional(),
  name: z.string().optional(),
  deleted: z.literal(true),
});

/** What is known of a file even if it is broken, so that one mistake is not reported again by all that refer to it. */
export interface SpecFile {
  kind: Kind;
  file: string;
  slug: string;
  id?: Id;
  document?: SpecDocument;
  /** If the file has errors, as much of it as is valid. */
  entry?: Entry;
  diagnostics: Diagnostic[];
}

/** The texts of files that are about to be written, by path. They are read in place of what the disk holds. */
export type Drafts = ReadonlyMap<string, string>;

export async function readSpecFile(root: string, kind: Kind, file: string, drafts?: Drafts): Promise<SpecFile> {
  const stem = posix.parse(file).name;
  const draft = drafts?.get(file);
  const { document, diagnostics } = draft === undefined ? readDocument(root, file) : parseDocument(file, draft);
  if (!document) return { kind, file, slug: stem, diagnostics };

  const tombstone = document.value.deleted === true;
  const schema: z.ZodType<BaseSpec> = tombstone ? tombstoneSchema : kind.schema;
  const parsed = parseWith(schema, document);
  diagnostics.push(...parsed.diagnostics);
  const rescued = parsed.value ? undefined : salvage(schema, document.value);
  const spec = parsed.value ?? rescued?.value;
  const { slug: given, posthog_id: id } = spec ?? document.value;
  const slug = typeof given === 'string' ? given : stem;
  if (document.value.slug == null && !SLUG.test(stem)) diagnostics.push(badFileName(file, stem));
  const found = {
    kind,
    file,
    slug,
    document,
    diagnostics,
    id: typeof id === 'number' || typeof id === 'string' ? id : undefined,
  };
  if (!spec) return found;

  const { [kind.identity.field]: named = kind.identity.field === 'name' ? '' : slug } = spec as Record<string, unknown>;
  const identity = typeof named === 'string' ? trimmed(named) : '';
  const diagnose = (problem: Problem): Diagnostic => document.diagnose(problem);
  const entry: Entry = {
    kind,
    slug,
    file,
    id: found.id,
    tombstone,
    spec: { ...spec, slug },
    identity,
    references: [],
    events: [],
    document,
    diagnose,
  };
  if (tombstone) return { ...found, entry };

  const included = include(root, entry, drafts);
  diagnostics.push(...included, ...keysIn(entry));
  // What was cut away to rescue the rest may be just what a check would miss, so then it only judges what is there.
  if (!hasErrors(included) && !rescued?.lostStructure) {
    const problems = (await kind.check?.(entry.spec)) ?? [];
    const sound = problems.filter(({ path: [key] }) => !rescued || (key !== undefined && key in entry.spec));
    diagnostics.push(...sound.map((problem) => entry.diagnose(problem)));
  }
  return { ...found, entry };
}

/** A key in a spec would be committed, printed in plans, and shown to everyone in the project. */
function keysIn(entry: Entry): Diagnostic[] {
  const secrets = findApiKeys(JSON.stringify(entry.spec)).filter(({ key }) => /^ph[xs]_[a-zA-Z0-9]{30}/.test(key));
  return secrets.map(({ key }) =>
    entry.diagnose({
      severity: 'error',
      path: entry.document.find(key) ?? [entry.kind.include?.from ?? ''],
      message: 'This looks like an API key, and specs are meant to be committed.',
      hint: 'Remove it. If it was pushed, replace the key in PostHog.',
    }),
  );
}

function badFileName(file: string, stem: string): Diagnostic {
  const suggestion =
    stem
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '-')
      .replace(/^-|-$/g, '') || 'my-slug';
  return diagnoseFile(file, {
    severity: 'error',
    message:
      "The file's name stands in for the missing slug, but a slug has only lower-case letters, digits and hyphens.",
    hint: `Rename the file, or give it a slug such as "${suggestion}".`,
  });
}

/** The path in the workspace of the text file that a spec names, if it names one. */
export function includedFile({ kind, spec, file }: Entry): string | undefined {
  const name = kind.include && valueAt(spec, [kind.include.from]);
  if (typeof name !== 'string') return undefined;
  const written = name.replaceAll('\\', '/');
  return posix.isAbsolute(written) ? written : posix.join(posix.dirname(file), written);
}

/** Puts the text of the file that the spec names into the spec, and points problems in that text at that file. */
function include(root: string, entry: Entry, drafts?: Drafts): Diagnostic[] {
  const { from, into } = entry.kind.include ?? {};
  const file = includedFile(entry);
  if (file === undefined || !from || !into) return [];
  const draft = drafts?.get(file);
  const { text, diagnostics } =
    draft === undefined ? readText(root, file) : { text: withLineFeeds(draft), diagnostics: [] };
  Object.assign(entry.spec, { [into]: text ?? '' });
  if (text === undefined) {
    return diagnostics.map((diagnostic) => {
      const hint = `${from} is relative to the spec, and has to stay inside the workspace.`;
      const problem = { severity: 'error', path: [from], message: `${file}: ${diagnostic.message}`, hint } as const;
      return diagnostic.excerpt === undefined ? entry.document.diagnose(problem) : diagnostic;
    });
  }
  entry.diagnose = (problem) =>
    problem.path[0] === into
      ? diagnoseText(file, text, problem.offset ?? 0, problem)
      : entry.document.diagnose(problem);
  return [];
}
