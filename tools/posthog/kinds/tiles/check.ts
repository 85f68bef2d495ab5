import type { Problem } from '../../support/problem.js';
import { didYouMean, trimmed } from '../../support/words.js';
import { flow, freshSlots, overlap, pinnedBox, precedes } from './flow.js';
import { COLUMNS, type Box, type TileSpec } from './schema.js';
import type { Tile } from './state.js';

const COLORS = ['white', 'black', 'blue', 'green', 'purple'];

export function checkTiles(tiles: TileSpec[]): Problem[] {
  const named = tiles.map((tile) =>
    'insight' in tile ? tile.insight : 'insight_id' in tile ? tile.insight_id : undefined,
  );
  const repeated = named.flatMap((insight, index): Problem[] => {
    if (insight === undefined || named.indexOf(insight) === index) return [];
    const message = `The insight ${insight} is on this dashboard twice, which PostHog does not allow.`;
    return [{ severity: 'error', path: ['tiles', index], message, hint: 'Remove one of the two tiles.' }];
  });
  const placed = tiles.map((tile) => ({ layout: tile.layout, text: 'text' in tile ? trimmed(tile.text) : undefined }));
  const colors = tiles.flatMap(({ color }, index): Problem[] => {
    if (!color || COLORS.includes(trimmed(color))) return [];
    const hint = didYouMean(color, COLORS) ?? `It knows ${COLORS.join(', ')}.`;
    return [
      { severity: 'warning', path: ['tiles', index, 'color'], message: 'The app does not know this colour.', hint },
    ];
  });
  return [...repeated, ...colors, ...checkLayouts(placed)];
}

export function checkLayouts(tiles: Pick<Tile, 'text' | 'layout'>[]): Problem[] {
  const problems: Problem[] = [];
  const report = (index: number, message: string, hint: string, severity: Problem['severity'] = 'error'): void => {
    problems.push({ severity, path: ['tiles', index, 'layout'], message, hint });
  };
  const slots = freshSlots(tiles);
  const pinned: { box: Box; index: number }[] = [];
  for (const [index, slot] of slots.entries()) {
    const box = pinnedBox(slot);
    if (!box && (slot.layout.x ?? slot.layout.y) !== undefined) {
      report(index, 'This layout gives only one of x and y.', 'Give both to fix the place, or neither.');
    }
    if (!box) continue;
    const last = pinned.at(-1);
    const under = pinned.find((other) => overlap(box, other.box));
    if (box.x + box.w > COLUMNS) {
      report(index, `This tile ends at column ${box.x + box.w}, and the grid has ${COLUMNS}.`, 'Lower x or w.');
    } else if (last && !precedes(last.box, box)) {
      const message = `This layout does not put the tile after tiles[${last.index}], although the list does.`;
      report(index, message, 'Tiles go by y, then x. Reorder the list, or change the layout.');
    } else if (under) {
      report(
        index,
        `This tile overlaps tiles[${under.index}].`,
        'The app will push it down. Move or shrink one of them.',
        'warning',
      );
    }
    pinned.push({ box, index });
  }
  if (pinned.length === 0 || problems.some(({ severity }) => severity === 'error')) return problems;

  const [crowded] = flow(slots).crowded;
  const blocker = crowded === undefined ? undefined : pinned.find(({ index }) => index > crowded);
  if (blocker) {
    const message = `This layout leaves no room for tiles[${crowded}], which the list puts before it.`;
    report(blocker.index, message, 'Raise y, reorder the list, or give the tiles before it a smaller w or h.');
  }
  return problems;
}
