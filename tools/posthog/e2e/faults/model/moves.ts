// What people do between applies: in the specs, and in PostHog's UI.
import fc from 'fast-check';
import { loadWorkspace } from '../../../index.js';
import { handMadeQuery } from '../../support/specs.js';
import { withoutId } from '../support/scene.js';
import type { World } from './oracle.js';
import { LONG_AGO, readServer, type Row } from './server.js';
import { fileOf, newSpec, save, type KindName, type SpecModel } from './specs.js';

/** `a`, `b` and `c` choose among whatever there is when the move is made. */
type Dice = { a: number; b: number; c: number };

const pick = <T>(items: readonly T[], die: number): T => items[die % items.length];
const KINDS: KindName[] = ['insight', 'dashboard', 'insight', 'cohort'];
const WORDS = ['one', 'two', 'three'];
const TAGS = [[], ['x'], ['x', 'y']];
const COLORS = [undefined, 'blue', 'green'];
const DATES = ['-30d', '-7d', '-90d'];
const LAYOUTS = [undefined, { w: 4 }, { w: 12, h: 2 }, { x: 6, y: 0 }, { x: 0, y: 10, w: 5, h: 3 }, { x: 3, y: 120 }];
const IGNORABLE = {
  cohort: ['name', 'description', 'conditions'],
  insight: ['name', 'description', 'tags', 'query', 'date_from'],
  dashboard: ['name', 'description', 'tags', 'pinned', 'tiles', 'layout', 'layout'],
};

const living = ({ specs }: World, kind?: KindName) =>
  specs.filter((spec) => !spec.deleted && (!kind || spec.kind === kind));

function onSpec(kind: KindName | undefined, change: (spec: SpecModel, dice: Dice, world: World) => unknown) {
  return async (world: World, dice: Dice) => {
    const spec = pick(living(world, kind), dice.a);
    if (spec) change(spec, dice, world);
    for (const each of world.specs) save(world.scene, each);
    const laidOut = spec?.tiles.some(({ layout }) => layout?.x !== undefined) || kind === undefined;
    if (!laidOut || (await loadWorkspace(world.scene.dir).catch(() => undefined))) return;
    // The list now contradicts a layout.
    for (const each of world.specs) {
      for (const tile of each.tiles) if (tile.layout?.x !== undefined) delete tile.layout;
      save(world.scene, each);
    }
  };
}

function forget({ specs }: World, gone: SpecModel): void {
  for (const spec of specs) {
    spec.tiles = spec.tiles.filter(({ insight }) => insight !== gone);
    if (spec.cohort === gone) delete spec.cohort;
  }
}

function insert(spec: SpecModel, tile: SpecModel['tiles'][number], die: number): void {
  if (tile.text ?? (tile.insight && !spec.tiles.some(({ insight }) => insight === tile.insight))) {
    spec.tiles.splice(die % (spec.tiles.length + 1), 0, tile);
  }
}

const onTile = (change: (tile: SpecModel['tiles'][number], die: number, spec: SpecModel) => unknown) =>
  onSpec('dashboard', (spec, { b, c }) => spec.tiles.length > 0 && change(pick(spec.tiles, b), c, spec));

const specMoves = {
  async addSpec(world: World, { a, b, c }: Dice) {
    const spec = { ...newSpec(pick(KINDS, a), `s${world.serial++}`), tags: pick(TAGS, b) };
    // A namesake of something in PostHog, which may lead to an adoption.
    const namesake = pick(rowsOf(world, spec.kind), c);
    if (namesake && b % 2) spec.name = namesake.name;
    world.specs.push(spec);
    save(world.scene, spec);
  },
  setField: onSpec(undefined, (spec, { b, c }, world) => {
    const changes = [
      { name: `${spec.slug} ${pick(WORDS, c)}` },
      { description: pick(['', ...WORDS], c) },
      { tags: pick(TAGS, c) },
      { value: pick(WORDS, c) },
      { dateFrom: pick(DATES, c), pinned: c % 2 === 1 },
      spec.kind === 'insight' && { cohort: pick([undefined, ...living(world, 'cohort')], c) },
    ];
    Object.assign(spec, pick(changes, b));
  }),
  addTile: onSpec('dashboard', (spec, { b, c }, world) =>
    insert(spec, { insight: pick(living(world, 'insight'), b) }, c),
  ),
  addText: onSpec('dashboard', (spec, { b, c }) => insert(spec, { text: pick(WORDS, b) }, c)),
  addTheirTile: onSpec('dashboard', (spec, { c }, { shared }) => insert(spec, { insight: shared }, c)),
  dropTile: onTile((tile, _die, { tiles }) => tiles.splice(tiles.indexOf(tile), 1)),
  moveTile: onTile((tile, die, spec) => insert(spec, spec.tiles.splice(spec.tiles.indexOf(tile), 1) && tile, die)),
  restyleTile: onTile((tile, die) =>
    Object.assign(tile, tile.text && die % 2 ? { text: pick(WORDS, die) } : { color: pick(COLORS, die) }),
  ),
  layOutTile: onTile((tile, die) => (tile.layout = pick(LAYOUTS, die))),
  toggleIgnore: onSpec(undefined, (spec, { b }) => {
    const field = pick(IGNORABLE[spec.kind], b);
    spec.ignore = spec.ignore.includes(field)
      ? spec.ignore.filter((other) => other !== field)
      : [...spec.ignore, field];
  }),
  renameSlug: onSpec(undefined, (spec, _dice, world) => {
    const [old, text] = [fileOf(spec), world.scene.read(fileOf(spec))];
    spec.slug = `s${world.serial++}`;
    world.scene.remove(old);
    world.scene.write(fileOf(spec), text);
  }),
  loseId: onSpec(undefined, (spec, _dice, { scene }) => scene.write(fileOf(spec), withoutId(scene.read(fileOf(spec))))),
  tombstone: onSpec(undefined, (spec, _dice, world) => forget(world, Object.assign(spec, { deleted: true }))),
  removeSpec: onSpec(undefined, (spec, _dice, world) => {
    forget(world, spec);
    world.scene.remove(fileOf(spec));
    world.specs.splice(world.specs.indexOf(spec), 1);
  }),
};

function rowsOf({ scene, shared }: World, kind?: KindName): Row[] {
  const rows = [...readServer(scene).values()].filter((row) => !row.deleted && (!kind || row.kind === kind));
  return rows.filter((row) => row.kind !== 'insight' || row.id !== shared);
}

/** `change` gives the body of a PATCH. */
function onRow(kind: KindName | undefined, change: (row: Row, dice: Dice, world: World) => object | undefined) {
  return async (world: World, dice: Dice) => {
    const row = pick(rowsOf(world, kind), dice.a);
    const body = row && change(row, dice, world);
    if (!body) return;
    // No person gets to an object in the very second that it was made.
    world.scene.project[`${row.kind}s`].get(row.id).created_at = LONG_AGO;
    await world.scene.posthog.patch(`${row.kind}s/${row.id}/`, body).catch((error) => {
      if (row.kind !== 'cohort' || !body.deleted) throw error;
    });
  };
}

const uiMoves = {
  uiEdit: onRow(undefined, (row, { b, c }) => {
    const word = pick(WORDS, c);
    const query = handMadeQuery({
      series: [{ kind: 'EventsNode', event: b % 2 ? word : row.value }],
      dateRange: { date_from: b % 2 ? row.dateFrom : pick(DATES, c) },
      properties: row.cohort ? [{ type: 'cohort', key: 'id', value: row.cohort }] : [],
    });
    const own = { insight: { query }, dashboard: { pinned: !row.pinned }, cohort: { filters: onPlan(word) } }[row.kind];
    const description = (c % 2 ? [word, row.marker] : [row.marker, word]).filter(Boolean).join('\n\n');
    return pick([{ name: `${row.slug ?? 'theirs'} ${word}` }, { description }, { tags: pick(TAGS, c) }, own, own], b);
  }),
  uiEditTile: onRow('dashboard', ({ tiles }, { b, c }) => {
    const tile = pick(tiles, b);
    const box = { x: 0, y: 0, w: 6, h: 5, ...tile?.box };
    const changes = [
      { deleted: true },
      { color: pick(COLORS, b) ?? null },
      { layouts: { sm: { ...box, y: box.y + 7 } } },
      { layouts: { sm: { ...box, w: 12 - box.x, h: box.h + 6 } } },
      tile?.text && { text: { body: 'Reworded' } },
    ];
    return tile && { tiles: [{ id: tile.id, ...pick(changes, c) }] };
  }),
  uiAddTile: onRow('dashboard', (_row, { b, c }) => {
    const layouts = { sm: { x: 6, y: 5 * (c % 3), w: 6, h: 1 } };
    return {
      tiles: [b % 2 ? { text: { body: 'Theirs' }, layouts } : { button_tile: { url: '/', text: 'Go' }, layouts }],
    };
  }),
  uiShowInsight: onRow('insight', (row, { b }, world) => {
    const boards = rowsOf(world, 'dashboard');
    const on = boards.filter(
      (board) => board === pick(boards, b) || board.tiles.some((tile) => tile.insight === row.id),
    );
    return { dashboards: on.map(({ id }) => id) };
  }),
  uiDelete: onRow(undefined, () => ({ deleted: true })),
  async uiCreate(world: World, { a, b, c }: Dice) {
    const kind = pick(KINDS, a);
    const name = (b % 2 && pick(living(world, kind), c)?.name) || `Theirs ${world.serial++}`;
    const own = { insight: { query: handMadeQuery() }, dashboard: {}, cohort: { filters: onPlan('pro') } }[kind];
    await world.scene.posthog.post(`${kind}s/`, { name, ...own });
  },
  async uiCopy(world: World, { a, b }: Dice) {
    const original = world.scene.project.dashboards.get(pick(rowsOf(world, 'dashboard'), a)?.id);
    if (!original) return;
    const { id, name, description, tags } = original;
    const copy = { name: `${name} (Copy)`, description, tags, use_dashboard: id, duplicate_tiles: b % 2 === 0 };
    await world.scene.posthog.post('dashboards/', copy);
  },
};

function onPlan(value: string) {
  const condition = { type: 'person', key: 'plan', operator: 'exact', value: [value] };
  return { properties: { type: 'OR', values: [{ type: 'AND', values: [condition] }] } };
}

export const moves = { ...specMoves, ...uiMoves };

export const die = fc.integer({ min: 0, max: 59 });
const among = (names: string[]) => fc.record({ move: fc.constantFrom(...names), a: die, b: die, c: die });
export const specMove = among([...Object.keys(specMoves), 'setField', 'addTile', 'addTile']);
export const uiMove = among([...Object.keys(uiMoves), 'uiEdit']);
