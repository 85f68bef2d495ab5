import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { describe, it } from 'node:test';
import { inProcess } from './support/in-process.js';
import { filesOf } from './support/repository.js';
import { workspace } from './support/workspace.js';

const SPECS = ['actions/deployed.yaml', 'flags/short-checkout.yaml', 'experiments/short-checkout.yaml'];

describe('the example of an experiment', () => {
  for (const server of ['older', 'newer']) {
    it(`lives through a launch and a shipped variant (${server})`, async (t) => {
      const { cli, plan, apply, posthog, read } = await inProcess(t, filesOf('examples', SPECS), { server });
      const succeeds = async (command) => {
        const run = await cli(command);
        assert.equal(run.exitCode, 0, run.stdout + run.stderr);
        return run;
      };
      const changedFields = async () => (await plan()).changes.flatMap(({ fields }) => fields);

      await apply();

      const { id } = await posthog.named('experiments', 'Short checkout');
      await posthog.post(`experiments/${id}/launch/`, {});
      const refused = await cli('apply --yes --overwrite-drift --force');
      assert.deepEqual([refused.exitCode, refused.writes], [1, []]);
      assert.match(refused.stderr, /Run `pull flag\/short-checkout`/);
      const before = read('flags/short-checkout.yaml');
      await succeeds('pull flag/short-checkout');
      assert.equal(read('flags/short-checkout.yaml'), before.replace('active: false', 'active: true'));
      assert.deepEqual(await changedFields(), []);

      await posthog.post(`experiments/${id}/ship_variant/`, { variant_key: 'short' });
      await succeeds('pull flag/short-checkout');
      assert.deepEqual(await changedFields(), []);
      await apply();
    });
  }
});

describe('import', () => {
  it('takes an experiment with its flag and action, and leaves an encrypted payload behind', async (t) => {
    const { cli, plan, posthog, read } = await inProcess(t, { 'posthog.config.yaml': 'workspace: acme\n' });
    const { id } = await posthog.post('actions/', { name: 'Paid', steps: [{ event: 'order_paid' }] });
    const metrics = [{ kind: 'ExperimentMetric', metric_type: 'mean', source: { kind: 'ActionsNode', id } }];
    await posthog.post('experiments/', { name: 'Pricing', feature_flag_key: 'Pricing_v2', metrics });
    const filters = { groups: [{}], payloads: { true: '"hunter2"' } };
    const settings = { is_remote_configuration: true, has_encrypted_payloads: true };
    await posthog.post('feature_flags/', { key: 'secret', filters, ...settings });

    const { stdout, stderr } = await cli('import --all');
    assert.match(read('experiments/pricing.yaml'), /flag: pricing-v2\n.*type: mean, action: paid/s);
    assert.match(read('flags/pricing-v2.yaml'), /key: Pricing_v2/);
    assert.match(stdout, /left as it is in PostHog: its encrypted payload/);
    assert.doesNotMatch(stdout + stderr + read('flags/secret.yaml'), /hunter2/);
    const { changes } = await plan();
    assert.deepEqual(
      changes.flatMap(({ fields }) => fields),
      [],
    );
  });
});

describe('evaluate', () => {
  const shares = { first: 50, second: 20, third: 20, fourth: 5, fifth: 5 };
  const specs = {
    'flags/simple.json': { key: 'simple-flag', active: true, rollout: 45 },
    'flags/multivariate-flag.json': {
      active: true,
      rollout: 55,
      variants: Object.entries(shares).map(([key, rollout]) => ({ key: `${key}-variant`, rollout })),
    },
  };

  it("gives the outcomes of PostHog's own SDKs, from one request", async (t) => {
    const { cli, apply, write } = await inProcess(t, specs);
    await apply();
    write('flags/broken.yaml', 'active: [');
    const expected = [
      [false, 'second-variant'],
      [true, 'second-variant'],
      [true, 'first-variant'],
      [false, false],
    ];
    for (const [index, values] of expected.entries()) {
      const { stdout, requests } = await cli(`evaluate distinct_id_${index} simple multivariate-flag --format json`);
      const { flags, ...rest } = JSON.parse(stdout);
      assert.deepEqual(rest, { format_version: 1, distinct_id: `distinct_id_${index}` });
      assert.deepEqual([flags.map(({ value }) => value), requests.length], [values, 1]);
      if (index > 0) continue;
      assert.deepEqual(flags[0], {
        ...{ key: 'simple-flag', slug: 'simple', value: false, reason: 'out_of_rollout_bound', condition_index: 0 },
        explanation: 'matches condition 1, but is outside its rollout',
      });
    }
    write('flags/later.json', { active: false, rollout: 0 });
    assert.match(
      (await cli('evaluate someone later')).stderr,
      /"later" of flags\/later.json is not in .* Run apply first/,
    );
  });

  it('says why in plain words, and needs no workspace', async (t) => {
    const persons = [{ distinct_id: 'a b&c', properties: { plan: 'pro' } }];
    const { cli, posthog, dir } = await workspace(t, {}, { server: 'older', events: [], persons });
    const on = (value) => ({ properties: [{ type: 'person', key: 'plan', value }] });
    const multivariate = { variants: [{ key: 'false', rollout_percentage: 100 }] };
    await posthog.post('feature_flags/', { key: 'paid', filters: { groups: [on('team'), on('pro')], multivariate } });
    await posthog.post('feature_flags/', { key: 'free-only', filters: { groups: [on('free')] } });
    await posthog.post('feature_flags/', { key: 'retired', active: false });

    assert.deepEqual((await cli(['evaluate', 'a b&c'])).stdout.split('\n'), [
      'free-only  false    matches no condition',
      'paid       "false"  matches condition 2 and is within its rollout',
      'retired    false    the flag is turned off',
      '',
    ]);
    const { exitCode, stdout, stderr } = await cli('evaluate someone paid retierd');
    assert.deepEqual([exitCode, stdout], [1, '']);
    assert.match(stderr, /has the key or slug "retierd"\. Did you mean "retired"\?/);
    const { requests } = await cli('evaluate someone --group company=a=b');
    assert.equal(requests[0].query.groups, '{"company":"a=b"}');
    assert.deepEqual(readdirSync(dir), []);
  });
});
