import type { Flag } from '../../api/types.js';
import type { State } from '../../engine/kind.js';
import { defined, filterKeys, listOf, mapValues } from '../../queries/tree.js';
import { isEmpty, objectOf, type JsonObject } from '../../support/json.js';
import type { Ids, Slugs } from '../../support/references.js';
import { trimmed } from '../../support/words.js';
import { normalTags, withoutBlanks } from '../common.js';
import { fromConditions, normalConditions, toGroups, type Condition } from './conditions.js';
import type { FlagSpec, Variant } from './schema.js';

export const keyOf = (spec: FlagSpec): string => spec.key ?? spec.slug ?? '';

/** PostHog renames a deleted flag to `<key>:deleted:<id>` if an experiment points at it. */
export const ownKey = ({ key }: Flag): string => key.replace(/:deleted:\d+$/, '');

/** PostHog's second format for filters, with `rules` in place of `groups`. */
export const hasRules = ({ filters }: Flag): boolean => filters?.version === 2;

export const conditionsIn = (state: State): Condition[] => listOf(state.conditions) as Condition[];
export const variantsIn = (state: State): Variant[] => listOf(state.variants) as Variant[];

/** The spec's values by the key that PostHog files them under. */
export function payloadsOf({ payload, payloads }: FlagSpec): JsonObject {
  return filterKeys({ true: payload, ...payloads }, (_key, value) => value != null);
}

/** Payloads are stored as JSON text, spaced in the server's own way. */
export function parsePayload(stored: unknown): unknown {
  if (typeof stored !== 'string') return stored;
  try {
    return JSON.parse(stored);
  } catch {
    return stored || null;
  }
}

/** Leaves out those that belong to no variant: they are never served, and PostHog refuses to save them again. */
export function servedPayloads(payloads: unknown, variants: unknown): JsonObject {
  const keys = isEmpty(variants) ? ['true'] : listOf(variants).map((variant) => objectOf(variant).key);
  return filterKeys(objectOf(payloads), (key, stored) => keys.includes(key) && parsePayload(stored) != null);
}

function normalSettings({ persist, runtime, bucket_by, remote_config }: JsonObject): JsonObject {
  return withoutBlanks({
    persist,
    runtime: runtime === 'all' ? undefined : runtime,
    bucket_by: bucket_by === 'distinct_id' ? undefined : bucket_by,
    remote_config,
  });
}

const normalVariant = (key: unknown, rollout: unknown, name: unknown): JsonObject =>
  defined({ key, rollout, name: (typeof name === 'string' && trimmed(name)) || undefined });

export function desiredFlag(spec: FlagSpec, ids: Ids): State {
  return {
    key: keyOf(spec),
    description: [trimmed(spec.name), trimmed(spec.description)].filter(Boolean).join('\n'),
    tags: normalTags(spec.tags),
    active: spec.active,
    conditions: normalConditions({ groups: toGroups(spec, ids), aggregation_group_type_index: spec.group_type_index }),
    variants: (spec.variants ?? []).map(({ key, rollout, name }) => normalVariant(key, rollout, name)),
    payloads: payloadsOf(spec),
    settings: normalSettings(spec),
  };
}

export function observedFlag(flag: Flag): State {
  const filters = flag.filters ?? {};
  const variants = listOf(objectOf(filters.multivariate).variants).map(objectOf);
  return {
    key: flag.key,
    tags: normalTags(flag.tags),
    active: flag.active !== false,
    conditions: hasRules(flag) ? 'rules' : normalConditions(filters),
    variants: variants.map(({ key, rollout_percentage, name }) => normalVariant(key, rollout_percentage, name)),
    payloads: mapValues(servedPayloads(filters.payloads, variants), parsePayload),
    settings: normalSettings({
      persist: flag.ensure_experience_continuity,
      runtime: flag.evaluation_runtime,
      bucket_by: flag.bucketing_identifier,
      remote_config: flag.is_remote_configuration,
    }),
  };
}

export function fromPayloads(state: unknown, hasVariants: boolean): JsonObject {
  const payloads = objectOf(state);
  if (isEmpty(payloads)) return {};
  return !hasVariants && 'true' in payloads ? { payload: payloads.true } : { payloads };
}

/** `written` is the spec that is being rewritten, if any: its `name` stays while the description still begins with it. */
export function shortFlag(state: State, slugs: Slugs, slug: string | undefined, written: JsonObject = {}): JsonObject {
  const { key, tags, active, variants } = state;
  const text = typeof state.description === 'string' ? state.description : '';
  const name = typeof written.name === 'string' ? trimmed(written.name) : '';
  const isNamed = name !== '' && `${text}\n`.startsWith(`${name}\n`) && !/^\n\s/.test(text.slice(name.length));
  return {
    ...(key !== slug && { key }),
    ...(isNamed && { name }),
    ...withoutBlanks({ description: isNamed ? text.slice(name.length + 1) : text, tags }),
    active,
    ...fromConditions(conditionsIn(state), slugs),
    ...withoutBlanks({ variants }),
    ...fromPayloads(state.payloads, !isEmpty(variants)),
    ...objectOf(state.settings),
  };
}
