import type { Audit, Check, Finding } from './types.js';

export interface Accepted {
  /** May hold `*` for any text. */
  id: string;
  reason: string;
}

function matches(pattern: string, text: string): boolean {
  const [first = '', ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined) return pattern === text;
  if (!text.startsWith(first)) return false;
  let from = first.length;
  for (const part of rest) {
    const found = text.indexOf(part, from);
    if (found < 0) return false;
    from = found + part.length;
  }
  return text.slice(from).endsWith(last);
}

/** Sets the accepted findings aside. An entry for a check that was skipped may be needed on another run. */
export function silence(
  all: Finding[],
  accepted: readonly Accepted[],
  skipped: Check[],
): Pick<Audit, 'findings' | 'silenced' | 'unused_ignores'> {
  const reasons = all.map((finding) => ({
    finding,
    reason: accepted.find(({ id }) => matches(id, finding.id))?.reason,
  }));
  const isNeeded = (pattern: string): boolean =>
    all.some(({ id }) => matches(pattern, id)) || skipped.some((check) => matches(pattern.split(':')[0] ?? '', check));
  return {
    findings: reasons.flatMap(({ finding, reason }) => (reason === undefined ? finding : [])),
    silenced: reasons.flatMap(({ finding, reason }) => (reason === undefined ? [] : { ...finding, reason })),
    unused_ignores: accepted.map(({ id }) => id).filter((id) => !isNeeded(id)),
  };
}
