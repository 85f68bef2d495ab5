import type { Link, State } from '../engine/kind.js';
import { observe } from '../engine/objects.js';
import { linksIn } from '../kinds/common.js';
import type { Reference } from '../specs/workspace-types.js';
import { keyOf } from '../support/collections.js';
import type { JsonObject } from '../support/json.js';
import { describeFound, type Catalogue, type Found } from './catalogue.js';
import { asSpec, namesIn } from './fields.js';

/** An object that is to get a spec. */
export interface Newcomer extends Found {
  state: State;
  /** The objects that it names in text rather than by id. */
  names: Reference[];
}

/** An object that gets no spec. `reason` goes on from `what`, as in "is a legacy insight". */
export interface Obstacle {
  key: string;
  what: string;
  reason: string;
}

export interface Gathered {
  newcomers: Newcomer[];
  obstacles: Obstacle[];
}

/** The objects that `links` name and all that those depend on, but for what has a spec. `rejected` gives reasons by key. */
export async function gather(links: Link[], catalogue: Catalogue, rejected: Map<string, string>): Promise<Gathered> {
  const result: Gathered = { newcomers: [], obstacles: [] };
  const seen = new Set<string>();

  async function visit({ kind: name, id }: Link): Promise<void> {
    const key = keyOf(name, id);
    if (seen.has(key)) return;
    seen.add(key);
    const block = (reason: string, what = `${name} ${id}`): void => void result.obstacles.push({ key, what, reason });
    const kind = catalogue.kindNamed(name);
    if (!kind) return block('is of a kind that has no specs');
    // Whether a member is ours decides what its container's state holds.
    const memberKind = kind.members && catalogue.kindNamed(kind.members.kind);
    await Promise.all([catalogue.open(kind), memberKind && catalogue.open(memberKind)]);
    if (catalogue.hasSpec(kind, id)) return;
    const object = await catalogue.whole(kind, id);
    if (typeof object === 'string') return block(object);

    const found = { kind, object };
    const state = observe(kind, object, catalogue.isOurs);
    let fields: JsonObject | string = {};
    const needs = linksIn((slugs) => (fields = kind.toSpec(state, { slugs, object })));
    const reason = ownerOf(found, catalogue) ?? rejected.get(key) ?? (typeof fields === 'string' ? fields : undefined);
    if (reason) return block(reason, describeFound(found));

    const spec = asSpec({ kind, slug: 'draft' }, fields);
    const names = spec ? namesIn(kind, spec) : [];
    result.newcomers.push({ ...found, state, names });
    const named = await Promise.all(names.map((reference) => namedBy(reference, catalogue)));
    await Promise.all([...needs, ...named.flat()].map(visit));
  }

  await Promise.all(links.map(visit));
  return result;
}

function ownerOf(found: Found, catalogue: Catalogue): string | undefined {
  const standing = catalogue.standing(found);
  if (standing.is === 'foreign') return `is managed by the workspace ${JSON.stringify(standing.workspace)}`;
  return standing.is === 'managed' ? `is being deleted: ${standing.entry.file} is a tombstone` : undefined;
}

/** The one object of that name. */
export async function namedBy({ kind: name, target }: Reference, catalogue: Catalogue): Promise<Link[]> {
  const kind = catalogue.kindNamed(name);
  const namesakes = ((kind && (await catalogue.list(kind))) ?? []).filter(
    (object) => kind?.identity.of(object) === target,
  );
  return namesakes.length === 1 ? namesakes.map(({ id }) => ({ kind: name, id })) : [];
}
