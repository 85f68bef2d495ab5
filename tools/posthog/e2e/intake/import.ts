import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { colleague } from '../support/colleague.js';
import { cohortFilters, inCohort, intakeScene, sqlQuery } from '../support/intake.js';
import { board, exited, handMadeQuery, trend } from '../support/specs.js';

const LONG_SQL = 'SELECT\n  event,\n  count()\nFROM events\nWHERE person_id IN COHORT $\nGROUP BY event';
const onlyAdopts = (changes: string[]) =>
  assert.deepEqual(
    changes.filter((change) => !/^adopt \S+$/.test(change)),
    [],
  );

describe('import', () => {
  it('takes a dashboard by its URL with all that it needs, into an empty folder', async (t) => {
    const { cli, built, posthog, sandbox, makeCohort, makeInsight, files, changes, apply } = await intakeScene(t);
    const staff = await makeCohort('Staff');
    const paying = await makeCohort('Paying', {
      filters: cohortFilters({ type: 'cohort', key: 'id', value: staff.id }),
    });
    const { id } = await posthog.post('dashboards/', { name: 'Revenue', tags: ['GTM'] });
    const orders = await makeInsight('Paid orders', { query: handMadeQuery(inCohort(paying.id)), dashboards: [id] });
    const top = await makeInsight('Top events', { query: sqlQuery(LONG_SQL.replace('$', staff.id)), dashboards: [id] });
    await makeInsight('Unrelated');
    const [legacy] = sandbox.seedInsights([{ name: 'Old', filters: { events: [] } }]);
    await posthog.patch(`insights/${legacy.id}/`, { dashboards: [id] });
    await posthog.patch(`dashboards/${id}/`, { tiles: [{ button_tile: { url: '/x', text: 'Runbook' } }] });
    const url = `${sandbox.url}/project/1/dashboard/${id}?highlightInsightId=x#panel`;

    const run = exited(await built(['import', url]), 0);

    assert.equal(
      run.stdout,
      `[import] cohort staff  cohorts/staff.yaml
[import] cohort paying  cohorts/paying.yaml
[import] dashboard revenue  dashboards/revenue.yaml
  Not in the spec, and left as it is in PostHog: the tile of insight ${legacy.id} "Old", a legacy insight with no query.
  Not in the spec, and left as it is in PostHog: the button "Runbook".
[import] insight paid-orders  insights/paid-orders.yaml
[import] insight top-events  insights/top-events.yaml, insights/top-events.sql

Imported 2 cohorts, 1 dashboard, 2 insights from project 1 on ${sandbox.url}.

Commit the specs and run apply before editing them. It only adds the markers that tell later edits apart:
  git add -- cohorts/paying.yaml cohorts/staff.yaml dashboards/revenue.yaml insights/paid-orders.yaml insights/top-events.sql insights/top-events.yaml && git commit -m 'Import from PostHog'
  posthog-tools apply
`,
    );
    const written = files();
    assert.deepEqual(written, {
      'cohorts/paying.yaml': `posthog_id: ${paying.id}\nname: Paying\nconditions:\n  - cohort: staff\n`,
      'cohorts/staff.yaml': `posthog_id: ${staff.id}\nname: Staff\nconditions:\n  - { person: plan, value: pro }\n`,
      'dashboards/revenue.yaml': `posthog_id: ${id}\nname: Revenue\ntags: [gtm]\ntiles:\n  - insight: paid-orders\n  - insight: top-events\n`,
      'insights/paid-orders.yaml': `posthog_id: ${orders.id}\nkind: trends\nname: Paid orders\nevents:\n  - event: signed_up\ncohort: paying\n`,
      'insights/top-events.sql': `${LONG_SQL.replace('$', "'staff'")}\n`,
      'insights/top-events.yaml': `posthog_id: ${top.id}\nkind: sql\nname: Top events\nsql_file: top-events.sql\n`,
    });
    assert.deepEqual(run.writes, []);
    onlyAdopts(await changes());

    const again = exited(await cli(['import', url, `${sandbox.url}/insights/${orders.short_id}/edit`]), 0);
    assert.match(
      again.stdout,
      /"Revenue" has a spec already, dashboards\/revenue.yaml[^]*"Paid orders" has a spec already/,
    );
    assert.deepEqual(files(), written);

    await apply();
    assert.deepEqual(await changes(), []);
    assert.deepEqual(await posthog.tiles('Revenue'), ['Paid orders', 'Top events', 'Old', 'Runbook']);
  });

  it('--all says what it passes over and what it cannot express', async (t) => {
    const existing = {
      'dashboards/ours.yaml': board('Ours', ['mine']),
      'insights/mine.yaml': trend('Mine'),
      'insights/dropped-one.yaml': trend('Dropped'),
    };
    const scene = await intakeScene(t, existing, { builtIns: true });
    const { cli, posthog, sandbox, makeInsight, files, changes, apply, remove, write } = scene;
    await apply();
    remove('insights/dropped-one.yaml');
    await posthog.duplicate('Ours');
    write('insights/by-name.yaml', trend('Matched by name'));
    await makeInsight('Matched by name');
    const { id } = await posthog.post('dashboards/', { name: 'Mixed' });
    const theirs = await makeInsight('Theirs', { description: '[managed: other/theirs 1abcd]', dashboards: [id] });
    const csv = await posthog.post('cohorts/', { name: 'From a CSV', is_static: true });
    await makeInsight('Of the CSV', { query: handMadeQuery(inCohort(csv.id)) });
    await makeInsight('Full', { description: 'x'.repeat(400) });
    await makeInsight('Bad SQL', { query: sqlQuery('SELEC 1') });
    const [legacy] = sandbox.seedInsights([{ name: 'Old', filters: { events: [] } }]);

    const { stdout, stderr } = exited(
      await cli('import --all --format json --kind dashboards,insight --kind cohort'),
      0,
    );

    assert.match(
      stdout,
      new RegExp(`Imported 1 dashboard, 4 insights from .*
3 objects have a spec already.
Passed over 14 objects.*
  6 made by PostHog itself \\(3 dashboards, 2 insights, 1 cohort\\)
  2 copied in the UI from what this workspace manages \\(1 dashboard, 1 insight\\)
  5 only on dashboards that PostHog made \\(5 insights\\)
  1 never saved \\(1 insight\\)
`),
    );
    assert.match(stdout, /bad-sql.json\n {2}It has "unchecked: true"/);
    assert.match(
      stderr,
      /"From a CSV" is a static cohort whose people were uploaded.* by its id.* in insights\/of-the-csv.json/,
    );
    assert.match(stderr, /"Theirs" is managed by the workspace "other".* in dashboards\/mixed.json/);
    assert.match(stderr, /"Old" is a legacy insight with no query/);
    assert.deepEqual(JSON.parse(scene.read('dashboards/mixed.json')).tiles, [{ insight_id: theirs.id }]);
    assert.deepEqual(await changes(), [
      'adopt dashboard/mixed',
      'adopt insight/bad-sql',
      'adopt insight/by-name',
      'adopt insight/of-the-csv',
    ]);
    const written = files();
    assert.ok('insights/dropped-one.json' in written && 'insights/full.json' in written);

    const key = sandbox.addKey({ scopes: ['dashboard:read', 'insight:read', 'cohort:read'] });
    const again = exited(await cli('import --all', { env: { POSTHOG_PERSONAL_API_KEY: key } }), 0);
    assert.match(again.stderr, /Some kinds were skipped, because the key may not read .*actions \(action:read\)/);
    assert.match(exited(await cli(`import insight/${legacy.id}`), 1).stderr, /error: .*"Old" is a legacy insight/);
    assert.deepEqual(files(), written);
  });

  it('gives distinct, usable slugs and leaves files that are in the way alone', async (t) => {
    const existing = {
      'insights/taken.yaml': trend('Other', { slug: 'other' }),
      'insights/twin.yaml': trend('Twin'),
      'insights/long.sql': '-- mine\n',
    };
    const { cli, makeInsight, makeCohort, files, changes } = await intakeScene(t, existing);
    const names = [
      'Signups',
      'signups!',
      null,
      '売上',
      'Выручка',
      "Café's Größe",
      '2026',
      'CON',
      'Taken',
      `${'word '.repeat(60)}end`,
    ];
    const ids = [];
    for (const name of names) ids.push((await makeInsight(name)).id);
    await makeInsight(null, { derived_name: 'Pageview count' });
    const twins = [await makeInsight('Twin'), await makeInsight('Twin')];
    await makeCohort('All');
    const staff = await makeCohort('staff');
    await makeInsight('Long', { query: sqlQuery(LONG_SQL.replace('$', "'staff'")) });

    const { stdout } = exited(await cli('import --all'), 0);

    assert.equal(stdout.match(/twin.yaml has the same name and no object/g)?.length, 2);
    const slugs = [
      ...twins.map(({ id }) => `twin-${id}`),
      'signups',
      `signups-${ids[1]}`,
      `insight-${ids[2]}`,
      `insight-${ids[3]}`,
      'vyruchka',
      'cafes-groesse',
      'insight-2026',
      'insight-con',
      `taken-${ids[8]}`,
      Array(9).fill('word').join('-'),
      'pageview-count',
      'long',
    ];
    const expected = [
      ...slugs.map((slug) => `insights/${slug}.yaml`),
      'cohorts/cohort-all.yaml',
      `cohorts/staff-${staff.id}.yaml`,
    ];
    assert.deepEqual(Object.keys(files()), [...expected, ...Object.keys(existing)].sort());
    for (const [file, text] of Object.entries(existing)) assert.equal(files()[file], text);
    onlyAdopts((await changes()).filter((change) => !/^create insight\/(other|twin)$/.test(change)));
  });

  it('leaves the workspace valid: taxonomy, loops, raw ids and dangling slugs', async (t) => {
    const config = { 'posthog.config.yaml': 'taxonomy: events.md\n', 'events.md': '# Events\r\n\r\n`known`' };
    const { cli, sandbox, makeInsight, makeCohort, write, read, changes } = await intakeScene(t, config);
    const loop = await makeCohort('Loop');
    sandbox.project().cohorts.get(loop.id)!.filters = cohortFilters({ type: 'cohort', key: 'id', value: loop.id });
    const paying = await makeCohort('Paying');
    await makeInsight('Looped', { query: handMadeQuery(inCohort(loop.id)) });
    write('insights/raw.yaml', trend('Raw', { cohort: paying.id, events: [{ event: 'known' }] }));
    write('dashboards/early.yaml', board('Early', ['looped']));

    const { stderr } = exited(await cli('import --all'), 0);

    assert.match(stderr, /"Loop" would not be a valid spec: .* in a loop/);
    assert.match(stderr, /The taxonomy lacked 1 event: "signed_up"/);
    assert.match(stderr, /insights\/raw.yaml:.*warning.*has a spec, cohorts\/paying.yaml/);
    assert.equal(
      read('events.md'),
      '# Events\r\n\r\n`known`\r\n\r\n## Found in PostHog, not yet described\r\n\r\n- `signed_up`\r\n',
    );
    assert.deepEqual(await changes(), [
      'adopt cohort/paying',
      'create dashboard/early',
      'adopt insight/looped',
      'create insight/raw',
    ]);

    write('insights/broken.yaml', 'name: [');
    assert.deepEqual(exited(await cli('import --all'), 1).requests, []);
  });

  it('starts a tracking plan only where that leaves every spec valid', async (t) => {
    const { cli, sandbox, posthog, makeInsight, files, changes, remove } = await intakeScene(t);
    sandbox.ingest(['signed_up', 'paid', 'unused']);
    await posthog.editInUi('event_definitions', 'paid', { description: 'An order was paid.' });
    await makeInsight('Signups');
    await makeInsight('Early', { query: handMadeQuery({ series: [{ kind: 'EventsNode', event: 'not_sent_yet' }] }) });

    const { stderr } = exited(await cli('import --all'), 0);

    assert.match(stderr, /"paid" would start the folder events\/, and with that insights\/early.yaml is not valid/);
    assert.deepEqual(Object.keys(files()), ['insights/early.yaml', 'insights/signups.yaml']);

    remove('insights/early.yaml');
    await posthog.editInUi('insights', 'Early', { deleted: true });
    const { stdout } = exited(await cli('import --all'), 0);

    assert.match(stdout, /1 never described, which --kind event takes too/);
    assert.deepEqual(await changes(), ['adopt event/paid', 'adopt event/signed-up', 'adopt insight/signups']);
  });

  it('refuses what it cannot find or must not fetch, and writes nothing', async (t) => {
    const { cli, sandbox, posthog, makeCohort, files, dir } = await intakeScene(t);
    const { id } = await posthog.post('dashboards/', { name: 'Board' });
    const cohort = await makeCohort('Paying');
    const refused = async (words: string, message: RegExp) => {
      const run = exited(await cli(`import --dir new/deeper ${words}`), 1);
      assert.match(run.stderr, message);
      return run.requests;
    };

    assert.deepEqual(await refused('', /Say what to import[^]*import --all/), []);
    assert.deepEqual(
      await refused(`dashboard/${id} ${sandbox.url}/project/2/dashboard/${id}`, /is in another project/),
      [],
    );
    await refused(`${id}`, new RegExp(`Say which:\n  cohort/${id} for .*"Paying"\n  dashboard/${id} for .*"Board"`));
    await refused(`dashboard/${id} cohort/99999`, /cohort 99999 does not exist/);
    assert.equal(existsSync(join(dir, 'new')), false);

    exited(await cli(`import --dir new/deeper ${cohort.id} --kind cohort`), 0);
    assert.deepEqual(Object.keys(files()), ['new/deeper/cohorts/paying.yaml']);
  });

  it('reads fifty dashboards with one request each, and a few lists', async (t) => {
    const { cli, built, posthog, makeInsight, files, sandbox } = await intakeScene(t);
    for (let index = 0; index < 50; index++) {
      const { id } = await posthog.post('dashboards/', { name: `Board ${index}` });
      for (const part of 'ab') await makeInsight(`Insight ${index}${part}`, { dashboards: [id] });
    }
    const fault = sandbox.fail({ when: ({ path }) => /dashboards\/\d+/.test(path), nth: 20, answer: { status: 400 } });
    // In this process, its other reads would run on and be counted with the next command's.
    exited(await built('import --all'), 1);
    assert.deepEqual(files(), {});
    fault.remove();

    const { requests } = exited(await cli('import --all --kind dashboard'), 0);

    assert.equal(Object.keys(files()).length, 150);
    assert.equal(requests.length, 52);
  });

  it("loses nothing of a SQL insight: a table's axes, a byte order mark, or SQL that does not parse", async (t) => {
    const config = { 'posthog.config.yaml': 'environments:\n  second: { project_id: 2 }\n' };
    const { cli, sandbox, makeInsight, read, changes, apply } = await intakeScene(t, config, { projects: [{}] });
    const chartSettings = { xAxis: { column: 'a' }, yAxis: [{ column: 'b' }] };
    const queries = {
      Table: { ...sqlQuery('SELECT a, b FROM events'), chartSettings },
      Marked: sqlQuery('\uFEFFSELECT\n1,\n2,\n3,\n4,\n5'),
      Broken: sqlQuery('SELECT (\n1,\n2,\n3,\n4,\n5'),
    };
    for (const [name, query] of Object.entries(queries)) await makeInsight(name, { query });

    exited(await cli('import --all'), 0);

    assert.match(read('insights/table.yaml'), /^kind: sql\n[^]*\nx: a\ny: \[b\]\n$/m);
    assert.match(read('insights/broken.yaml'), /\nsql_file: broken.sql\nunchecked: true\n$/);
    assert.deepEqual(await changes(), ['adopt insight/broken', 'adopt insight/marked', 'adopt insight/table']);
    await apply({ environment: 'second' });
    for (const [name, query] of Object.entries(queries)) {
      const rebuilt = (await colleague(sandbox, 2).named('insights', name)).query;
      assert.deepEqual(
        [rebuilt.source.query.trimEnd(), rebuilt.chartSettings],
        [query.source.query, query.chartSettings],
      );
    }
  });

  const CLOSED_ROUTES = [
    [404, { detail: 'Not found.' }, 'has no API for'],
    [404, '<html>Not found</html>', 'has no API for'],
    [403, { detail: 'This action does not support Personal API Key access' }, 'refuses to list'],
    [403, '<html>Forbidden</html>', 'refuses to list'],
  ] as const;
  for (const [status, body, verb] of CLOSED_ROUTES) {
    const form = typeof body === 'string' ? 'a page' : 'JSON';
    it(`follows init on a server that names no creators and answers other routes with ${status} as ${form}`, async (t) => {
      const { cli, sandbox, posthog, makeInsight, changes } = await intakeScene(t, {}, { server: 'older' });
      const { id } = await posthog.post('actions/', { name: 'Click', steps: [{ event: 'clicked' }] });
      await makeInsight('Clicks', { query: handMadeQuery({ series: [{ kind: 'ActionsNode', id }] }) });
      const answer = { status, body };
      sandbox.fail({ when: ({ path }) => !/\/(dashboards|insights|cohorts)\//.test(path), times: Infinity, answer });
      sandbox.intercept({ after: (_request, reply) => reply.body.results?.forEach((row) => delete row.created_by) });

      const { stderr } = exited(await cli('init --yes --import --no-workflows'), 0);

      assert.match(stderr, new RegExp(`skipped, because this PostHog ${verb} events, actions, .* \\(${status}\\)\\.`));
      assert.match(stderr, new RegExp(`action ${id} cannot be read, because this PostHog ${verb} actions`));
      assert.deepEqual(await changes(), ['adopt insight/clicks']);
      assert.match(exited(await cli('import --all --kind flag'), 1).stderr, /Nothing can be imported, because this/);
    });
  }

  it('fails where even the core routes give a page, which means a wrong host', async (t) => {
    const { cli, sandbox } = await intakeScene(t);
    sandbox.fail({ times: Infinity, answer: { status: 404, body: '<html>Not found</html>' } });
    for (const command of ['init --yes', 'import --all'])
      assert.match(exited(await cli(command), 1).stderr, /not an answer of PostHog's API/);
  });

  it('only shows what it would write from the sandbox', async (t) => {
    const { cli, write, remove, files } = await intakeScene(t);
    write('insights/signups.yaml', trend('Signups'));
    exited(await cli('apply --sandbox'), 0);
    remove('insights/signups.yaml');

    const { stdout } = exited(await cli('import --all --sandbox'), 0);

    assert.match(
      stdout,
      /insights\/signups.yaml\n {4}\+ kind: trends\n {4}\+ name: Signups[^]*never touches the specs/,
    );
    assert.deepEqual(files(), {});
  });
});
