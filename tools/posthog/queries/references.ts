import { isList, type JsonObject } from '../support/json.js';
import type { Ids, Slugs } from '../support/references.js';
import { hogqlKeys, mapHogqlReferences } from './hogql.js';
import { asInteger, isOneOf, mapObjects, mapValues } from './tree.js';

type Kind = 'cohort' | 'action';
type Target = string | number;
type Change = (kind: Kind, target: Target, inSql: boolean) => Target;

const COHORT_TYPES = ['cohort', 'static-cohort', 'dynamic-cohort', 'precalculated-cohort'];

/** The kind of object whose id this key holds, if any. */
export function referenceAt(object: JsonObject, key: string, parentKey?: string | number): Kind | undefined {
  if ((key === 'value' || key === 'property') && isOneOf(object.type, COHORT_TYPES)) return 'cohort';
  if (key === 'breakdown' && object.breakdown_type === 'cohort') return 'cohort';
  if (key === 'cohort' && object.kind === 'PersonsNode') return 'cohort';
  if (key === 'actionId') return 'action';
  if (key === 'key' && object.event_type === 'actions') return 'action';
  if (key === 'seq_event' && object.seq_event_type === 'actions') return 'action';
  if (key !== 'id') return undefined;
  const isAction =
    object.type == null ? object.kind === 'ActionsNode' || parentKey === 'actions' : object.type === 'actions';
  return isAction ? 'action' : undefined;
}

/** In a breakdown by cohort, these stand for everyone. */
export function isEveryone(key: string, value: unknown): boolean {
  return (key === 'breakdown' || key === 'property') && isOneOf(value, ['all', 0, '0']);
}

function mapReferences<T>(root: T, change: Change): T {
  return mapObjects(root, (object, path) => {
    const sqlKeys = hogqlKeys(object);
    return mapValues(object, (value, key) => {
      const kind = referenceAt(object, key, path.at(-2));
      if (!kind && !sqlKeys.includes(key)) return value;
      const one = (item: unknown): unknown => {
        if (typeof item !== 'string' && typeof item !== 'number') return item;
        if (!kind) return typeof item === 'string' ? mapHogqlReferences(item, (...at) => change(...at, true)) : item;
        if (isEveryone(key, item)) return item;
        const changed = change(kind, item, false);
        // A cohort whose slug is "all" would turn into everyone.
        return isEveryone(key, changed) ? item : changed;
      };
      return isList(value) ? value.map(one) : one(value);
    });
  }) as T;
}

/** A copy of any of PostHog's JSON with ids wherever it names a cohort or an action by slug. */
export function withIds<T>(value: T, ids: Ids): T {
  return mapReferences(value, (kind, target, inSql) => {
    if (typeof target === 'number' || ids.has(kind, target)) return ids.of(kind, target);
    // In HogQL, any other text is the object's name.
    return inSql ? target : ids.of(kind, asInteger(target) as Target);
  });
}

/** The reverse of `withIds`. An object that has no spec keeps its id. */
export function withSlugs<T>(value: T, slugs: Slugs): T {
  return mapReferences(value, (kind, target, inSql) => {
    const id = inSql ? target : asInteger(target);
    return typeof id === 'number' ? slugs.of(kind, id) : target;
  });
}

/** `slugs`, with the `Ids` that undo what it has translated so far: enough to check a round trip. */
export function reversible(slugs: Slugs): { slugs: Slugs; ids: Ids } {
  const known = new Map<string, number>();
  const strangers = new Map<string, number>();
  const idOf = (name: string): number => {
    // A slug that was never given out stands for an object that the value does not mention.
    if (!known.has(name) && !strangers.has(name)) strangers.set(name, Number.MAX_SAFE_INTEGER - strangers.size);
    return known.get(name) ?? strangers.get(name) ?? 0;
  };
  return {
    slugs: {
      of(kind, id) {
        const slug = slugs.of(kind, id);
        if (typeof slug === 'string') known.set(`${kind}/${slug}`, id);
        return slug;
      },
    },
    ids: {
      has: (kind, slug) => known.has(`${kind}/${slug}`),
      of: (kind, target) => (typeof target === 'number' ? target : idOf(`${kind}/${target}`)),
    },
  };
}
