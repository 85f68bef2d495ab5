import { compareText } from '../../../support/json.js';
import { refuseKeys, unsupported } from '../errors.js';
import { valueOf } from '../hogql/snippets.js';
import { cohortTest, findCohort } from '../matching/cohorts.js';
import { propertyReader } from '../matching/filters.js';
import { toText } from '../matching/values.js';
import type { BreakdownFilter } from '../nodes.js';
import type { Event, Scene } from '../scene.js';

export const NONE = '$$_posthog_breakdown_null_$$';
export const OTHER = '$$_posthog_breakdown_other_$$';

/** One text for each property, empty where it has no value; or a cohort's id, or `all`. */
export type Parts = readonly string[];

export interface Breakdown {
  /** Whether the query used `breakdowns`, whose values are always lists. */
  isMultiple: boolean;
  limit: number;
  /** By id, if the breakdown is by cohort. */
  cohortNames?: Map<string, string>;
  /** An event can be in any number of cohorts. */
  partsOf(event: Event): Parts[];
}

export function breakdownOf(scene: Scene, filter: BreakdownFilter | null | undefined): Breakdown | undefined {
  const isMultiple = Boolean(filter?.breakdowns?.length);
  const single = [filter?.breakdown ?? []].flat().filter((property) => property !== '');
  const fields = isMultiple
    ? (filter?.breakdowns ?? [])
    : single.map((property) => ({
        property,
        type: filter?.breakdown_type,
        normalize_url: filter?.breakdown_normalize_url,
      }));
  if (fields.length === 0) return undefined;
  refuseKeys(filter, ['breakdown_histogram_bin_count', 'breakdown_path_cleaning']);

  if (fields.some((field) => field.type === 'cohort')) {
    if (fields.some((field) => field.type !== 'cohort')) throw unsupported('a breakdown by both cohort and property');
    return byCohort(
      scene,
      fields.map((field) => String(field.property)),
      isMultiple,
    );
  }
  const readers = fields.map((field) => {
    refuseKeys(field, ['histogram_bin_count']);
    const key = String(field.property);
    const read = field.type === 'hogql' ? valueOf(scene, key) : propertyReader(scene, field.type ?? 'event', key);
    if (!field.normalize_url) return (event: Event) => toText(read(event));
    return (event: Event) => toText(read(event)).replace(/(?<=.)[/?#]+$/, '');
  });
  return { isMultiple, limit: filter?.breakdown_limit ?? 25, partsOf: (event) => [readers.map((read) => read(event))] };
}

function byCohort(scene: Scene, ids: string[], isMultiple: boolean): Breakdown {
  const cohorts = [...new Set(ids.map((id) => (id === '0' ? 'all' : id)))].map((id) =>
    id === 'all'
      ? { id, name: 'all users', has: () => true }
      : { id, name: findCohort(scene, id).name ?? '', has: cohortTest(scene, id) },
  );
  return {
    isMultiple,
    limit: Infinity,
    cohortNames: new Map(cohorts.map(({ id, name }) => [id, name])),
    partsOf: (event) => cohorts.filter(({ has }) => has(event.person)).map(({ id }) => [id]),
  };
}

export interface Slice<T> {
  parts: Parts;
  items: T[];
}

export function slice<T>(items: readonly T[], partsOf: (item: T) => Parts[]): Slice<T>[] {
  const slices = new Map<string, Slice<T>>();
  for (const item of items) {
    for (const parts of partsOf(item)) {
      const key = parts.join('\0');
      const found = slices.get(key);
      if (found) found.items.push(item);
      else slices.set(key, { parts, items: [item] });
    }
  }
  return [...slices.values()];
}

/** The largest first, then by value. */
export function ranked<T extends { parts: Parts }>(rows: readonly T[], sizeOf: (row: T) => number): T[] {
  return rows.toSorted((a, b) => sizeOf(b) - sizeOf(a) || compareText(a.parts.join('\0'), b.parts.join('\0')));
}

export function cohortValue([id]: Parts): number | string {
  return id === 'all' ? id : Number(id);
}
