import { isList } from '../../support/json.js';
import { addDays } from '../windows.js';
import { overLocalDays } from './local-days.js';
import { itemsOf, numberOf, objectsOf, orFailed, QueryFailure, type Recipe, textOf } from './recipe.js';
import { uncaptioned } from './series.js';
import { queryOver } from './source.js';

const NEW = { label: 'new people', unit: 'count' } as const;

/** Only `new` can be added up over days: a person can return, or go dormant, several times in a week. */
export const lifecycle: Recipe = (source, context) =>
  orFailed([NEW], async () => {
    const changes = { series: uncaptioned(objectsOf(source.series)), interval: 'day', lifecycleFilter: undefined };
    const { answer, weeks, notes } = await overLocalDays(context, (lastDay) =>
      queryOver(source, { date_from: addDays(lastDay, -27), date_to: lastDay }, changes),
    );
    const { days, data } = itemsOf(answer).find((item) => item.status === 'new') ?? {};
    const counts = new Map(
      isList(days) && isList(data) ? days.map((day, index) => [textOf(day)?.slice(0, 10), numberOf(data[index])]) : [],
    );
    const total = (week: string[]): number =>
      week.reduce((sum, day) => {
        const people = counts.get(day);
        if (people == null) throw new QueryFailure(`PostHog's answer has no count of new people for ${day}.`);
        return sum + people;
      }, 0);
    return [{ ...NEW, weeks: weeks.map(total), status: 'ok', notes }];
  });
