import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { applied, board, cohort, exited, story, trend, trends } from './support/specs.js';

const headlines = (stderr: string) => stderr.split('\n').filter((line) => /^\S+:\d+:\d+: /.test(line));

describe('validate', () => {
  it('shows the way from what people write by guesswork', async (t) => {
    const { cli } = await story(t, {
      'cohorts/c.yaml': cohort('C', { conditions: [{ key: 'plan', value: 'pro' }, { nay: [] }] }),
      'dashboards/d.yaml': 'name: D\ntiles: [a]\n',
      'insights/a.yaml': trend('A', { events: ['signed_up'], posthog_id: 'aB3dE5fG' }),
    });

    const { stderr } = exited(await cli('validate'), 1);

    assert.match(stderr, /Unknown key "key"\.\n.*\n.*\n {2}Remove it, or use person, /);
    assert.match(stderr, /Unknown key "nay"\.\n.*\n.*\n {2}Did you mean "any"\?/);
    assert.match(stderr, /Give it a key, as in \{ insight: "a" \}/);
    assert.match(stderr, /Give it a key, as in \{ event: "signed_up" \}/);
    assert.match(stderr, /not the short id from an insight's address/);
  });

  it('reports every problem in one run, each with its place, its line and a remedy', async (t) => {
    const { cli } = await story(t, {
      'posthog.config.yaml': 'taxonomy: events.md\n',
      'events.md': '- `signed_up`\n',
      'cohorts/x.yaml': 'name: X\nconditions:\n  - cohort: y\n',
      'cohorts/y.yaml': 'name: Y\nconditions:\n  - cohort: x\n',
      'dashboards/d.yaml':
        'name: D\npined: true\ntiles:\n  - insight: sigups\n  - insight: broken\n  - insight: gone\n',
      'dashboards/e.yaml':
        'name: E\ntiles:\n  - { text: a, layout: { x: 0, y: 4 } }\n  - { text: b, layout: { x: 0, y: 0 } }\n',
      'insights/Bad Name.yaml': trend('Bad'),
      'insights/broken.json': '{ "name": "Broken" "kind": "retention" }',
      'insights/copy.yaml': `slug: signups\nposthog_id: 7\n${trend('Copy')}`,
      'insights/gone.yaml': 'deleted: true\n',
      'insights/long.yaml': `description: ${'x'.repeat(401)}\n${trend('Long')}`,
      'insights/one-step.yaml': 'kind: funnel\nname: One\nsteps: [{ event: signed_upp }]\n',
      'insights/raw.yaml':
        'kind: query\nname: Raw\nquery:\n  kind: TrendsQuery\n  series: []\n  dateRnage: { date_from: -7d }\n',
      'insights/signups.yaml': `posthog_id: 7\n${trend('Signups')}`,
    });

    const { stderr, stdout, requests } = exited(await cli('validate'), 1);

    assert.deepEqual(
      headlines(stderr).map((line) => line.split(': ').slice(0, 2).join(' ')),
      [
        'cohorts/y.yaml:3:13 error',
        'dashboards/d.yaml:2:1 error',
        'dashboards/d.yaml:4:14 error',
        'dashboards/d.yaml:6:14 error',
        'dashboards/e.yaml:4:24 error',
        'insights/broken.json:1:20 error',
        'insights/long.yaml:1:14 error',
        'insights/one-step.yaml:3:8 warning',
        'insights/one-step.yaml:3:18 error',
        'insights/raw.yaml:6:3 error',
        'insights/signups.yaml:1:1 error',
        'insights/signups.yaml:1:13 error',
      ],
    );
    assert.ok(
      stderr.includes(
        'dashboards/d.yaml:4:14: error: No insight has the slug "sigups".\n  4 |   - insight: sigups\n    |              ^\n  Did you mean "signups"?',
      ),
      stderr,
    );
    for (const expected of [
      /in a loop: x -> y -> x/,
      /Did you mean "pinned"\?/,
      /The insight "gone" is being deleted/,
      /does not put the tile after tiles\[0\]/,
      /insights\/Bad Name.yaml:1:1: error: .*\n.*such as "bad-name"/,
      /This has 401 characters, and PostHog takes 400/,
      /The event "signed_upp" is not in the taxonomy, events.md/,
      /Did you mean "dateRange"\?/,
      /Duplicate slug "signups": insights\/copy.yaml has it too/,
      /Duplicate posthog_id 7: insights\/copy.yaml has it too/,
      /error: 12 problems in 9 files\.\n$/,
    ]) {
      assert.match(stderr, expected);
    }
    assert.deepEqual([stdout, requests], ['', []]);
  });

  it("reports a dashboard's tiles beside a wrong value elsewhere in it, and no error that only follows from that", async (t) => {
    const { cli } = await story(t, {
      ...trends('a'),
      'dashboards/d.yaml': 'name: D\npinned: maybe\ntiles:\n  - { insight: a, color: bleu }\n  - insight: a\n',
      'cohorts/c.yaml': 'name: C\nconditions: everyone\n',
    });

    const { stderr } = exited(await cli('validate'), 1);

    assert.deepEqual(
      headlines(stderr).map((line) => line.split(': ').slice(0, 2).join(' ')),
      [
        'cohorts/c.yaml:2:13 error',
        'dashboards/d.yaml:2:9 error',
        'dashboards/d.yaml:4:26 warning',
        'dashboards/d.yaml:5:5 error',
      ],
    );
  });

  it('stops plan and apply before any request, so a broken spec never becomes an orphan', async (t) => {
    const { cli, write } = await applied(t, trends('a', 'b', 'c'));
    write('insights/a.yaml', 'kind: trends\nname: [A\n');
    write('insights/b.yaml', 'kind: trends\n  name: B\n');

    for (const command of ['plan', 'apply --yes --delete-orphans --force']) {
      const { stderr, stdout, requests } = exited(await cli(command), 1);
      assert.deepEqual(
        [...new Set(headlines(stderr).map((line) => line.split(':')[0]))],
        ['insights/a.yaml', 'insights/b.yaml'],
      );
      assert.deepEqual([stdout, requests], ['', []]);
    }
  });

  it('places broken SQL in its own file, and a missing one in the spec', async (t) => {
    const { cli } = await story(t, {
      'insights/a.yaml': 'kind: sql\nname: A\nsql_file: sql/a.sql\n',
      'insights/sql/a.sql': "SELECT 'é'\nFROM events\nWHERE event = = 1\n",
      'insights/b.yaml': 'kind: sql\nname: B\nsql_file: b.sql\n',
      'insights/c.yaml': 'kind: sql\nname: C\nsql: |\n  SELECT 1\n  FROM events WHERE = 1\n',
    });

    const { stderr } = exited(await cli('validate'), 1);

    assert.deepEqual(
      headlines(stderr).map((line) => line.split(': ')[0]),
      ['insights/b.yaml:3:11', 'insights/c.yaml:5:21', 'insights/sql/a.sql:3:15'],
    );
  });

  it('gives paths from the current folder, and annotations under GitHub Actions', async (t) => {
    const { cli, dir } = await story(t, {
      'tools/posthog/dashboards/d.yaml': board('D', ['nope']),
      'tools/posthog/cohorts/c.yaml': cohort('C'),
    });

    const { stderr, stdout } = exited(
      await cli('validate', { env: { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: dir } }),
      1,
    );

    assert.match(stderr, /^tools\/posthog\/dashboards\/d.yaml:3:14: error/);
    assert.match(
      stdout + stderr,
      /^::error file=tools\/posthog\/dashboards\/d.yaml,line=3,col=14.*::No insight has the slug "nope"/m,
    );
  });
});
