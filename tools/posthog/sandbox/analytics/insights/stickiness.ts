import { unsupported } from '../errors.js';
import { groupBy, sum, within } from '../lists.js';
import { personOrGroup } from '../matching/entities.js';
import { scopeTest } from '../matching/filters.js';
import { operatorTest } from '../matching/operators.js';
import type { Query } from '../nodes.js';
import { Buckets } from '../time/buckets.js';
import { eventSpan, periods } from '../time/date-range.js';
import type { Computed, Scene } from '../scene.js';
import { actionOf, seriesOf } from './trends.js';

/** How many people were active in exactly one interval, in two, and so on. */
export function stickiness(scene: Scene, query: Query): Computed {
  if ((query.intervalCount ?? 1) !== 1) throw unsupported('a query with intervalCount');
  const interval = query.interval ?? 'day';
  const { operator, value } = query.stickinessFilter?.stickinessCriteria ?? { operator: 'gte', value: 1 };
  const isActive = operatorTest(scene, operator, value);
  const isCumulative = query.stickinessFilter?.computedAs === 'cumulative';
  const inScope = scopeTest(scene, query);
  const compared = periods(scene, query, interval);

  const results = compared.flatMap(({ span, marks }) => {
    const buckets = new Buckets(scene.calendar, span, interval);
    const events = within(scene.events, eventSpan(scene, query.dateRange, interval, span)).filter(inScope);
    const days = buckets.spans.map((_, index) => index + 1);
    const labels = days.map((day) => `${day} ${interval}${day > 1 ? 's' : ''}${isCumulative ? ' or more' : ''}`);

    return seriesOf(scene, query).map((series) => {
      const { math, math_group_type_index: groupType } = series.entity;
      if (math === 'hogql') throw unsupported('stickiness by a HogQL expression');
      const actors = groupBy(
        events.filter(series.matcher.matches),
        personOrGroup(math === 'unique_group' ? groupType : null),
      );
      const activeIntervals = [...actors.values()].map((own) => {
        const intervals = groupBy(own, (event) => buckets.indexOf(event.timestamp));
        return [...intervals.values()].filter((some) => isActive(some.length)).length;
      });
      const data = days.map((day) => activeIntervals.filter((n) => (isCumulative ? n >= day : n === day)).length);
      return { label: series.matcher.name, action: actionOf(series), days, labels, data, count: sum(data), ...marks };
    });
  });
  return { response: { results }, span: compared[0]?.span };
}
