import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { stringify } from 'yaml';
import { board, exited, trend } from './support/specs.js';
import { workspace } from './support/workspace.js';

const event = (name: string, more: object = {}) => stringify({ name, ...more });
const plans = (...values: string[]) => ({ plan: { type: 'string', required: true, values } });

function gitIn(cwd: string) {
  const env = { PATH: process.env.PATH, HOME: cwd, GIT_CONFIG_NOSYSTEM: '1' };
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  const git = (...words: string[]) => execFileSync('git', [...identity, ...words], { cwd, env, stdio: 'pipe' });
  git('init', '-q');
  return Object.assign(git, {
    commit: (tag: string) => [git('add', '-A'), git('commit', '-qm', tag), git('tag', tag)],
  });
}

describe('validate', () => {
  it('holds the other specs against the tracking plan', async (t) => {
    const using = (name: string, more: object = {}) => trend(name, { events: [{ event: name }], ...more });
    const { cli } = await workspace(t, {
      'events/paid.yaml': event('order_paid', { properties: plans('pro') }),
      'events/old.yaml': event('purchase', {
        deprecated: { reason: 'Too early', remove_after: '2027-01-31', use: 'order_paid' },
      }),
      'events/lost.yaml': event('lost', { deprecated: { reason: 'x', use: 'order_pad' } }),
      'events/twin.yaml': event('order_paid'),
      'events/values.yaml': event('values', { properties: { n: { type: 'number', values: [1, 'two', 1] } } }),
      'events/gone.yaml': 'name: gone\ndeleted: true\n',
      'insights/a.yaml': using('order_payed'),
      'insights/b.yaml': using('purchase', { breakdown: 'constructor' }),
      'insights/c.yaml': using('$pageview', { breakdown: 'anything' }),
      'insights/d.yaml': using('$pageveiw'),
      'insights/e.yaml': using('gone'),
      'insights/g.yaml': 'kind: funnel\nname: G\nbreakdown: n\nsteps: [{ event: order_paid }, { event: values }]\n',
      'insights/f.yaml': using('values', { breakdown: '$browser' }),
    });

    const { stderr } = exited(await cli('validate'), 1);

    assert.deepEqual(
      stderr.match(/^\w+\/.*/gm).map((line) => line.replace(/:\d+:\d+/, '')),
      [
        'events/lost.yaml: error: The event "order_pad" is not declared in events/.',
        'events/twin.yaml: error: Duplicate name "order_paid": events/paid.yaml has it too.',
        'events/values.yaml: error: "two" is not a number.',
        'events/values.yaml: error: 1 is listed twice.',
        'insights/a.yaml: error: The event "order_payed" is not declared in events/.',
        'insights/b.yaml: warning: The event "purchase" is deprecated: Too early.',
        'insights/b.yaml: warning: The event "purchase" does not declare the property "constructor".',
        'insights/d.yaml: warning: "$pageveiw" may not be one of PostHog\'s own events.',
        'insights/e.yaml: error: The event "gone" is not declared in events/.',
      ],
    );
    assert.equal(stderr.match(/Did you mean "order_paid"\?/g).length, 2);
    assert.match(stderr, /Use "order_paid" instead\. It may be removed after 2027-01-31\./);
  });
});

describe('events diff', () => {
  it('names the step and what it breaks, while the workspace is invalid for it', async (t) => {
    const { cli, dir, write, remove } = await workspace(t, {
      'ph/actions/bought.yaml': 'name: Bought\nsteps: [{ event: purchase }]\n',
      'ph/insights/buyers.yaml': trend('Buyers', { events: [{ action: 'bought' }] }),
      'ph/insights/orders.yaml': trend('Orders', { events: [{ event: 'paid' }] }),
      'ph/insights/plans.yaml': trend('Plans', { events: [{ event: 'paid' }], breakdown: 'plan' }),
      'ph/insights/sql.yaml': "kind: sql\nname: SQL\nsql: SELECT properties.plan FROM events WHERE event = 'paid'\n",
      'ph/dashboards/money.yaml': board('Money', ['buyers', 'orders', 'plans']),
    });
    const git = gitIn(dir);
    git.commit('before-events');
    write('ph/events/shop/purchase.yaml', Buffer.from(`\ufeff${event('purchase').replace('\n', '\r\n')}`, 'utf16le'));
    write('ph/shared/paid.yaml', event('paid', { properties: plans('pro', 'team') }));
    symlinkSync('../shared/paid.yaml', join(dir, 'ph/events/paid.yaml'));
    git.commit('v1');
    git('update-ref', 'refs/tags/--output=x', 'HEAD');
    remove('ph/events/shop');
    write('ph/events/paid.yaml', event('paid', { description: 'Money.', properties: plans('pro') }));
    write('ph/events/new.yaml', event('`<b>` @all'));
    const diff = (...words: string[]) => cli(['events', 'diff', '--dir', 'ph', ...words]);

    const text = exited(await diff('v1', '--fail-on-breaking'), 2);
    const markdown = exited(await diff('--format', 'markdown', '--', '--output=x'), 0);
    const fresh = exited(await diff('before-events', '--format', 'json', '--fail-on-breaking'), 0);

    assert.equal(
      text.stdout,
      `[major] The property "plan" of "paid" no longer allows "team".
  Affects insights/plans.yaml, on the dashboard money
  Affects insights/sql.yaml
[major] Removed the event "purchase".
  Affects actions/bought.yaml
  Affects insights/buyers.yaml, through action/bought, on the dashboard money
[minor] Added the event "\`<b>\` @all".
[patch] Changed the description of "paid".

4 changes since v1, 2 breaking. Version step: major.
`,
    );
    assert.deepEqual([text.stderr, text.requests], ['', []]);
    assert.match(
      markdown.stdout,
      /^## Tracking plan: major changes since `--output=x`\n\n### Breaking\n\n- The property/,
    );
    assert.match(markdown.stdout, /### Added and deprecated\n\n- Added the event `` `<b>` @all ``\.\n/);
    assert.equal(existsSync(join(dir, 'ph/x')), false);
    const { step, changes } = JSON.parse(fresh.stdout);
    assert.deepEqual([step, changes[1]], ['minor', { type: 'event_added', step: 'minor', event: 'paid' }]);
  });

  it('says what to do about a revision that it cannot read', async (t) => {
    const { cli, dir, write } = await workspace(t, { 'events/a.yaml': 'name: a\nowners: me\n' });
    const failure = async (words: string) => exited(await cli(`events diff ${words}`), 1).stderr;
    const git = gitIn(dir);
    git.commit('broken');
    write('events/a.yaml', event('a'));
    git.commit('mended');
    git('clone', '-q', '--depth=1', `file://${dir}`, '../shallow');
    write('../plain/events/a.yaml', event('a'));

    assert.match(await failure('broken'), /broken:events\/a\.yaml:2:1: error[^]*Compare with a revision where it was/);
    assert.match(await failure('mian'), /git knows no commit "mian"\. Name a branch/);
    assert.match(await failure('HEAD~1 --dir ../shallow'), /shallow: run "git fetch --unshallow --tags"/);
    assert.match(await failure('HEAD --dir ../plain'), /needs the workspace to be in a git repository/);
  });
});

/** The lines of the calling file that do not compile, and those that an editor strikes through. */
function compile(dir: string, files: string[]) {
  const options = { strict: true, noEmit: true, skipLibCheck: true, types: [], lib: ['lib.es5.d.ts'] };
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getCurrentDirectory: () => dir,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => files.map((file) => join(dir, file)),
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ''),
    getScriptVersion: () => '1',
  });
  const linesOf = (find) => [
    ...new Set(
      files
        .flatMap((file) => find(join(dir, file)))
        .map(({ file, start }) => file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line]),
    ),
  ];
  return {
    errors: linesOf((file) => [...service.getSyntacticDiagnostics(file), ...service.getSemanticDiagnostics(file)]),
    deprecated: linesOf((file) => service.getSuggestionDiagnostics(file).filter((one) => one.reportsDeprecated)),
  };
}

describe('events types', () => {
  const ODD = 'it\'s "odd" \\ */ ${x}\u2028';
  const files = {
    'events/paid.yaml': event('paid', { properties: { ...plans('pro', 'team'), 'in cents': { type: 'number' } } }),
    'events/old.yaml': event('old', { deprecated: { reason: '*/ boom(); /*', use: 'paid' } }),
    'events/odd.json': { name: `${ODD}!`, description: `${ODD}\n*/ boom();\n@ts-nocheck` },
    'flags/new-nav.yaml': 'active: false\nrollout: 0\n',
    'flags/test.yaml':
      'key: Checkout_2\nactive: false\nrollout: 0\nvariants: [{ key: control, rollout: 50 }, { key: short, rollout: 50 }]\n',
    'insights/stale.yaml': trend('Uses a removed event'),
  };

  it('lets right calls compile and no wrong one', async (t) => {
    const right = [
      "capture('paid', { plan: 'pro' });",
      "capture('paid', { plan: 'team', 'in cents': 5, $set: {} });",
      "capture('old');",
      `capture(${JSON.stringify(`${ODD}!`).replace('\u2028', '\\u2028')});`,
      "send({ event: 'paid', properties: { plan: 'pro' } });",
      "is('new-nav', true); is('Checkout_2', 'short'); is('Checkout_2', false);",
    ];
    const wrong = [
      "capture('payed', { plan: 'pro' });",
      "capture('paid');",
      "capture('paid', {});",
      "capture('paid', { plan: 'gold' });",
      "capture('paid', { plan: 'pro', 'in cents': '5' });",
      "capture('paid', { plan: 'pro', coupon: 'x' });",
      "capture('old', { plan: 'pro' });",
      "send({ event: 'paid' });",
      "is('test', false);",
      "is('Checkout_2', 'long');",
    ];
    const preamble = [
      "import { typedCapture, FlagKey, FlagValues, TrackedEvent } from './src/events';",
      'declare const posthog: { capture(name: string, properties?: Record<string, any> | null, more?: {}): void };',
      'declare function is<Key extends FlagKey>(key: Key, value: FlagValues[Key]): void;',
      'declare function send(event: TrackedEvent): void;',
      'const capture = typedCapture(posthog);',
    ];
    const { cli, dir, read } = await workspace(t, { ...files, 'app.ts': [...preamble, ...right, ...wrong].join('\n') });

    const run = exited(await cli('events types --out src/events.ts'), 0);

    assert.equal(run.stdout, 'Wrote 3 events and 2 flags to src/events.ts.\n');
    const { errors, deprecated } = compile(dir, ['src/events.ts', 'app.ts']);
    assert.deepEqual(errors, wrong);
    assert.deepEqual(
      deprecated.filter((line) => right.includes(line)),
      ["capture('old');"],
    );
    const [exports, sent] = [{}, []];
    runInNewContext(ts.transpile(read('src/events.ts')), { exports });
    exports.typedCapture({ capture: (...call) => sent.push(call) })('paid', { plan: 'pro' });
    assert.deepEqual(sent, [['paid', { plan: 'pro' }]]);
  });

  it('checks a file, and overwrites only its own', async (t) => {
    const { cli, read, write } = await workspace(t, { ...files, 'mine.ts': 'export const mine = 1;\n' });
    write('events.ts', exited(await cli('events types'), 0).stdout.replaceAll('\n', '\r\n'));

    exited(await cli('events types --out events.ts --check'), 0);
    write('events/new.yaml', event('new'));
    assert.match(exited(await cli('events types --out events.ts --check'), 2).stderr, /events\.ts is out of date/);
    assert.doesNotMatch(read('events.ts'), /"new"/);
    assert.match(exited(await cli('events types --out mine.ts'), 1).stderr, /was not written by this command/);
    assert.equal(read('mine.ts'), 'export const mine = 1;\n');
  });
});
