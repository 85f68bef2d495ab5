import { commonOrder } from '../../support/align.js';
import { tileKey, type Tile } from './state.js';

export interface Pairing {
  /** For each tile after, the index of the same tile before, if it was there. */
  from: (number | undefined)[];
  /** The indexes after of the fewest tiles whose moving explains the new order. */
  moved: Set<number>;
  /** The indexes before of the tiles that are gone. */
  removed: number[];
}

/** Works out which tile became which. A text tile that stands where another one stood is that one, reworded. */
export function pairTiles(before: Tile[], after: Tile[]): Pairing {
  const [oldKeys, newKeys] = [before.map(tileKey), after.map(tileKey)];
  const inPlace = commonOrder(oldKeys, newKeys);
  const from = after.map((_tile, index) => inPlace.get(index));
  const free = new Set(before.keys());
  for (const old of inPlace.values()) free.delete(old);
  const claim = (index: number, fits: (old: number) => boolean): boolean => {
    const old = from[index] === undefined ? [...free].find(fits) : undefined;
    if (old !== undefined) from[index] = old;
    return old !== undefined && free.delete(old);
  };

  const moved = new Set([...after.keys()].filter((index) => claim(index, (old) => oldKeys[old] === newKeys[index])));
  const anchorsBefore = (anchors: Iterable<number>, index: number): number =>
    [...anchors].filter((at) => at < index).length;
  for (const [index, { text }] of after.entries()) {
    const sameGap = (old: number): boolean =>
      anchorsBefore(inPlace.values(), old) === anchorsBefore(inPlace.keys(), index);
    if (text !== undefined) claim(index, (old) => before[old]?.text !== undefined && sameGap(old));
  }
  return { from, moved, removed: [...free] };
}
