import type { Action, Change, Plan } from '../engine/plan-types.js';
import { count } from '../support/words.js';

const PHRASES: Record<Action, (amount: number) => string> = {
  create: (amount) => `${amount} to create`,
  adopt: (amount) => `${amount} to adopt`,
  update: (amount) => `${amount} to update`,
  delete: (amount) => `${amount} to delete`,
  drift: (amount) => `${amount} drifted`,
  orphan: (amount) => count(amount, 'orphan'),
};

/** `2 to create, 1 drifted` */
export function tally(changes: Pick<Change, 'action'>[]): string[] {
  return Object.entries(PHRASES).flatMap(([action, phrase]) => {
    const amount = changes.filter((change) => change.action === action).length;
    return amount > 0 ? [phrase(amount)] : [];
  });
}

export function summaryLine({ changes, summary }: Plan): string {
  const totals = [...tally(changes), `${summary.unchanged} unchanged`].join(', ');
  return changes.length > 0 ? `Plan: ${totals}.` : `No changes: ${totals}.`;
}

export interface Remark {
  tone: 'note' | 'warning' | 'error';
  text: string;
}

export function remarksOn({ action, notes = [], warnings = [], needs_force = [], refused }: Change): Remark[] {
  const doing = action === 'orphan' ? 'Deleting it needs' : action === 'drift' ? 'Overwriting it also needs' : 'Needs';
  const refusal = action === 'drift' ? `It cannot be overwritten. ${refused}` : `Refused: ${refused}`;
  return [
    ...notes.map((text): Remark => ({ tone: 'note', text })),
    ...warnings.map((text): Remark => ({ tone: 'warning', text })),
    ...needs_force.map((why): Remark => ({ tone: 'warning', text: `${doing} --force: ${why}.` })),
    ...(refused ? [{ tone: 'error', text: refusal } as const] : []),
  ];
}

/** What can be done about the changes that a plain apply leaves alone. Backticks mark commands. */
export function adviceOn({ summary }: Plan): string[] {
  return [
    ...(summary.drift > 0
      ? ['Apply leaves drift alone. `pull` takes the edits into the specs; `apply --overwrite-drift` discards them.']
      : []),
    ...(summary.orphan > 0
      ? ['Apply leaves orphans alone. `orphans --delete` deletes them; `orphans --release` stops managing them.']
      : []),
  ];
}
