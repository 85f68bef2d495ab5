import type { Flag } from '../api/types.js';
import { listOf } from '../queries/tree.js';
import { unique } from '../support/collections.js';
import { isEmpty, objectOf, type JsonObject } from '../support/json.js';

interface Condition {
  percent: number;
  /** It has properties, so it is not for everyone. */
  targeted: boolean;
  variant?: string;
}

/** Who gets a flag, from PostHog's object or from a spec. */
export interface Release {
  active: boolean;
  /** Undefined if they are in a format that this tool does not know. */
  conditions?: Condition[];
  variants: { key: string; percent: number }[];
  /** A holdout or early access overrides the conditions for some people. */
  hasExceptions: boolean;
}

function releaseOf(active: unknown, conditions: unknown, variants: unknown, percentKey: string): Release {
  const percent = ({ [percentKey]: value }: JsonObject): number => (typeof value === 'number' ? value : 100);
  return {
    active: active !== false,
    conditions: listOf(conditions)
      .map(objectOf)
      .map((one) => ({
        percent: percent(one),
        targeted: listOf(one.properties).length > 0,
        variant: typeof one.variant === 'string' && one.variant ? one.variant : undefined,
      })),
    variants: listOf(variants)
      .map(objectOf)
      .map((one) => ({ key: String(one.key), percent: percent(one) })),
    hasExceptions: false,
  };
}

export function releaseOfFlag({ active, archived, filters = {} }: Flag): Release {
  const { groups, multivariate, version, holdout, holdout_groups, super_groups, feature_enrollment } = filters;
  const release = releaseOf(
    active !== false && !archived,
    groups,
    objectOf(multivariate).variants,
    'rollout_percentage',
  );
  const hasExceptions = [holdout, holdout_groups, super_groups, feature_enrollment].some((one) => one && !isEmpty(one));
  return { ...release, hasExceptions, ...(version === 2 && { conditions: undefined }) };
}

export function releaseOfSpec(spec: object): Release {
  const { active, rollout, conditions, variants } = objectOf(spec);
  return releaseOf(active, conditions ?? (rollout === undefined ? [] : [{ rollout }]), variants, 'rollout');
}

/** The one value that everyone gets, if there is one: true, or a variant's key. */
export function valueForEveryone({
  active,
  conditions = [],
  variants,
  hasExceptions,
}: Release): true | string | undefined {
  if (!active || hasExceptions || !conditions.some(({ percent, targeted }) => percent === 100 && !targeted))
    return undefined;
  if (variants.length === 0) return true;
  const winner = variants.find(({ percent }) => percent === 100)?.key;
  const values = unique(conditions.filter(({ percent }) => percent > 0).map(({ variant }) => variant ?? winner));
  return values.length === 1 ? values[0] : undefined;
}

/** `on for 100% of a targeted group or 25% of everyone, split control 50%, short 50%` */
export function describeRelease({ active, conditions, variants }: Release): string {
  if (!active) return 'off';
  if (!conditions) return 'on';
  const shares = conditions.map(({ percent, targeted, variant }) => {
    return `${percent}% of ${targeted ? 'a targeted group' : 'everyone'}${variant ? ` (${variant})` : ''}`;
  });
  const split = variants.map(({ key, percent }) => `${key} ${percent}%`).join(', ');
  return `on for ${unique(shares).join(' or ') || 'nobody'}${split && `, split ${split}`}`;
}
