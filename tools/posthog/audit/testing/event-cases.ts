import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { folder } from '../../specs/testing/folder.js';
import { app, audited, auditIn, sends, told, trend, volumes } from './scene.js';

const ORDERS = { 'insights/orders.yaml': trend('order_paid') };
const OPEN = 'posthog.capture(window.name);';
const UNSENT = 'event-not-sent:order_paid';

function committed(cwd: string) {
  const settings = ['-c', 'user.name=T', '-c', 'user.email=t@example.com', '-c', 'commit.gpgsign=false'];
  const git = (...words) => execFileSync('git', [...settings, ...words], { cwd, stdio: 'pipe' });
  git('init');
  git('add', '.');
  git('commit', '-m', 'Start');
  return git;
}

/** The audit of an uncommitted change, in which null deletes a file. */
function afterChange(before: Record<string, string>, change: Record<string, string | null>, live?) {
  const root = folder(before);
  committed(root);
  for (const [file, text] of Object.entries(change)) {
    if (text === null) rmSync(join(root, file));
    else writeFileSync(join(root, file), text);
  }
  return auditIn(root, live);
}

describe('an event that a spec uses and no code sends', () => {
  const unsent = async (code: string, live?, more = {}) =>
    (await audited({ ...ORDERS, 'a.ts': code, ...more }, live)).get(UNSENT);

  it('is an error that names every use, and all that is built on them', async () => {
    const result = await audited({
      ...ORDERS,
      'actions/bought.yaml': 'name: Bought\nsteps:\n  - event: order_paid\n',
      'cohorts/buyers.yaml': 'name: Buyers\nconditions:\n  - { performed: order_paid, within: 30d }\n',
      'insights/by-action.yaml': 'kind: trends\nname: A\nevents: [{ action: bought }]\n',
      'insights/by-cohort.yaml': trend('$pageview', { cohort: 'buyers' }),
      'insights/in-sql.yaml': 'kind: sql\nname: S\nsql_file: q.sql\n',
      'insights/q.sql': "SELECT 1\nFROM events WHERE event = 'order_paid'\n",
      'insights/unrelated.yaml': trend('signed_up'),
      'dashboards/sales.yaml': 'name: Sales\ntiles: [{ insight: by-action }]\n',
      'annotations/note.yaml': 'content: Launch\ndate: 2026-03-02\ninsight: orders\n',
      'dashboards/other.yaml': 'name: Other\ntiles: [{ insight: unrelated }]\n',
      'a.ts': sends('signed_up', 'order_payed'),
    });
    const { where, insights, dashboards, other_specs, suggestion } = result.get(UNSENT);
    assert.deepEqual(result.list(), [`error ${UNSENT}`]);
    assert.deepEqual(where, [
      'actions/bought.yaml:3',
      'cohorts/buyers.yaml:3',
      'insights/q.sql:2',
      'insights/orders.yaml:4',
    ]);
    assert.deepEqual(insights, ['by-action', 'by-cohort', 'in-sql', 'orders']);
    assert.deepEqual([dashboards, other_specs], [['sales'], ['action/bought', 'cohort/buyers']]);
    assert.deepEqual(suggestion, { name: 'order_payed', file: 'a.ts', line: 3, column: 1 });
  });

  it('says so when only another SDK sends it', async () => {
    const mixpanel = { 'b.ts': "import mixpanel from 'mixpanel-browser';\nmixpanel.track('order_paid');\n" };
    const { severity, message } = await unsent(app(OPEN), undefined, mixpanel);
    assert.equal(severity, 'error');
    assert.match(message, /only to mixpanel \(b\.ts:2\), not to PostHog/);
  });

  for (const [severity, why, ...lines] of [
    ['warning', 'a call that could send anything', OPEN, "posthog.capture('signed_up');"],
    ['warning', 'a prefix that fits', 'posthog.capture(`order_${window.name}`);', "posthog.capture('order_sent');"],
    ['warning', 'a suffix that fits', 'posthog.capture(`${window.name}_paid`);'],
    ['error', 'a prefix that does not fit', 'posthog.capture(`step_${window.name}`);'],
    ['error', 'a prefix and a suffix that overlap', 'posthog.capture(`order_${window.name}_paid`);'],
    ['error', 'a dynamic flag', 'posthog.isFeatureEnabled(window.name);', "posthog.capture('visit');"],
    ['error', 'a dynamic call beside a respelling', OPEN, "posthog.capture('Order Paid');"],
    ['error', 'a dynamic call beside a similar name', OPEN, "posthog.capture('order_completed');"],
  ]) {
    it(`has the severity ${severity} with ${why}`, async () =>
      assert.equal((await unsent(app(...lines))).severity, severity));
  }

  it('finds a wholly new name by the properties that the specs read', async () => {
    const code = app(OPEN, "posthog.capture('purchase', { plan });", "posthog.capture('visit');");
    const { severity, suggestion } = await unsent(code, undefined, {
      'insights/orders.yaml': trend('order_paid', { breakdown: 'plan' }),
    });
    assert.deepEqual([severity, suggestion?.name], ['error', 'purchase']);
  });

  it('is an error whatever might excuse it, if the change at hand removed the name', async () => {
    const root = folder({ ...ORDERS, 'src/a.ts': app(OPEN, "posthog.capture('order_paid');") });
    const git = committed(root);
    const finding = async () => (await auditIn(root, told({ volumes: volumes({ order_paid: [500] }) }))).get(UNSENT);

    writeFileSync(
      join(root, 'src/a.ts'),
      app(OPEN, "// posthog.capture('order_paid');", "posthog.capture('purchase');"),
    );
    const uncommitted = await finding();
    assert.deepEqual([uncommitted.severity, uncommitted.suggestion?.name], ['error', 'purchase']);
    git('commit', '-am', 'Rename');
    assert.match((await finding()).message, /This change removes it from src\/a\.ts\./);
    git('commit', '--allow-empty', '-m', 'Later');
    assert.equal((await finding()).severity, 'warning');
  });

  it('is softened by traffic, unless that has stopped', async () => {
    const given = (rows, complete?) => unsent(sends('visit'), told({ volumes: volumes(rows, complete) }));
    assert.equal((await given({ order_paid: [500, 1] })).severity, 'warning');
    assert.equal((await given({ order_paid: [2, 20] })).severity, 'warning');
    const stopped = await given({ order_paid: [1500, 20] });
    assert.equal(stopped.severity, 'error');
    assert.match(stopped.message, /1,500 times by 1 person in 30 days, last on 2026-03-10\.$/);
    assert.match((await given({})).message, /has not seen it/);
    assert.doesNotMatch((await given({}, false)).message, /has not seen it/);
  });

  it('is never one that a mobile SDK sends by itself', async () => {
    const { findings } = await audited({ 'insights/links.yaml': trend('Deep Link Opened'), 'a.ts': sends('visit') });
    assert.deepEqual(findings, []);
  });

  it('is not looked for where there is no code', async () => {
    const { findings, skipped } = await audited(ORDERS);
    assert.deepEqual([findings, skipped.length], [[], 1]);
    assert.match(skipped[0].reason, /^there is no source code in this folder .*audit\.path/);
  });

  it('is not looked for in code that sends nothing, even if that captured something else', async () => {
    const { findings, skipped } = await afterChange(
      {
        ...ORDERS,
        'flags/beta.yaml': 'key: beta\nactive: true\nrollout: 5\n',
        'ops/shot.js': 'page.capture("home");\n',
      },
      { 'ops/shot.js': 'page.shoot("home");\n' },
      told({ volumes: volumes({ ghost: [3] }) }),
    );
    assert.deepEqual(findings, []);
    assert.match(skipped[0].reason, /^no code in this folder sends events to PostHog .*audit\.path/);
    assert.deepEqual(skipped[0].checks, [
      'event-not-sent',
      'event-not-in-code',
      'area-without-events',
      'flag-not-read',
    ]);
  });

  it('is an error when the change removes the last call, or all the code', async () => {
    const before = {
      ...ORDERS,
      'a.ts': app('const track = (name) =>', 'posthog.capture(name);', "track('order_paid');"),
    };
    const live = told({ volumes: volumes({ order_paid: [500] }) });
    const hollow = before['a.ts'].replace('posthog.capture', 'console.log');
    const { severity, message } = (await afterChange(before, { 'a.ts': hollow }, live)).get(UNSENT);
    assert.equal(severity, 'error');
    assert.match(message, /removes the last call to PostHog, in a\.ts\./);
    assert.deepEqual((await afterChange(before, { 'a.ts': null }, live)).list(), [`error ${UNSENT}`]);
  });

  it('is an error beside a prefix that fits, if another name took its place', async () => {
    const code = app('posthog.capture(`order_${window.name}`);', "posthog.capture('order_paid');");
    const result = await afterChange({ ...ORDERS, 'a.ts': code }, { 'a.ts': code.replace('order_paid', 'bought') });
    assert.deepEqual(result.list(), [`error ${UNSENT}`]);
  });

  it('is not taken for removed when it leaves a file that the scan ignores', async () => {
    const config = { 'posthog.config.yaml': 'scan: { ignore: [seed.ts] }\n' };
    const before = { ...ORDERS, ...config, 'a.ts': app(OPEN), 'seed.ts': sends('order_paid') };
    assert.deepEqual((await afterChange(before, { 'seed.ts': null })).list(), [`warning ${UNSENT}`]);
  });

  it('says how to accept an event of another repository, also beside a similar name', async () => {
    const { hint } = await unsent(sends('order_viewed'));
    const [, entry] = /^Did you mean .* If another repository sends it, add (.*) to audit\.ignore/.exec(hint);
    const config = { 'posthog.config.yaml': `audit:\n  ignore:\n    - ${entry}\n` };
    const { findings, silenced } = await audited({ ...ORDERS, ...config, 'a.ts': sends('order_viewed') });
    assert.deepEqual([findings, silenced.map(({ id }) => id)], [[], [UNSENT]]);
  });

  it('is a warning if it is deprecated and every spec counts its successor too', async () => {
    const files = {
      'events/old.yaml': 'name: order_paid\ndeprecated: { reason: Renamed, use: bought }\n',
      'events/new.yaml': 'name: bought\n',
      'actions/any.yaml': 'name: Any\nsteps: [{ event: order_paid }, { event: bought }]\n',
      'a.ts': sends('bought'),
    };
    assert.deepEqual((await audited(files)).list(), [`warning ${UNSENT}`]);
    assert.deepEqual((await audited({ ...files, ...ORDERS })).list(), [`error ${UNSENT}`]);
  });
});

describe('an event that is renamed in only one of its places', () => {
  const before = { ...ORDERS, 'a.ts': sends('order_paid'), 'b.ts': sends('order_paid') };

  it('is a warning at the new name', async () => {
    const result = await afterChange(before, { 'b.ts': sends('bought') });
    const { message, where, insights } = result.get('event-partly-renamed:order_paid');
    assert.deepEqual(
      [result.list(), where, insights],
      [['warning event-partly-renamed:order_paid'], ['b.ts:2'], ['orders']],
    );
    assert.match(message, /with "bought" in b\.ts, but a\.ts:2 still sends the old name/);
  });

  it('is fine if the specs count both names', async () => {
    const both = trend('order_paid', { events: [{ event: 'order_paid' }, { event: 'bought' }] });
    assert.deepEqual((await afterChange(before, { 'b.ts': sends('bought'), 'insights/orders.yaml': both })).list(), []);
  });
});
