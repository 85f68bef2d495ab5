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

/** A large application has dozens of these, which must not bury the errors. */
function isBrief({ severity, hint, places }: Finding): boolean {
  return severity === 'info' && !hint && places.length <= 1;
}

function line(finding: Finding, paint: Paint): string {
  const { id, message, places } = finding;
  const affected = describeAffected(finding);
  const where = places.map((place) => paint('cyan', logLine(at(place))));
  const parts = [paint('bold', logLine(id)), logLine(message), ...where, affected && `Affects: ${affected}`];
  return `${paint(COLOURS.info, '[info]')} ${parts.filter(Boolean).join('  ')}`;
}

export function auditAsText(audit: Audit, paint: Paint): string {
  const remarks = [...audit.skipped.map(describeSkipped), ...audit.unused_ignores.map(describeUnused)];
  const ending = [...remarks.map((text) => paint('dim', logLine(text))), summaryOf(audit)];
  const blocks = audit.findings.filter((finding) => !isBrief(finding)).map((finding) => block(finding, paint));
  const lines = audit.findings.filter(isBrief).map((finding) => line(finding, paint));
  return [...blocks, lines.join('\n'), ending.join('\n')].filter(Boolean).join('\n\n');
}
