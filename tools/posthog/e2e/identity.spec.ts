import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { applied, board, cohort, exited, handMadeQuery, story, trend, trends } from './support/specs.js';

describe('matching', () => {
  it('adopts the one object of that name, warning whose it is if that changes it', async (t) => {
    const { apply, plan, posthog, idIn, settled } = await story(t, {
      ...trends('a'),
      'insights/b.yaml': trend('B', { interval: 'week' }),
    });
    const a = await posthog.post('insights/', { name: 'A', query: handMadeQuery() });
    const b = await posthog.post('insights/', { name: 'B', query: handMadeQuery() });

    const [same, changed] = (await plan()).changes;
    assert.deepEqual([same.action, same.fields, same.warnings], ['adopt', [], undefined]);
    assert.deepEqual(changed.warnings, [
      `This changes insight ${b.id} "B", made by Colleague (colleague@example.com).`,
    ]);
    assert.match((await apply()).stdout, /Backups of what was replaced: \.posthog\/backups\//);

    assert.deepEqual([idIn('insights/a.yaml'), idIn('insights/b.yaml')], [a.id, b.id]);
    await settled();
  });

  it("needs --force to change an adopted insight that a colleague's dashboard shows", async (t) => {
    const { apply, posthog } = await story(t, { 'insights/a.yaml': trend('A', { interval: 'week' }) });
    const theirs = await posthog.post('dashboards/', { name: 'Theirs' });
    await posthog.post('insights/', { name: 'A', query: handMadeQuery(), dashboards: [theirs.id] });

    const refused = await apply('', 1);
    assert.match(refused.stderr, /insight a needs --force: it is used by dashboard \d+ "Theirs" \(not managed here\)/);
    assert.deepEqual(refused.writes, []);

    await apply('--force');
    assert.equal((await posthog.named('insights', 'A')).query.source.interval, 'week');
    assert.deepEqual(await posthog.tiles('Theirs'), ['A']);
  });

  it('creates, and warns, where a name is ambiguous on either side', async (t) => {
    const { plan, posthog } = await story(t, {
      ...trends('a'),
      'insights/b1.yaml': trend('B'),
      'insights/b2.yaml': trend('B'),
    });
    for (const name of ['A', 'A', 'B']) await posthog.post('insights/', { name, query: handMadeQuery() });

    const { changes } = await plan();

    assert.deepEqual(
      changes.map(({ action, warnings }) => `${action}: ${warnings[0].split(',')[0]}`),
      ['create: 2 objects have this name', 'create: 2 specs have this name', 'create: 2 specs have this name'],
    );
  });

  it('takes a new slug or file name for a rename, by id or else as the orphan of that name', async (t) => {
    const files = {
      'cohorts/c.yaml': cohort('C'),
      'insights/a.yaml': trend('A', { cohort: 'c' }),
      'dashboards/d.yaml': board('D', ['a']),
    };
    const { apply, changes, read, write, remove, rewrite, posthog, settled } = await applied(t, files);
    const before = await posthog.named('dashboards', 'D');
    write('insights/new/b.yaml', read('insights/a.yaml').replace('cohort: c', 'cohort: e'));
    write('cohorts/e.yaml', cohort('C'));
    ['insights/a.yaml', 'cohorts/c.yaml'].forEach(remove);
    rewrite('dashboards/d.yaml', board('D', ['b']));

    assert.deepEqual(await changes(), ['adopt cohort/e', 'update insight/b']);
    await apply();

    assert.deepEqual(
      (await posthog.named('dashboards', 'D')).tiles.map(({ id }) => id),
      before.tiles.map(({ id }) => id),
    );
    await settled();
  });

  it('only writes the id back when a spec has lost it', async (t) => {
    const { apply, write, idIn } = await applied(t, trends('a'));
    const id = idIn('insights/a.yaml');
    write('insights/a.yaml', trend('A'));

    assert.deepEqual((await apply()).writes, []);
    assert.equal(idIn('insights/a.yaml'), id);
  });

  it('treats ids with suspicion until the project is confirmed', async (t) => {
    const { cli, apply, plan, changes, write, posthog } = await story(t, {});
    const other = await posthog.post('insights/', { name: 'Other', query: handMadeQuery() });
    const foreign = await posthog.post('insights/', {
      name: 'A',
      description: '[managed: shop/a 1aaaabbbbccccdddd]',
      query: handMadeQuery(),
    });

    write('insights/a.yaml', trend('A', { posthog_id: 9999 }));
    const [afresh] = (await plan()).changes;
    assert.deepEqual(
      [afresh.action, afresh.warnings],
      ['create', ['posthog_id 9999 leads nowhere in this project, so the spec is matched afresh.']],
    );

    write('insights/a.yaml', trend('A', { posthog_id: other.id }));
    const refused = await apply('--force --overwrite-drift', 1);
    assert.match(
      refused.stderr,
      /insights\/a.yaml: posthog_id leads to insight \d+ "Other", which has no marker and another name/,
    );
    assert.deepEqual(refused.writes, []);

    write('posthog.config.yaml', 'project_id: 1\n');
    assert.deepEqual(await changes(), ['drift insight/a: name']);
    write('insights/a.yaml', trend('A', { posthog_id: foreign.id }));
    assert.match(exited(await cli('plan'), 1).stderr, /which the workspace "shop" manages/);
  });

  it('follows an insight that has no room for a marker by its id', async (t) => {
    const description = '語'.repeat(400);
    const { apply, cli, posthog } = await applied(t, { 'insights/a.yaml': trend('A', { description }) });

    assert.equal((await posthog.named('insights', 'A')).description, description);
    assert.match(
      exited(await cli('plan --detailed-exitcode'), 0).stderr,
      /warning: insights\/a.yaml: Its description leaves no room for the marker/,
    );
    await posthog.editInUi('insights', 'A', { name: 'Theirs' });
    assert.deepEqual((await apply('', 1)).writes, []);
  });

  it('updates only the originals of a dashboard that was duplicated in the UI, and spares the copies', async (t) => {
    const { apply, cli, rewrite, remove, posthog, names } = await applied(t, {
      ...trends('a', 'keep'),
      'dashboards/d.yaml': board('D', ['a']),
    });
    await posthog.duplicate('D');
    rewrite('insights/a.yaml', trend('A2'));
    await apply('--delete-orphans');
    assert.deepEqual(await names('insights'), ['A (Copy)', 'A2', 'KEEP']);
    assert.match(
      exited(await cli('orphans --unmanaged'), 0).stdout,
      /\[unmanaged\] insight \d+ "A \(Copy\)", a copy of a, by Colleague/,
    );

    ['insights/a.yaml', 'dashboards/d.yaml'].forEach(remove);
    await apply('--delete-orphans');
    const again = await apply('--delete-orphans', 1);

    assert.match(again.stderr, /dashboard d needs --force: it was edited in PostHog/);
    assert.deepEqual([await names('dashboards'), await names('insights')], [['D (Copy)'], ['A (Copy)', 'KEEP']]);
  });

  it('asks nothing of PostHog, and no scope of the key, for a kind that has no folder', async (t) => {
    const { cli, sandbox } = await story(t, trends('a'));

    const { requests } = exited(
      await cli('plan', { env: { POSTHOG_PERSONAL_API_KEY: sandbox.addKey({ scopes: ['insight:read'] }) } }),
      0,
    );

    assert.deepEqual(
      requests.map(({ path }) => path),
      ['/api/projects/1/insights/'],
    );
  });
});
