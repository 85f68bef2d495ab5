import type { Dashboard, Tile as RemoteTile } from '../../api/types.js';
import type { IsOurs, State } from '../../engine/kind.js';
import { normalFilters, toFilters } from '../../queries/index.js';
import { canonical, compareText, withoutEmpty, type JsonObject } from '../../support/json.js';
import type { Ids } from '../../support/references.js';
import { trimmed } from '../../support/words.js';
import type { Box, Layout, TileSpec } from './schema.js';

/** A tile in normal form: defaults are left out. */
export interface Tile {
  insight?: number;
  text?: string;
  color?: string;
  filters?: JsonObject;
  show_description?: false;
  transparent_background?: true;
  layout?: Layout;
}

export function tilesOf(state: State): Tile[] {
  return (state.tiles ?? []) as Tile[];
}

/** What makes a tile the same tile. */
export function tileKey({ insight, text }: Tile): string {
  return canonical(insight ?? text);
}

export function desiredTile(spec: TileSpec, ids: Ids): Tile {
  const isText = 'text' in spec;
  return withoutEmpty({
    insight: isText ? undefined : ids.of('insight', 'insight' in spec ? spec.insight : spec.insight_id),
    text: isText ? trimmed(spec.text) : undefined,
    color: trimmed(spec.color) || undefined,
    filters: isText ? undefined : normalFilters(toFilters(spec.filters, ids)),
    show_description: !isText && spec.show_description === false ? (false as const) : undefined,
    transparent_background: spec.transparent_background || undefined,
    layout: spec.layout,
  });
}

export function observedTile(tile: RemoteTile): Tile {
  const { insight } = tile;
  return withoutEmpty({
    insight: insight?.id,
    text: insight ? undefined : trimmed(tile.text?.body),
    color: trimmed(tile.color) || undefined,
    filters: insight ? normalFilters(tile.filters_overrides) : undefined,
    show_description: insight && tile.show_description === false ? (false as const) : undefined,
    transparent_background: tile.transparent_background || undefined,
    layout: boxOf(tile),
  });
}

export function boxOf({ layouts }: RemoteTile): Box | undefined {
  const { x, y, w, h } = layouts?.sm ?? {};
  return typeof x === 'number' && typeof y === 'number' && typeof w === 'number' && typeof h === 'number'
    ? { x, y, w, h }
    : undefined;
}

/**
 * A dashboard's tiles in the order that people see them. `foreign` are those that no spec can express, and that are
 * left alone: buttons, widgets, and insights that have no query or that the key may not view.
 */
export function splitTiles({ tiles }: Dashboard, isOurs: IsOurs): { known: RemoteTile[]; foreign: RemoteTile[] } {
  // PostHog sorts a tile that has no layout as if it stood at 100, 100, and leaves ties to chance.
  const at = (tile: RemoteTile, axis: 'x' | 'y'): number => tile.layouts?.sm?.[axis] ?? 100;
  const live = (tiles ?? []).filter((tile) => !tile.deleted && !tile.insight?.deleted);
  live.sort((a, b) => at(a, 'y') - at(b, 'y') || at(a, 'x') - at(b, 'x') || a.id - b.id);
  const isKnown = ({ insight, text }: RemoteTile): boolean =>
    insight
      ? ('query' in insight && insight.query != null) || isOurs('insight', insight.id)
      : trimmed(text?.body) !== '';
  return { known: live.filter(isKnown), foreign: live.filter((tile) => !isKnown(tile)) };
}

/** The coverage of a dashboard whose order and layout are left to the UI. */
export const ANY_LAYOUT = 'any';
const LAYOUT_BITS = { x: 1, y: 1, w: 2, h: 4 } as const;

/** One digit for each tile, saying which parts of its layout the spec gives. */
export function layoutCoverage(tiles: { layout?: Layout }[]): string {
  const digit = ({ x, w, h }: Layout = {}): number => (x === undefined ? 0 : 1) + (w ? 2 : 0) + (h ? 4 : 0);
  return tiles
    .map((tile) => digit(tile.layout))
    .join('')
    .replace(/0+$/, '');
}

export function coveredTiles(tiles: Tile[], coverage: string): Tile[] {
  const cut = tiles.map(({ layout = {}, ...tile }, index) => {
    const bits = coverage === ANY_LAYOUT ? 0 : Number(coverage[index] ?? 0);
    const kept = Object.entries(layout).filter(([key]) => bits & LAYOUT_BITS[key as keyof Layout]);
    return kept.length > 0 ? { ...tile, layout: Object.fromEntries(kept) } : tile;
  });
  return coverage === ANY_LAYOUT ? cut.sort((a, b) => compareText(canonical(a), canonical(b))) : cut;
}
