import { slugify } from '../../intake/slugs.js';
import { isBuiltInEvent } from '../../kinds/events/built-in.js';
import type { Workspace } from '../../specs/workspace-types.js';
import { unique } from '../../support/collections.js';
import { type NewSpec, yaml } from './template.js';

/**
 * The first event spec makes every other event an unknown one, so those that the specs use get a spec with it.
 * `after` is the workspace with the new specs in it.
 */
export function missingEvents(before: Workspace, after: Workspace): NewSpec[] {
  const hasPlan = ({ present }: Workspace): boolean => present.some(({ name }) => name === 'event');
  if (hasPlan(before) || !hasPlan(after)) return [];
  const declared = after.entries.filter(({ kind }) => kind.name === 'event');
  const taken = new Set(declared.map(({ slug }) => slug));
  const used = unique(after.entries.flatMap(({ events }) => events.map(({ event }) => event))).sort();
  const specs: NewSpec[] = [];
  for (const name of used) {
    if (isBuiltInEvent(name) || declared.some(({ identity }) => identity === name)) continue;
    const stem = slugify(name) || 'event';
    let slug = stem;
    for (let number = 2; taken.has(slug); number++) slug = `${stem}-${number}`;
    taken.add(slug);
    specs.push({ kind: 'event', slug, body: draft(name) });
  }
  return specs;
}

// Without `ignore`, adopting the event would wipe what colleagues have written about it in PostHog.
const draft = (name: string): string => yaml`name: ${name}
# A draft, which leaves what PostHog has as it is. Take a field out of this list when you fill it in.
ignore: [description, tags, owner, properties]
`;
