import { objectOf } from '../../support/json.js';
import { diffValues, fieldChange } from '../../engine/diff.js';
import type { ShowField } from '../../engine/kind.js';
import { listOf } from '../../queries/tree.js';
import { fromMetrics } from './metrics.js';
import { formerPlaces, type List } from './uuids.js';

/** Shows a metric that keeps its uuid as edited or moved, and only the others as removed or added. */
export function showMetrics(list: List): ShowField<unknown> {
  return (before, after, { slugs }) => {
    const [was, will] = [fromMetrics(before, slugs), fromMetrics(after, slugs)];
    const places = formerPlaces(list, listOf(before).map(objectOf), listOf(after).map(objectOf));
    const kept = places.filter((place) => place >= 0);
    const isReordered = kept.some((place, index) => place < (kept[index - 1] ?? 0));
    return [
      ...was.flatMap((metric, index) => (places.includes(index) ? [] : [fieldChange([list, index], metric, null)])),
      ...places.flatMap((place, index) => {
        const moved = isReordered && place >= 0 && place !== index;
        const name = will[index]?.name;
        return [
          ...(moved ? [fieldChange([list, index, 'position'], place + 1, index + 1)] : []),
          ...diffValues(was[place], will[index], [list, index]),
        ].map((change) => (place >= 0 && typeof name === 'string' ? { ...change, label: name } : change));
      }),
    ];
  };
}
