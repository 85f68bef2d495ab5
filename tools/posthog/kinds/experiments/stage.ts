import type { Experiment } from '../../api/types.js';

/** `running` includes paused, which is only a running experiment whose flag is off. */
export type Stage = 'draft' | 'running' | 'ended' | 'archived';

/** Told by the dates, since PostHog keeps adding to the values of `status`. */
export function stageOf({ start_date, end_date, archived }: Experiment): Stage {
  if (!start_date) return 'draft';
  if (!end_date) return 'running';
  return archived ? 'archived' : 'ended';
}
