import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { applied, board, handMadeQuery, story, trends } from './support/specs.js';

const D = 'dashboards/d.yaml';
const boxes = async (posthog, name = 'D') =>
  (await posthog.named('dashboards', name)).tiles.map(
    ({ layouts: { sm } }) => sm && [sm.x, sm.y, sm.w, sm.h].join(' '),
  );

describe('tiles', () => {
  for (const server of ['older', 'newer'] as const) {
    it(`follow the list as tiles are inserted, swapped, reworded and dropped (${server} server)`, async (t) => {
      const { apply, changes, rewrite, posthog, settled } = await applied(
        t,
        { ...trends('a', 'b', 'c', 'e'), [D]: board('D', ['a', { text: 'One' }, 'b', 'c']) },
        { server },
      );
      assert.deepEqual(await posthog.tiles('D'), ['A', 'One', 'B', 'C']);
      const edits = [
        [['e', 'a', { text: 'One' }, 'b', 'c'], 'tiles[0]', ['E', 'A', 'One', 'B', 'C']],
        [['e', 'a', { text: 'Two' }, 'c', 'b'], 'tiles[2].text, tiles[4].position', ['E', 'A', 'Two', 'C', 'B']],
        [['e', 'c', 'b'], 'tiles[1], tiles[2]', ['E', 'C', 'B']],
        [
          [{ text: 'Two' }, 'e', 'c', 'b', { text: 'Two' }, 'a'],
          'tiles[0], tiles[4], tiles[5]',
          ['Two', 'E', 'C', 'B', 'Two', 'A'],
        ],
      ] as const;

      for (const [tiles, paths, shown] of edits) {
        rewrite(D, board('D', [...tiles]));
        if (server === 'newer') assert.deepEqual(await changes(), [`update dashboard/d: ${paths}`]);
        await apply();
        assert.deepEqual(await posthog.tiles('D'), shown);
      }
      assert.deepEqual(await boxes(posthog), ['0 0 12 1', '0 1 6 5', '6 1 6 5', '0 6 6 5', '0 11 12 1', '0 12 6 5']);
      await settled();
    });
  }

  it("keep an insight on a colleague's dashboard, and on our other one", async (t) => {
    const { apply, rewrite, posthog, idIn } = await applied(t, {
      ...trends('a'),
      [D]: board('D', []),
      'dashboards/e.yaml': board('E', [{ text: 'Hi' }, 'a']),
    });
    const theirs = await posthog.post('dashboards/', { name: 'Theirs' });
    await posthog.editInUi('insights', 'A', { dashboards: [theirs.id, idIn('dashboards/e.yaml')] });
    const everywhere = () => Promise.all(['D', 'E', 'Theirs'].map(posthog.tiles));

    rewrite(D, board('D', ['a']));
    await apply();
    assert.deepEqual(await everywhere(), [['A'], ['Hi', 'A'], ['A']]);
    assert.deepEqual((await apply()).writes, []);

    rewrite(D, board('D', []));
    assert.equal((await apply()).writes.length, 1);
    assert.deepEqual(await everywhere(), [[], ['Hi', 'A'], ['A']]);
  });

  it('move an insight from one dashboard to another in one apply', async (t) => {
    const { apply, rewrite, posthog } = await applied(t, {
      ...trends('a'),
      [D]: board('D', ['a']),
      'dashboards/e.yaml': board('E', []),
    });
    rewrite(D, board('D', []));
    rewrite('dashboards/e.yaml', board('E', ['a']));

    await apply();

    assert.deepEqual([await posthog.tiles('D'), await posthog.tiles('E')], [[], ['A']]);
  });

  it('fail the apply, and stay in the plan, when PostHog accepts them but keeps none', async (t) => {
    const { apply, changes, sandbox, posthog } = await story(
      t,
      { ...trends('a', 'b'), [D]: board('D', ['a', 'b']) },
      { quirks: { dropTiles: true } },
    );

    assert.match((await apply('', 1)).stderr, /dashboard d failed: .*did not keep: tiles \(a, b\)/);

    assert.deepEqual(await changes(), ['update dashboard/d: tiles[0], tiles[1]']);
    sandbox.set({ quirks: { dropTiles: false } });
    await apply();
    assert.deepEqual(await posthog.tiles('D'), ['A', 'B']);
  });

  it('manage size and place only where a layout is given', async (t) => {
    const pinned = { insight: 'c', layout: { x: 0, y: 10, w: 12, h: 6 } };
    const { apply, changes, rewrite, posthog, settled } = await applied(t, {
      ...trends('a', 'b', 'c'),
      [D]: board('D', ['a', 'b', pinned]),
    });
    const [a, b, c] = (await posthog.named('dashboards', 'D')).tiles;
    const resize = (tile, sm) => posthog.editInUi('dashboards', 'D', { tiles: [{ id: tile.id, layouts: { sm } }] });
    await resize(a, { x: 0, y: 0, w: 4, h: 3 });
    await settled();

    rewrite(D, board('D', [{ insight: 'b', layout: { w: 8 } }, 'a', pinned]));
    assert.deepEqual(await changes(), ['update dashboard/d: tiles[0].layout.w, tiles[1].position']);
    await apply();
    assert.deepEqual(await boxes(posthog), ['0 0 8 5', '8 0 4 3', '0 10 12 6']);

    await resize(b, { x: 0, y: 0, w: 8, h: 7 });
    await resize(c, { x: 0, y: 10, w: 12, h: 9 });
    assert.deepEqual(await changes(), ['drift dashboard/d: tiles[2].layout.h']);
  });

  it('leave tiles that the tool does not know where they are, and flow around them', async (t) => {
    const { apply, rewrite, posthog, sandbox, idIn, settled } = await applied(t, {
      ...trends('a', 'b'),
      [D]: board('D', ['a']),
    });
    const button = { button_tile: { url: '/docs', text: 'Runbook' }, layouts: { sm: { x: 6, y: 0, w: 6, h: 1 } } };
    await posthog.editInUi('dashboards', 'D', { tiles: [button] });
    const [legacy] = sandbox.seedInsights([{ name: 'Legacy', filters: { insight: 'TRENDS' }, query: null }]);
    await posthog.patch(`insights/${legacy.id}/`, { dashboards: [idIn(D)] });
    await settled();

    rewrite(D, board('D', ['a', 'b']));
    await apply();

    assert.deepEqual(await posthog.tiles('D'), ['A', 'Runbook', 'B', 'Legacy']);
    assert.deepEqual(await boxes(posthog), ['0 0 6 5', '6 0 6 1', '6 1 6 5', undefined]);
  });

  it('with the layout ignored, keep the order from the UI and put new tiles last', async (t) => {
    const spec = (...tiles: string[]) => board('D', tiles, { ignore: ['layout'] });
    const { apply, rewrite, posthog, settled } = await applied(t, { ...trends('a', 'b', 'c'), [D]: spec('a', 'b') });
    const [a] = (await posthog.named('dashboards', 'D')).tiles;
    await posthog.editInUi('dashboards', 'D', { tiles: [{ id: a.id, layouts: { sm: { x: 0, y: 5, w: 6, h: 5 } } }] });
    await settled();

    rewrite(D, spec('c', 'a', 'b'));
    await apply();

    assert.deepEqual(await posthog.tiles('D'), ['B', 'A', 'C']);
  });

  it('can show an insight that nobody manages, without changing it', async (t) => {
    const { apply, write, posthog, settled } = await story(t, {});
    const theirs = await posthog.post('insights/', {
      name: 'Theirs',
      description: 'Mine',
      query: handMadeQuery(),
      saved: false,
    });
    write(D, board('D', [{ insight_id: theirs.id }]));

    await apply();

    assert.deepEqual(await posthog.tiles('D'), ['Theirs']);
    const { description, saved, query } = await posthog.named('insights', 'Theirs');
    assert.deepEqual({ description, saved, query }, { description: 'Mine', saved: false, query: theirs.query });
    await settled();
  });

  it("while unfinished, tell missing tiles from a stranger's tile or a new name", async (t) => {
    const { apply, changes, rewrite, posthog, sandbox } = await applied(t, {
      ...trends('a', 'b', 'c'),
      [D]: board('D', [{ text: 'Old' }, 'a']),
    });
    rewrite(D, board('D', ['b', 'c', { text: 'New' }]));
    sandbox.fail({ when: ({ body }) => Boolean(body?.tiles), answer: { status: 400, body: { detail: 'No.' } } });
    await apply('', 1);
    assert.match((await posthog.named('dashboards', 'D')).description, / pending/);
    const action = async () => (await changes())[0].split(' ')[0];
    assert.equal(await action(), 'update');

    await posthog.editInUi('dashboards', 'D', { name: 'Renamed' });
    assert.equal(await action(), 'drift');
    await posthog.editInUi('dashboards', 'Renamed', { name: 'D', tiles: [{ text: { body: 'A stranger' } }] });
    assert.equal(await action(), 'drift');

    await apply('--overwrite-drift');
    assert.deepEqual(await posthog.tiles('D'), ['B', 'C', 'New']);
    assert.doesNotMatch((await posthog.named('dashboards', 'D')).description, /pending/);
  });
});
