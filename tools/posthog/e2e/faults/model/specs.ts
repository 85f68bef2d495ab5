// The specs of a random story, as values, and the files that they are written to.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { keepingId, type Scene } from '../support/scene.js';

export type KindName = 'cohort' | 'insight' | 'dashboard';

export interface TileModel {
  /** A spec, or the id of an insight that nobody manages. */
  insight?: SpecModel | number;
  text?: string;
  color?: string;
  layout?: { x?: number; y?: number; w?: number; h?: number };
}

export interface SpecModel {
  kind: KindName;
  slug: string;
  name: string;
  description: string;
  tags: string[];
  pinned: boolean;
  /** An insight's event, or the plan that a cohort's people are on. */
  value: string;
  dateFrom: string;
  cohort?: SpecModel;
  tiles: TileModel[];
  ignore: string[];
  deleted: boolean;
}

export function newSpec(kind: KindName, slug: string): SpecModel {
  const plain = { description: '', tags: [], pinned: false, value: 'one', dateFrom: '-30d' };
  return { kind, slug, name: slug.toUpperCase(), ...plain, tiles: [], ignore: [], deleted: false };
}

export const fileOf = ({ kind, slug }: Pick<SpecModel, 'kind' | 'slug'>): string => `${kind}s/${slug}.yaml`;

export function textOf(spec: SpecModel): string {
  const { kind, name, description, tags, pinned, value, dateFrom, cohort, ignore, deleted } = spec;
  const tiles = spec.tiles.map(({ insight, ...rest }) =>
    typeof insight === 'number' ? { insight_id: insight, ...rest } : { insight: insight?.slug, ...rest },
  );
  const own = {
    cohort: { conditions: [{ person: 'plan', value }] },
    insight: { kind: 'trends', tags, events: [{ event: value }], date_from: dateFrom, cohort: cohort?.slug },
    dashboard: { tags, pinned, tiles },
  }[kind];
  return stringify(deleted ? { name, deleted } : { name, description, ...own, ignore }, {
    aliasDuplicateObjects: false,
  });
}

export function save({ dir, read, write }: Scene, spec: SpecModel): void {
  const file = fileOf(spec);
  const old = existsSync(join(dir, file)) ? read(file) : '';
  const text = keepingId(old, textOf(spec));
  if (text !== old) write(file, text);
}
