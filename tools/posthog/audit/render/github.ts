import { sentences } from '../../support/words.js';
import { githubAnnotations } from '../../render/diagnostics.js';
import type { Diagnostic } from '../../specs/diagnostic.js';
import type { Audit, Finding, Place } from '../types.js';
import { describeAffected } from '../words.js';

function annotation(finding: Finding, place: Place | undefined): Diagnostic[] {
  const { id, severity, message, hint } = finding;
  if (severity === 'info' || !place) return [];
  const affected = describeAffected(finding);
  const more = sentences(hint, affected && `Affects: ${affected}.`);
  return [
    {
      severity,
      file: place.file,
      line: place.line ?? 1,
      column: place.column ?? 1,
      message: `${message} [${id}]`,
      hint: more,
    },
  ];
}

/** GitHub shows only ten of each severity, so every finding gets one before any gets a second. */
export function auditAsAnnotations({ findings }: Audit, pathPrefix: string): string {
  const annotations = [
    ...findings.flatMap((finding) => annotation(finding, finding.places[0])),
    // After a rename, this is the line that the pull request changed.
    ...findings.flatMap((finding) => annotation(finding, finding.suggestion)),
    ...findings.flatMap((finding) => finding.places.slice(1).flatMap((place) => annotation(finding, place))),
  ];
  return githubAnnotations(annotations, pathPrefix);
}
