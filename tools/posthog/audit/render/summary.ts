import { count } from '../../support/words.js';
import type { Audit, Skipped } from '../types.js';

/** `1 error, 2 warnings, 0 notes; 1 silenced. The code sends 8 events and reads 3 flags.` */
export function summaryOf({ summary, events, flags }: Audit): string {
  const { error, warning, info, silenced } = summary;
  const found =
    error + warning + info > 0 ? `${count(error, 'error')}, ${count(warning, 'warning')}, ${info} info` : 'No findings';
  const inventory = `The code sends ${count(events.length, 'event')} and reads ${count(flags.length, 'flag')}.`;
  return `${found}${silenced > 0 ? `; ${silenced} silenced` : ''}. ${inventory}`;
}

export function describeSkipped({ checks, reason }: Skipped): string {
  return `Skipped, because ${reason}: ${checks.join(', ')}.`;
}

export function describeUnused(id: string): string {
  return `The entry ${JSON.stringify(id)} in audit.ignore matches no finding.`;
}
