import type { Flag, FlagBody } from '../../api/types.js';
import type { WriteContext } from '../../engine/kind.js';
import { defined, listOf, mapValues, omit } from '../../queries/tree.js';
import { equal, objectOf, type JsonObject } from '../../support/json.js';
import type { Ids } from '../../support/references.js';
import { trimmed } from '../../support/words.js';
import { normalTags } from '../common.js';
import { pairUp } from '../pairing.js';
import { normalConditions, toGroups } from './conditions.js';
import type { FlagSpec } from './schema.js';
import { keyOf, parsePayload, payloadsOf, servedPayloads } from './state.js';

const GROUP_KEYS = ['properties', 'rollout_percentage', 'variant', 'aggregation_group_type_index'];

/** Each group keeps what other features wrote into the one that it continues. */
function groupsFor(spec: FlagSpec, ids: Ids, stored: JsonObject): JsonObject[] {
  const groups = toGroups(spec, ids);
  const normal = (group: JsonObject): JsonObject => ({ ...normalConditions({ groups: [group] })[0] });
  const earlier = pairUp(groups, listOf(stored.groups).map(objectOf), [
    (a, b) => equal(normal(a), normal(b)),
    (a, b) => equal(normal(a).properties, normal(b).properties),
    // With as many as before, what is left was edited in place. Otherwise nothing says which is which.
    () => groups.length === listOf(stored.groups).length,
  ]);
  return groups.map((group, index) => ({ ...omit(earlier[index] ?? {}, GROUP_KEYS), ...group }));
}

/** Always whole: older servers replace all of `filters`, and newer ones keep each key that is left out. */
function filtersFor(spec: FlagSpec, ids: Ids, object: Flag | undefined): JsonObject {
  const stored = object?.filters ?? {};
  const manages = (field: 'conditions' | 'variants' | 'payloads'): boolean => !object || !spec.ignore?.includes(field);
  const variants = spec.variants?.map(({ key, rollout, name }) =>
    defined({ key, name: trimmed(name) || undefined, rollout_percentage: rollout }),
  );
  const served = manages('variants') ? (variants ?? []) : listOf(objectOf(stored.multivariate).variants);
  // The stored text may hold a number that is too long for JavaScript.
  const payloads = mapValues(payloadsOf(spec), (value, key) => {
    const text = objectOf(stored.payloads)[key];
    return typeof text === 'string' && equal(parsePayload(text), value) ? text : JSON.stringify(value);
  });
  return {
    ...stored,
    ...(manages('conditions') && {
      groups: groupsFor(spec, ids, stored),
      aggregation_group_type_index: spec.group_type_index ?? null,
    }),
    multivariate: served.length > 0 ? { variants: served } : null,
    payloads: servedPayloads(manages('payloads') ? payloads : stored.payloads, served),
  };
}

/** PostHog refuses a stale `version` only if it is also told what the writer last read. */
function asLastRead(flag: Flag): FlagBody {
  const { key, name, active, filters, deleted, archived, version } = flag;
  const { ensure_experience_continuity, evaluation_runtime, bucketing_identifier, is_remote_configuration } = flag;
  const settings = { ensure_experience_continuity, evaluation_runtime, bucketing_identifier, is_remote_configuration };
  return { version, original_flag: { key, name, active, filters, deleted, archived, ...settings } };
}

export function flagPieces(spec: FlagSpec, { ids, object }: WriteContext<Flag>): Partial<Record<string, FlagBody>> {
  // Encrypted payloads were taken out of what was read, so sending its filters back would erase them.
  const filters = object?.has_encrypted_payloads ? undefined : { filters: filtersFor(spec, ids, object) };
  return {
    always: object ? asLastRead(object) : { _should_create_usage_dashboard: false },
    key: { key: keyOf(spec) },
    tags: { tags: normalTags(spec.tags) },
    active: { active: spec.active, ...(spec.active && object?.archived && { archived: false }) },
    conditions: filters,
    variants: filters,
    payloads: filters,
    settings: {
      ensure_experience_continuity: spec.persist ?? false,
      evaluation_runtime: spec.runtime ?? 'all',
      bucketing_identifier: spec.bucket_by ?? 'distinct_id',
      is_remote_configuration: spec.remote_config ?? false,
    },
  };
}
