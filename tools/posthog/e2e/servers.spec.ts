import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { Answer, Interceptor } from '../sandbox/index.js';
import { inProcess } from './support/in-process.js';
import { cohort, exited, trend, trends } from './support/specs.js';

const files = { ...trends('a', 'b'), 'cohorts/c.yaml': cohort('C'), 'dashboards/d.json': { name: 'D' } };
const actions = ({ changes }) => changes.map(({ action, kind, slug }) => `${action} ${kind}/${slug}`);

function without(...keys: string[]): Interceptor {
  const strip = (value) => {
    if (!value || typeof value !== 'object') return;
    for (const key of keys) delete value[key];
    Object.values(value).forEach(strip);
  };
  return { after: (_request, reply) => strip(reply.body) };
}

const PAGE: Answer = { status: 404, headers: { 'Content-Type': 'text/html' }, body: '<h1>Not Found</h1>' };

describe('a server with only dashboards, insights and cohorts', () => {
  it('is planned against, however it turns away other routes', async (t) => {
    const { apply, plan, remove, sandbox } = await inProcess(t, files);
    await apply();
    ['insights/b.yaml', 'cohorts/c.yaml'].forEach(remove);
    let answer: Answer;
    let refused = 0;
    sandbox.intercept({
      before: ({ path }) => (/\/(dashboards|insights|cohorts)\//.test(path) ? undefined : (refused++, answer)),
    });

    const forbidden = { status: 403, headers: { 'Content-Type': 'text/plain' }, body: 'Forbidden' };
    for (answer of [PAGE, forbidden, { status: 404 }, { status: 405 }, { status: 404, body: { detail: 'No.' } }]) {
      refused = 0;
      assert.deepEqual(actions(await plan()), ['orphan cohort/c', 'orphan insight/b']);
      assert.ok(refused > 0);
    }
    await apply({ deleteOrphans: true });
  });

  it('is told from a host that is no PostHog, even with no specs', async (t) => {
    const { plan, sandbox } = await inProcess(t, { 'posthog.config.yaml': '' });
    sandbox.intercept({ before: () => PAGE });
    await assert.rejects(plan(), /not an answer of PostHog's API/);
  });
});

describe('a server that leaves fields out', () => {
  async function onHandMadeDashboard(t) {
    const scene = await inProcess(t, files, { quirks: { omitDashboards: false, maxPageSize: 2 } });
    await scene.apply();
    const { id } = await scene.posthog.post('dashboards/', { name: 'Theirs' });
    await scene.posthog.editInUi('insights', 'A', { dashboards: [id] });
    scene.edit('dashboards/d.json', { tiles: [{ insight: 'a' }] });
    return scene;
  }

  it("keeps a colleague's tile by the older field for membership", async (t) => {
    const { apply, posthog, sandbox } = await onHandMadeDashboard(t);
    sandbox.intercept(without('dashboard_tiles', 'created_by', 'created_at', 'updated_at', 'saved', 'count'));
    await apply();
    assert.deepEqual([await posthog.tiles('D'), await posthog.tiles('Theirs')], [['A'], ['A']]);
  });

  it('adds no tile where it cannot tell which dashboards an insight is on', async (t) => {
    const { tryApply, posthog, sandbox } = await onHandMadeDashboard(t);
    sandbox.intercept(without('dashboard_tiles', 'dashboards'));
    const { ok, results } = await tryApply();
    assert.deepEqual([ok, await posthog.tiles('Theirs')], [false, ['A']]);
    assert.match(results[0].message, /does not say which dashboards/);
  });
});

describe('a folder that went with its last spec', () => {
  it('is named by apply --delete-orphans, which does not look there', async (t) => {
    const { apply, cli, remove } = await inProcess(t, files);
    await apply();
    remove('dashboards');

    const { stderr } = exited(await cli('apply --delete-orphans'), 0);

    assert.match(stderr, /Not searched for orphans, having no folder here: dashboards\. `orphans` looks/);
  });
});

describe('empty text in a spec', () => {
  it('means that a step has no label and a trend no breakdown', async (t) => {
    const { apply, posthog } = await inProcess(t, {
      'insights/f.json': { kind: 'funnel', name: 'F', steps: [{ event: 'a', name: '' }, { event: 'b' }] },
      'insights/t.yaml': trend('T', { breakdown: '' }),
    });
    await apply();
    assert.deepEqual((await posthog.named('insights', 'F')).query.source.series[0], { kind: 'EventsNode', event: 'a' });
    assert.equal((await posthog.named('insights', 'T')).query.source.breakdownFilter, undefined);
  });
});
