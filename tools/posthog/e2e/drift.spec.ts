import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { applied, board, cohort, exited, handMadeQuery, trend, trends } from './support/specs.js';

describe('drift', () => {
  it('is shown and kept while the rest is applied, and backed up before it is overwritten', async (t) => {
    const { cli, apply, rewrite, posthog, names, idIn, dir, read, sandbox } = await applied(t, trends('a', 'b'));
    await posthog.editInUi('insights', 'A', { name: 'New accounts' });

    const plan = exited(await cli('plan --fail-on-drift'), 2);
    assert.equal(
      plan.stdout.replace(/Checksum: \w{16}/, 'Checksum: …'),
      `Comparing the specs with project 1 on ${sandbox.url}.

[drift] insight a  insights/a.yaml
  # Edited in PostHog: name.
  ~ name: "New accounts" -> "A"

Plan: 1 drifted, 1 unchanged.
Apply leaves drift alone. \`pull\` takes the edits into the specs; \`apply --overwrite-drift\` discards them.
Checksum: …
`,
    );

    rewrite('insights/b.yaml', trend('B2'));
    assert.match((await apply('', 1)).stdout, /applied: 1, failed: 0/);
    assert.deepEqual(await names('insights'), ['B2', 'New accounts']);

    await apply('--overwrite-drift');
    assert.equal((await posthog.named('insights', 'A')).id, idIn('insights/a.yaml'));
    const [run] = readdirSync(join(dir, '.posthog/backups'));
    assert.equal(
      JSON.parse(read(`.posthog/backups/${run}/insight-a-${idIn('insights/a.yaml')}.json`)).name,
      'New accounts',
    );
    assert.match(read('.posthog/.gitignore'), /^\*$/m);
  });

  it('is not a plain re-save, of any kind of insight', async (t) => {
    const events = '[{ event: a }, { event: b, math: dau }]';
    const kinds = {
      trends: `events: ${events}`,
      funnel: 'steps: [{ event: a }, { event: b }]',
      retention: '',
      lifecycle: 'events: [{ event: a }]',
      stickiness: 'events: [{ event: a }]',
      paths: '',
      sql: 'sql: SELECT 1',
    };
    const files = Object.entries(kinds).map(([kind, more]) => [
      `insights/${kind}.yaml`,
      `kind: ${kind}\nname: ${kind}\n${more}\n`,
    ]);
    const { posthog, settled } = await applied(t, Object.fromEntries(files));

    for (const name of Object.keys(kinds)) await posthog.resave(name);

    await settled();
  });

  it('is a filter under a key that the spec never mentions, cleared tags, or text typed after the marker', async (t) => {
    const { apply, changes, posthog } = await applied(t, {
      ...trends('a', 'b'),
      'insights/c.yaml': trend('C', { tags: ['x'] }),
    });
    const properties = [{ key: 'plan', type: 'event', operator: 'exact', value: ['pro'] }];
    await posthog.editInUi('insights', 'A', { query: handMadeQuery({ properties }) });
    await posthog.editInUi('insights', 'B', {
      description: `${(await posthog.named('insights', 'B')).description} Ask first`,
    });
    await posthog.editInUi('insights', 'C', { tags: [] });

    assert.deepEqual(await changes(), [
      'drift insight/a: properties[0]',
      'drift insight/b: description',
      'drift insight/c: tags',
    ]);
    assert.deepEqual((await apply('', 1)).writes, []);
  });

  it('ends when the spec is made to agree, even along with another change', async (t) => {
    const { changes, rewrite, posthog } = await applied(t, trends('a', 'b'));
    await posthog.editInUi('insights', 'A', { name: 'A2' });
    await posthog.editInUi('insights', 'B', { name: 'B2' });
    rewrite('insights/a.yaml', trend('A2'));
    rewrite('insights/b.yaml', trend('B2', { interval: 'week' }));

    assert.deepEqual(await changes(), ['update insight/a', 'update insight/b: interval']);
  });

  it('is not an edit to what is ignored, nor a change of what is ignored', async (t) => {
    const ignore = ['description', 'date_from'];
    const { apply, changes, rewrite, posthog } = await applied(t, trends('a'));
    const { description } = await posthog.named('insights', 'A');
    await posthog.editInUi('insights', 'A', {
      description: `Theirs\n\n${description}`,
      query: handMadeQuery({ dateRange: { date_from: '-7d' } }),
    });

    rewrite('insights/a.yaml', trend('A', { ignore }));
    assert.deepEqual(await changes(), ['update insight/a']);
    await apply();
    rewrite('insights/a.yaml', trend('A', { ignore, interval: 'week' }));
    assert.deepEqual(await changes(), ['update insight/a: interval']);
    await apply();

    const kept = await posthog.named('insights', 'A');
    assert.match(kept.description, /^Theirs\n\n\[managed: /);
    assert.deepEqual([kept.query.source.dateRange.date_from, kept.query.source.interval], ['-7d', 'week']);
    rewrite('insights/a.yaml', trend('A', { interval: 'week' }));
    assert.deepEqual(await changes(), ['update insight/a: description, date_from']);
  });

  it('is a deletion in the UI, of each kind, and is undone under the same ids', async (t) => {
    const files = {
      'cohorts/c.yaml': cohort('C'),
      'insights/a.yaml': trend('A', { cohort: 'c' }),
      'dashboards/d.yaml': board('D', [{ text: 'Hi' }, 'a']),
    };
    const { apply, changes, posthog, idIn, settled } = await applied(t, files);
    const ids = Object.keys(files).map(idIn);
    for (const [collection, name] of [
      ['dashboards', 'D'],
      ['insights', 'A'],
      ['cohorts', 'C'],
    ])
      await posthog.editInUi(collection, name, { deleted: true });

    assert.deepEqual(await changes(), [
      'drift cohort/c: deleted',
      'drift dashboard/d: deleted',
      'drift insight/a: deleted',
    ]);
    assert.deepEqual((await apply('', 1)).writes, []);
    await apply('--overwrite-drift');

    const back = await Promise.all([
      posthog.named('cohorts', 'C'),
      posthog.named('insights', 'A'),
      posthog.named('dashboards', 'D'),
    ]);
    assert.deepEqual(
      back.map(({ id }) => id),
      ids,
    );
    assert.deepEqual(await posthog.tiles('D'), ['Hi', 'A']);
    await settled();
  });

  it('puts right the old tiles and insights that restoring a dashboard revives', async (t) => {
    const files = { ...trends('a', 'b', 'c'), 'dashboards/d.yaml': board('D', [{ text: 'Old' }, 'a', 'b', 'c']) };
    const { apply, plan, rewrite, remove, posthog, names, settled } = await applied(t, files, { server: 'older' });
    rewrite('dashboards/d.yaml', board('D', ['a']));
    remove('insights/b.yaml');
    await apply('--delete-orphans');
    await posthog.editInUi('dashboards', 'D', { deleted: true });

    assert.match((await plan()).changes[0].notes.join(), /revives every tile/);
    await apply('--overwrite-drift');

    assert.deepEqual(await posthog.tiles('D'), ['A']);
    assert.deepEqual(await names('insights'), ['A', 'C']);
    await settled();
  });

  it('holds up what needs a deleted object, and says so in the plan', async (t) => {
    const { apply, plan, write, posthog, names } = await applied(t, trends('a'));
    await posthog.editInUi('insights', 'A', { deleted: true });
    write('dashboards/d.yaml', board('D', ['a']));

    assert.match(
      (await plan()).changes[0].warnings[0],
      /Skipped unless --overwrite-drift is given: it needs insight a/,
    );
    assert.deepEqual((await apply('', 1)).writes, []);
    assert.deepEqual(await names('dashboards'), []);
  });

  it('is an edit that arrives between the plan and the write, which is kept', async (t) => {
    const { apply, rewrite, posthog, sandbox, names } = await applied(t, trends('a'));
    rewrite('insights/a.yaml', trend('A2'));
    sandbox.intercept({
      after: async ({ path }) =>
        void (path.endsWith('/insights/') && (await posthog.editInUi('insights', 'A', { name: 'Theirs' }))),
    });

    const { stderr, writes } = await apply('', 1);

    assert.match(stderr, /edited \(name\) in PostHog after the plan was made/);
    assert.deepEqual([writes, await names('insights')], [[], ['Theirs']]);
  });
});
