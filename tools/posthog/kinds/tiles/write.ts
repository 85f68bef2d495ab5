import type { Dashboard, Tile as RemoteTile, TileChange } from '../../api/types.js';
import type { WriteContext } from '../../engine/kind.js';
import { toFilters } from '../../queries/index.js';
import { equal, isEmpty, type JsonObject } from '../../support/json.js';
import { arrange, defaultSize, flow, type Slot } from './flow.js';
import { pairTiles, type Pairing } from './pair.js';
import type { Box, TileSpec } from './schema.js';
import { boxOf, desiredTile, observedTile, splitTiles, type Tile } from './state.js';

/** The list of changes that turns the dashboard's tiles into the spec's. Its insights have all joined it by now. */
export function tileChanges(
  specs: TileSpec[],
  dashboard: Dashboard,
  context: WriteContext<Dashboard>,
  anyLayout: boolean,
): TileChange[] {
  const { known, foreign } = splitTiles(dashboard, context.isOurs);
  const before = known.map(observedTile);
  const after = specs.map((spec) => desiredTile(spec, context.ids));
  const pairing = pairTiles(before, after);
  const obstacles = foreign.flatMap((tile) => boxOf(tile) ?? []);
  const present = pairing.from.map((old) => (old === undefined ? undefined : known[old]));
  const boxes =
    anyLayout && present.some((tile) => tile && boxOf(tile))
      ? placeNewOnly(after, present, obstacles)
      : placeAll(after, present, pairing, obstacles, context.finishing);

  const changes = specs.flatMap((spec, index) => {
    const filters = 'text' in spec ? {} : toFilters(spec.filters, context.ids);
    return tileChange(present[index], after[index] ?? {}, filters, boxes[index]);
  });
  return [...pairing.removed.map((old) => ({ id: known[old]?.id, deleted: true })), ...changes];
}

function slotOf(tile: Tile, box: Box | undefined): Slot {
  return { layout: tile.layout ?? {}, size: box ? { w: box.w, h: box.h } : defaultSize(tile) };
}

function placeAll(
  after: Tile[],
  present: (RemoteTile | undefined)[],
  { from, removed }: Pairing,
  obstacles: Box[],
  finishing: boolean,
): (Box | undefined)[] {
  const boxes = present.map((tile) => tile && boxOf(tile));
  const inPlace = after.map(
    (tile, index) => from[index] === index && equal({ ...boxes[index], ...tile.layout }, boxes[index] ?? {}),
  );
  // A new colour or wording moves nothing.
  if (!finishing && removed.length === 0 && inPlace.every(Boolean)) return boxes;
  const slots = after.map((tile, index) => ({
    ...slotOf(tile, boxes[index]),
    keep: inPlace[index] ? boxes[index] : undefined,
  }));
  return arrange(after, slots, obstacles).boxes;
}

/** With the layout left to the UI, tiles that have no place yet go below all the others. */
function placeNewOnly(after: Tile[], present: (RemoteTile | undefined)[], obstacles: Box[]): (Box | undefined)[] {
  const boxes = present.map((tile) => tile && boxOf(tile));
  const bottom = Math.max(0, ...[...boxes, ...obstacles].map((box) => (box ? box.y + box.h : 0)));
  const homeless = after.filter((_tile, index) => !boxes[index]);
  const placed = flow(
    homeless.map((tile) => ({ ...slotOf(tile, undefined), layout: { w: tile.layout?.w, h: tile.layout?.h } })),
  ).boxes;
  const lowered = placed.map((box) => ({ ...box, y: box.y + bottom }));
  return boxes.map((box) => box ?? lowered.shift());
}

function tileChange(
  present: RemoteTile | undefined,
  tile: Tile,
  filters: JsonObject,
  box: Box | undefined,
): TileChange[] {
  // Only a text tile can be made here, and each time that it is sent without an id makes another.
  if (!present && tile.text === undefined) return [];
  const was = present ? observedTile(present) : {};
  const differs = (key: keyof Tile): boolean => !equal(was[key], tile[key]);
  const change: TileChange = {
    ...(differs('text') && {
      text: { ...(present?.text?.id !== undefined && { id: present.text.id }), body: tile.text ?? '' },
    }),
    ...(differs('color') && { color: tile.color ?? null }),
    ...(differs('filters') && { filters_overrides: filters }),
    ...(differs('show_description') && { show_description: tile.show_description ?? true }),
    ...(differs('transparent_background') && { transparent_background: tile.transparent_background ?? false }),
    ...(box && !equal(was.layout, box) && { layouts: { sm: box } }),
  };
  if (!present) return [change];
  return isEmpty(change) ? [] : [{ id: present.id, ...change }];
}
