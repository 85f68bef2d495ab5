import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { plain } from '../../render/terminal.js';
import { folder } from '../../specs/testing/folder.js';
import { openSource } from '../annotate/index.js';
import { auditAsAnnotations } from '../render/github.js';
import { auditAsMarkdown } from '../render/markdown.js';
import { auditAsText } from '../render/text.js';
import { app, audited, sends, told, trend, volumes } from './scene.js';

const subjects = ({ findings }, check: string) =>
  findings.filter((one) => one.check === check).map(({ id }) => id.slice(check.length + 1));

describe('checks of the code alone', () => {
  it('pairs names that are one event, and leaves apart those that are two', async () => {
    const same = [
      'order_paid',
      'Order Paid',
      'sign_up',
      'signup',
      'page_viewed',
      'viewed_page',
      'file_sent',
      'files_sent',
      'mail_received',
      'mail_recieved',
    ];
    const apart = [
      'signed_in',
      'signed_on',
      'step_1',
      'step_2',
      'user_followed',
      'user_unfollowed',
      'free_to_pro',
      'pro_to_free',
      '🎉',
      '🚀',
    ];
    assert.deepEqual(subjects(await audited({ 'a.ts': sends(...same, ...apart) }), 'near-duplicate'), [
      'Order Paid:order_paid',
      'file_sent:files_sent',
      'mail_received:mail_recieved',
      'page_viewed:viewed_page',
      'sign_up:signup',
    ]);
  });

  it('reports the names that are not in the usual style', async () => {
    const result = await audited({
      'a.ts': sends(
        'Plan Chosen',
        'Trial Ended',
        'Billing: Card Added',
        'cartOpened',
        'auth:log_in',
        'login',
        '$set_once',
      ),
    });
    assert.deepEqual(subjects(result, 'naming-style'), ['auth:log_in', 'cartOpened']);
  });

  it('finds personal data on events, and secrets on people too', async () => {
    const result = await audited({
      'a.ts': app(
        "posthog.capture('joined', { userEmail, phone_number, has_email, email_verified, zip, plan_name, token_count, $ip });",
        'posthog.capture(`step_${window.name}`, { last_name });',
        'posthog.identify(id, { email, password });',
      ),
    });
    assert.deepEqual(subjects(result, 'personal-data'), [
      '$identify:password',
      'joined:phone_number',
      'joined:userEmail',
      'step_*:last_name',
    ]);
  });

  it('wants a reset in each client package that identifies, or in one that they share', async () => {
    const files = {
      'web/package.json': '{"name":"web"}',
      'web/a.ts': app('posthog.identify(id);', 'posthog.reset();'),
      'admin/package.json': '{"name":"admin"}',
      'admin/a.ts': app('posthog.identify(id);'),
      'api/package.json': '{"name":"api"}',
      'api/a.ts': "import { PostHog } from 'posthog-node';\nnew PostHog('k').identify({ distinctId: id });\n",
    };
    assert.deepEqual(subjects(await audited(files), 'identify-without-reset'), ['admin']);
    const shared = { ...files, 'auth/package.json': '{"name":"auth"}', 'auth/a.ts': app('posthog.reset();') };
    assert.deepEqual(subjects(await audited(shared), 'identify-without-reset'), []);
  });

  it('finds server events with no person', async () => {
    const code =
      "import { PostHog } from 'posthog-node';\nconst c = new PostHog('k');\nc.capture({ event: 'a', distinctId: id });\nc.capture({ event: 'a' });\n";
    const result = await audited({ 'server.ts': code, 'web.ts': sends('b') });
    assert.deepEqual(result.list(), ['warning event-without-person:a']);
    assert.deepEqual(result.get('event-without-person:a').where, ['server.ts:4']);
  });

  it('reports the outermost areas that have no event anywhere inside', async () => {
    const result = await audited({
      'shop/package.json': '{}',
      'shop/main.ts': 'run();',
      'shop/src/cart/a.ts': sends('added'),
      'shop/src/search/a.ts': 'run();',
      'shop/src/utils/a.ts': 'run();',
      'blog/package.json': '{}',
      'blog/main.ts': 'run();',
      'blog/src/posts/a.ts': 'run();',
    });
    assert.deepEqual(subjects(result, 'area-without-events'), ['blog', 'shop/src/search']);
    assert.match(result.get('area-without-events:blog').message, /2 source files/);
  });
});

describe('silencing', () => {
  it('sets findings aside, and mentions an entry that matches nothing unless its check was skipped', async () => {
    const ids = ['event-not-sent:server_*', 'event-not-sent:a.c', 'flag-inactive:old', '*-never-seen:*', 'nonsense'];
    const result = await audited({
      'posthog.config.yaml': JSON.stringify({ audit: { ignore: ids.map((id) => ({ id, reason: 'Known' })) } }),
      'insights/a.yaml': trend('server_started'),
      'insights/b.yaml': trend('abc'),
      'a.ts': sends('visit'),
    });
    assert.deepEqual(result.list(), ['error event-not-sent:abc']);
    assert.deepEqual(result.summary, { error: 1, warning: 0, info: 0, silenced: 1 });
    assert.deepEqual(
      result.silenced.map(({ id, reason }) => [id, reason]),
      [['event-not-sent:server_started', 'Known']],
    );
    assert.deepEqual(result.unused_ignores, ['event-not-sent:a.c', 'nonsense']);
    assert.match(
      auditAsText(result, plain),
      /"nonsense" in audit\.ignore matches no finding\.\n1 error, 0 warnings, 0 info; 1 silenced\./,
    );
  });
});

describe('output', () => {
  it('lists the inventory by area', async () => {
    const files = {
      'insights/orders.yaml': trend('paid'),
      'src/cart/a.ts': sends('paid', 'paid'),
      'src/admin/a.ts': app("posthog.capture('paid');", "posthog.getFeatureFlag('beta');"),
    };
    const flags = [{ key: 'beta', filters: { groups: [{ rollout_percentage: 25 }] } }];
    const page = auditAsMarkdown(await audited(files, told({ volumes: volumes({ paid: [1200, 1] }), flags })));
    assert.deepEqual(
      page.split('\n').filter((line) => /^###|^\| (paid|beta)/.test(line)),
      [
        '### src/admin',
        '| paid | src/admin/a.ts:2 | 1,200 | 1 | 2026-03-29 | insight orders |',
        '| beta | src/admin/a.ts:3 | – | – | – | on for 25% of everyone |',
        '### src/cart',
        '| paid | src/cart/a.ts:2<br>src/cart/a.ts:3 | 1,200 | 1 | 2026-03-29 | insight orders |',
      ],
    );
  });

  it('keeps a name text in Markdown, in a terminal and in a CI log', async () => {
    const result = await audited({ 'a.ts': sends('a|b <img src=x> @team\n::error::no ##[group]\u001b[2J') }, told({}));
    assert.equal(result.findings.length, 1);
    assert.doesNotMatch(auditAsMarkdown(result), /a\|b|<img|@team|^::/m);
    assert.doesNotMatch(auditAsText(result, plain), /^\s*::|##\[/m);
    assert.match(auditAsAnnotations(result, ''), /^::warning file=a\.ts,line=2,col=1::[^\n]+$/);
    for (const text of [auditAsMarkdown(result), auditAsText(result, plain), auditAsAnnotations(result, '')]) {
      assert.ok(!text.includes('\u001b'));
    }
  });
});

describe('the file to annotate', () => {
  it('has to be a source file under the audited path', () => {
    const root = folder({ 'src/a.ts': '', 'src/a.md': '', 'other/b.ts': '' });
    const open = (file: string) => openSource(join(root, file), join(root, 'src'));
    assert.equal(open('src/a.ts').scannedAs, 'a.ts');
    assert.throws(() => open('other/b.ts'), /lies outside the audited path/);
    assert.throws(() => open('src/a.md'), /not a source file/);
    assert.throws(() => open('src/b.ts'), /does not exist/);
  });
});
