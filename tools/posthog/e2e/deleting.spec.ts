import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { applied, board, cohort, exited, handMadeQuery, story, trend, trends } from './support/specs.js';

describe('deleting', () => {
  it('deletes tombstones in reverse order, and then leaves them be', async (t) => {
    const files = {
      'cohorts/inner.yaml': cohort('Inner'),
      'cohorts/outer.yaml': cohort('Outer', { conditions: [{ cohort: 'inner' }] }),
      'insights/a.yaml': trend('A', { cohort: 'outer' }),
      'dashboards/d.yaml': board('D', ['a']),
    };
    const { apply, rewrite, idIn, posthog, settled } = await applied(t, files);
    for (const file of Object.keys(files)) rewrite(file, 'deleted: true\n');

    const { writes } = await apply();

    const paths = Object.keys(files).map((file) => `/api/projects/1/${file.split('/')[0]}/${idIn(file)}/`);
    assert.deepEqual(
      writes.map(({ path }) => path),
      paths.reverse(),
    );
    assert.ok(writes.every(({ method, body }) => method === 'PATCH' && JSON.stringify(body) === '{"deleted":true}'));
    assert.equal((await posthog.get(`cohorts/${idIn('cohorts/inner.yaml')}/`)).deleted, true);
    await settled();
  });

  it('never matches a tombstone by name, nor by marker once it has an id', async (t) => {
    const { apply, rewrite, write, posthog } = await applied(t, trends('a'));
    const { description } = await posthog.editInUi('insights', 'A', { deleted: true });
    await posthog.post('insights/', { name: 'A', description, query: handMadeQuery() });
    await posthog.post('insights/', { name: 'B', query: handMadeQuery() });
    rewrite('insights/a.yaml', trend('A', { deleted: true }));
    write('insights/b.yaml', trend('B', { deleted: true }));

    assert.deepEqual((await apply('--delete-orphans --force')).writes, []);
  });

  it('lists orphans and leaves them, until told to delete or release them', async (t) => {
    const files = {
      ...trends('a', 'keep'),
      'insights/b.yaml': trend('B', { description: 'Text' }),
      'cohorts/c.yaml': cohort('C'),
      'dashboards/d.yaml': board('D', ['a', 'keep']),
    };
    const { apply, cli, remove, rewrite, posthog, names, changes } = await applied(t, files);
    ['insights/a.yaml', 'insights/b.yaml', 'cohorts'].forEach(remove);
    rewrite('dashboards/d.yaml', board('D', ['keep']));

    assert.deepEqual(exited(await cli('orphans'), 0).stdout.match(/^\[.*/gm), [
      '[orphan] cohort c',
      '[orphan] insight a',
      '[orphan] insight b',
    ]);
    exited(await cli('orphans --release --only b --yes'), 0);
    assert.equal((await posthog.named('insights', 'B')).description, 'Text');
    assert.match(exited(await cli('orphans --delete --yes'), 0).stdout, /applied: 2, failed: 0/);

    assert.deepEqual([await names('insights'), await names('cohorts')], [['B', 'KEEP'], []]);
    assert.deepEqual(await changes(), ['update dashboard/d']);
    await apply();
  });

  it('needs --force for what was edited in the UI, or what something unmanaged uses', async (t) => {
    const { apply, plan, remove, posthog, idIn, names } = await applied(t, {
      ...trends('alerted', 'edited', 'shown', 'keep'),
      'cohorts/c.yaml': cohort('C'),
    });
    const theirs = await posthog.post('dashboards/', { name: 'Theirs' });
    await posthog.editInUi('insights', 'SHOWN', { dashboards: [theirs.id] });
    await posthog.editInUi('insights', 'EDITED', { tags: ['mine'] });
    const user = await posthog.post('insights/', {
      name: 'Uses C',
      query: handMadeQuery({ properties: [{ type: 'cohort', key: 'id', value: idIn('cohorts/c.yaml') }] }),
    });
    const alert = await posthog.post('alerts/', {
      name: 'Low',
      insight: idIn('insights/alerted.yaml'),
      subscribed_users: [],
      condition: { type: 'absolute_value' },
      config: { type: 'TrendsAlertConfig', series_index: 0 },
      threshold: { configuration: { type: 'absolute', bounds: { lower: 1 } } },
    });
    ['insights/alerted.yaml', 'insights/edited.yaml', 'insights/shown.yaml', 'cohorts/c.yaml'].forEach(remove);

    assert.deepEqual(
      (await plan()).changes.flatMap((change) => change.needs_force),
      [
        `it is used by insight ${user.id} "Uses C" (not managed here)`,
        `it is used by alert ${alert.id} "Low" (not managed here)`,
        'it was edited in PostHog (tags)',
        `it is used by dashboard ${theirs.id} "Theirs" (not managed here)`,
      ],
    );
    assert.deepEqual((await apply('--delete-orphans', 1)).writes, []);

    // PostHog itself still refuses the cohort.
    assert.match((await apply('--delete-orphans --force', 1)).stderr, /cohort c failed: .*Uses C/);
    assert.deepEqual(await names('insights'), ['KEEP', 'Uses C']);
  });

  it('needs --force for more than 5 that are over 30% of what is managed', async (t) => {
    const slugs = Array.from({ length: 20 }, (_, index) => `i${index}`);
    const { apply, plan, remove, names } = await applied(t, trends(...slugs));
    slugs.slice(0, 6).forEach((slug) => remove(`insights/${slug}.yaml`));
    assert.deepEqual((await plan()).warnings, []);

    remove('insights/i6.yaml');
    const refused = await apply('--delete-orphans', 1);

    assert.match(refused.stderr, /needs --force: it deletes 7 of 20 managed objects \(35%\)/);
    assert.deepEqual(refused.writes, []);
    await apply('--delete-orphans --force');
    assert.equal((await names('insights')).length, 13);
  });

  it('refuses an empty or mistyped folder, and a workspace whose last spec is gone', async (t) => {
    const { apply, remove, dir, names } = await applied(t, trends('a'));
    mkdirSync(join(dir, 'empty'));
    remove('insights');

    for (const flags of ['--dir empty', '--dir mistyped', '']) {
      assert.deepEqual((await apply(`--delete-orphans ${flags}`, 1)).writes, []);
    }
    await apply('--delete-orphans --force');
    assert.deepEqual(await names('insights'), []);
  });

  it('deletes only its own object where two workspaces share a project and a slug', async (t) => {
    const { apply, remove, posthog } = await story(t, {
      'web/insights/a.yaml': trend('A'),
      'web/insights/keep.yaml': trend('Keep'),
      'shop/insights/a.yaml': trend('A'),
    });
    await apply('--dir web');
    await apply('--dir shop');
    remove('web/insights/a.yaml');

    await apply('--dir web --delete-orphans');

    assert.match((await posthog.named('insights', 'A')).description, /managed: shop\/a /);
  });
});
