// The oracle's view of PostHog, taken from the sandbox's rows. It shares no code with the engine or the kinds.
import { isDeepStrictEqual } from 'node:util';
import type { Scene } from '../support/scene.js';
import type { KindName, SpecModel } from './specs.js';

const MARKER = /\s*\[managed: acme\/([a-z0-9-]+) [^\]]*\]\s*/;

export const LONG_AGO = '2020-01-01T00:00:00Z';

export type Row = ReturnType<typeof rowOf>;
export const keyOf = (kind: string, id: unknown): string => `${kind} ${id}`;

export function readServer({ project }: Scene): Map<string, Row> {
  const rows = (['cohort', 'insight', 'dashboard'] as const).flatMap((kind) =>
    [...project[`${kind}s`].values()].map((row) => rowOf(kind, row, project)),
  );
  return new Map(rows.map((row) => [row.key, row]));
}

function rowOf(kind: KindName, row, project: Scene['project']) {
  const [marker, slug] = MARKER.exec(row.description ?? '') ?? [];
  const source = row.query?.source;
  const at = (tile, axis: string): number => tile.box?.[axis] ?? 100;
  const tiles = [...project.tiles.values()]
    .filter((tile) => kind === 'dashboard' && tile.dashboard_id === row.id && !tile.deleted)
    .map((tile) => ({
      id: tile.id,
      insight: tile.insight_id ?? undefined,
      text: tile.text?.body,
      button: tile.button_tile?.text,
      color: tile.color || undefined,
      box: tile.layouts.sm && { ...tile.layouts.sm },
    }))
    .sort((a, b) => at(a, 'y') - at(b, 'y') || at(a, 'x') - at(b, 'x') || a.id - b.id);
  return {
    kind,
    id: row.id as number,
    key: keyOf(kind, row.id),
    creator: row.created_by as number,
    deleted: row.deleted as boolean,
    savedInUi: row.created_at === LONG_AGO,
    marker: marker?.trim(),
    slug,
    name: row.name as string,
    description: (row.description ?? '').replace(MARKER, '\n').trim() as string,
    tags: (row.tags ?? []).toSorted() as string[],
    pinned: Boolean(row.pinned),
    value: source ? source.series[0].event : [row.filters?.properties?.values[0].values[0].value].flat()[0],
    dateFrom: source?.dateRange?.date_from,
    cohort: source?.properties?.find(({ type }) => type === 'cohort')?.value,
    tiles: tiles.filter((tile) => !tile.button),
    buttons: tiles.filter((tile) => tile.button),
  };
}

/** The part of an object that a spec is about, by the name under which it can be ignored. */
export function managedPart(row: Pick<Row, 'tiles'> & Record<string, unknown>, spec: SpecModel) {
  const anyLayout = spec.ignore.includes('layout');
  const tiles = row.tiles.map(({ insight, text, color, box }, index) => {
    const sides = Object.keys((!anyLayout && spec.tiles[index]?.layout) || {}).sort();
    return JSON.stringify([insight ?? text, color, sides.map((side) => box?.[side])]);
  });
  const { name, description, tags, pinned, value, dateFrom, cohort } = row;
  const own = {
    cohort: { conditions: value },
    insight: { tags, query: [value, cohort, spec.ignore.includes('date_from') || dateFrom] },
    dashboard: { tags, pinned, tiles: anyLayout ? tiles.sort() : tiles },
  }[spec.kind];
  const fields = Object.entries({ name, description, ...own });
  return Object.fromEntries(fields.filter(([field]) => !spec.ignore.includes(field)));
}

/** The row that a spec asks for. */
export function wantedRow(spec: SpecModel, idOf: (spec: SpecModel) => number | undefined) {
  const tiles = spec.tiles.map(({ insight, text, color, layout }) => ({
    insight: typeof insight === 'object' ? (idOf(insight) ?? -1) : insight,
    text,
    color,
    box: layout,
  }));
  return { ...spec, tags: spec.tags.toSorted(), cohort: spec.cohort && (idOf(spec.cohort) ?? -1), tiles };
}

export function differences(a: object, b: object): string[] {
  return Object.keys({ ...a, ...b }).filter((field) => !isDeepStrictEqual(a[field], b[field]));
}
