import { objectOf } from '../../support/json.js';
import {
  allInOrder,
  itemsOf,
  type Measure,
  numberOf,
  objectsOf,
  orderOf,
  orFailed,
  type Recipe,
  VANISHED,
  withoutNumbers,
} from './recipe.js';
import { seriesLabels, uncaptioned } from './series.js';
import { exactly, pick, queryOver } from './source.js';

const OWN_CRITERIA =
  "Active means meeting the insight's number of events a day at least once, in days of the project's time zone.";

/** The people who were active on at least one day of each week. */
export const stickiness: Recipe = async (source, context) => {
  const series = objectsOf(source.series);
  if (series.length === 0) return [withoutNumbers('unsupported', 'The insight has no series.')];
  const headings = seriesLabels(series).map((name, index) => {
    const who = series[index]?.math === 'unique_group' ? 'active groups' : 'active people';
    return { label: name ? `${name}, ${who}` : who, unit: 'count' as const };
  });
  const changes = {
    series: uncaptioned(series),
    interval: 'day',
    intervalCount: undefined,
    stickinessFilter: pick(source.stickinessFilter, ['stickinessCriteria']),
  };
  const { operator = 'gte', value = 1 } = objectOf(objectOf(source.stickinessFilter).stickinessCriteria);
  const notes = operator === 'gte' && value === 1 ? [] : [OWN_CRITERIA];
  return orFailed(headings, async () => {
    const answers = await allInOrder(
      context.period.windows.map((window) => context.run(queryOver(source, exactly(window), changes))),
    );
    return headings.map((heading, index): Measure => {
      // Not every server numbers these items. Their position will do, as long as none is missing.
      const items = answers.map((answer) =>
        itemsOf(answer).find((item, position, all) => {
          return (orderOf(item) ?? (all.length === series.length ? position : undefined)) === index;
        }),
      );
      if (items.includes(undefined)) return withoutNumbers('failed', VANISHED, heading);
      return { ...heading, weeks: items.map((item) => numberOf(item?.count)), status: 'ok', notes };
    });
  });
};
