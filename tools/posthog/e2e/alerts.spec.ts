import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parse, stringify } from 'yaml';
import { applied, board, exited, story, trend, trends } from './support/specs.js';

const alert = (name: string, insight: string, more: object = {}) =>
  stringify({ name, insight, threshold: { lower: 5 }, ...more });
const note = (content: string, more: object = {}) => stringify({ content, date: '2026-03-02', ...more });
const funnel = (name: string) => stringify({ kind: 'funnel', name, steps: [{ event: 'a' }, { event: 'b' }] });
const handMade = (name: string, insight: number) => ({
  name,
  insight,
  subscribed_users: [],
  condition: { type: 'absolute_value' },
  config: { type: 'TrendsAlertConfig', series_index: 0 },
  threshold: { configuration: { type: 'absolute', bounds: { lower: 1 } } },
});
const unmarked = (text: string) => text.replace(/\s*\[managed: .*/, '');
const LOW = 'alerts/low.yaml';

for (const server of ['older', 'newer'] as const) {
  describe(`alerts (${server})`, () => {
    it('changes an alert without touching its state', async (t) => {
      const scene = await story(t, trends('a'), { server });
      const { apply, posthog, sandbox, write, rewrite } = scene;
      write(LOW, alert('Low', 'a', { subscribers: ['Colleague@example.com', sandbox.user.id] }));
      await apply();
      const [made] = await posthog.all('alerts');
      assert.match(made.name, /^Low \[managed: acme\/low [\w.]+\]$/);
      assert.deepEqual(made.subscribed_users.map(({ id }) => id).sort(), [sandbox.user.id, posthog.user.id]);

      await posthog.patch(`alerts/${made.id}/`, { snoozed_until: '2099-01-01T00:00:00Z' });
      rewrite(LOW, alert('Too low', 'a', { interval: 'weekly', subscribers: ['you@example.com'] }));
      const { writes } = await apply();
      assert.deepEqual(Object.keys(writes[0].body).sort(), ['calculation_interval', 'name', 'subscribed_users']);
      assert.equal((await posthog.get(`alerts/${made.id}/`)).state, 'Snoozed');
    });

    it('moves or deletes alerts before their insight changes, and warns of those that it destroys', async (t) => {
      const files = { ...trends('a', 'b'), [LOW]: alert('Low', 'a'), 'alerts/old.yaml': alert('Old', 'a') };
      const { apply, posthog, sandbox, rewrite, idIn, read } = await applied(t, files, { server });
      const id = parse(read(LOW)).posthog_id;
      await posthog.post('alerts/', handMade('Theirs', idIn('insights/a.yaml')));
      rewrite('insights/a.yaml', funnel('A'));
      rewrite(LOW, alert('Low', 'b'));
      rewrite('alerts/old.yaml', 'deleted: true\n');
      const refusal = { status: 400, body: { detail: 'No.' } };
      sandbox.fail({ when: ({ method, path }) => method === 'PATCH' && path.includes('alerts'), answer: refusal });

      const failed = await apply('', 1);
      await apply();

      assert.match(failed.stdout, /PostHog will destroy its 1 alert for good: "Theirs"\./);
      assert.match(failed.stderr, /insight a was skipped: It has to wait for alert low/);
      const left = (await posthog.all('alerts')).map((row) => [row.id, row.insight.id]);
      assert.deepEqual(left, [[id, idIn('insights/b.yaml')]]);
    });
  });

  describe(`annotations (${server})`, () => {
    it("never matches or moves another project's, and follows a deleted insight", async (t) => {
      const { apply, cli, settled, posthog, sandbox, idIn, rewrite } = await story(
        t,
        {
          ...trends('a'),
          'dashboards/d.yaml': board('D', []),
          'posthog.config.yaml': 'environments:\n  staging: { project_id: 2 }\n',
          'annotations/launch.yaml': note('Launch', { scope: 'organization' }),
          'annotations/deploy.yaml': note('Deploy'),
          'annotations/same.yaml': note('Deploy', { date: '2026-03-05T14:00:00+02:00' }),
          'annotations/on-a.yaml': note('On A', { insight: 'a' }),
          'annotations/on-d.yaml': note('On D', { dashboard: 'd' }),
        },
        { server, projects: [{ id: 2 }] },
      );
      const inProject = (id: number) => [...sandbox.project(id).annotations.values()];
      await apply('--environment staging');
      const staging = structuredClone(inProject(2));
      const date_marker = '2026-03-05T12:00:00Z';
      const same = await posthog.post('annotations/', { content: 'Deploy', scope: 'project', date_marker });

      await apply();

      assert.deepEqual(inProject(2), staging);
      assert.equal(idIn('annotations/same.yaml'), same.id);
      assert.deepEqual(
        inProject(1)
          .map((row) => `${unmarked(row.content)} ${row.scope} ${row.creation_type}`)
          .sort(),
        [
          'Deploy project GIT',
          'Deploy project USR',
          'Launch organization GIT',
          'On A dashboard_item GIT',
          'On D dashboard GIT',
        ],
      );

      await posthog.editInUi('insights', 'A', { deleted: true });
      rewrite('annotations/launch.yaml', note('Launched', { scope: 'organization' }));
      const restored = await apply('--overwrite-drift');
      assert.match(restored.stdout, /\[drift\] annotation on-a/);
      assert.equal(inProject(1).length, 5);
      if (server === 'older') return settled();

      await posthog.patch(`annotations/${same.id}/`, { scope: 'organization' });
      const refused = exited(await cli('apply --yes --overwrite-drift'), 1);
      assert.match(refused.stderr, /annotations\/same\.yaml: It was shared with the whole organization/);
      assert.deepEqual(refused.writes, []);
    });
  });
}

describe('alerts and annotations', () => {
  it('makes no duplicate when the answer to a create is lost', async (t) => {
    const files = { ...trends('a'), [LOW]: alert('Low', 'a'), 'annotations/n.yaml': note('N') };
    const { apply, settled, sandbox, posthog } = await story(t, files);
    const when = ({ method, path }) => method === 'POST' && /alerts|annotations/.test(path);
    const fault = sandbox.fail({ when, times: Infinity, moment: 'after', answer: 'drop' });

    await apply();

    assert.deepEqual(
      [fault.hits, (await posthog.all('alerts')).length, (await posthog.all('annotations')).length],
      [2, 1, 1],
    );
    await settled();
  });

  it("reports the alert that is over the plan's limit, and does the rest", async (t) => {
    const files = { ...trends('a'), [LOW]: alert('Low', 'a'), 'alerts/high.yaml': alert('High', 'a') };
    const { apply } = await story(t, files, { maxAlerts: 1 });

    const { stdout, stderr } = await apply('', 1);

    assert.match(stdout, /applied: 2, failed: 1/);
    assert.match(stderr, /limited to 1 alerts/);
  });

  it('leaves an insight alone if it got an alert after the plan was made', async (t) => {
    const { apply, sandbox, posthog, rewrite, idIn, names } = await applied(t, trends('a'));
    const id = idIn('insights/a.yaml');
    rewrite('insights/a.yaml', funnel('A'));
    const stop = sandbox.intercept({
      async after({ path }) {
        if (!path.endsWith(`/insights/${id}/`)) return;
        stop();
        await posthog.post('alerts/', handMade('Late', id));
      },
    });

    assert.match((await apply('', 1)).stderr, /put to use by alert \S+ in PostHog after the plan was made/);
    assert.deepEqual(await names('alerts'), ['Late']);
  });

  it('says what deleting an insight destroys, whom it cannot subscribe, and what a threshold resets', async (t) => {
    const files = { ...trends('a', 'b'), [LOW]: alert('Low', 'a'), 'alerts/high.yaml': alert('High', 'b') };
    const { cli, posthog, rewrite, write, remove, idIn } = await applied(t, files);
    await posthog.post('alerts/', handMade('Theirs', idIn('insights/a.yaml')));
    await posthog.post('alerts/', handMade('Namesake', idIn('insights/a.yaml')));
    remove(LOW);
    rewrite('insights/a.yaml', 'deleted: true\n');
    rewrite('alerts/high.yaml', alert('High', 'b', { threshold: { upper: 9 }, subscribers: ['left@example.com'] }));
    write('alerts/namesake.yaml', alert('Namesake', 'b'));

    const { changes } = JSON.parse((await cli('plan --format json')).stdout);

    const of = (slug: string) => changes.find((change) => change.slug === slug);
    assert.deepEqual(of('a').warnings, ['PostHog will destroy its 2 alerts for good: "Low", "Theirs".']);
    assert.match(of('high').refused, /^left@example\.com cannot be subscribed: no member/);
    assert.deepEqual(of('high').notes, ['A new threshold resets the alert, so it may notify again.']);
    assert.deepEqual(of('namesake').needs_force, ['it takes over an alert that watches another insight']);
    assert.deepEqual(of('namesake').fields[0], { path: 'insight', before: 'a', after: 'b' });
  });

  it("checks PostHog's rules offline", async (t) => {
    const { cli } = await story(t, {
      'insights/f.yaml': funnel('F'),
      'insights/total.yaml': trend('Total', { display: 'number' }),
      'insights/sum.yaml': trend('Sum', { events: [{ event: 'a' }, { event: 'b' }], formula: 'A + B' }),
      'alerts/a.yaml': alert('A', 'f'),
      'alerts/b.yaml': alert('B', 'sum', { series_index: 1 }),
      'alerts/c.yaml': alert('C', 'total', { condition: 'relative_increase' }),
      'alerts/d.yaml': alert('D', 'sum', { threshold: {} }),
      'alerts/e.yaml': alert('E', 'sum', { threshold: { lower: 2, upper: 1 } }),
      'alerts/f.yaml': alert('F', 'sum', { threshold: { upper: 1, type: 'percentage' } }),
      'alerts/g.yaml': alert('G', 'sum', { check_ongoing_interval: true }),
      'alerts/h.yaml': alert('H', 'sum', {
        condition: 'relative_decrease',
        threshold: { upper: 20, type: 'percentage' },
      }),
      'alerts/i.yaml': alert('I', 'sums'),
      'annotations/a.yaml': note('A', { date: '2026-02-30' }),
      'annotations/b.yaml': note('B', { date: '2026-03-02T10:00:00' }),
      'annotations/c.yaml': note('C', { scope: 'dashboard' }),
      'annotations/d.yaml': note('D', { scope: 'project', insight: 'sum' }),
    });

    const { stderr } = exited(await cli('validate'), 1);

    const problems = [...stderr.matchAll(/^\w+\/(\w)\.yaml:\d+:\d+: (.*?)(?:[.,] .*|\.)$/gm)];
    assert.deepEqual(
      problems.map(([, file, message]) => `${file} ${message}`),
      [
        'a error: An alert needs a trends insight',
        'b error: insights/sum.yaml has only 1 formula',
        'c error: insights/total.yaml shows one total',
        'd error: The threshold has no bound',
        'e error: The lower bound is above the upper one',
        'f error: Only a change can be a percentage',
        'g error: An unfinished interval always starts low',
        'h warning: A percentage is written as a fraction',
        'i error: No insight has the slug "sums"',
        'a error: Write a day',
        'b error: Write a day',
        'c error: This scope needs the dashboard',
        'd error: An annotation has one scope',
      ],
    );
  });
});
