import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parse, stringify } from 'yaml';
import { applied, exited, story, trend } from './support/specs.js';

const event = (name: string, more: object = {}) => stringify({ name, ...more });
const PLAN = { plan: { type: 'string', required: true, values: ['pro', 'team'] } };
const PAID = 'events/paid.yaml';
const calls = (requests) => requests.map(({ method, path }) => `${method} ${path.split('/')[4]}`);
const lines = (text: string, pattern: RegExp) => text.split('\n').filter((line) => pattern.test(line));

/** Each group as `name: properties -> events`. */
async function groups(posthog) {
  return (await posthog.all('schema_property_groups')).map(
    ({ name, properties, events }) =>
      `${name}: ${properties.map((one) => `${one.name} ${one.property_type}${one.is_required ? '!' : ''}`).join(', ')} -> ${events.map((one) => one.name)}`,
  );
}

describe('events', () => {
  it("syncs what PostHog can hold, keeps the rest in git, and spares other people's groups", async (t) => {
    const deprecated = { reason: 'Old.', use: 'seen' };
    const spec = { description: 'Money.', owner: 'Colleague@example.com', tags: ['Revenue'], deprecated };
    const { apply, cli, posthog, sandbox, read, rewrite } = await story(t, {
      [PAID]: event('order paid', { ...spec, properties: { ...PLAN, items: { type: 'array' } } }),
      'events/seen.yaml': event('seen', { description: 'Looked.', owner: 'growth team' }),
    });
    sandbox.ingest(['seen', 'unrelated']);
    const theirs = { name: 'order paid properties', properties: [{ name: 'x', property_type: 'Boolean' }] };
    const group = await posthog.post('schema_property_groups/', theirs);

    const first = await apply();

    assert.match(first.stdout, /\[adopt\] event seen/);
    assert.equal(first.stderr.includes('warning'), false, first.stderr);
    const paid = await posthog.named('event_definitions', 'order paid');
    assert.match(paid.description, /^Money\.\n\n\[managed: acme\/paid \w+\]$/);
    assert.deepEqual([paid.tags, paid.owner.id, parse(read(PAID)).posthog_id], [['revenue'], posthog.user.id, paid.id]);
    await posthog.post('event_schemas/', { event_definition: paid.id, property_group_id: group.id });
    assert.deepEqual(await groups(posthog), [
      'order paid properties: x Boolean -> order paid',
      'order paid properties (2): items Object, plan String! -> order paid',
    ]);

    // Only what stays in git differs now.
    const properties = { plan: { ...PLAN.plan, values: ['pro'] }, items: { type: 'array' } };
    rewrite(PAID, event('order paid', { ...spec, deprecated: undefined, properties }));
    await posthog.editInUi('event_definitions', 'seen', { verified: true, owner: posthog.user.id });
    const settled = exited(await cli('plan --detailed-exitcode'), 0);
    assert.deepEqual(calls(settled.requests).sort(), [
      'GET event_definitions',
      'GET event_schemas',
      'GET schema_property_groups',
    ]);

    rewrite(PAID, event('order paid'));
    await apply();
    const cleared = await posthog.named('event_definitions', 'order paid');
    assert.deepEqual([cleared.tags, cleared.owner], [[], null]);
    assert.deepEqual(await groups(posthog), ['order paid properties: x Boolean -> order paid']);
  });

  it('keeps edits made in the UI, and pulls them without losing what stays in git', async (t) => {
    const kept = { owner: 'growth team', deprecated: { reason: 'Old.' } };
    const { apply, cli, posthog, read } = await applied(t, { [PAID]: event('paid', { ...kept, properties: PLAN }) });
    await posthog.editInUi('event_definitions', 'paid', { tags: ['mine'] });
    await posthog.editInUi('schema_property_groups', 'paid properties', {
      properties: [
        { name: 'plan', property_type: 'String' },
        { name: 'amount', property_type: 'Numeric' },
      ],
    });

    const refused = await apply('', 1);
    exited(await cli('pull'), 0);

    assert.match(refused.stdout, /Edited in PostHog: tags, properties\./);
    assert.deepEqual(refused.writes, []);
    const { posthog_id, ...pulled } = parse(read(PAID));
    const properties = { plan: { type: 'string', values: ['pro', 'team'] }, amount: { type: 'number' } };
    assert.deepEqual(pulled, { name: 'paid', tags: ['mine'], ...kept, properties });
  });

  it('says once what an older server or a narrow key cannot take, and settles', async (t) => {
    const owned = { owner: 'colleague@example.com', properties: PLAN };
    const files = { [PAID]: event('paid', { ...owned, tags: ['a'] }), 'events/b.yaml': event('b', owned) };
    const { cli, posthog, sandbox, read } = await story(t, files, { server: 'older' });
    const env = { POSTHOG_PERSONAL_API_KEY: sandbox.addKey({ scopes: ['event_definition:write'] }) };

    const run = exited(await cli('apply --yes', { env }), 0);

    assert.equal(lines(run.stderr, /properties stay in git only/).length, 1);
    assert.equal(lines(run.stderr, /colleague@example\.com stays in git only: .*organization_member:read/).length, 1);
    assert.doesNotMatch(run.stdout, /properties:|owner:/);
    exited(await cli('plan --detailed-exitcode', { env }), 0);

    await posthog.editInUi('event_definitions', 'paid', { tags: ['b'] });
    exited(await cli('pull', { env }), 0);
    const { posthog_id, ...pulled } = parse(read(PAID));
    assert.deepEqual(pulled, { name: 'paid', ...owned, tags: ['b'] });

    sandbox.set({ server: 'newer' });
    exited(await cli('apply --yes'), 0);
    assert.deepEqual(await groups(posthog), [
      'b properties: plan String! -> b',
      'paid properties: plan String! -> paid',
    ]);
  });

  it('syncs only the names where definitions have no description', async (t) => {
    const { apply, settled, sandbox, names } = await story(t, {
      [PAID]: event('paid', { description: 'Money.', tags: ['a'], properties: PLAN }),
      'events/seen.yaml': event('seen', { description: 'Looked.' }),
    });
    sandbox.ingest(['seen']);
    sandbox.intercept({
      after({ path }, { body }) {
        if (path.includes('event_definitions')) for (const row of body.results ?? [body]) delete row.description;
      },
    });

    const run = await apply();

    assert.equal(lines(run.stderr, /warning/).length, 1);
    assert.match(run.stderr, /only their names are synced/);
    assert.deepEqual(
      run.writes.map(({ body }) => body),
      [{ name: 'paid' }],
    );
    assert.deepEqual(await names('event_definitions'), ['paid', 'seen']);
    await settled();
  });

  for (const server of ['older', 'newer'] as const) {
    it(`adopts what appears after the plan if it is bare, and never deletes (${server})`, async (t) => {
      const slugs = ['a', 'b', 'c', 'd', 'e', 'f', 'taken'];
      const files = Object.fromEntries(slugs.map((slug) => [`events/${slug}.yaml`, event(slug, { tags: ['ours'] })]));
      const { apply, plan, sandbox, posthog, remove, write, read } = await story(t, files, { server });
      const stop = sandbox.intercept({
        async before({ method, body }) {
          if (method === 'POST' && body.name === 'a') sandbox.ingest(['a']);
          if (method === 'POST' && body.name === 'taken')
            await posthog.post('event_definitions/', { name: 'taken', tags: ['theirs'] });
        },
      });

      const raced = await apply('', 1);
      stop();

      assert.match(raced.stdout, /applied: 6, failed: 1/);
      assert.match(raced.stderr, /event taken failed: .*someone has described/);
      assert.equal(parse(read('events/a.yaml')).posthog_id, (await posthog.named('event_definitions', 'a')).id);
      const [adoption] = (await plan()).changes;
      assert.deepEqual(adoption.fields, [{ path: 'tags', before: ['theirs'], after: ['ours'] }]);
      assert.match(adoption.warnings[0], /^This changes event /);

      slugs.slice(1).forEach((slug) => remove(`events/${slug}.yaml`));
      write('events/a.yaml', `${read('events/a.yaml')}deleted: true\n`);
      const released = await apply('--delete-orphans');

      assert.deepEqual(calls(released.writes), Array(6).fill('PATCH event_definitions'));
      const left = (await posthog.all('event_definitions')).map(({ name, description }) => name + description);
      assert.deepEqual(left, slugs);
    });
  }

  it('releases the old definition of a renamed event, and replaces a deleted one', async (t) => {
    const { apply, settled, sandbox, posthog, rewrite, read } = await applied(t, {
      [PAID]: event('paid', { description: 'Money.', properties: PLAN }),
      'events/x.yaml': event('x'),
      'events/y.yaml': event('y'),
      'events/gone.yaml': event('gone', { properties: PLAN }),
    });
    rewrite(PAID, event('order_paid', { description: 'Money.' }));
    rewrite('events/x.yaml', event('y'));
    rewrite('events/y.yaml', event('z'));
    await posthog.delete(`event_definitions/${parse(read('events/gone.yaml')).posthog_id}/`);
    sandbox.ingest(['gone', 'z']);

    const run = await apply('--overwrite-drift');

    assert.match(run.stdout, /\[create\] event paid[^[]*"paid" stays in PostHog and loses its marker/);
    assert.match(run.stdout, /\[drift\] event gone/);
    const rows = await posthog.all('event_definitions');
    const marks = rows.map(
      ({ name, description }) => `${name}: ${description.replace(/\s*\[managed: (\S+).*/, '+$1')}`,
    );
    assert.deepEqual(marks, [
      'gone: +acme/gone',
      'order_paid: Money.+acme/paid',
      'paid: Money.',
      'x: ',
      'y: +acme/x',
      'z: +acme/y',
    ]);
    assert.equal(parse(read('events/gone.yaml')).posthog_id, rows[0].id);
    assert.ok((await groups(posthog)).includes('gone properties: plan String! -> gone'));
    await settled();
  });

  it('finishes after a kill at each of its requests', async (t) => {
    const { apply, start, settled, sandbox, posthog } = await story(t, {
      [PAID]: event('paid', { tags: ['a'], properties: PLAN }),
    });
    for (const request of [
      'POST event_definitions',
      'POST schema_property_groups',
      'POST event_schemas',
      'PATCH event_definitions',
    ]) {
      const { child, done } = start('apply --yes');
      sandbox.intercept({
        after: (made) => (calls([made])[0] === request && child.kill('SIGKILL') ? 'hang' : undefined),
      });
      assert.equal((await done).exitCode, null, request);
      sandbox.heal();
    }

    await apply();

    assert.deepEqual(await groups(posthog), ['paid properties: plan String! -> paid']);
    await settled();
  });

  it('leaves an event to the workspace that manages it already', async (t) => {
    const { apply, write, posthog } = await story(t, { [PAID]: event('paid', { description: 'Ours.' }) });
    const description = 'Theirs.\n\n[managed: backend/paid 1aaaa]';
    await posthog.post('event_definitions/', { name: 'paid', description });
    write('insights/a.yaml', trend('A', { events: [{ event: 'paid' }] }));

    const run = await apply();

    assert.match(run.stderr, /events\/paid\.yaml: .* managed as backend\/paid, so this spec is not synced\./);
    assert.deepEqual(calls(run.writes), ['POST insights']);
  });
});
