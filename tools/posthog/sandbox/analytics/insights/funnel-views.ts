import type { JsonObject } from '../../../support/json.js';
import { groupBy, mean, quantile } from '../lists.js';
import { matcherOf } from '../matching/entities.js';
import type { Query } from '../nodes.js';
import type { Buckets } from '../time/buckets.js';
import type { Scene } from '../scene.js';
import { bestOf, type Journey } from './journeys.js';

/** Empty, rather than steps of zero, if nobody entered. */
export function stepCounts(scene: Scene, query: Query, people: Journey[][], marks: JsonObject): JsonObject[] {
  const journeys = people.flatMap((own) => bestOf(own) ?? []);
  if (journeys.length === 0) return [];
  const isUnordered = query.funnelsFilter?.funnelOrderType === 'unordered';
  return (query.series ?? []).map((step, order) => {
    const isAction = step.kind === 'ActionsNode';
    const seconds = order === 0 ? [] : secondsBetween(journeys, order - 1, order);
    return {
      order,
      name: isUnordered ? `Completed ${order + 1} step${order ? 's' : ''}` : matcherOf(scene, step).name,
      action_id: isUnordered ? null : isAction ? Number(step.id) : (step.event ?? null),
      custom_name: isUnordered ? null : (step.custom_name ?? null),
      type: isAction ? 'actions' : 'events',
      count: journeys.filter(({ times }) => times.length > order).length,
      people: [],
      average_conversion_time: mean(seconds),
      median_conversion_time: quantile(seconds, 0.5),
      ...marks,
    };
  });
}

/** The percentage converted, by period of entry. Its `count` is the number of periods. */
export function conversionTrend(query: Query, people: Journey[][], buckets: Buckets): JsonObject {
  const [from, to] = stepRange(query);
  const periodOf = (journey: Journey): number => buckets.indexOf(journey.times[0] ?? 0);
  const attempts = people.flatMap((own) => [...groupBy(own, periodOf).values()].flatMap((some) => bestOf(some) ?? []));
  const byPeriod = groupBy(attempts, periodOf);
  const data = buckets.spans.map((_, index) => {
    const reached = (step: number): number =>
      byPeriod.get(index)?.filter(({ times }) => times.length > step).length ?? 0;
    return reached(from) ? Math.round((reached(to) / reached(from)) * 10_000) / 100 : 0;
  });
  return { count: data.length, data, ...buckets.axis() };
}

export function timeToConvert(query: Query, people: Journey[][]): JsonObject {
  const seconds = secondsBetween(
    people.flatMap((own) => bestOf(own) ?? []),
    ...stepRange(query),
  );
  if (seconds.length === 0) return { bins: [], average_conversion_time: null };
  const [least, most] = [Math.floor(quantile(seconds, 0) ?? 0), Math.ceil(quantile(seconds, 1) ?? 0)];
  const asked = query.funnelsFilter?.binCount;
  const binCount = asked ? Math.max(1, Math.min(asked, 90)) : Math.min(Math.ceil(Math.cbrt(seconds.length)), 60);
  const width = Math.ceil((most - least) / binCount) || 60;
  const byBin = groupBy(seconds, (time) => Math.floor((time - least) / width));
  const bins = Array.from({ length: binCount + 1 }, (_, bin) => [least + bin * width, byBin.get(bin)?.length ?? 0]);
  return { bins, average_conversion_time: mean(seconds) };
}

function stepRange({ funnelsFilter, series }: Query): [number, number] {
  return [funnelsFilter?.funnelFromStep ?? 0, funnelsFilter?.funnelToStep ?? (series?.length ?? 0) - 1];
}

function secondsBetween(journeys: Journey[], from: number, to: number): number[] {
  return journeys.flatMap(({ times }) => {
    const [start, end] = [times[from], times[to]];
    return start === undefined || end === undefined ? [] : (end - start) / 1000;
  });
}
