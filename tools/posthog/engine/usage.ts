import { groupBy, keyOf } from '../support/collections.js';
import type { Kind, Link } from './kind.js';
import { describeObject } from './objects.js';
import type { Snapshot } from './snapshot.js';
import { isDeletion, type Step, type User } from './step.js';

/** Whether the step could hurt whoever uses the object: it deletes it, or changes one that was not ours so far. */
export function affectsUsers(step: Step): boolean {
  if (!step.object) return false;
  if (isDeletion(step)) return !step.kind.neverDelete;
  return step.action !== 'drift' && !step.comparison?.marker && step.fields.length > 0;
}

/** Fills in `users` on the steps that affect them. */
export function findUsers(steps: Step[], kinds: Kind[], snapshot: Snapshot): void {
  const affecting = steps.filter(affectsUsers);
  const affectedKinds = new Set(affecting.map((step) => step.kind.name));
  const stepOf = new Map(steps.map((step) => [keyOf(step.kind.name, step.id ?? ''), step]));

  const uses = kinds
    .filter((kind) => kind.refersTo.some((name) => affectedKinds.has(name)))
    .flatMap((kind) =>
      [...(snapshot.objects.get(kind.name)?.values() ?? [])]
        .filter((object) => !object.deleted)
        .flatMap((object) =>
          (kind.uses?.(object) ?? []).map((used) => ({ used, user: { kind: kind.name, id: object.id } })),
        ),
    );
  const usesOf = groupBy(uses, ({ used }) => keyOf(used.kind, used.id));

  const describe = (link: Link): User => {
    const kind = kinds.find(({ name }) => name === link.kind);
    const object = snapshot.objects.get(link.kind)?.get(link.id);
    const unread = `${link.kind} ${link.id}${link.name ? ` ${JSON.stringify(link.name)}` : ''}`;
    const description = kind && object ? describeObject(kind, object) : unread;
    return { ...link, description, step: stepOf.get(keyOf(link.kind, link.id)) };
  };

  for (const step of affecting) {
    const { kind, object, id = '' } = step;
    const links = [
      ...(usesOf.get(keyOf(kind.name, id)) ?? []).map(({ user }) => user),
      ...((object && kind.usedBy?.(object)) ?? []),
      ...(snapshot.users.get(keyOf(kind.name, id)) ?? []).filter((user) => !snapshot.objects.has(user.kind)),
    ];
    step.users = [...new Map(links.map((link) => [keyOf(link.kind, link.id), link])).values()].map(describe);
  }
}
