import type { Tile as RemoteTile } from '../../api/types.js';
import { diffValues, fieldChange } from '../../engine/diff.js';
import type { FieldChange } from '../../engine/plan-types.js';
import { fromFilters } from '../../queries/index.js';
import { equal, valueAt, withoutEmpty, type JsonObject } from '../../support/json.js';
import type { Slugs } from '../../support/references.js';
import { checkLayouts } from './check.js';
import { defaultSize, flow, freshSlots } from './flow.js';
import { pairTiles } from './pair.js';
import { tileSchema, type Layout } from './schema.js';
import type { Tile } from './state.js';

/** A tile as a spec would give it. */
export function tileFields({ insight, filters, ...rest }: Tile, slugs: Slugs): JsonObject {
  const target = insight === undefined ? undefined : slugs.of('insight', insight);
  const head = typeof target === 'number' ? { insight_id: target } : { insight: target };
  return withoutEmpty({ ...head, ...rest, filters: filters && fromFilters(filters, slugs) });
}

function only(layout: Layout | undefined, keys: Layout | undefined): Layout {
  return Object.fromEntries(Object.entries(layout ?? {}).filter(([key]) => keys?.[key as keyof Layout] !== undefined));
}

/** Names only the tiles that were really added, removed, moved or changed. */
export function showTiles(before: Tile[], after: Tile[], slugs: Slugs, anyLayout: boolean): FieldChange[] {
  const { from, moved, removed } = pairTiles(before, after);
  const fields = (tile: Tile = {}, like?: Tile): JsonObject =>
    tileFields({ ...tile, layout: anyLayout ? undefined : only(tile.layout, like?.layout) }, slugs);
  const changes = after.flatMap((tile, index) => {
    const old = from[index];
    if (old === undefined) return [fieldChange(['tiles', index], null, tileFields(tile, slugs))];
    const label =
      tile.insight === undefined
        ? `text ${JSON.stringify(tile.text?.split('\n')[0]?.slice(0, 30))}`
        : String(slugs.of('insight', tile.insight));
    const move = moved.has(index) && !anyLayout ? [fieldChange(['tiles', index, 'position'], old, index)] : [];
    const edits = diffValues(fields(before[old], tile), fields(tile, tile), ['tiles', index]);
    return [...move, ...edits].map((change) => (change.path.endsWith('.text') ? change : { ...change, label }));
  });
  return [...removed.map((old) => fieldChange(['tiles', old], fields(before[old]), null)), ...changes];
}

/** The tiles with only the layouts that it takes to get them placed as they are. */
export function withLeastLayout(tiles: Tile[]): Tile[] {
  const result = tiles.map((tile) => ({ ...tile, layout: unusualSize(tile) }));
  for (const [index, tile] of tiles.entries()) {
    const short = result[index];
    if (!short || !tile.layout || equal(flow(freshSlots(result.slice(0, index + 1))).boxes[index], tile.layout))
      continue;
    const unpinned = short.layout;
    short.layout = { x: tile.layout.x, y: tile.layout.y, ...unpinned };
    // PostHog stores places that no list can have, such as two tiles on one spot.
    if (!isValid(result.slice(0, index + 1))) short.layout = unpinned;
  }
  return result;
}

/** The tiles with layouts wherever the spec's own tiles have them, for as long as that gives a valid list. */
export function withLayoutLike(tiles: Tile[], like: Tile[]): Tile[] {
  const { from } = pairTiles(like, tiles);
  const result = tiles.map((tile, index) => {
    const old = from[index];
    return { ...tile, layout: old === undefined ? unusualSize(tile) : only(tile.layout, like[old]?.layout) };
  });
  return isValid(result) ? result : withLeastLayout(tiles);
}

/** For a spec that leaves the layout to the UI: its own order and layouts, then the new tiles. */
export function inOrderOf(tiles: Tile[], like: Tile[]): Tile[] {
  const { from } = pairTiles(like, tiles);
  return tiles
    .map((tile, index) => ({ tile, place: from[index] ?? like.length }))
    .sort((a, b) => a.place - b.place)
    .map(({ tile, place }) => ({ ...tile, layout: like[place]?.layout }));
}

/** A tile that no spec can express, in words. */
export function describeForeign({ id, insight, text, ...other }: RemoteTile): string {
  if (insight) {
    const name = insight.name || insight.derived_name;
    const why = 'query' in insight ? 'a legacy insight with no query' : 'which the key may not view';
    return `the tile of insight ${insight.id}${name ? ` ${JSON.stringify(name)}` : ''}, ${why}`;
  }
  const [button, widget] = [valueAt(other, ['button_tile', 'text']), valueAt(other, ['widget', 'widget_type'])];
  if (button !== undefined) return `the button ${JSON.stringify(button)}`;
  if (widget !== undefined) return `the widget ${JSON.stringify(widget)}`;
  return `tile ${id}, ${text ? 'a blank text' : 'of an unknown type'}`;
}

function unusualSize(tile: Tile): Layout {
  const [usual, { w, h } = {}] = [defaultSize(tile), tile.layout];
  const size = withoutEmpty({ w: w === usual.w ? undefined : w, h: h === usual.h ? undefined : h });
  return isLayout(size) ? size : {};
}

function isLayout(layout: Layout | undefined): boolean {
  return tileSchema.safeParse({ insight: 'any', layout }).success;
}

function isValid(tiles: Tile[]): boolean {
  return (
    tiles.every((tile) => isLayout(tile.layout)) && checkLayouts(tiles).every(({ severity }) => severity !== 'error')
  );
}
