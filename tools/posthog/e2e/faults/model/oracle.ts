// Judges one apply by what PostHog held before and after it.
import assert from 'node:assert/strict';
import type { ApplyOptions, ApplyResult, Change, Plan } from '../../../index.js';
import type { SandboxRequest } from '../../../sandbox/index.js';
import { recordedId, withoutId, type Scene } from '../support/scene.js';
import { differences, keyOf, managedPart, wantedRow, type Row } from './server.js';
import { fileOf, textOf, type SpecModel } from './specs.js';

export interface World {
  scene: Scene;
  specs: SpecModel[];
  serial: number;
  /** An insight that nobody manages and that specs may name by its id. */
  shared?: number;
  /** For each object, how the tool last left it and the spec that it then had. All else was done in the UI. */
  applied: Map<string, { row: Row; spec: SpecModel; wanted: unknown[] }>;
  /** Objects that a restored dashboard brought back, in an apply that broke before it could delete them again. */
  revived: Set<string>;
}

export interface Trial {
  flags: ApplyOptions;
  plan: Plan;
  before: Map<string, Row>;
  after: Map<string, Row>;
  /** The writes that PostHog carried out. */
  saved: SandboxRequest[];
  broken: boolean;
  /** Absent if the apply was refused. */
  result?: ApplyResult;
}

const specOf = ({ specs }: World, { kind, slug }: Change) => specs.find((it) => it.kind === kind && it.slug === slug);
const keyIn = ({ path }: SandboxRequest) => path.replace(/^.*\/(\w+)s\/(\d+)\/$/, '$1 $2');

/** The recorded id, else the oldest that bears the marker. */
function objectOf({ scene }: World, rows: Map<string, Row>, spec: SpecModel): Row | undefined {
  const byId = scene.place === 'home' ? rows.get(keyOf(spec.kind, recordedId(scene.read(fileOf(spec))))) : undefined;
  return byId ?? [...rows.values()].find((row) => row.kind === spec.kind && row.slug === spec.slug && !row.deleted);
}

function wanted(world: World, { plan, after }: Trial, spec: SpecModel) {
  const planned = (other: SpecModel) => plan.changes.find((change) => specOf(world, change) === other)?.posthog_id;
  return wantedRow(spec, (other) => (planned(other) as number) ?? objectOf(world, after, other)?.id);
}

/** The managed fields that are not as the tool left them. A copy was never left by the tool at all. */
function editedInUi({ applied }: World, row: Row): string[] {
  const last = applied.get(row.key);
  return last ? differences(managedPart(last.row, last.spec), managedPart(row, last.spec)) : ['everything'];
}

export function checkDrift(world: World, { plan, before }: Trial): void {
  for (const change of plan.changes.filter(({ action }) => action === 'drift')) {
    const row = before.get(keyOf(change.kind, change.posthog_id));
    const last = world.applied.get(row.key);
    // Tags that a create never saved cannot be told from cleared ones once someone has saved the object again.
    if (row.savedInUi && last?.row.tags.length === 0 && last.spec.tags.length > 0) continue;
    const touched = !last || (row.marker.includes('pending') && differences(last.row, row).length > 0);
    assert.ok(
      row.deleted || touched || editedInUi(world, row).length > 0,
      `drift with no edit: ${JSON.stringify(change)}`,
    );
  }
}

/** Every write, and every difference that the writes made, is one that the plan listed and the flags allow. */
export function checkWrites(world: World, trial: Trial): void {
  const { flags, plan, before, after, saved, broken } = trial;
  const allowed = { drift: flags.overwriteDrift, orphan: flags.deleteOrphans };
  const running = plan.changes.filter(({ action }) => !(action in allowed) || allowed[action]);
  const listed = new Map(running.map((change) => [keyOf(change.kind, change.posthog_id), change]));
  const restoring = running.some(({ kind, fields }) => kind === 'dashboard' && fields[0]?.path === 'deleted');
  const wasDeleted = (key: string) => restoring && before.get(key)?.deleted;

  for (const request of saved.filter(({ method }) => method !== 'POST')) {
    const key = keyIn(request);
    const joinsOnly = Object.keys(request.body).join() === 'dashboards';
    assert.ok(listed.has(key) || !before.has(key) || joinsOnly || wasDeleted(key), `unlisted write to ${key}`);
  }
  const created = [...after.values()].filter((row) => !before.has(row.key)).map((row) => `${row.kind}/${row.slug}`);
  const toCreate = running.filter(({ action }) => action === 'create').map(({ kind, slug }) => `${kind}/${slug}`);
  assert.deepEqual(created.sort(), toCreate.filter((name) => created.includes(name)).sort());

  for (const [key, was] of before) {
    const [now, change] = [after.get(key), listed.get(key)];
    // Deleting an insight takes its tiles along. Whether that deletion was allowed is checked for the insight.
    const tiles = was.tiles.filter((tile) => !after.get(keyOf('insight', tile.insight))?.deleted);
    const changed = differences({ ...was, tiles }, now);
    if (changed.length === 0) continue;
    if (!change && broken && wasDeleted(key)) world.revived.add(key);
    else if (!change) assert.fail(`${key} is not in the plan, but changed: ${changed}`);
    else if (now.deleted) checkDeletion(world, trial, was, change);
    else if (!was.deleted) checkUpdate(world, trial, { ...was, tiles }, was, change, changed);
  }
}

function checkDeletion(world: World, { flags, before, after, plan }: Trial, was: Row, change: Change): void {
  assert.ok(['delete', 'orphan'].includes(change.action), `${was.key} was deleted by ${change.action}`);
  if (flags.force) return;
  const edited = editedInUi(world, was).filter((field) => field !== 'tiles' || !was.marker.includes('pending'));
  assert.deepEqual(edited, [], `${was.key} was deleted without --force`);
  for (const board of before.values()) {
    const shows = was.kind === 'insight' && board.tiles.some((tile) => tile.insight === was.id);
    const ours = world.applied.has(board.key) || plan.changes.some((it) => keyOf(it.kind, it.posthog_id) === board.key);
    assert.ok(!shows || ours || after.get(board.key).deleted, `${was.key} was taken from ${board.key}`);
  }
}

const PATHS = { value: /^(events|conditions|filters)/, dateFrom: /^date_from/, cohort: /^(cohort|properties)/ };

function checkUpdate(world: World, trial: Trial, remaining: Row, was: Row, change: Change, changed: string[]): void {
  const spec = specOf(world, change);
  const pending = was.marker?.includes('pending');
  for (const field of changed.filter((name) => !['marker', 'slug'].includes(name))) {
    const shown = change.fields.some(({ path }) => (PATHS[field] ?? new RegExp(`^${field}`)).test(path));
    // Tiles that joined before an apply stopped still have to get their places.
    assert.ok(shown || (field === 'tiles' && pending), `${field} of ${was.key} changed: ${JSON.stringify(change)}`);
    const name = { dateFrom: 'date_from', value: was.kind === 'cohort' ? 'conditions' : 'query' }[field] ?? field;
    assert.ok(!spec.ignore.includes(name) || (name === 'tiles' && pending), `ignored ${name} of ${was.key} changed`);
  }
  if (!was.marker) return assert.deepEqual([change.action, was.name], ['adopt', spec.name]);
  if (change.action === 'drift') return;

  const want = wanted(world, trial, spec);
  const last = world.applied.get(was.key);
  const edited = editedInUi(world, was);
  const lost = differences(managedPart(was, spec), managedPart(want, spec)).filter((field) => {
    // A copy that outlived its original. Which fields were managed when it was made is not known here.
    if (!last) return field === 'name' && !/ 1-/.test(was.marker);
    if (field !== 'tiles' || !pending) return edited.includes(field);
    const familiar = [...last.wanted, ...[...last.row.tiles, ...want.tiles].map(contentOf)];
    return remaining.tiles.some((tile) => !familiar.includes(contentOf(tile)));
  });
  assert.deepEqual(lost, [], `an edit to ${was.key} was lost: ${JSON.stringify(change)}`);
}

const contentOf = ({ insight, text }: { insight?: number; text?: string }) => insight ?? text;

export function remember(world: World, trial: Trial): void {
  const marked = trial.saved.filter(({ body }) => 'description' in body);
  for (const row of trial.after.values()) {
    const spec = world.specs.find(({ kind, slug }) => kind === row.kind && slug === row.slug);
    if (!spec || (trial.before.has(row.key) && !marked.some((request) => keyIn(request) === row.key))) continue;
    const earlier = row.marker.includes('pending') ? (world.applied.get(row.key)?.wanted ?? []) : [];
    const contents = [...earlier, ...wanted(world, trial, spec).tiles.map(contentOf)];
    world.applied.set(row.key, { row, spec: structuredClone(spec), wanted: contents });
  }
  // An apply that joins members to a dashboard that is pending already need not write its marker again.
  for (const change of trial.plan.changes.filter(({ kind, action }) => kind === 'dashboard' && action !== 'drift')) {
    const row = trial.after.get(keyOf(change.kind, change.posthog_id));
    const joined = trial.saved.some(({ body }) => body.dashboards?.includes(row?.id));
    const last = world.applied.get(row?.key);
    if (joined && last && row.marker.includes('pending') && specOf(world, change))
      last.row = { ...last.row, tiles: row.tiles };
  }
}

/** Each spec is intact, and its object is as it says, once, or the result says otherwise. */
export function checkOutcome(world: World, trial: Trial): void {
  const { after, result, broken, flags } = trial;
  for (const spec of world.specs) assert.equal(withoutId(world.scene.read(fileOf(spec))), textOf(spec));
  if (!result) return assert.deepEqual(trial.saved, []);
  for (const { status, message, kind, action } of broken ? [] : result.results) {
    const inUse = kind === 'cohort' && ['delete', 'orphan'].includes(action) && flags.force;
    assert.ok(status !== 'failed' || inUse, message);
  }
  for (const spec of world.specs) {
    const outcome = result.results.find(({ kind, slug }) => kind === spec.kind && slug === spec.slug);
    if (outcome && outcome.status !== 'applied') continue;
    const row = objectOf(world, after, spec);
    const made = [...after.values()].filter(
      ({ kind, slug, deleted, creator, key }) =>
        kind === spec.kind &&
        slug === spec.slug &&
        !deleted &&
        creator === world.scene.sandbox.user.id &&
        !world.revived.has(key),
    );
    assert.ok(made.length <= (spec.deleted ? 0 : 1), `${fileOf(spec)} has ${made.length} objects`);
    if (spec.deleted) continue;
    assert.equal(row?.deleted, false, `${fileOf(spec)} has no object`);
    assert.deepEqual(managedPart(row, spec), managedPart(wanted(world, trial, spec), spec));
  }
}
