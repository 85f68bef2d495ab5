import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { inProcess, onBothServers } from './support/in-process.js';

const [FLAG, TEST, ACTION] = ['flags/checkout.json', 'experiments/checkout.json', 'actions/paid.json'];
const split = (control) => [
  { key: 'control', rollout: control },
  { key: 'short', rollout: 100 - control },
];
const spend = { type: 'mean', name: 'Spend', event: 'order_paid', math: 'sum', math_property: 'amount' };
const funnel = { type: 'funnel', steps: [{ event: 'checkout_started' }, { action: 'paid' }] };
const action = { [ACTION]: { name: 'Paid', steps: [{ event: 'order_paid' }] } };
const files = {
  ...action,
  [FLAG]: { key: 'Checkout_v2', active: false, rollout: 100, variants: split(50) },
  [TEST]: { name: 'Checkout', flag: 'checkout', metrics: [spend, funnel] },
};

async function inUi(posthog, verb, body = {}) {
  return posthog.post(`experiments/${(await posthog.named('experiments', 'Checkout')).id}/${verb}/`, body);
}

describe('an experiment', () => {
  onBothServers('is a draft on its own flag, and is made once though the answer is lost', files, async (scene) => {
    const { apply, posthog, sandbox } = scene;
    const when = ({ method, path }) => method === 'POST' && path.endsWith('/experiments/');
    const fault = sandbox.fail({ when, moment: 'after', answer: 'drop' });
    await apply();
    const { status, feature_flag_key } = await posthog.named('experiments', 'Checkout');
    assert.deepEqual([fault.hits, status, feature_flag_key], [1, 'draft', 'Checkout_v2']);
    assert.deepEqual([(await posthog.all('feature_flags')).length, await posthog.all('dashboards')], [1, []]);
  });

  onBothServers('keeps filtering test accounts when other criteria change', files, async ({ apply, edit, posthog }) => {
    await apply();
    const properties = [{ key: 'plan', value: 'pro' }];
    for (const exposure of [
      { event: 'seen', properties, multiple_variants: 'first_seen' },
      { action: 'paid' },
      undefined,
    ]) {
      edit(TEST, { exposure });
      await apply();
      const criteria = (await posthog.named('experiments', 'Checkout')).exposure_criteria;
      assert.deepEqual([criteria.filterTestAccounts, 'exposure_config' in criteria], [true, exposure !== undefined]);
    }
  });

  onBothServers(
    "keeps its metrics' uuids through edits, inserts and moves",
    files,
    async ({ apply, edit, posthog }) => {
      const uuids = async () => {
        const stored = await posthog.named('experiments', 'Checkout');
        const lists = [stored.metrics, stored.metrics_secondary].map((list) => list.map(({ uuid }) => uuid));
        assert.deepEqual([stored.primary_metrics_ordered_uuids, stored.secondary_metrics_ordered_uuids], lists);
        return lists;
      };
      await apply();
      const [[ofSpend, ofFunnel]] = await uuids();
      const other = { type: 'funnel', steps: [{ event: 'signed_up' }] };
      edit(TEST, { metrics: [other, { ...funnel, window: 3 }, { ...spend, event: 'refunded' }] });
      await apply();
      const [[ofOther, ...kept]] = await uuids();
      assert.deepEqual(kept, [ofFunnel, ofSpend]);
      edit(TEST, { metrics: [{ ...other, name: 'Sign-ups' }], secondary_metrics: [{ ...funnel, window: 3 }, spend] });
      await apply();
      assert.deepEqual(await uuids(), [[ofOther], [ofFunnel, ofSpend]]);
    },
  );

  onBothServers('sees metrics dragged in the UI as drift', files, async ({ apply, change, posthog }) => {
    await apply();
    const { primary_metrics_ordered_uuids: order } = await posthog.named('experiments', 'Checkout');
    await posthog.editInUi('experiments', 'Checkout', { primary_metrics_ordered_uuids: order.toReversed() });
    assert.deepEqual((await change()).notes, ['Edited in PostHog: metrics.']);
    await apply({ overwriteDrift: true });
  });

  it('is planned in the terms of its spec', async (t) => {
    const { apply, plan, change, edit } = await inProcess(t, files);
    assert.deepEqual((await plan()).changes.at(-1).fields.at(-1), { path: 'metrics[1]', before: null, after: funnel });
    await apply();
    const other = { type: 'mean', event: 'signed_up' };
    edit(TEST, { metrics: [other, { ...spend, window: 3 }, funnel] });
    assert.deepEqual((await change()).fields, [
      { path: 'metrics[0]', before: null, after: other },
      { path: 'metrics[1].window', before: null, after: 3, label: 'Spend' },
    ]);
    edit(TEST, { metrics: [funnel, spend] });
    assert.deepEqual((await change()).fields, [
      { path: 'metrics[0].position', before: 2, after: 1 },
      { path: 'metrics[1].position', before: 1, after: 2, label: 'Spend' },
    ]);
  });

  it('refuses another flag', async (t) => {
    const { apply, edit, write } = await inProcess(t, files);
    await apply();
    write('flags/other.json', { active: false, rollout: 100, variants: split(50) });
    edit(TEST, { flag: 'other' });
    await assert.rejects(apply({ force: true }), /keeps its flag for good, and this one has "Checkout_v2"/);
  });

  onBothServers(
    'is found in the archive, and comes back after a deletion',
    files,
    async ({ apply, edit, plan, posthog }) => {
      edit(FLAG, { active: true });
      await apply();
      await inUi(posthog, 'launch');
      await inUi(posthog, 'end');
      const { id } = await inUi(posthog, 'archive');
      edit(TEST, { posthog_id: null, description: 'It won.' });
      await apply();
      await posthog.patch(`experiments/${id}/`, { deleted: true });
      assert.deepEqual(
        (await plan()).changes.map(({ action }) => action),
        ['drift'],
      );
      await apply({ overwriteDrift: true });
      const { archived, status } = await posthog.get(`experiments/${id}/`);
      assert.deepEqual([archived, status], [true, 'stopped']);
    },
  );
});

describe('a launched experiment', () => {
  const everything = { overwriteDrift: true, force: true };

  onBothServers('is never undone by a write to its flag', files, async ({ apply, plan, edit, posthog }) => {
    await apply();
    await inUi(posthog, 'launch');
    await assert.rejects(apply(everything), /"Checkout" is running.*undo.*\(active\)\. Run `pull flag\/checkout`/);
    edit(FLAG, { active: true });

    // The marker still says "off", so a pause looks like no edit at all.
    await inUi(posthog, 'pause');
    await assert.rejects(apply(everything), /would resume the experiment "Checkout"/);
    await inUi(posthog, 'resume');
    await apply();
    await inUi(posthog, 'pause');
    await assert.rejects(apply(everything), /undo.*\(active\)/);
    await inUi(posthog, 'resume');
    edit(FLAG, { active: false });
    await assert.rejects(apply(everything), /would pause the experiment "Checkout"/);
    edit(FLAG, { active: true });

    await inUi(posthog, 'ship_variant', { variant_key: 'short' });
    await assert.rejects(apply(everything), /has ended.*undo.*\(conditions, variants\)/);
    assert.deepEqual(
      (await plan()).changes.map(({ kind }) => kind),
      ['flag'],
    );
  });

  onBothServers('takes a new split only by force, and new metrics with a warning', files, async (scene) => {
    const { apply, change, edit, posthog } = scene;
    edit(FLAG, { active: true });
    await apply();
    const { start_date } = await inUi(posthog, 'launch');
    edit(FLAG, { variants: [split(50)[0], { key: 'tiny', rollout: 50 }] });
    await assert.rejects(apply(everything), /its variants' keys and order are fixed/);
    edit(FLAG, { variants: split(40) });
    await assert.rejects(apply(), /needs --force: its experiment "Checkout" is running, and this can bias/);
    await apply({ force: true });
    edit(TEST, { metrics: [spend] });
    assert.deepEqual((await change()).warnings, ['It is running, and this changes how its results are measured.']);
    await apply();
    assert.equal((await posthog.named('experiments', 'Checkout')).start_date, start_date);

    edit(TEST, { deleted: true });
    await assert.rejects(apply(), /needs --force: it was launched and has not ended/);
    await apply({ force: true });
    assert.equal((await posthog.named('feature_flags', 'Checkout_v2')).active, true);
  });

  it('is protected also where it has no spec and the key may not read it', async (t) => {
    const { apply, posthog, sandbox, settings } = await inProcess(t, { [FLAG]: files[FLAG] });
    settings.env.POSTHOG_PERSONAL_API_KEY = sandbox.addKey({ scopes: ['feature_flag:write'] });
    await apply();
    await posthog.post('experiments/', { name: 'Checkout', feature_flag_key: 'Checkout_v2' });
    await inUi(posthog, 'launch');
    await assert.rejects(apply(everything), /may be running \(the key lacks experiment:read\)/);
  });
});

describe('an action', () => {
  onBothServers('settles whatever PostHog fills in or trims', action, async ({ apply, change, edit, posthog }) => {
    const click = { event: '$autocapture', text: ' Buy\n', href: '/pay', href_matching: 'regex', selector: 'a.buy' };
    edit(ACTION, { steps: [click, { event: null, url: '/done', properties: [{ key: 'plan', value: ['pro'] }] }] });
    await apply();
    const { steps } = await posthog.named('actions', 'Paid');
    await posthog.editInUi('actions', 'Paid', {
      steps: [
        { ...steps[0], text_matching: 'exact' },
        { ...steps[1], url_matching: 'exact' },
      ],
    });
    assert.deepEqual((await change()).fields, [{ path: 'steps[1].url_matching', before: 'exact', after: null }]);
    await apply({ overwriteDrift: true });
  });

  onBothServers(
    'fails if PostHog saves it but cannot compile it',
    action,
    async ({ tryApply, plan, read, sandbox }) => {
      sandbox.intercept({
        after(_request, { body }) {
          for (const row of body.results ?? [body]) row.bytecode_error = 'Unsupported filter';
        },
      });
      const [{ status, message }] = (await tryApply()).results;
      assert.deepEqual(
        [status, message],
        ['failed', 'PostHog saved its steps but cannot compile them: Unsupported filter. Correct the steps.'],
      );
      assert.match(read(ACTION), /"posthog_id": \d+/);
      assert.deepEqual((await plan()).warnings, [`${ACTION}: ${message}`]);
    },
  );

  onBothServers('needs force to be deleted while something unmanaged uses it', action, async (scene) => {
    const { apply, change, edit, posthog, sandbox, settings } = scene;
    const id = (await apply()).results[0].posthog_id;
    const source = { kind: 'TrendsQuery', series: [{ kind: 'ActionsNode', id }] };
    await posthog.post('insights/', { name: 'Theirs', saved: true, query: { kind: 'InsightVizNode', source } });
    edit(ACTION, { deleted: true });
    assert.match((await change()).needs_force[0], /^it is used by insight \d+ "Theirs" \(not managed here\)$/);

    settings.env.POSTHOG_PERSONAL_API_KEY = sandbox.addKey({ scopes: ['action:write'] });
    sandbox.intercept({
      after({ path }, { body }) {
        if (path.endsWith('/references/')) body.push({ type: 'hog_function', id: 'f1', name: 'To Slack' });
      },
    });
    await assert.rejects(apply(), /used by insight \w+ "Theirs" .*hog_function f1 "To Slack"/);
    await apply({ force: true });
  });
});
