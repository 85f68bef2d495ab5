// Narrow cases, each of which once lost an edit, made a duplicate or called the tool's own work drift.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { isWrite } from '../../sandbox/index.js';
import { board, handMadeQuery, trend, trends } from '../support/specs.js';
import { keepingId, scene, type Place } from './support/scene.js';
import { SHUT_OUT } from './support/sweep.js';

const D = 'dashboards/d.yaml';

async function applied(t, files: Record<string, string>, place: Place = 'home') {
  const made = await scene(files, place);
  t.after(made.close);
  const { library, sandbox, read, write } = made;
  await library.succeed();
  return {
    ...made,
    rewrite: (file: string, text: string) => write(file, keepingId(read(file), text)),
    actions: async () => (await library.plan()).changes.map(({ action, slug }) => `${action} ${slug}`),
    /** An apply that hears nothing more from the first request that `when` picks. */
    async cutOff(when: (request) => unknown, moment: 'before' | 'after', flags = {}) {
      const fault = sandbox.fail({ when: (request) => Boolean(when(request)), moment, answer: 'drop' });
      sandbox.fail({ when: () => fault.hits > 0, times: Infinity, answer: SHUT_OUT });
      assert.equal((await library.apply(flags)).ok, false);
      sandbox.heal();
    },
  };
}

describe('an unfinished dashboard', () => {
  const layingOut = ({ body }) => body?.tiles;
  const edits = {
    'a managed insight that someone added': ({ posthog }, { id }) =>
      posthog.editInUi('insights', 'C', { dashboards: [id] }),
    'a new colour on a tile that was there': ({ posthog }, { tiles }) =>
      posthog.editInUi('dashboards', 'D', { tiles: [{ id: tiles[0].id, color: 'green' }] }),
    'cleared tags': ({ posthog }) => posthog.editInUi('dashboards', 'D', { tags: [] }),
  };
  for (const [name, edit] of Object.entries(edits)) {
    it(`has drifted with ${name}`, async (t) => {
      const made = await applied(t, { ...trends('a', 'b', 'c'), [D]: board('D', ['a'], { tags: ['x'] }) });
      made.rewrite(D, board('D', ['a', 'b'], { tags: ['x'] }));
      await made.cutOff(layingOut, 'before');

      await edit(made, await made.posthog.named('dashboards', 'D'));

      assert.deepEqual(await made.actions(), ['drift d']);
    });
  }

  it('has not drifted with tiles that the apply brought and the spec has dropped since', async (t) => {
    const { posthog, rewrite, library, cutOff, actions, dir } = await applied(t, {
      ...trends('a'),
      [D]: board('D', [{ insight: 'a', color: 'blue' }]),
    });
    rewrite(D, board('D', []));
    await library.succeed();
    const theirs = await posthog.post('insights/', { name: 'Theirs', query: handMadeQuery() });
    rewrite(D, board('D', ['a', { insight_id: theirs.id }]));
    await cutOff(layingOut, 'before');
    rewrite(D, board('D', [{ text: 'Neither' }]));

    assert.deepEqual(await actions(), ['update d']);
    await library.succeed();

    assert.deepEqual(await posthog.tiles('D'), ['Neither']);
    assert.equal(readdirSync(join(dir, '.posthog/backups')).length, 1);
  });
});

describe('a create whose id was never recorded', () => {
  it('is found although a renamed spec has left its slug on another object', async (t) => {
    const { write, read, sandbox, cutOff, library, posthog } = await applied(t, trends('a'));
    write('insights/b.yaml', read('insights/a.yaml'));
    write('insights/a.yaml', trend('Another'));
    sandbox.fail({ when: ({ method }) => method === 'PATCH', answer: { status: 400, body: { detail: 'No.' } } });
    await cutOff(({ method }) => method === 'POST', 'after');

    await library.succeed();

    assert.deepEqual(
      (await posthog.all('insights')).map(({ name }) => name),
      ['A', 'Another'],
    );
  });

  it('gets the tags that it died before saving, although its spec has been renamed since', async (t) => {
    const { write, read, remove, sandbox, cutOff, actions } = await applied(t, trends('a'));
    write('insights/b.yaml', trend('B', { tags: ['x'] }));
    sandbox.set({ quirks: { dieBeforeTags: true } });
    await cutOff(isWrite, 'after');
    write('insights/c.yaml', read('insights/b.yaml'));
    remove('insights/b.yaml');

    assert.deepEqual(await actions(), ['adopt c']);
  });

  it('is found where it took the place of an object that PostHog could not bring back', async (t) => {
    const { write, cutOff, library, posthog, read } = await applied(t, trends('a'));
    write('insights/b.yaml', trend('B', { posthog_id: 9999 }));
    await cutOff(({ method }) => method === 'POST', 'after', { overwriteDrift: true });

    await library.succeed({ overwriteDrift: true });

    assert.match(read('insights/b.yaml'), new RegExp(`posthog_id: ${(await posthog.named('insights', 'B')).id}`));
  });

  it('is found by its text where that leaves no room for a marker and the name is shared', async (t) => {
    const long = (letter: string) => trend('Same', { description: letter.repeat(400) });
    const { sandbox, library } = await applied(
      t,
      { 'insights/a.yaml': long('a'), 'insights/b.yaml': long('b') },
      'staging',
    );

    await library.succeed();

    assert.equal(sandbox.requests.filter(isWrite).length, 2);
  });
});

it('needs --force to delete a copy that outlived its original, also where names are left to the UI', async (t) => {
  const { posthog, remove, library } = await applied(t, { ...trends('a'), [D]: board('D', [], { ignore: ['name'] }) });
  await posthog.duplicate('D');
  remove(D);
  await library.succeed({ deleteOrphans: true });

  await assert.rejects(
    library.apply({ deleteOrphans: true }),
    /dashboard d needs --force: its name says that it is a copy/,
  );
});

it('gives another checksum when the spec of a deleted object changes', async (t) => {
  const { posthog, rewrite, library } = await applied(t, trends('a'));
  await posthog.editInUi('insights', 'A', { deleted: true });
  const { checksum } = await library.plan();
  rewrite('insights/a.yaml', trend('Not reviewed'));

  await assert.rejects(library.apply({ overwriteDrift: true, expect: checksum }), /not the plan that was reviewed/);
});
