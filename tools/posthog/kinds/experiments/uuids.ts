import { randomUUID } from 'node:crypto';
import type { Experiment, ExperimentBody } from '../../api/types.js';
import { objectsIn, omit } from '../../queries/tree.js';
import { equal, type JsonObject } from '../../support/json.js';
import { pairUp } from '../pairing.js';
import { normalMetric } from './metrics.js';

/** PostHog's two keys for each of a spec's lists of metrics. */
const KEYS = {
  metrics: { list: 'metrics', ordering: 'primary_metrics_ordered_uuids' },
  secondary_metrics: { list: 'metrics_secondary', ordering: 'secondary_metrics_ordered_uuids' },
} as const;

export type List = keyof typeof KEYS;
export const LISTS = Object.keys(KEYS) as List[];

/** In the order in which the app shows them. Dragging one there changes only the list of uuids. */
export function storedMetrics(experiment: Experiment | undefined, list: List): JsonObject[] {
  const ordering = experiment?.[KEYS[list].ordering] ?? [];
  const place = ({ uuid }: JsonObject): number => ordering.indexOf(String(uuid)) + 1 || ordering.length + 1;
  return (experiment?.[KEYS[list].list] ?? []).toSorted((a, b) => place(a) - place(b));
}

interface Item {
  list: List;
  metric: JsonObject;
  normal: JsonObject;
}

const itemsOf = (list: List, metrics: JsonObject[]): Item[] =>
  metrics.map((metric) => ({ list, metric, normal: normalMetric(metric) }));

const subjectsOf = ({ normal }: Item): unknown[] => objectsIn(normal).flatMap(([node]) => node.event ?? node.id ?? []);
const isAlike = (a: Item, b: Item): boolean => a.list === b.list && a.normal.metric_type === b.normal.metric_type;

/** From the surest sign that a metric is an old one, moved or edited, to the weakest. */
const SIGNS: ((a: Item, b: Item) => boolean)[] = [
  (a, b) => a.list === b.list && equal(a.normal, b.normal),
  (a, b) => equal(a.normal, b.normal),
  (a, b) => a.list === b.list && a.normal.name !== undefined && a.normal.name === b.normal.name,
  (a, b) => equal(omit(a.normal, ['name']), omit(b.normal, ['name'])),
  (a, b) => a.normal.name !== undefined && a.normal.name === b.normal.name,
  (a, b) => isAlike(a, b) && equal(subjectsOf(a), subjectsOf(b)),
  (a, b) => isAlike(a, b) && subjectsOf(a).some((subject) => subjectsOf(b).includes(subject)),
  isAlike,
];

/** For each of a list's metrics after a change, its index before it, or -1 if it is new. */
export function formerPlaces(list: List, before: JsonObject[], after: JsonObject[]): number[] {
  const old = itemsOf(list, before);
  return pairUp(itemsOf(list, after), old, SIGNS).map((item) => (item ? old.indexOf(item) : -1));
}

/** The request for each list. PostHog files results under a metric's uuid, and gives a new one to any that lacks it. */
export function metricPieces(wanted: Map<List, JsonObject[]>, experiment?: Experiment): Record<string, ExperimentBody> {
  const lists = [...wanted.keys()];
  const items = [...wanted].flatMap(([list, metrics]) => itemsOf(list, metrics));
  const earlier = pairUp(
    items,
    lists.flatMap((list) => itemsOf(list, storedMetrics(experiment, list))),
    SIGNS,
  );
  const known = items.map(({ list, metric }, index) => {
    const uuid = earlier[index]?.metric.uuid;
    return { list, metric: { ...metric, uuid: typeof uuid === 'string' ? uuid : randomUUID() } };
  });
  const pieces = lists.map((list): [string, ExperimentBody] => {
    const metrics = known.filter((item) => item.list === list).map(({ metric }) => metric);
    const uuids = metrics.map(({ uuid }) => uuid);
    const body = { [KEYS[list].list]: metrics, [KEYS[list].ordering]: orderingFor(uuids, list, experiment) };
    // A feature's events are sent only once it ships, which is after its experiment is set up.
    return [list, { ...body, allow_unknown_events: true }];
  });
  return Object.fromEntries(pieces);
}

/** Shared metrics, which no spec manages, stand in the same list and keep their places. */
function orderingFor(uuids: string[], list: List, experiment?: Experiment): string[] {
  const own = new Set([...uuids, ...storedMetrics(experiment, list).map(({ uuid }) => uuid)]);
  const waiting = [...uuids];
  const placed = (experiment?.[KEYS[list].ordering] ?? []).flatMap((uuid) =>
    own.has(uuid) ? waiting.splice(0, 1) : uuid,
  );
  return [...placed, ...waiting];
}
