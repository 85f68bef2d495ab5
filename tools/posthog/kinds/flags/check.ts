import { error } from '../../queries/checks/problems.js';
import { isOneOf } from '../../queries/tree.js';
import { isEmpty, type Path } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';
import { didYouMean } from '../../support/words.js';
import { regexFault } from '../regex.js';
import { NEED_TEXT } from './conditions.js';
import { conditionsOf, type FlagProperty, type FlagSpec } from './schema.js';

const atKey = (path: Path, message: string, hint: string): Problem => ({ ...error(path, message, hint), atKey: true });

/** Every property of every condition, with its place in the spec. */
export function propertiesOf({ conditions = [] }: FlagSpec): [FlagProperty, Path][] {
  return conditions.flatMap(({ properties = [] }, i) =>
    properties.map((property, j): [FlagProperty, Path] => [property, ['conditions', i, 'properties', j]]),
  );
}

export function unknownVariant(path: Path, key: string, { variants = [] }: FlagSpec, flag = 'The flag'): Problem[] {
  const keys = variants.map((variant) => variant.key);
  if (keys.includes(key)) return [];
  const choices = keys.length > 0 ? `Use one of ${keys.join(', ')}.` : 'Give it "variants", or remove this.';
  return [error(path, `${flag} has no variant ${JSON.stringify(key)}.`, didYouMean(key, keys) ?? choices)];
}

function audienceProblems({ rollout, conditions }: FlagSpec): Problem[] {
  if (rollout === undefined && !conditions) {
    return [error([], 'The flag does not say who gets it.', 'Give "rollout", such as rollout: 0, or "conditions".')];
  }
  if (rollout === undefined || !conditions) return [];
  return [
    atKey(
      ['rollout'],
      'The flag has both "rollout" and "conditions".',
      'Each condition has its own rollout. Remove this one.',
    ),
  ];
}

function variantProblems(spec: FlagSpec): Problem[] {
  const { variants = [], conditions = [] } = spec;
  const total = Number(variants.reduce((sum, { rollout }) => sum + rollout, 0).toFixed(9));
  const problems = variants.flatMap(({ key }, index) =>
    variants.findIndex((other) => other.key === key) < index
      ? [error(['variants', index, 'key'], `Two variants have the key "${key}".`, 'Rename one.')]
      : [],
  );
  if (variants.length > 0 && total !== 100) {
    problems.push(atKey(['variants'], `The variants' rollouts total ${total}.`, 'Make them total 100.'));
  }
  const overrides = conditions.flatMap(({ variant }, index) =>
    variant === undefined ? [] : unknownVariant(['conditions', index, 'variant'], variant, spec),
  );
  return [...problems, ...overrides];
}

function payloadProblems(spec: FlagSpec): Problem[] {
  if (!spec.variants) {
    return !isEmpty(spec.payloads)
      ? [atKey(['payloads'], 'A flag without variants has only one payload.', 'Give it as "payload".')]
      : [];
  }
  if (spec.payload != null) {
    return [
      atKey(['payload'], 'A flag with variants has a payload for each.', 'Give them as "payloads", by variant key.'),
    ];
  }
  const problems = Object.keys(spec.payloads ?? {}).flatMap((key) => unknownVariant(['payloads', key], key, spec));
  return problems.map((problem) => ({ ...problem, atKey: true }));
}

function isDate(value: unknown): boolean {
  if (typeof value !== 'string') return false;
  const day = /^\d{4}-\d\d-\d\d/.exec(value)?.[0];
  if (day === undefined) return /^-?\d{1,4}[hdwmy]$/.test(value);
  return !Number.isNaN(Date.parse(value)) && new Date(day).toJSON().startsWith(day);
}

function valueProblems({ operator = 'exact', value }: FlagProperty, at: Path): Problem[] {
  if (isOneOf(operator, NEED_TEXT) && typeof value !== 'string') {
    const hint = typeof value === 'object' ? 'Give each its own condition.' : `Put it in quotes: "${String(value)}".`;
    return [error(at, `In a flag, ${operator} needs one value, as text.`, hint)];
  }
  const fault = operator.endsWith('regex') && regexFault(String(value));
  if (fault) return [error(at, fault, 'Correct it, or use another operator.')];
  if (!operator.startsWith('is_date') || isDate(value)) return [];
  return [error(at, 'This is not a date.', 'Write an ISO date such as 2026-03-01, or a relative one such as -7d.')];
}

function propertyProblems(spec: FlagSpec): Problem[] {
  const byGroup = spec.group_type_index !== undefined;
  return propertiesOf(spec).flatMap(([property, at]) => {
    if (byGroup === (property.group !== undefined)) return valueProblems(property, [...at, 'value']);
    return byGroup
      ? [
          error(
            at,
            'A flag for groups can only look at group properties.',
            'Use "group", or remove "group_type_index".',
          ),
        ]
      : [error(at, 'A flag for people cannot look at a group property.', 'Give the flag a "group_type_index".')];
  });
}

function settingProblems(spec: FlagSpec): Problem[] {
  const problems: Problem[] = [];
  if (spec.persist && spec.bucket_by === 'device_id') {
    problems.push(
      atKey(['persist'], 'PostHog cannot persist a flag that is bucketed by device.', 'Remove one of the two.'),
    );
  }
  if (spec.remote_config && conditionsOf(spec).some(({ rollout }) => rollout === 0)) {
    const message = 'PostHog turns a rollout of 0 into 100 when it creates remote config.';
    problems.push(atKey(['remote_config'], message, 'Write rollout: 100, and active: false to keep it off.'));
  }
  return problems;
}

/** Newer servers can be set to only log these faults and save the flag all the same. */
export function checkFlag(spec: FlagSpec): Problem[] {
  const checks = [audienceProblems, variantProblems, payloadProblems, propertyProblems, settingProblems];
  return checks.flatMap((check) => check(spec));
}
