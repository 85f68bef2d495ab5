import assert from 'node:assert/strict';
import fc from 'fast-check';
import { isWrite, type SandboxRequest } from '../../../sandbox/index.js';
import { handMadeQuery } from '../../support/specs.js';
import { PLACES, withScene } from '../support/scene.js';
import { SHUT_OUT } from '../support/sweep.js';
import { moves, specMove, uiMove } from './moves.js';
import { checkDrift, checkOutcome, checkWrites, remember, type Trial, type World } from './oracle.js';
import { readServer } from './server.js';
import { fileOf, newSpec, textOf, type SpecModel } from './specs.js';

const rarely = fc.constantFrom(false, false, false, true);
const fault = fc.record({
  nth: fc.integer({ min: 1, max: 4 }),
  moment: fc.constantFrom('after', 'before'),
  answer: fc.constantFrom('drop', 'html502', 'crash', 'crash', 'interrupt'),
  dieBeforeTags: rarely,
});
const applying = fc.record({
  flags: fc.record({ deleteOrphans: rarely, overwriteDrift: rarely, force: rarely }),
  fault: fc.option(fault, { freq: 2, nil: undefined }),
});
const round = fc.record({
  moves: fc.array(fc.oneof({ arbitrary: specMove, weight: 2 }, { arbitrary: uiMove, weight: 1 }), { maxLength: 5 }),
  apply: applying,
});

export const story = fc.record({
  place: fc.constantFrom(...PLACES),
  server: fc.constantFrom('newer', 'older'),
  rounds: fc.array(round, { minLength: 1, maxLength: 7 }),
});

type Story = typeof story extends fc.Arbitrary<infer Value> ? Value : never;
type Applying = Story['rounds'][number]['apply'];

function startingSpecs(): SpecModel[] {
  const [c, a, b] = [newSpec('cohort', 'c'), newSpec('insight', 'a'), newSpec('insight', 'b')];
  const d = { ...newSpec('dashboard', 'd'), tiles: [{ text: 'one' }, { insight: a }], tags: ['x'] };
  return [c, Object.assign(a, { cohort: c, tags: ['x'] }), b, d];
}

export async function play({ place, server, rounds }: Story): Promise<void> {
  const specs = startingSpecs();
  const files = Object.fromEntries(specs.map((spec) => [fileOf(spec), textOf(spec)]));
  await withScene([files, place, { server }], async (scene) => {
    const shared =
      place === 'home' && (await scene.posthog.post('insights/', { name: 'Shared', query: handMadeQuery() }));
    const world: World = { scene, specs, serial: 0, shared: shared?.id, applied: new Map(), revived: new Set() };
    for (const { moves: made, apply } of rounds) {
      for (const { move, ...dice } of made) await moves[move](world, dice);
      await judge(world, apply);
    }
    // Whatever has happened, the specs can be put back.
    const { result } = await judge(world, { flags: { overwriteDrift: true, force: true }, fault: undefined });
    const troubles = result.results.filter(({ status }) => status !== 'applied');
    assert.deepEqual(
      troubles.filter(({ kind, action }) => kind !== 'cohort' || action !== 'delete'),
      [],
    );
  });
}

async function judge(world: World, applying: Applying): Promise<Trial> {
  const trial = await tryApply(world, applying);
  checkDrift(world, trial);
  checkWrites(world, trial);
  checkOutcome(world, trial);
  remember(world, trial);
  if (trial.result?.ok) {
    // Orphans stay until they are deleted, and a copy is taken for the original once that is gone.
    const isCopy = ({ kind, posthog_id }) => !world.applied.has(`${kind} ${posthog_id}`);
    const { changes } = await world.scene.library.plan();
    const left = changes.filter((it) => it.action !== 'orphan' && !(it.action === 'delete' && isCopy(it)));
    assert.deepEqual(left, []);
  }
  return trial;
}

async function tryApply({ scene }: World, { flags, fault }: Applying): Promise<Trial> {
  const { sandbox, library } = scene;
  const [before, plan] = [readServer(scene), await library.plan()];
  const saved: SandboxRequest[] = [];
  sandbox.intercept({
    after: (request, { status }) => void (isWrite(request) && ![400, 404].includes(status) && saved.push(request)),
  });
  const interrupt = new AbortController();
  const { nth, moment, answer, dieBeforeTags = false } = fault ?? {};
  let writes = 0;
  sandbox.set({ quirks: { dieBeforeTags } });
  if (answer === 'crash') sandbox.intercept({ before: () => (writes >= nth ? SHUT_OUT : undefined) });
  if (fault) {
    sandbox.intercept({
      [moment](request) {
        if (!isWrite(request) || ++writes !== nth) return undefined;
        return answer === 'interrupt' ? interrupt.abort() : answer === 'crash' ? 'drop' : answer;
      },
    });
  }
  const result = await library.apply({ ...flags, signal: interrupt.signal }).catch((error) => {
    assert.match(error.message, /^Nothing was written\.\n/, error);
    const announced = plan.changes.some((change) => change.needs_force || change.refused) || plan.warnings.length > 0;
    assert.ok(announced || /no specs at all/.test(error.message), error);
    return undefined;
  });
  sandbox.heal();
  return { flags, plan, before, after: readServer(scene), saved, broken: writes >= nth, result };
}
