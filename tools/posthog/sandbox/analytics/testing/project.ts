import { EventStore, type EventInput, type PersonInput } from '../event-store.js';
import { runQuery } from '../run.js';
import { Calendar } from '../time/calendar.js';

/** A Monday. */
export const NOW = '2026-03-30T12:00:00Z';

/** `did('ann', 'signed_up', '03-23T10')` happens in 2026, in UTC; without a time, at noon. */
export function did(distinct_id: string, event: string, when: string, properties = {}): EventInput {
  return { distinct_id, event, timestamp: `2026-${when}${when.includes('T') ? '' : 'T12'}`, properties };
}

export const series = (event: string | null, rest = {}) => ({ kind: 'EventsNode', event, ...rest });
export const days = (from: string, to: string) => ({ date_from: `2026-${from}`, date_to: `2026-${to}` });

interface Setting {
  persons?: PersonInput[];
  timezone?: string;
  weekStart?: number;
  cohorts?: object[];
  actions?: object[];
  testAccountFilters?: object[];
}

/** Runs queries over these events, without HTTP. */
export function project(events: EventInput[], { persons, timezone, weekStart, ...rest }: Setting = {}) {
  const store = new EventStore({ events, persons, now: NOW });
  const calendar = new Calendar(timezone, weekStart);
  const scene = { ...store.data(), now: store.now(), calendar, cohorts: [], actions: [], ...rest };
  const respond = async (query) => (await runQuery(scene, query)).response;
  const runner = (kind: string) => async (query) => (await respond({ kind, ...query })).results;
  return {
    respond,
    trends: runner('TrendsQuery'),
    funnel: runner('FunnelsQuery'),
    retention: runner('RetentionQuery'),
    stickiness: runner('StickinessQuery'),
    lifecycle: runner('LifecycleQuery'),
    sql: (query: string, more = {}) => runner('HogQLQuery')({ query, ...more }),
    /** The total value of one series. */
    async total(entity, query = {}) {
      const trendsFilter = { display: 'BoldNumber' };
      return (await runner('TrendsQuery')({ series: [entity], trendsFilter, ...query }))[0].aggregated_value;
    },
  };
}
