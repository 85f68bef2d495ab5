import type { State } from '../../engine/kind.js';
import { equal, objectOf } from '../../support/json.js';
import { count } from '../../support/words.js';
import { isPlainRollout, type Condition } from './conditions.js';
import { conditionsIn, variantsIn } from './state.js';

export const variantKeys = (state: State): string[] => variantsIn(state).map(({ key }) => key);

/** The variants without their names, which no user sees. */
export const splitOf = (state: State): string =>
  variantsIn(state)
    .map(({ key, rollout }) => `${key} ${rollout}%`)
    .join(', ');

/** Who gets the flag while it is on, as in `25% of everyone`. */
export function audience(state: State): string {
  const conditions = conditionsIn(state);
  const [first] = conditions;
  if (!first || conditions.every(({ rollout }) => rollout === 0)) return 'nobody (0%)';
  const [all, those] = first.group_type_index === undefined ? ['everyone', 'those who'] : ['all groups', 'groups that'];
  if (conditions.some(({ properties, rollout }) => properties.length === 0 && rollout === 100)) return all;
  if (isPlainRollout(conditions)) return `${first.rollout}% of ${all}`;
  const shares = conditions.map(({ rollout }) => `${rollout}%`).join(', ');
  return conditions.length === 1
    ? `${shares} of ${those} match its condition`
    : `${those} match one of ${count(conditions.length, 'condition')} (${shares})`;
}

function conditionChange(before: State, after: State): string {
  const [old, fresh] = [conditionsIn(before), conditionsIn(after)];
  const targets = (list: Condition[]): unknown => list.map((condition) => ({ ...condition, rollout: 0 }));
  if (fresh.length > 1 && equal(targets(old), targets(fresh))) {
    const steps = fresh.flatMap(({ rollout }, index) =>
      rollout === old[index]?.rollout ? [] : `condition ${index + 1} goes from ${old[index]?.rollout}% to ${rollout}%`,
    );
    return steps.join(', ');
  }
  const [was, will] = [audience(before), audience(after)];
  return was === will ? 'its conditions change' : `it goes from ${was} to ${will}`;
}

function variantChange(before: State, after: State): string {
  const [was, will] = [variantKeys(before), variantKeys(after)];
  if (was.length === 0) return `the code gets a variant (${splitOf(after)}) in place of true`;
  if (will.length === 0) return 'the code gets true in place of a variant';
  const reordered = !equal(was, will) && equal([...was].sort(), [...will].sort());
  const cause = reordered ? 'the variants change order' : `the split goes from ${splitOf(before)} to ${splitOf(after)}`;
  return `${cause}, which moves people from one variant to another`;
}

/** Each way in which people will get something else, other than the flag being turned on or off. */
export function audienceChanges(before: State, after: State): string[] {
  const changes: string[] = [];
  if (!equal(before.conditions, after.conditions)) changes.push(conditionChange(before, after));
  if (splitOf(before) !== splitOf(after)) changes.push(variantChange(before, after));
  if (!equal(before.payloads, after.payloads)) changes.push('its payload changes');
  const effects = {
    bucket_by: 'everyone is bucketed afresh',
    persist: 'people who log in may get another value',
    runtime: 'other SDKs evaluate it',
    remote_config: 'it is delivered in another way',
  };
  for (const [setting, effect] of Object.entries(effects)) {
    if (objectOf(before.settings)[setting] !== objectOf(after.settings)[setting])
      changes.push(`${effect} (${setting})`);
  }
  return changes;
}
