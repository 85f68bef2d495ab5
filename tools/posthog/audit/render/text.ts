import { logLine } from '../../render/diagnostics.js';
import type { Paint, Style } from '../../render/terminal.js';
import type { Audit, Finding, Severity } from '../types.js';
import { at, describeAffected } from '../words.js';
import { describeSkipped, describeUnused, summaryOf } from './summary.js';

const COLOURS: Record<Severity, Style> = { error: 'red', warning: 'yellow', info: 'blue' };

function block(finding: Finding, paint: Paint): string {
  const { id, severity, message, hint, places } = finding;
  const affected = describeAffected(finding);
  return [
    `${paint(COLOURS[severity], `[${severity}]`)} ${paint('bold', logLine(id))}`,
    ...[message, hint].flatMap((text) => (text ? `  ${logLine(text)}` : [])),
    ...places.map((place) => `    ${paint('cyan', logLine(at(place)))}`),
    ...(affected ? [`  Affects: ${affected}`] : []),
  ].join('\n');
}

export function auditAsText(audit: Audit, paint: Paint): string {
  const remarks = [...audit.skipped.map(describeSkipped), ...audit.unused_ignores.map(describeUnused)];
  const ending = [...remarks.map((text) => paint('dim', logLine(text))), summaryOf(audit)];
  return [...audit.findings.map((finding) => block(finding, paint)), ending.join('\n')].join('\n\n');
}
