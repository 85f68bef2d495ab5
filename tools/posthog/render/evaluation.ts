import type { Evaluation } from '../api/types.js';
import { oneLine, type Paint } from './terminal.js';

/** One flag's value for one person. Keys are only ever added. */
export interface FlagValue {
  key: string;
  /** Null if no spec manages the flag. */
  slug: string | null;
  /** Whether the person gets the flag, or which variant. */
  value: boolean | string;
  /** PostHog's code for why. */
  reason: string;
  /** The condition that decided it, from 0. */
  condition_index: number | null;
  explanation: string;
}

const OFF = 'the flag is turned off';

const REASONS = new Map([
  ['disabled', OFF],
  ['flag_disabled', OFF],
  ['no_condition_match', 'matches no condition'],
  ['no_group_type', 'the flag is for groups, and no group of its type was given (use --group)'],
  ['super_condition_value', 'decided by enrolment in an early access feature'],
  ['holdout_condition_value', "is in an experiment's holdout"],
  ['missing_dependency', 'a flag that it depends on is missing'],
]);

export function explain({ evaluation: { reason, condition_index: index } }: Evaluation): string {
  const condition = index == null ? 'a condition' : `condition ${index + 1}`;
  if (reason === 'condition_match') return `matches ${condition} and is within its rollout`;
  if (reason === 'out_of_rollout_bound') return `matches ${condition}, but is outside its rollout`;
  return REASONS.get(reason) ?? `PostHog gives the reason ${JSON.stringify(reason)}`;
}

export function evaluationText(flags: FlagValue[], paint: Paint): string {
  // A variant is quoted, since one may be called "false".
  const rows = flags.map((flag) => ({ ...flag, key: oneLine(flag.key), shown: oneLine(JSON.stringify(flag.value)) }));
  const keyWidth = Math.max(...rows.map(({ key }) => key.length));
  const valueWidth = Math.max(...rows.map(({ shown }) => shown.length));
  const lines = rows.map(({ key, value, shown, explanation }) =>
    [
      paint('bold', key.padEnd(keyWidth)),
      paint(value === false ? 'red' : 'green', shown.padEnd(valueWidth)),
      oneLine(explanation),
    ].join('  '),
  );
  return lines.join('\n');
}
