import { keyOf } from '../support/collections.js';
import { UserError } from '../support/errors.js';
import { didYouMean } from '../support/words.js';
import type { Step } from './step.js';

/** The one item that `signups` or `insight/signups` names. */
export function findBySlug<T extends Pick<Step, 'kind' | 'slug'>>(items: T[], word: string): T {
  const keys = (item: T): string[] => [keyOf(item.kind.name, item.slug), keyOf(item.kind.folder, item.slug), item.slug];
  const found = items.filter((item) => keys(item).includes(word));
  if (found[0] && found.length === 1) return found[0];
  if (found.length > 1) {
    const choices = found.map((item) => keyOf(item.kind.name, item.slug)).join(' or ');
    throw new UserError(`"${word}" is the slug of several kinds. Say which: ${choices}.`);
  }
  const hint = didYouMean(word, items.flatMap(keys)) ?? 'Give a slug, or kind/slug such as insight/signups.';
  throw new UserError(`No spec has the slug "${word}". ${hint}`);
}

/** The steps that `--only` names, with those that make or adopt what they refer to. */
export function select(steps: Step[], only: string[]): Step[] {
  if (only.length === 0) return steps;
  const bySlug = new Map(steps.map((step) => [keyOf(step.kind.name, step.slug), step]));
  const chosen = new Set(only.map((word) => findBySlug(steps, word)));
  // A Set also visits what is added to it on the way.
  for (const step of chosen) {
    for (const { kind, target } of step.entry?.references ?? []) {
      const needed = typeof target === 'string' ? bySlug.get(keyOf(kind, target)) : undefined;
      if (needed && (!needed.object || needed.action === 'adopt')) chosen.add(needed);
    }
  }
  return steps.filter((step) => chosen.has(step));
}
