import type { Kind } from '../engine/kind.js';
import { keyOf } from '../support/collections.js';
import { UserError } from '../support/errors.js';
import { isEmpty } from '../support/json.js';
import type { Catalogue, Found } from './catalogue.js';

/** All that has no spec yet. */
export interface Survey {
  wanted: Found[];
  /** `reason` completes "3 were …". */
  passedOver: (Found & { reason: string })[];
  /** How many have a spec already. */
  managed: number;
  /** The kinds that could not be read. */
  unreadable: Kind[];
}

/** With `bareToo`, objects that came into being by themselves and hold nothing but a name are wanted as well. */
export async function survey(kinds: Kind[], catalogue: Catalogue, bareToo: boolean): Promise<Survey> {
  const lists = await Promise.all(kinds.map((kind) => catalogue.list(kind)));
  const unreadable = kinds.filter((_kind, index) => !lists[index]);
  if (unreadable.length === kinds.length)
    throw new UserError(`Nothing can be imported, because ${catalogue.whyUnread(kinds)}.`);
  const result: Survey = { wanted: [], passedOver: [], managed: 0, unreadable };
  for (const [index, kind] of kinds.entries()) {
    const byContainers = await containerRule(kind, catalogue);
    for (const object of lists[index] ?? []) {
      const found = { kind, object };
      const { is } = catalogue.standing(found);
      const reason =
        is === 'free'
          ? (kind.passOver?.(object) ?? byContainers(found) ?? (bareToo ? undefined : bareness(found, catalogue)))
          : REASONS[is];
      if (is === 'managed') result.managed++;
      else if (reason) result.passedOver.push({ ...found, reason });
      else result.wanted.push(found);
    }
  }
  return result;
}

const REASONS = {
  foreign: 'managed by another workspace',
  copy: 'copied in the UI from what this workspace manages',
  orphan: undefined,
  managed: undefined,
};

function bareness({ kind, object }: Found, { isOurs }: Catalogue): string | undefined {
  if (!kind.isBare?.(object)) return undefined;
  const { [kind.identity.field]: _identity, ...rest } = kind.observed(object, isOurs);
  return Object.values(rest).every(isEmpty) ? `never described, which --kind ${kind.name} takes too` : undefined;
}

/** A member that stands only in containers which PostHog made, or does not even list, came with them. */
async function containerRule(member: Kind, catalogue: Catalogue): Promise<(found: Found) => string | undefined> {
  const kind = catalogue.workspace.kinds.find(({ members }) => members?.kind === member.name);
  const containers = kind && (await catalogue.list(kind));
  if (!kind || !containers) return () => undefined;
  const handMade = containers.filter(
    (object) => !kind.passOver?.(object) || catalogue.standing({ kind, object }).is !== 'free',
  );
  const keys = new Set(handMade.map(({ id }) => keyOf(kind.name, id)));
  return ({ object }) => {
    const ids = member.containers?.of(object) ?? [];
    const generated = ids.length > 0 && !ids.some((id) => keys.has(keyOf(kind.name, id)));
    return generated ? `only on ${kind.folder} that PostHog made` : undefined;
  };
}
