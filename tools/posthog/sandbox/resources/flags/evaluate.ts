import { createHash } from 'node:crypto';
import { isList, isObject, type JsonObject } from '../../../support/json.js';
import { invalid, unsupported } from '../../http/errors.js';
import { ok, type Call, type Person, type Reply } from '../../http/route.js';
import { live, type Project } from '../../store/project.js';
import type { Flag, FlagCondition } from '../../store/product-rows.js';
import { matchesProperty } from './matching.js';

interface Subject extends Person {
  project: Project;
  distinctId: string;
}

interface Outcome {
  value: boolean | string;
  evaluation: { reason: string; condition_index: number | null };
}

/** Where an id falls between 0 and 1 for a flag. PostHog and all its SDKs compute the same. */
export function rolloutHash(key: string, id: string, salt = ''): number {
  const digits = createHash('sha1').update(`${key}.${id}${salt}`).digest('hex').slice(0, 15);
  return Number(BigInt(`0x${digits}`)) / Number(2n ** 60n - 1n);
}

const outcome = (value: boolean | string, reason: string, condition_index: number | null = null): Outcome => ({
  value,
  evaluation: { reason, condition_index },
});

export function evaluate(flag: Pick<Flag, 'key' | 'active' | 'filters'>, subject: Subject): Outcome {
  if (!flag.active) return outcome(false, 'disabled');
  const { groups = [], aggregation_group_type_index, holdout, holdout_groups, super_groups } = flag.filters;
  if (aggregation_group_type_index != null) return outcome(false, 'no_group_type');
  if (holdout ?? holdout_groups ?? super_groups) throw unsupported('evaluating holdouts and early access');
  let nearest = outcome(false, 'no_condition_match', groups.length > 0 ? groups.length - 1 : null);
  for (const [index, group] of groups.entries()) {
    if (!(group.properties ?? []).every((filter) => matches(filter, subject))) continue;
    if (rolloutHash(flag.key, subject.distinctId) <= (group.rollout_percentage ?? 100) / 100) {
      return outcome(variantOf(flag, group, subject.distinctId) ?? true, 'condition_match', index);
    }
    nearest = outcome(false, 'out_of_rollout_bound', index);
  }
  return nearest;
}

function variantOf(flag: Pick<Flag, 'key' | 'filters'>, group: FlagCondition, id: string): string | undefined {
  if (group.variant) return group.variant;
  const hash = rolloutHash(flag.key, id, 'variant');
  let high = 0;
  return flag.filters.multivariate?.variants.find((variant) => hash < (high += variant.rollout_percentage / 100))?.key;
}

function matches(filter: JsonObject, subject: Subject): boolean {
  if (isList(filter.values)) {
    const parts = filter.values.filter(isObject).map((part) => matches(part, subject));
    return parts.length > 0 && (filter.type === 'AND' ? parts.every(Boolean) : parts.some(Boolean));
  }
  if (filter.type === 'flag') {
    const other = subject.project.flags.get(Number(filter.key));
    const value = other && !other.deleted ? evaluate(other, subject).value : false;
    return filter.value === true ? value !== false : value === filter.value;
  }
  const negated = filter.negation === true;
  if (filter.type === 'cohort')
    return inCohort(Number(filter.value), subject) !== (negated || filter.operator === 'not_in');
  if (filter.type !== 'person') throw unsupported(`evaluating flags with a ${String(filter.type)} condition`);
  return matchesProperty(filter, { distinct_id: subject.distinctId, ...subject.properties }) !== negated;
}

function inCohort(id: number, subject: Subject): boolean {
  const cohort = subject.project.cohorts.get(id);
  if (!cohort || cohort.deleted) return false;
  if (!cohort.is_static) return isObject(cohort.filters?.properties) && matches(cohort.filters.properties, subject);
  if (!subject.inCohort) throw unsupported('evaluating flags with a static cohort');
  return subject.inCohort(cohort);
}

/** An unknown distinct id is somebody with no properties, in no static cohort. */
export async function evaluationReasons(call: Call): Promise<Reply> {
  const distinctId = call.query.get('distinct_id');
  if (!distinctId) throw invalid('This field is required.', 'distinct_id', 'required');
  if ((call.query.get('groups') ?? '{}') !== '{}') throw unsupported('evaluating flags for groups');
  const person = (await call.hooks.person?.(call, distinctId)) ?? { properties: {}, inCohort: () => false };
  const wanted = call.server === 'newer' ? call.query.getAll('flag_keys').flatMap((keys) => keys.split(/[^\w-]+/)) : [];
  const flags = live(call.project.flags).filter((flag) => wanted.length === 0 || wanted.includes(flag.key));
  const subject = { ...person, project: call.project, distinctId };
  return ok(Object.fromEntries(flags.map((flag) => [flag.key, evaluate(flag, subject)])));
}
