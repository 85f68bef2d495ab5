import { groupBy, keyOf } from '../support/collections.js';
import { diagnoseFile, type Diagnostic } from './diagnostic.js';
import type { SpecFile } from './workspace-entry.js';

export function checkDuplicates(files: SpecFile[]): Diagnostic[] {
  const uniqueIdentity = ({ kind, entry }: SpecFile): string | undefined =>
    kind.identity.unique && !entry?.tombstone ? entry?.identity : undefined;
  return [
    ...repeats(
      files,
      () => 'slug',
      ({ slug }) => slug,
      'Give one of them another slug.',
    ),
    ...repeats(
      files,
      () => 'posthog_id',
      ({ id }) => id,
      'If this file began as a copy, set its posthog_id to null.',
    ),
    ...repeats(
      files,
      ({ kind }) => kind.identity.field,
      uniqueIdentity,
      'PostHog allows it only once. Change one of them.',
    ),
  ];
}

function repeats(
  files: SpecFile[],
  keyIn: (file: SpecFile) => string,
  valueOf: (file: SpecFile) => string | number | undefined,
  hint: string,
): Diagnostic[] {
  const having = files.filter((file) => valueOf(file) !== undefined);
  const groups = groupBy(having, (file) => keyOf(file.kind.name, valueOf(file) ?? ''));
  return [...groups.values()].flatMap(([first, ...others]) =>
    others.map((file) => {
      const key = keyIn(file);
      const message = `Duplicate ${key} ${JSON.stringify(valueOf(file))}: ${first?.file} has it too.`;
      const problem = { severity: 'error', path: [key], message, hint } as const;
      return file.document?.diagnose(problem) ?? diagnoseFile(file.file, problem);
    }),
  );
}
