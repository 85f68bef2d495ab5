import { groupBy, keyOf } from '../support/collections.js';
import type { Problem } from '../support/problem.js';
import type { Ids } from '../support/references.js';
import { didYouMean } from '../support/words.js';
import type { Diagnostic } from './diagnostic.js';
import type { SpecFile } from './workspace-entry.js';
import type { Entry, Reference } from './workspace-types.js';

/** Points at the place where a spec says `value`. */
export function diagnoseValue(entry: Entry, value: string | number, problem: Omit<Problem, 'path'>): Diagnostic {
  const included = entry.kind.include?.from;
  const path = entry.document.find(value) ?? (included && included in entry.spec ? [included] : []);
  return entry.diagnose({ ...problem, path });
}

/** Finds what each spec refers to, by noting which ids its kind asks for. */
export function recordReferences(files: SpecFile[]): void {
  const slugs = new Set(files.map(({ kind, slug }) => keyOf(kind.name, slug)));
  for (const { entry } of files) {
    if (!entry || entry.tombstone) continue;
    const references = new Map<string, Reference>();
    const ids: Ids = {
      has: (kind, slug) => slugs.has(keyOf(kind, slug)),
      of(kind, target) {
        references.set(keyOf(kind, JSON.stringify(target)), { kind, target });
        return references.size;
      },
    };
    const state = entry.kind.desired(entry.spec, ids);
    entry.references = [...references.values()];
    entry.events = entry.kind.events?.(state) ?? [];
  }
}

export function checkReferences(files: SpecFile[]): Diagnostic[] {
  const bySlug = new Map(files.map((file) => [keyOf(file.kind.name, file.slug), file]));
  const byKind = groupBy(files, ({ kind }) => kind.name);
  const entries = files.flatMap(({ entry }) => entry ?? []);
  const dangling = entries.flatMap((entry) =>
    entry.references.flatMap(({ kind, target }) => {
      const report = (message: string, hint: string, severity: Problem['severity'] = 'error'): Diagnostic[] => [
        diagnoseValue(entry, target, { severity, message, hint }),
      ];
      if (typeof target === 'number') {
        const managed = byKind.get(kind)?.find(({ id }) => id === target);
        // The id still works at home, and importing the object must not make the specs that name it invalid.
        return managed
          ? report(
              `The ${kind} ${target} has a spec, ${managed.file}.`,
              `Refer to it by its slug, "${managed.slug}".`,
              managed.entry?.tombstone ? 'error' : 'warning',
            )
          : [];
      }
      const found = bySlug.get(keyOf(kind, target));
      if (found?.entry?.tombstone) {
        return report(
          `The ${kind} "${target}" is being deleted: ${found.file} is a tombstone.`,
          'Remove this reference too.',
        );
      }
      if (found) return [];
      const slugs = (byKind.get(kind) ?? []).map(({ slug }) => slug);
      return report(
        `No ${kind} has the slug ${JSON.stringify(target)}.`,
        didYouMean(target, slugs) ?? `Add a spec for that ${kind}, or import it.`,
      );
    }),
  );
  return [...dangling, ...checkLoops(entries, bySlug)];
}

function checkLoops(entries: Entry[], bySlug: Map<string, SpecFile>): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const seen = new Set<Entry>();
  const visit = (entry: Entry, trail: Entry[]): void => {
    if (seen.has(entry)) return;
    seen.add(entry);
    trail.push(entry);
    for (const { kind, target } of entry.references) {
      const next = typeof target === 'string' ? bySlug.get(keyOf(kind, target))?.entry : undefined;
      if (next && trail.includes(next)) {
        const loop = [...trail.slice(trail.indexOf(next)), next].map(({ slug }) => slug).join(' -> ');
        const message = `These specs refer to each other in a loop: ${loop}.`;
        diagnostics.push(
          diagnoseValue(entry, target, { severity: 'error', message, hint: 'Remove one of the references.' }),
        );
      } else if (next) visit(next, trail);
    }
    trail.pop();
  };
  for (const entry of entries) visit(entry, []);
  return diagnostics;
}

/** An id means nothing outside the project that it came from. */
export function checkRawIds(entries: Entry[], severity: Problem['severity'], place: string): Diagnostic[] {
  return entries.flatMap((entry) =>
    entry.references
      .filter(({ target }) => typeof target === 'number')
      .map(({ kind, target }) =>
        diagnoseValue(entry, target, {
          severity,
          message: `The ${kind} id ${target} belongs to the home project, and in ${place} it means another ${kind} or none.`,
          hint: `Give that ${kind} a spec (import ${kind}/${target}), and refer to it by its slug.`,
        }),
      ),
  );
}
