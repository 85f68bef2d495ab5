import { isEmpty, type JsonObject } from '../../../support/json.js';
import type { Call } from '../../http/route.js';
import type { Flag, FlagFilters } from '../../store/product-rows.js';
import { createdView, tagsView, userView } from '../common.js';
import { nodesOf } from '../references.js';
import { experimentsOn } from './dependencies.js';
import { variantsOf } from './filters.js';

const THIRTY_DAYS = 30 * 86_400_000;

function fullyRolledOut(filters: FlagFilters): boolean {
  const variants = variantsOf(filters);
  const decided = isEmpty(variants) || variants.some((variant) => variant.rollout_percentage === 100);
  const open = (filters.groups ?? []).filter((group) => group.rollout_percentage === 100 && isEmpty(group.properties));
  return isEmpty(filters.groups) || open.some((group) => decided || group.variant);
}

/** A disabled flag is never stale. */
export function statusOf(flag: Flag): { status: string; reason: string } {
  const isOld = (time: string): boolean => Date.now() - Date.parse(time) > THIRTY_DAYS;
  if (flag.deleted) return { status: 'deleted', reason: 'Flag has been deleted' };
  if (flag.archived) return { status: 'archived', reason: 'Flag has been archived' };
  if (flag.active && flag.last_called_at && isOld(flag.last_called_at)) {
    return { status: 'stale', reason: 'Flag has not been called in 30 days' };
  }
  if (flag.active && !flag.last_called_at && isOld(flag.created_at) && fullyRolledOut(flag.filters)) {
    return { status: 'stale', reason: 'Flag is fully rolled out' };
  }
  return { status: 'active', reason: 'Flag is not stale' };
}

function filtersView(call: Call, stored: FlagFilters): FlagFilters {
  const filters = structuredClone(stored);
  for (const property of nodesOf(filters.groups)) {
    if (property.type !== 'cohort') continue;
    const cohort = call.project.cohorts.get(Number(property.value));
    if (cohort) property.cohort_name = cohort.name;
    if (call.server === 'newer')
      Object.assign(property, { cohort_deleted: !!cohort?.deleted, cohort_missing: !cohort });
  }
  return filters;
}

/** A personal API key reads encrypted payloads in the clear. */
export function flagView(call: Call, flag: Flag): JsonObject {
  const { archived, belongs_to, ...fields } = flag;
  const experiments = experimentsOn(call.project, flag).filter((experiment) => !experiment.deleted);
  return {
    ...fields,
    ...(call.server === 'newer' && { archived }),
    ...createdView(call, flag),
    last_modified_by: userView(call, flag.last_modified_by),
    filters: filtersView(call, flag.filters),
    tags: tagsView(call, flag),
    status: statusOf(flag).status.toUpperCase(),
    experiment_set: experiments.map(({ id }) => id),
    experiment_set_metadata: experiments.map(({ id, name }) => ({ id, name })),
    surveys: [],
    features: belongs_to === 'early_access_feature' ? [{ name: flag.key, stage: 'beta' }] : [],
    evaluation_contexts: [],
    can_edit: true,
    is_used_in_replay_settings: false,
  };
}
