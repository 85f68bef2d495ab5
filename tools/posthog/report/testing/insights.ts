import { series, trend, viz } from './scene.js';

export const NONE = [null, null, null, null];
export const REFUSED = { status: 400, body: { type: 'validation_error', code: 'invalid', detail: 'No such field.' } };
export const is = (key, value) => ({ type: 'event', key, operator: 'exact', value: [value] });
export const byProperty = (breakdown, rest = {}) => ({
  breakdownFilter: { breakdown, breakdown_type: 'event', ...rest },
});
export const signups = trend([series('signup')]);
export const checkout = (rest = {}) => viz('FunnelsQuery', { series: [series('cart'), series('pay')], ...rest });
export const retention = (filter = {}) =>
  viz('RetentionQuery', {
    retentionFilter: {
      retentionType: 'retention_first_time',
      targetEntity: { type: 'events', id: 'signup' },
      returningEntity: { type: 'events', id: 'visit' },
      ...filter,
    },
  });
