import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { inProcess } from './support/in-process.js';
import { exited, trend } from './support/specs.js';
import { workspace } from './support/workspace.js';

const REPOSITORY = fileURLToPath(new URL('../../..', import.meta.url));
const NO_KEY = { env: { POSTHOG_PERSONAL_API_KEY: undefined } };
const app = (...lines: string[]) => ["import posthog from 'posthog-js';", ...lines, ''].join('\n');
const idsIn = ({ stdout }) => JSON.parse(stdout).findings.map(({ id }) => id);

const SHOP = {
  'insights/signups.yaml': trend('Sign-ups'),
  'src/a.ts': app("posthog.capture('signed_up');", "posthog.capture('rare_thing');", "posthog.getFeatureFlag('beta');"),
};
const hoursAgo = (hours: number) => Date.now() - hours * 3_600_000;
const TRAFFIC = {
  events: [
    ...['a', 'a', 'b'].map((distinct_id) => ({ event: 'signed_up', distinct_id, timestamp: hoursAgo(2) })),
    { event: 'rare_thing', distinct_id: 'a', timestamp: hoursAgo(31 * 24) },
    { event: 'ghost', distinct_id: 'a', timestamp: hoursAgo(2) },
    { event: '$feature_flag_called', distinct_id: 'a', timestamp: hoursAgo(2), properties: { $feature_flag: 'beta' } },
  ],
};

describe('audit', () => {
  it('catches the rename in the example application, in the words of the docs', async (t) => {
    const { cli, dir, read, write } = await workspace(t);
    cpSync(join(REPOSITORY, 'examples'), join(dir, 'examples'), { recursive: true });
    const command = 'audit --dir examples --offline --fail-on error';

    const names = 'examples/app/web/src/analytics/names.ts';
    write(names, read(names).replace("'order_paid'", "'order_completed'"));
    const run = exited(await cli(command, { env: { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: join(dir, '..') } }), 2);

    // After a change to examples/, paste the new output into the page.
    const docs = readFileSync(join(REPOSITORY, 'docs/audit.md'), 'utf8');
    assert.equal(run.stdout, docs.split(`$ posthog-tools ${command}\n`)[1].split('```')[0]);
    assert.match(
      run.stderr,
      /^::error file=acme\/examples\/app\/web\/src\/billing\/Checkout\.tsx,line=10,col=5::.*event-not-sent:order_paid/m,
    );
    assert.deepEqual(run.requests, []);
  });

  it("passes on this repository's own workspace, as its workflow runs it", async (t) => {
    const { cli } = await workspace(t);
    const run = exited(await cli(['audit', '--offline', '--fail-on', 'error'], { cwd: REPOSITORY }), 0);
    assert.match(run.stdout, /No findings\. The code sends 8 events and reads 3 flags\./);
  });

  it('needs no workspace or key, audits the whole repository, and says what it skipped', async (t) => {
    const { cli, dir } = await workspace(t, {
      'web/a.ts': app("posthog.capture('joined', { email });"),
      'docs/a.md': '',
    });
    mkdirSync(join(dir, '.git'));
    const run = exited(await cli('audit --fail-on warning', { ...NO_KEY, cwd: 'docs' }), 2);
    assert.match(run.stdout, /^\[warning\] personal-data:joined:email\n.*\n.*\n {4}\.\.\/web\/a\.ts:2$/m);
    assert.match(run.stdout, /Skipped, because there is no workspace: event-not-sent, /);
    assert.match(run.stdout, /Skipped, because POSTHOG_PERSONAL_API_KEY is not set: event-never-seen, /);
  });

  it('joins the last 30 days, and only reads', async (t) => {
    const { cli, posthog } = await workspace(t, SHOP, TRAFFIC);
    await posthog.post('feature_flags/', {
      key: 'beta',
      active: false,
      filters: { groups: [{ rollout_percentage: 50 }] },
    });

    const run = exited(await cli('audit --format json --fail-on error'), 0);

    const { events, flags } = JSON.parse(run.stdout);
    assert.deepEqual(idsIn(run), ['event-never-seen:rare_thing', 'flag-inactive:beta', 'event-not-in-code:ghost']);
    assert.deepEqual(
      [...events, ...flags].map(({ volume, people }) => [volume, people]),
      [
        [0, 0],
        [3, 2],
        [1, 1],
      ],
    );
    assert.equal(events[1].last_seen.slice(0, 16), new Date(TRAFFIC.events[0].timestamp).toISOString().slice(0, 16));
    assert.equal(run.requests.filter(({ method }) => method === 'POST').length, 2);
    assert.deepEqual(run.writes, []);
  });

  it('leaves out people when counting them is too costly, and flags when the key may not read them', async (t) => {
    const { cli, sandbox } = await workspace(t, SHOP, TRAFFIC);
    const when = ({ body }) => String(body?.query?.query).includes('DISTINCT');
    sandbox.fail({ when, times: Infinity, answer: { status: 513, body: { detail: 'Out of memory' } } });
    const env = { POSTHOG_PERSONAL_API_KEY: sandbox.addKey({ scopes: ['query:read'] }) };

    const { events, skipped } = JSON.parse(exited(await cli('audit --format json', { env }), 0).stdout);

    assert.deepEqual([events[1].volume, events[1].people], [3, null]);
    assert.equal(skipped.at(-1).reason, 'the key lacks the scope feature_flag:read');
    assert.ok(skipped.at(-1).checks.includes('flag-not-in-posthog'));
  });

  it('prints what it could check, and exits 1, when PostHog fails', async (t) => {
    const { cli, sandbox } = await workspace(t, SHOP, TRAFFIC);
    sandbox.fail({ when: ({ method }) => method === 'POST', times: Infinity, answer: { status: 504, body: {} } });
    const run = exited(await cli('audit --format json --fail-on warning'), 1);
    assert.deepEqual(idsIn(run), ['flag-not-in-posthog:beta']);
    assert.match(run.stderr, /^error: .*504/m);
  });

  it('skips the checks whose route the server lacks, or whose query it refuses', async (t) => {
    const { cli, sandbox } = await workspace(t, { ...SHOP, 'src/b.ts': app("posthog.capture('x', { email });") });
    const refuse = (when, status, body) => sandbox.fail({ when, times: Infinity, answer: { status, body } });
    refuse(({ path }) => path.includes('/feature_flags'), 404, { detail: 'Not found.' });
    refuse(({ path }) => path.includes('/experiments'), 404, '<h1>Not found</h1>');
    refuse(({ method }) => method === 'POST', 400, { detail: 'Queries are turned off.' });

    const run = exited(await cli('audit --format json --fail-on warning'), 2);

    assert.deepEqual(idsIn(run), ['personal-data:x:email']);
    const [, volumes, flags] = JSON.parse(run.stdout).skipped;
    assert.match(volumes.reason, /^PostHog refused .*Queries are turned off/);
    assert.equal(flags.reason, 'this PostHog has no API for flags');
  });

  it('annotates a file without editing it', async (t) => {
    const { cli, read, posthog } = await workspace(t, SHOP, TRAFFIC);
    await posthog.post('feature_flags/', {
      key: 'beta',
      active: false,
      filters: { groups: [{ rollout_percentage: 50 }] },
    });
    const day = new Date(TRAFFIC.events[0].timestamp).toISOString().slice(0, 10);

    assert.equal(
      exited(await cli('audit --annotate src/a.ts'), 0).stdout,
      app(
        `// PostHog: event "signed_up": seen 3 times by 2 people in 30 days, last on ${day}; feeds 1 insight on 0 dashboards`,
        "posthog.capture('signed_up');",
        '// PostHog: event "rare_thing": not seen in 30 days; warning event-never-seen:rare_thing',
        "posthog.capture('rare_thing');",
        `// PostHog: flag "beta": off; read at least once by 1 person in 30 days, last on ${day}; stale: inactive`,
        "posthog.getFeatureFlag('beta');",
      ),
    );
    assert.equal(read('src/a.ts'), SHOP['src/a.ts']);
  });
});

describe('scan --write-events', () => {
  it('drafts valid specs under free slugs, and overwrites none', async (t) => {
    const existing = {
      'events/order-paid.yaml': '# Ours\nname: bought\n',
      'events/auth/in.json': '{"name":"signed_up"}',
    };
    const names = ['signed_up', 'Order Paid', '404', '注文', 'no: "yes" #1', '$pageview', ' padded'];
    const code = app(
      "posthog.capture('order_paid', { plan, amount, $set: {}, '': 1 });",
      "posthog.capture('order_paid', { isTrial });",
      ...names.map((name) => `posthog.capture(${JSON.stringify(name)});`),
    );
    const { cli, dir, read } = await workspace(t, {
      ...existing,
      'insights/a.yaml': trend('A', { events: [{ event: 'order_paid' }] }),
      'a.ts': code,
    });

    const run = exited(await cli('scan --write-events --format json'), 0);

    assert.equal(JSON.parse(run.stdout).format_version, 1);
    assert.match(
      run.stderr,
      /No spec can name the event " padded"[^]*Drafted 5 event specs; 1 event had one already\.\n$/,
    );
    const files = readdirSync(join(dir, 'events')).filter((file) => file.endsWith('.yaml'));
    assert.deepEqual(Object.fromEntries(files.map((file) => [file, parse(read(`events/${file}`)).name])), {
      'event-404.yaml': '404',
      'event.yaml': '注文',
      'no-yes-1.yaml': 'no: "yes" #1',
      'order-paid.yaml': 'bought',
      'order-paid-2.yaml': 'Order Paid',
      'order-paid-3.yaml': 'order_paid',
    });
    assert.deepEqual(parse(read('events/order-paid-3.yaml')).properties, {
      amount: { type: 'number' },
      isTrial: { type: 'boolean' },
      plan: { type: 'string' },
    });
    for (const [file, text] of Object.entries(existing)) assert.equal(read(file), text);
    assert.match(exited(await cli('scan --write-events'), 0).stderr, /Drafted 0 event specs; 6 events had one already/);
  });

  it('starts a valid plan, which leaves what people wrote in PostHog', async (t) => {
    const { cli, apply, posthog } = await inProcess(t, {
      'insights/a.yaml': trend('A', { events: [{ event: 'invoice_sent' }, { event: '$pageview' }] }),
      'a.ts': app("posthog.capture('paid', { amount });"),
    });
    const written = { description: 'The card was charged.', tags: ['revenue'] };
    const { id } = await posthog.post('event_definitions/', { name: 'paid', ...written });

    const { stderr } = exited(await cli('scan --write-events'), 0);
    await apply({ adopt: true });

    assert.match(stderr, /does not send "invoice_sent"\..*\nDrafted 2 event specs\.\n$/);
    const { description, tags } = await posthog.get(`event_definitions/${id}/`);
    assert.match(description, /^The card was charged\.\s+\S/);
    assert.deepEqual(tags, written.tags);
  });

  it('writes nothing while an event has a spec that cannot be read', async (t) => {
    const { cli, dir } = await workspace(t, {
      'events/a.yaml': 'name: [paid',
      'a.ts': app("posthog.capture('paid');"),
    });
    assert.match(exited(await cli('scan --write-events'), 1).stderr, /events\/a\.yaml:1:\d+: error/);
    assert.deepEqual(readdirSync(join(dir, 'events')), ['a.yaml']);
  });
});
