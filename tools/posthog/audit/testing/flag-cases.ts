import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { MOST_ROWS, readVolumes } from '../live/volumes.js';
import { app, audited, daysAgo, reads, told, trend, volumes } from './scene.js';

const ALL = { rollout_percentage: 100 };
const STAFF = { rollout_percentage: 100, properties: [{ key: 'staff', value: true }] };
const HALF = { groups: [{ rollout_percentage: 50 }] };
const split = (a: number) => ({
  variants: [
    { key: 'a', rollout_percentage: a },
    { key: 'b', rollout_percentage: 100 - a },
  ],
});
const ago = (days: number) => daysAgo(days).toISOString();
const SPEC = 'active: true\nrollout: 50\n';

describe('stale flags', () => {
  const ended = { name: 'Test', start_date: ago(60), end_date: ago(9) };
  const running = { name: 'Again', start_date: ago(2) };
  const cases = {
    missing: ['warning flag-not-in-posthog'],
    off: ['warning flag-inactive', { active: false, filters: { groups: [ALL] } }, ended],
    archived: ['warning flag-inactive', { archived: true, filters: HALF }],
    'no-conditions': ['warning flag-inactive', { filters: { groups: [] } }],
    draft: ['info flag-inactive', { active: false, filters: HALF }, { name: 'Draft' }],
    ended: ['warning flag-experiment-complete', { filters: { groups: [ALL] } }, ended],
    'run-again': ['', { filters: { groups: [ALL] } }, ended, running],
    everyone: ['warning flag-rolled-out', { filters: { groups: [ALL] }, last_called_at: ago(0) }],
    'no-percentage': ['warning flag-rolled-out', { filters: { groups: [{ rollout_percentage: null }] } }],
    'staff-then-all': ['warning flag-rolled-out', { filters: { groups: [STAFF, ALL] } }],
    winner: ['warning flag-rolled-out', { filters: { groups: [ALL], multivariate: split(100) } }],
    override: ['warning flag-rolled-out', { filters: { groups: [{ ...ALL, variant: 'b' }], multivariate: split(50) } }],
    'staff-differ': ['', { filters: { groups: [{ ...STAFF, variant: 'b' }, ALL], multivariate: split(100) } }],
    split: ['', { filters: { groups: [ALL], multivariate: split(50) } }],
    'staff-only': ['', { filters: { groups: [STAFF] } }],
    young: ['', { filters: { groups: [ALL] }, created_at: ago(29) }],
    holdout: ['', { filters: { groups: [ALL], holdout: { id: 1 } } }],
    'remote-config': ['', { filters: { groups: [ALL] }, is_remote_configuration: true }],
    'new-format': ['', { filters: { version: 2, rules: [] } }],
    'never-called': ['', { filters: HALF, last_called_at: null }],
    'long-ago': ['info flag-not-called', { filters: HALF, last_called_at: ago(31) }],
    'called-after-all': ['', { filters: HALF, last_called_at: ago(31) }],
  };

  it('gives each flag the first rule that fits, and none for having no calls', async () => {
    const entries = Object.entries(cases);
    const live = told({
      flags: entries.flatMap(([key, [, flag]]) => (flag ? { key, ...flag } : [])),
      experiments: entries.flatMap(([key, [, , ...all]]) => all.map((one) => ({ ...one, feature_flag_key: key }))),
      calls: volumes({ 'called-after-all': [3] }),
    });
    const result = await audited({ 'a.ts': reads(...Object.keys(cases)) }, live);
    assert.deepEqual(
      result.list().sort(),
      entries.flatMap(([key, [verdict]]) => (verdict ? `${verdict}:${key}` : [])).sort(),
    );
  });

  it('lists every place to clean up, and the insights that read the flag', async () => {
    const files = {
      'a.ts': reads('beta', 'beta'),
      'b.ts': reads('beta'),
      'flags/early.yaml': `${SPEC}key: beta\n`,
      'insights/split.yaml': trend('$pageview', { breakdown: '$feature/beta' }),
      'insights/other.yaml': trend('$pageview', { name: 'beta' }),
    };
    const result = await audited(files, told({ flags: [{ key: 'beta', active: false }] }));
    const { where, insights } = result.get('flag-inactive:beta');
    assert.deepEqual([where, insights], [['a.ts:2', 'a.ts:3', 'b.ts:2', 'flags/early.yaml:3'], ['split']]);
  });
});

describe('managed flags', () => {
  it('does not advise creating a flag that a tombstone has deleted', async () => {
    const result = await audited({ 'flags/old.yaml': 'key: old\ndeleted: true\n', 'a.ts': reads('old') }, told({}));
    assert.equal(result.get('flag-not-in-posthog:old').hint, 'Remove these reads.');
  });

  it('reports those that no code reads, more softly if something else may', async () => {
    const result = await audited(
      {
        'flags/unread.yaml': SPEC,
        'flags/new-nav.yaml': SPEC,
        'flags/exp-one.yaml': SPEC,
        'flags/mobile.yaml': SPEC,
        'flags/parent.yaml': SPEC,
        'flags/child.yaml': 'active: true\nconditions: [{ rollout: 50, properties: [{ flag: parent }] }]\n',
        'a.ts': app(
          "posthog.getFeatureFlag('child');",
          "posthog.getFeatureFlag('new_nav');",
          'posthog.getFeatureFlag(`exp-${window.name}`);',
        ),
      },
      told({ calls: volumes({ mobile: [40] }) }),
    );
    assert.deepEqual(result.list(/flag/), [
      'warning flag-not-read:new-nav',
      'warning flag-not-read:unread',
      'warning flag-not-in-posthog:new_nav',
      'info flag-not-read:exp-one',
      'info flag-not-read:mobile',
      'info flag-not-read:parent',
      'info flag-not-in-posthog:child',
    ]);
    assert.equal(result.get('flag-not-read:new-nav').suggestion?.name, 'new_nav');
  });

  it('refuses, offline, a tombstone for a flag that is still read', async () => {
    const result = await audited({
      'flags/a.yaml': 'key: beta\ndeleted: true\n',
      'flags/b.yaml': 'deleted: true\n',
      'a.ts': reads('beta'),
    });
    assert.deepEqual(result.list(), ['error flag-being-deleted:beta']);
  });
});

describe('the volume query', () => {
  const answering = (results) => readVolumes({ query: async () => ({ results }) }, 'events', true);

  it('knows a list that reaches its limit for incomplete', async () => {
    const rows = Array.from({ length: MOST_ROWS }, (_, index) => [`e${index}`, 1, null, 1]);
    assert.equal((await answering(rows)).complete, false);
    assert.equal((await answering(rows.slice(1))).complete, true);
  });

  it('refuses an answer of another shape', () =>
    assert.rejects(answering([{ count: 1 }]), /not rows of names and counts/));
});
