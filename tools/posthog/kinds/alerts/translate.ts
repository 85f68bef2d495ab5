import type { Alert } from '../../api/types.js';
import type { State, WriteContext } from '../../engine/kind.js';
import { valueAt, withoutEmpty, type JsonObject } from '../../support/json.js';
import type { Ids, Slugs } from '../../support/references.js';
import { trimmed } from '../../support/words.js';
import { slugFor, withoutBlanks } from '../common.js';
import type { AlertSpec } from './schema.js';
import { normalSubscribers, type AlertRequest } from './subscribers.js';

export const FIELDS = [
  'name',
  'insight',
  'series_index',
  'condition',
  'threshold',
  'check_ongoing_interval',
  'interval',
  'skip_weekend',
  'enabled',
  'subscribers',
  'detector',
];

const CONFIG = 'TrendsAlertConfig';

const thresholdOf = (type: unknown, bounds: unknown): JsonObject =>
  withoutEmpty({
    lower: valueAt(bounds, ['lower']),
    upper: valueAt(bounds, ['upper']),
    type: type === 'absolute' ? undefined : type,
  });

export const desired = (spec: AlertSpec, ids: Ids): State => ({
  name: trimmed(spec.name),
  insight: ids.of('insight', spec.insight),
  series_index: spec.series_index ?? 0,
  condition: spec.condition ?? 'absolute_value',
  threshold: thresholdOf(spec.threshold.type, spec.threshold),
  check_ongoing_interval: spec.check_ongoing_interval ?? false,
  interval: spec.interval ?? 'daily',
  skip_weekend: spec.skip_weekend ?? false,
  enabled: spec.enabled ?? true,
  subscribers: normalSubscribers(spec.subscribers),
  detector: null,
});

export function observed({ insight, config, condition, threshold, ...alert }: Alert): State {
  const bounded = (key: string): unknown => valueAt(threshold, ['configuration', key]);
  return {
    insight: insight.id,
    series_index: (config?.type ?? CONFIG) === CONFIG ? (config?.series_index ?? 0) : null,
    condition: condition?.type ?? 'absolute_value',
    threshold: thresholdOf(bounded('type'), bounded('bounds')),
    check_ongoing_interval: config?.check_ongoing_interval ?? false,
    interval: alert.calculation_interval ?? 'daily',
    skip_weekend: alert.skip_weekend ?? false,
    enabled: alert.enabled ?? true,
    subscribers: alert.subscribed_users.map(({ id, email }) => ({ id, email })).sort((a, b) => a.id - b.id),
    detector: alert.detector_config ?? null,
  };
}

/** A new threshold resets the alert's state, and so does any mention of `snoozed_until`: neither is sent idly. */
export function toPostHog(
  spec: AlertSpec,
  { ids, object }: WriteContext<Alert>,
): Record<string, AlertRequest | undefined> {
  const { type = 'absolute', ...bounds } = spec.threshold;
  const { series_index = 0, check_ongoing_interval = false } = spec;
  const config = { config: { type: CONFIG, series_index, check_ongoing_interval } };
  return {
    insight: { insight: ids.of('insight', spec.insight) },
    series_index: config,
    condition: { condition: { type: spec.condition ?? 'absolute_value' } },
    threshold: { threshold: { configuration: { type, bounds } } },
    check_ongoing_interval: config,
    interval: { calculation_interval: spec.interval ?? 'daily' },
    skip_weekend: { skip_weekend: spec.skip_weekend ?? false },
    enabled: { enabled: spec.enabled ?? true },
    subscribers: { subscribed_users: normalSubscribers(spec.subscribers) },
    detector: object && { detector_config: null },
  };
}

export function shorten({ name, insight, enabled, detector, ...state }: State, slugs: Slugs): JsonObject {
  const usual: JsonObject = { series_index: 0, condition: 'absolute_value', interval: 'daily' };
  const unusual = Object.entries(state).filter(([field, value]) => value !== usual[field]);
  return {
    name,
    insight: slugFor('insight', insight, slugs),
    ...withoutBlanks(Object.fromEntries(unusual)),
    ...(enabled === false && { enabled }),
  };
}
