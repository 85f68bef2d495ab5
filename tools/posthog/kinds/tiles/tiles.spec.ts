import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { checkLayouts } from './check.js';
import { arrange, flow, freshSlots } from './flow.js';
import { pairTiles } from './pair.js';
import { withLeastLayout } from './spec-terms.js';

const settings = { seed: 1, numRuns: Number(process.env.POSTHOG_TOOLS_RUNS ?? 300) };
const between = (min: number, max: number) => fc.integer({ min, max });
const size = fc.record({ w: between(1, 12), h: between(1, 8) });
const box = fc
  .tuple(size, between(0, 11), between(0, 30))
  .map(([{ w, h }, x, y]) => ({ x: Math.min(x, 12 - w), y, w, h }));

const byPlace = (a, b) => a.y - b.y || a.x - b.x;
const covers = (a, b) =>
  Math.max(a.x, b.x) < Math.min(a.x + a.w, b.x + b.w) && Math.max(a.y, b.y) < Math.min(a.y + a.h, b.y + b.h);
const apart = (boxes) => boxes.filter((one, i) => !boxes.slice(0, i).some((other) => covers(one, other)));
const isValid = (tiles) => checkLayouts(tiles).length === 0;

/** Lists that pass validation: some tiles pinned, some sized, some left alone. */
const lists = fc
  .array(fc.record({ box, mode: between(0, 3), text: fc.constantFrom(undefined, 'Hi') }), { maxLength: 8 })
  .map((items) =>
    items
      .sort((a, b) => byPlace(a.box, b.box))
      .map(({ box: { x, y, w, h }, mode, text }) => ({ text, layout: [{}, { w }, { w, h }, { x, y, w, h }][mode] })),
  )
  .filter(isValid);

function assertOrdered(tiles, boxes): void {
  for (const [index, placed] of boxes.entries()) {
    assert.ok(index === 0 || byPlace(boxes[index - 1], placed) < 0, `tile ${index} is out of order`);
    assert.ok(placed.x >= 0 && placed.w >= 1 && placed.x + placed.w <= 12, `tile ${index} is off the grid`);
    assert.deepEqual({ ...placed, ...tiles[index].layout }, placed);
  }
}

describe('flow', () => {
  it('keeps the order of the list and every layout, and lets no tiles overlap', () => {
    fc.assert(
      fc.property(lists, (tiles) => {
        const { boxes } = flow(freshSlots(tiles));
        assertOrdered(tiles, boxes);
        assert.deepEqual(apart(boxes), boxes);
      }),
      settings,
    );
  });

  it('keeps order and layouts whatever people have resized, moved or put in the way', () => {
    const inUi = fc.array(fc.record({ box, stays: fc.boolean() }), { minLength: 8, maxLength: 8 });
    fc.assert(
      fc.property(lists, inUi, fc.array(box, { maxLength: 3 }), (tiles, present, obstacles) => {
        const slots = tiles.map(({ layout }, index) => {
          const { box: now, stays } = present[index];
          return { layout, size: { w: now.w, h: now.h }, keep: stays ? now : undefined };
        });
        const { boxes, crowded } = arrange(tiles, slots, obstacles);
        assertOrdered(tiles, boxes);
        const flowed = boxes.filter((_box, index) => tiles[index].layout.x === undefined);
        if (crowded.length > 0) return;
        assert.deepEqual(apart(boxes), boxes);
        assert.ok(!flowed.some((one) => obstacles.some((other) => covers(one, other))));
      }),
      settings,
    );
  });

  it('gives up the places that it found, rather than a width, where tiles are in the way', () => {
    const layouts = [{}, { w: 12, h: 8 }, {}, {}, { w: 10, h: 4 }, { x: 9, y: 26, w: 3, h: 1 }];
    const slots = layouts.map((layout, index) => ({ layout, size: index === 2 ? { w: 3, h: 3 } : { w: 1, h: 1 } }));
    const obstacles = [
      { x: 0, y: 7, w: 1, h: 2 },
      { x: 0, y: 19, w: 7, h: 7 },
      { x: 8, y: 17, w: 2, h: 7 },
    ];

    assertOrdered(slots, arrange(slots, slots, obstacles).boxes);
  });
});

describe('withLeastLayout', () => {
  it('gives a valid list that is placed exactly as the tiles were', () => {
    fc.assert(
      fc.property(fc.array(box, { maxLength: 10 }), fc.boolean(), (drawn, asText) => {
        const boxes = apart(drawn).sort(byPlace);
        const short = withLeastLayout(
          boxes.map((layout, i) => (asText && i % 2 ? { text: 'Hi', layout } : { insight: i, layout })),
        );
        assert.deepEqual(checkLayouts(short), []);
        assert.deepEqual(flow(freshSlots(short)).boxes, boxes);
      }),
      settings,
    );
  });

  it('pins nothing that order and size can say', () => {
    fc.assert(
      fc.property(fc.array(size, { maxLength: 10 }), (sizes) => {
        const { boxes } = flow(freshSlots(sizes.map((layout) => ({ layout }))));
        assert.ok(withLeastLayout(boxes.map((layout) => ({ layout }))).every(({ layout }) => layout.x === undefined));
      }),
      settings,
    );
  });
});

describe('pairTiles', () => {
  it('accounts for each tile once, and never takes one insight for another', () => {
    const texts = fc.array(fc.constantFrom({ text: 'a' }, { text: 'b' }, { text: 'c' }), { maxLength: 4 });
    const board = fc
      .tuple(fc.subarray([1, 2, 3, 4]), texts)
      .map(([ids, rest]) => [...ids.map((insight) => ({ insight })), ...rest])
      .chain((tiles) => fc.shuffledSubarray(tiles));
    fc.assert(
      fc.property(board, board, (before, after) => {
        const { from, removed } = pairTiles(before, after);
        assert.deepEqual([...from.filter((old) => old !== undefined), ...removed].sort(), [...before.keys()]);
        for (const [index, { insight }] of after.entries()) {
          const old = before.findIndex((tile) => insight && tile.insight === insight);
          if (insight) assert.equal(from[index] ?? -1, old);
          else assert.equal(before[from[index]]?.insight, undefined);
        }
      }),
      settings,
    );
  });
});
