import { compare } from '../engine/compare.js';
import type { Kind } from '../engine/kind.js';
import type { Match } from '../engine/match.js';
import { markerOf } from '../engine/objects.js';
import { directoryOf } from '../engine/plan.js';
import type { Diagnostic } from '../specs/diagnostic.js';
import type { Workspace } from '../specs/workspace-types.js';
import { UserError } from '../support/errors.js';
import type { Catalogue } from './catalogue.js';
import type { Draft } from './draft.js';

/** Why drafts cannot be written. Each reason goes on from the draft's name, and has no full stop. */
export type Flaws = Map<Draft, string>;

const clause = ({ message }: Diagnostic): string => message.replace(/\.$/, '');

/** The errors in `diagnostics` that the workspace did not have before. */
export function newErrors(diagnostics: Diagnostic[], before: Workspace): Diagnostic[] {
  const id = ({ file, message }: Diagnostic): string => `${file}\n${message}`;
  const known = new Set(before.diagnostics.map(id));
  return diagnostics.filter((diagnostic) => diagnostic.severity === 'error' && !known.has(id(diagnostic)));
}

/** Reads the drafts as validate and plan will. Only the first check that fails counts: the later ones depend on it. */
export function findFlaws(drafts: Draft[], after: Workspace, catalogue: Catalogue): Flaws {
  const errors = newErrors(after.diagnostics, catalogue.workspace);
  const checks = [
    () => prematureFolders(drafts, after, catalogue.workspace),
    () => tombstonesInUse(drafts, after),
    () => invalid(drafts, errors, after, catalogue.workspace),
    () => rawIdsAbroad(drafts, after, catalogue),
    () => unfaithful(drafts, after, catalogue),
  ];
  for (const check of checks) {
    const flaws = check();
    if (flaws.length > 0) return new Map(flaws.toReversed());
  }
  return new Map();
}

type Flaw = [Draft, string];

/** A kind's first spec can turn on a check of all the others. */
function prematureFolders(drafts: Draft[], after: Workspace, before: Workspace): Flaw[] {
  const fresh = after.present.filter((kind) => !before.present.includes(kind));
  return fresh.flatMap((kind: Kind) => {
    const errors = newErrors(kind.checkWorkspace?.(after.entries) ?? [], before);
    const error = errors.find(({ file }) => !file.startsWith(`${kind.folder}/`));
    if (!error) return [];
    const reason = `would start the folder ${kind.folder}/, and with that ${error.file} is not valid: ${clause(error)}`;
    return drafts.filter((draft) => draft.kind === kind).map((draft): Flaw => [draft, reason]);
  });
}

function tombstonesInUse(drafts: Draft[], { entries }: Workspace): Flaw[] {
  return drafts.flatMap((draft): Flaw[] => {
    if (draft.object || !entries.some(({ file, tombstone }) => file === draft.file && tombstone)) return [];
    const users = entries.filter(({ references }) =>
      references.some(({ kind, target }) => kind === draft.kind.name && target === draft.slug),
    );
    const files = users.map(({ file }) => file).join(', ');
    return files
      ? [[draft, `was deleted in PostHog, but is still used by ${files}. Remove it there, and pull again`]]
      : [];
  });
}

function invalid(drafts: Draft[], errors: Diagnostic[], after: Workspace, before: Workspace): Flaw[] {
  const flaws = errors.flatMap((error): Flaw[] => {
    const draft = drafts.find(({ files }) => files.some(({ file }) => file === error.file));
    return draft ? [[draft, `would not be a valid spec: ${clause(error)}`]] : [];
  });
  if (flaws.length > 0 || !errors[0]) return flaws;

  const harmful = errors.flatMap((error) => {
    const victim = after.entries.find(({ file }) => file === error.file);
    const isUsed = ({ kind, slug, file }: Draft): boolean => {
      const name = before.entries.find((entry) => entry.file === file)?.identity;
      const byName = name !== undefined && error.message.includes(JSON.stringify(name));
      return byName || Boolean(victim?.references.some((to) => to.kind === kind.name && to.target === slug));
    };
    return drafts.filter(isUsed).map((draft): Flaw => [draft, `would make ${error.file} invalid: ${clause(error)}`]);
  });
  if (harmful.length > 0) return harmful;
  throw new UserError(`Nothing was written, because ${errors[0].file} would no longer be valid: ${errors[0].message}`);
}

function rawIdsAbroad(drafts: Draft[], { entries }: Workspace, { target, workspace }: Catalogue): Flaw[] {
  if (target.home) return [];
  const rawIn = (list: Workspace['entries'], { file }: Draft): string[] =>
    (list.find((entry) => entry.file === file)?.references ?? []).flatMap(({ kind, target }) =>
      typeof target === 'number' ? `${kind} ${target}` : [],
    );
  return drafts.flatMap((draft): Flaw[] => {
    const [raw] = rawIn(entries, draft).filter((name) => !rawIn(workspace.entries, draft).includes(name));
    return raw ? [[draft, `needs ${raw}, which has no spec, and that id means nothing in the home project`]] : [];
  });
}

function unfaithful(drafts: Draft[], after: Workspace, catalogue: Catalogue): Flaw[] {
  const matchings = catalogue.match(after.entries);
  const byFile = (all: typeof matchings): Map<string, Match> =>
    new Map([...all.values()].flatMap(({ matches }) => matches.map((match) => [match.entry.file, match])));
  const [now, then] = [byFile(matchings), byFile(catalogue.match(catalogue.workspace.entries))];
  const added = drafts.filter(({ file }) => !then.has(file));

  const unmatched = added.flatMap((draft): Flaw[] => {
    if (now.get(draft.file)?.object?.id === draft.object?.id) return [];
    const { field } = draft.kind.identity;
    return [
      [
        draft,
        `could not be found again by its spec: only the home project's ids are recorded, so it needs a ${field} of its own and no copied marker`,
      ],
    ];
  });
  if (unmatched.length > 0) return unmatched;

  const displacing = [...then].flatMap(([file, { entry, object }]) => {
    if (!object || now.get(file)?.object?.id === object.id) return [];
    const isRival = ({ kind, object: other, file }: Draft): boolean =>
      kind === entry.kind &&
      (now.get(file)?.entry.identity === entry.identity || (other !== undefined && bears(other)));
    const bears = (other: NonNullable<Draft['object']>): boolean => markerOf(entry.kind, other)?.slug === entry.slug;
    return added
      .filter(isRival)
      .map((draft): Flaw => [
        draft,
        `could be taken for the object of ${file}. Run apply first, which records that spec's id`,
      ]);
  });
  if (displacing.length > 0) return displacing;

  const owner = { name: after.name, directory: directoryOf(matchings) };
  return drafts.flatMap((draft): Flaw[] => {
    const entry = now.get(draft.file)?.entry;
    if (!entry || !draft.object) return [];
    const fitted = { ...entry, fit: then.get(draft.file)?.entry.fit };
    const lost = compare(fitted, draft.object, owner).differing.filter((field) => !draft.unapplied.includes(field));
    return lost.length > 0 ? [[draft, `has ${lost.join(' and ')} that a spec cannot express`]] : [];
  });
}
