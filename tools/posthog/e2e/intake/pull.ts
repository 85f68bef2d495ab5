import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { colleague } from '../support/colleague.js';
import { cohortFilters, inCohort, intakeScene, sqlQuery } from '../support/intake.js';
import { board, cohort, exited, handMadeQuery, trend, trends } from '../support/specs.js';

async function appliedScene(...setting: Parameters<typeof intakeScene>) {
  const scene = await intakeScene(...setting);
  await scene.apply();
  const applied = scene.files();
  return {
    ...scene,
    /** Asserts that, since the apply, the files have changed by these replacements and no other. */
    changedOnly(replacements: Record<string, [string, string][]>, added: string[] = []): void {
      const expected = { ...applied };
      for (const [file, pairs] of Object.entries(replacements))
        expected[file] = pairs.reduce((text, [from, to]) => text.replace(from, () => to), applied[file]);
      for (const file of added) expected[file] = scene.read(file);
      assert.deepEqual(scene.files(), expected);
    },
    fieldChanges: async () => (await scene.changes()).filter((change) => !/^(adopt|update) \S+$/.test(change)),
    async editQuery(name: string, change: (source) => void) {
      const { query } = await scene.posthog.named('insights', name);
      change(query.source);
      await scene.posthog.editInUi('insights', name, { query });
    },
  };
}

describe('pull', () => {
  it('takes in new and moved tiles with what they need, and then changes no byte', async (t) => {
    const main = '# The main board\nname: Main\ntiles:\n  - insight: a # first\n  - { insight: b, color: blue }\n';
    const scene = await appliedScene(t, { ...trends('a', 'b'), 'dashboards/main.yaml': main });
    const { cli, built, posthog, makeCohort, makeInsight, files, apply, changes, sandbox } = scene;
    const { id } = await posthog.named('dashboards', 'Main');
    const paying = await makeCohort('Paying');
    const added = await makeInsight('New one', { query: handMadeQuery(inCohort(paying.id)), dashboards: [id] });
    await makeInsight('Unrelated');
    const [a, b, fresh] = (await posthog.get(`dashboards/${id}/`)).tiles;
    const at = (x: number, y: number, w = 6, h = 5) => ({ sm: { x, y, w, h } });
    const tiles = [
      { text: { body: '## Top' }, layouts: at(0, 0, 12, 1) },
      { id: b.id, layouts: at(0, 1) },
      { id: a.id, layouts: at(6, 1) },
      { id: fresh.id, layouts: at(0, 6, 12) },
    ];
    await posthog.patch(`dashboards/${id}/`, { tiles });
    const untouched = files();
    assert.match(exited(await cli('pull --dry-run'), 0).stdout, /\+ {3}- text: "## Top"[^]*Would pull/);
    assert.deepEqual(files(), untouched);

    const run = exited(await built('pull'), 0);

    assert.equal(
      run.stdout,
      `[pull] dashboard main
  dashboards/main.yaml
      …
      posthog_id: ${id}
      name: Main
      tiles:
    -   - insight: a # first
    +   - text: "## Top"
        - { insight: b, color: blue }
    +   - insight: a # first
    +   - insight: new-one
    +     layout: { w: 12 }

[import] cohort paying
  cohorts/paying.yaml
    + posthog_id: ${paying.id}
    + name: Paying
    + conditions:
    +   - { person: plan, value: pro }

[import] insight new-one
  insights/new-one.yaml
    + posthog_id: ${added.id}
    + kind: trends
    + name: New one
    + events:
    +   - event: signed_up
    + cohort: paying

Pulled 1 dashboard, with 1 cohort, 1 insight new, from project 1 on ${sandbox.url}.

Commit the specs and run apply before editing them further, or those edits will show as drift:
  git add -- cohorts/paying.yaml dashboards/main.yaml insights/new-one.yaml && git commit -m 'Pull edits from PostHog'
  posthog-tools apply
`,
    );
    assert.deepEqual(run.writes, []);
    assert.deepEqual(await scene.fieldChanges(), []);
    const pulled = files();
    assert.match(exited(await cli('pull'), 0).stdout, /^Nothing to pull/);
    assert.deepEqual(files(), pulled);
    const layouts = async () => (await posthog.get(`dashboards/${id}/`)).tiles.map((tile) => tile.layouts.sm);
    await apply();
    assert.deepEqual([await changes(), await layouts()], [[], tiles.map((tile) => tile.layouts.sm)]);
  });

  it('changes only the bytes of the values that were edited', async (t) => {
    const scene = await appliedScene(t, {
      'insights/yaml.yaml':
        '# Why\r\nkind: trends\r\nname: 2024 # year\r\ntags: [b, A]\r\ninterval: day\r\nevents:\r\n    - {event: \'signed_up\', math: total}\r\n    - event: "paid"\r\n',
      'insights/base.json':
        '{\n\t"slug": "base",\n\t"posthog_id": null,\n\t"name": "Base",\n\t"kind": "funnel",\n\t"steps": [{"event": "a"}, {"event": "b"}],\n\t"window_minutes": 60\n}',
      'insights/sql.yaml': 'kind: sql\nname: SQL\nsql_file: ../sql/top.sql\n',
      'sql/top.sql': '-- Top\r\nSELECT event\r\nFROM events\r\n',
      'insights/shared-1.yaml': 'kind: sql\nname: Shared 1\nsql_file: shared.sql\n',
      'insights/shared-2.yaml': 'kind: sql\nname: Shared 2\nsql_file: shared.sql\n',
      'insights/charted.yaml': 'kind: sql\nname: Charted\nsql_file: charted.sql\n',
      'insights/charted.sql': 'SELECT 3\n',
      'insights/shared.sql': 'SELECT 1\n',
      'insights/pasted.yaml': 'kind: sql\nname: Pasted\nsql_file: pasted.sql\n',
      'insights/pasted.sql': 'SELECT 1\n',
      'insights/ignoring.yaml': trend('Ignoring', { ignore: ['description', 'date_from'], description: 'Once' }),
      'cohorts/pro.yaml': 'name: Pro\nmatch: all\nconditions:\n  - { person: plan, operator: exact, value: [pro] }\n',
      'dashboards/free.yaml': board('Free', [{ insight: 'yaml', layout: { w: 4 } }, 'base'], { ignore: ['layout'] }),
    });
    const { cli, posthog, editQuery } = scene;
    const describe = async (name: string, text: string) => {
      const { description } = await posthog.named('insights', name);
      await posthog.editInUi('insights', name, { description: description.replace(/^[^[]*/, `${text}\n`) });
    };
    await posthog.resave('2024');
    await editQuery('2024', (source) => (source.series[0].math = 'dau'));
    await posthog.editInUi('insights', '2024', { tags: ['a', 'b', 'c'] });
    await describe('2024', 'From the UI');
    await editQuery('Base', (source) => (source.funnelsFilter.funnelWindowInterval = 90));
    await posthog.editInUi('insights', 'SQL', { query: sqlQuery('-- Top\nSELECT event, timestamp\nFROM events') });
    await posthog.editInUi('insights', 'Shared 1', { query: sqlQuery('SELECT 2') });
    await editQuery('Pasted', (source) => (source.query = '\uFEFFSELECT 4'));
    await editQuery('Ignoring', (source) =>
      Object.assign(source, { dateRange: { date_from: '-7d' }, interval: 'week' }),
    );
    await describe('Ignoring', 'Left to the UI');
    await posthog.editInUi('insights', 'Charted', {
      query: { ...sqlQuery('SELECT 3'), chartSettings: { yAxisAtZero: false, showTotalRow: false } },
    });
    await posthog.editInUi('cohorts', 'Pro', {
      filters: cohortFilters({ type: 'person', key: 'tier', operator: 'exact', value: ['pro'] }),
    });
    const [first] = (await posthog.named('dashboards', 'Free')).tiles;
    await posthog.editInUi('dashboards', 'Free', {
      tiles: [{ id: first.id, color: 'blue', layouts: { sm: { x: 0, y: 20, w: 12, h: 5 } } }],
    });

    exited(await cli('pull'), 0);

    scene.changedOnly({
      'insights/yaml.yaml': [
        ['math: total', 'math: dau'],
        ['tags: [b, A]', 'description: From the UI\r\ntags: [b, A, c]'],
      ],
      'insights/base.json': [['60', '90']],
      'sql/top.sql': [['SELECT event', 'SELECT event, timestamp']],
      'insights/shared-1.yaml': [['sql_file: shared.sql', 'sql: SELECT 2']],
      'insights/pasted.yaml': [['sql_file: pasted.sql', 'sql: "\\ufeffSELECT 4"']],
      'insights/ignoring.yaml': [['signed_up\n', 'signed_up\ninterval: week\n']],
      'cohorts/pro.yaml': [['plan', 'tier']],
      'dashboards/free.yaml': [['w: 4\n', 'w: 4\n    color: blue\n']],
      'insights/charted.yaml': [
        ['kind: sql', 'kind: query'],
        [
          'Charted\n',
          'Charted\nquery:\n  kind: DataVisualizationNode\n  source: { kind: HogQLQuery }\n  chartSettings: { yAxisAtZero: false, showTotalRow: false }\n',
        ],
      ],
    });
    assert.deepEqual(await scene.fieldChanges(), []);
  });

  it('leaves the specs valid: it drops a key that an edit made wrong, and marks what PostHog holds broken', async (t) => {
    const { cli, posthog, editQuery, changedOnly, fieldChanges } = await appliedScene(t, {
      'flags/nav.yaml': '# Ours\nactive: true\nrollout: 25\ntags: [] # none\n',
      'flags/look.yaml': 'active: true\nrollout: 25\npayload: 1\n',
      'insights/ratio.yaml': trend('Ratio', { events: [{ event: 'a' }, { event: 'b' }], formula: 'A/B' }),
      'insights/sql.yaml': 'kind: sql\nname: SQL\nsql: SELECT 1\n',
    });
    const properties = [{ type: 'person', key: 'plan', operator: 'exact', value: ['pro'] }];
    await posthog.editInUi('feature_flags', 'nav', { filters: { groups: [{ properties, rollout_percentage: 50 }] } });
    const multivariate = { variants: [{ key: 'blue', rollout_percentage: 100 }] };
    await posthog.editInUi('feature_flags', 'look', {
      filters: { groups: [{ properties: [], rollout_percentage: 25 }], multivariate, payloads: {} },
    });
    await editQuery('Ratio', (source) => source.series.pop());
    await editQuery('SQL', (source) => (source.query = 'SELECT ('));

    exited(await cli('pull'), 0);

    changedOnly({
      'flags/nav.yaml': [
        ['rollout: 25\n', 'conditions:\n  - properties:\n      - { person: plan, value: pro }\n    rollout: 50\n'],
      ],
      'flags/look.yaml': [['payload: 1\n', 'variants:\n  - { key: blue, rollout: 100 }\n']],
      'insights/ratio.yaml': [['  - event: b\nformula: A/B\n', 'formula: A/B\nunchecked: true\n']],
      'insights/sql.yaml': [['SELECT 1\n', 'SELECT (\nunchecked: true\n']],
    });
    assert.deepEqual(await fieldChanges(), []);
  });

  it("warns, as plan does, where specs that came after init may have another project's ids", async (t) => {
    const { cli, makeInsight, write } = await intakeScene(t);
    exited(await cli('init --yes --no-workflows'), 0);
    const { id } = await makeInsight('Payroll');
    write('insights/a.yaml', trend('A', { posthog_id: id }));
    write('insights/b.yaml', trend('B', { posthog_id: 9999 }));
    write('insights/c.yaml', trend('C', { posthog_id: (await makeInsight('C', { tags: ['edited'] })).id }));

    for (const command of ['plan', 'pull --force --dry-run']) {
      const { stdout, stderr } = exited(await cli(command), 0);
      assert.deepEqual((stdout + stderr).match(/insights\/.*(?=\. If the spec comes from another project)/g), [
        `insights/a.yaml: posthog_id leads to insight ${id} "Payroll", which has no marker and another name`,
        "insights/b.yaml: posthog_id 9999 leads nowhere, and nothing here bears this workspace's marker",
      ]);
    }
  });

  it('keeps changes that were never applied, unless --force gives up those in its way', async (t) => {
    const { cli, posthog, read, write, changes, changedOnly } = await appliedScene(t, trends('a', 'b', 'c'));
    const edit = (file: string, from: string, to: string) => write(file, read(file).replace(from, to));
    for (const name of 'AB') await posthog.editInUi('insights', name, { name: `${name} from the UI` });
    edit('insights/a.yaml', 'name: A', 'name: A from git');
    for (const slug of 'abc') edit(`insights/${slug}.yaml`, 'signed_up', 'paid');
    const paid: [string, string] = ['signed_up', 'paid'];

    const first = exited(await cli('pull a insight/b c'), 1);

    assert.match(
      first.stderr,
      /insights\/a.yaml has changes that were never applied, .*: name\..*pull insight\/a --force/,
    );
    assert.match(first.stdout, /insight b\n {2}The spec's changes that were never applied are kept: query/);
    assert.match(first.stdout, /insight c was not edited in PostHog. Its spec has changes that were never applied/);
    const others = {
      'insights/b.yaml': [paid, ['name: B', 'name: B from the UI']],
      'insights/c.yaml': [paid],
    } as never as object;
    changedOnly({ ...others, 'insights/a.yaml': [paid, ['name: A', 'name: A from git']] });

    exited(await cli('pull --force'), 0);

    changedOnly({ ...others, 'insights/a.yaml': [paid, ['name: A', 'name: A from the UI']] });
    assert.deepEqual(
      await changes(),
      [...'abc'].map((slug) => `update insight/${slug}: events[0].event`),
    );
  });

  it('takes from an object that has no marker only by name and with --force', async (t) => {
    const { cli, makeInsight, read, changes } = await intakeScene(t, trends('a'));
    await makeInsight('A', { tags: ['theirs'] });

    assert.match(exited(await cli('pull --force'), 0).stderr, /no marker yet.*: insight\/a\./);
    assert.match(
      exited(await cli('pull a'), 1).stderr,
      /differs from PostHog in tags, and since its object has no marker/,
    );
    assert.equal(read('insights/a.yaml'), trend('A'));

    exited(await cli('pull a --force'), 0);
    assert.deepEqual(await changes(), ['adopt insight/a']);
    assert.match(read('insights/a.yaml'), /tags: \[theirs\]/);
  });

  it('finds nothing once orphans were released, which deletes nothing and so warns of nothing', async (t) => {
    const { cli, remove, posthog } = await appliedScene(t, trends('a'));
    remove('insights/a.yaml');

    assert.equal(exited(await cli('orphans --release --yes'), 0).stderr, '');

    assert.equal((await posthog.named('insights', 'A')).description, '');
    assert.match(exited(await cli('pull'), 0).stdout, /^Nothing to pull/);
  });

  it('turns what was deleted into a tombstone, and keeps the other specs valid', async (t) => {
    const scene = await appliedScene(t, {
      ...trends('a', 'b'),
      'insights/c.yaml': trend('C', { events: [{ action: 'click' }] }),
      'actions/click.yaml': 'name: Click\nsteps: [{ event: clicked }]\n',
      'dashboards/main.yaml': board('Main', ['a', 'b']),
      'dashboards/loose.yaml': board('Loose', ['a', 'b'], { ignore: ['tiles'] }),
      'dashboards/old.yaml': board('Old', ['b']),
    });
    const { cli, posthog, changedOnly, changes } = scene;
    await posthog.editInUi('insights', 'A', { deleted: true });
    await posthog.editInUi('dashboards', 'Old', { deleted: true });
    await posthog.editInUi('actions', 'Click', { deleted: true });

    const { stderr } = exited(await cli('pull'), 1);

    assert.doesNotMatch(stderr, /another project/);
    assert.match(stderr, /action click was deleted in PostHog, but is still used by insights\/c.yaml/);
    changedOnly({
      'insights/a.yaml': [['signed_up\n', 'signed_up\ndeleted: true\n']],
      'dashboards/old.yaml': [['insight: b\n', 'insight: b\ndeleted: true\n']],
      'dashboards/main.yaml': [['  - insight: a\n', '']],
      'dashboards/loose.yaml': [['  - insight: a\n', '']],
    });
    assert.deepEqual(await changes(), ['drift action/click: deleted', 'update dashboard/main']);
  });
});

describe('an environment', () => {
  it("gives no tombstone, where home does, and a flag's new key leaves its slug alone", async (t) => {
    const flag = 'active: true\nrollout: 25\n';
    const config = 'environments:\n  staging: { project_id: 2 }\n';
    const specs = { 'posthog.config.yaml': config, 'flags/nav.yaml': flag, 'flags/old.yaml': flag };
    const { cli, apply, posthog, sandbox, changedOnly } = await appliedScene(t, specs, { projects: [{}] });
    await apply({ environment: 'staging' });
    await colleague(sandbox, 2).editInUi('feature_flags', 'nav', { deleted: true });
    await posthog.editInUi('feature_flags', 'old', { deleted: true });
    await posthog.editInUi('feature_flags', 'nav', { key: 'new_nav', active: false });

    const { stderr } = exited(await cli('pull --force --environment staging'), 1);
    exited(await cli('pull'), 0);

    assert.match(stderr, /flags\/nav.yaml .* a tombstone would delete it in the home project too/);
    changedOnly({
      'flags/nav.yaml': [['active: true', 'key: new_nav\nactive: false']],
      'flags/old.yaml': [['25\n', '25\ndeleted: true\n']],
    });
  });

  it('is acted on by every command, where the recorded ids belong to unrelated objects', async (t) => {
    const specs = {
      'posthog.config.yaml': 'environments:\n  staging: { project_id: 2, key_env: STAGING_KEY }\n',
      'cohorts/pro.yaml': cohort('Pro'),
      'insights/a.yaml': trend('A', { cohort: 'pro' }),
      'insights/extra.yaml': trend('Extra'),
      'dashboards/main.yaml': board('Main', ['a'], { tags: ['gtm'] }),
    };
    const scene = await appliedScene(t, specs, { projects: [{}], collidingIds: true });
    const { sandbox, posthog, read, write, remove, changedOnly } = scene;
    const staging = colleague(sandbox, 2);
    const strangers = {
      cohorts: await staging.post('cohorts/', { name: 'Stranger', filters: cohortFilters() }),
      insights: await staging.post('insights/', { name: 'Stranger', query: handMadeQuery() }),
      dashboards: await staging.post('dashboards/', { name: 'Stranger' }),
    };
    assert.match(read('cohorts/pro.yaml'), new RegExp(`posthog_id: ${strangers.cohorts.id}\n`));
    assert.match(read('dashboards/main.yaml'), new RegExp(`posthog_id: ${strangers.dashboards.id}\n`));
    const everything = (project) => Promise.all(Object.keys(strangers).map((collection) => project.all(collection)));
    const home = await everything(posthog);
    // POSTHOG_PROJECT_ID names the home project, and POSTHOG_PERSONAL_API_KEY is no key at all.
    const env = { POSTHOG_PERSONAL_API_KEY: 'phx_wrong', STAGING_KEY: sandbox.addKey({ projects: [2] }) };
    async function inStaging(command: string, exitCode = 0) {
      const run = exited(await scene.cli(`${command} --environment staging`, { env }), exitCode);
      assert.deepEqual(
        run.requests.filter(({ path }) => !path.startsWith('/api/projects/2/')),
        [],
      );
      return run;
    }
    const namesStaging = /staging \(project 2 on http/;

    assert.match((await inStaging('plan')).stdout, new RegExp(`${namesStaging.source}[^]*Plan: 4 to create`));
    assert.match((await inStaging('apply --yes')).stdout, namesStaging);
    changedOnly({});
    const pro = await staging.named('cohorts', 'Pro');
    assert.notEqual(pro.id, strangers.cohorts.id);
    assert.match(
      JSON.stringify((await staging.named('insights', 'A')).query.source.properties),
      new RegExp(`"value":${pro.id}\\b`),
    );
    assert.deepEqual(await staging.tiles('Main'), ['A']);
    const main = await staging.named('dashboards', 'Main');
    assert.match((await inStaging('report --stdout')).stdout, new RegExp(`/project/2/dashboard/${main.id}`));

    await staging.editInUi('insights', 'A', { name: 'A in staging' });
    await staging.post('insights/', {
      name: 'Tried out',
      query: handMadeQuery(inCohort(pro.id)),
      dashboards: [main.id],
    });
    assert.match((await inStaging('pull')).stdout, /apply --environment staging/);
    const pulled = {
      'insights/a.yaml': [['name: A', 'name: A in staging']],
      'dashboards/main.yaml': [['insight: a\n', 'insight: a\n  - insight: tried-out\n']],
    } as never as object;
    changedOnly({ ...pulled }, ['insights/tried-out.yaml']);
    assert.equal(
      read('insights/tried-out.yaml'),
      'kind: trends\nname: Tried out\nevents:\n  - event: signed_up\ncohort: pro\n',
    );

    const csv = await staging.post('cohorts/', { name: 'CSV', is_static: true });
    await staging.post('insights/', { name: 'Of the CSV', query: handMadeQuery(inCohort(csv.id)) });
    for (const name of ['Twin', 'Twin']) await staging.post('dashboards/', { name });
    const { stderr } = await inStaging('import --all --kind insight,dashboard');
    assert.match(
      stderr,
      new RegExp(
        `"Of the CSV" needs cohort ${csv.id}, which has no spec, and that id means nothing in the home project`,
      ),
    );
    assert.equal(stderr.match(/"Twin" could not be found again by its spec/g)?.length, 2);
    changedOnly({ ...pulled }, ['insights/tried-out.yaml', 'insights/stranger.yaml', 'dashboards/stranger.yaml']);
    assert.equal(read('dashboards/stranger.yaml'), 'name: Stranger\n');

    remove('insights/extra.yaml');
    await inStaging('orphans --delete --yes');
    assert.deepEqual(
      (await staging.all('insights')).filter(({ name }) => name === 'Extra'),
      [],
    );
    write('insights/raw.yaml', trend('Raw', { cohort: 999 }));
    const raw = await inStaging('apply --yes', 1);
    assert.match(raw.stderr, /insights\/raw.yaml:\d+:\d+.*The cohort id 999 belongs to the home project/);
    assert.deepEqual(raw.requests, []);

    assert.deepEqual(await everything(posthog), home);
    for (const [collection, { description, id }] of Object.entries(strangers))
      assert.equal((await staging.named(collection, 'Stranger')).description, description, `${collection} ${id}`);
  });
});
