import { oneLine } from '../render/terminal.js';
import { count } from '../support/words.js';
import type { Report } from './types.js';

const NAMED = 3;

/** One line for each reason why rows have no numbers, naming the rows. */
export function problemsOf(report: Report, status: 'failed' | 'unsupported'): string[] {
  const metrics = new Map<string, Set<string>>();
  for (const row of report.sections.flatMap(({ rows }) => rows)) {
    if (row.status !== status) continue;
    metrics.set(row.reason ?? '', (metrics.get(row.reason ?? '') ?? new Set<string>()).add(row.metric));
  }
  return [...metrics].map(([reason, names]) => {
    const shown = [...names].slice(0, NAMED).map((name) => JSON.stringify(name));
    const rest = names.size > NAMED ? ` and ${count(names.size - NAMED, 'more row')}` : '';
    return oneLine(`No numbers for ${shown.join(', ')}${rest}. ${reason}`);
  });
}
