import { COLUMNS, type Box, type Layout } from './schema.js';
import type { Tile } from './state.js';

/** A tile to be placed. */
export interface Slot {
  /** What the spec gives. */
  layout: Layout;
  /** Its size where the spec gives none. */
  size: Pick<Box, 'w' | 'h'>;
  /** Its present place, if it may stay there. */
  keep?: Box;
}

export interface Flow {
  boxes: Box[];
  /** The indexes of the tiles that had to overlap another to keep the list's order. */
  crowded: number[];
}

type Point = Pick<Box, 'x' | 'y'>;
const START: Point = { x: -1, y: 0 };

export function defaultSize({ text }: Pick<Tile, 'text'>): Slot['size'] {
  if (text === undefined) return { w: 6, h: 5 };
  const lines = text.split('\n').reduce((sum, line) => sum + Math.ceil(line.trim().length / 160), 0);
  return { w: COLUMNS, h: Math.min(10, Math.max(1, Math.ceil(lines / 2))) };
}

export function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.w && b.x < a.x + a.w && a.y < b.y + b.h && b.y < a.y + a.h;
}

/** Order exists only as layout: by row, then by column. */
export function precedes(a: Point, b: Point): boolean {
  return a.y < b.y || (a.y === b.y && a.x < b.x);
}

export function pinnedBox({ layout: { x, y, w, h }, size }: Slot): Box | undefined {
  if (x === undefined || y === undefined) return undefined;
  return { x, y, w: w ?? Math.min(size.w, COLUMNS - x), h: h ?? size.h };
}

/** Places the tiles in list order, each at the first free spot after the one before, around those that are pinned. */
export function flow(slots: Slot[], obstacles: Box[] = []): Flow {
  const pinned = slots.map(pinnedBox);
  const taken = [...obstacles, ...pinned.filter((box) => box !== undefined)];
  const result: Flow = { boxes: [], crowded: [] };
  let keeping = true;
  for (const [index, slot] of slots.entries()) {
    const previous = result.boxes.at(-1) ?? START;
    const limit = pinned.slice(index + 1).find((box) => box !== undefined);
    const fits = (box: Box): boolean =>
      precedes(previous, box) && (!limit || precedes(box, limit)) && !taken.some((other) => overlap(box, other));
    const size = { w: slot.layout.w ?? slot.size.w, h: slot.layout.h ?? slot.size.h };
    let box = pinned[index];
    if (!box) {
      // People's arrangement stays as far as the first tile that has to move.
      keeping &&= slot.keep !== undefined && slot.keep.w === size.w && slot.keep.h === size.h && fits(slot.keep);
      box = keeping ? slot.keep : spots(previous, size, taken).find(fits);
      if (!box) result.crowded.push(index);
      box ??= squeezed(previous, size, limit);
      taken.push(box);
    }
    result.boxes.push(box);
  }
  return result;
}

/**
 * The same for a dashboard on which people have resized tiles or put others in the way. If that leaves no way to keep
 * the order and the layouts, each tile goes where it would on a new dashboard, and the app pushes them apart.
 */
export function arrange(tiles: Pick<Tile, 'text' | 'layout'>[], slots: Slot[], obstacles: Box[]): Flow {
  const flowed = flow(slots, obstacles);
  const holds = (box: Box, index: number): boolean =>
    precedes(flowed.boxes[index - 1] ?? START, box) && box.w === (slots[index]?.layout.w ?? box.w);
  if (flowed.boxes.every(holds)) return flowed;
  const boxes = flow(freshSlots(tiles)).boxes.map(({ x, y, ...usual }, index) => {
    const { layout, size = usual } = slots[index] ?? {};
    return { x, y, w: Math.min(size.w, COLUMNS - x), h: size.h, ...layout };
  });
  return { ...flowed, boxes };
}

function spots(previous: Point, size: Slot['size'], taken: Box[]): Box[] {
  const bottoms = taken.map((box) => box.y + box.h).filter((y) => y > previous.y);
  const rows = [...new Set([previous.y, previous.y + 1, ...bottoms])].sort((a, b) => a - b);
  return rows.flatMap((y) => Array.from({ length: Math.max(1, COLUMNS - size.w + 1) }, (_, x) => ({ x, y, ...size })));
}

/** A tile that was enlarged in the app may no longer fit before a pinned one. The app pushes overlapping tiles apart. */
function squeezed(previous: Point, size: Slot['size'], limit: Point | undefined): Box {
  const beside = { x: previous.x + 1, y: previous.y, ...size };
  const below = { x: 0, y: previous.y + 1, ...size };
  if (beside.x + size.w <= COLUMNS) return beside;
  return !limit || precedes(below, limit) || beside.x >= COLUMNS ? below : { ...beside, w: COLUMNS - beside.x };
}

/** The tiles as they would be placed on a new dashboard. */
export function freshSlots(tiles: Pick<Tile, 'text' | 'layout'>[]): Slot[] {
  return tiles.map((tile) => ({ layout: tile.layout ?? {}, size: defaultSize(tile) }));
}
