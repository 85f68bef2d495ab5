import assert from 'node:assert/strict';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { applied, board, cohort, exited, story, trend, trends } from './support/specs.js';

describe('apply', () => {
  it('creates everything, records ids and the project, and writes nothing the second time', async (t) => {
    const { apply, posthog, read, idIn, sandbox } = await story(t, {
      'cohorts/paying.yaml': cohort('Paying'),
      'insights/orders.yaml': trend('Orders', { cohort: 'paying', tags: ['Revenue'] }),
      'dashboards/sales.yaml': board('Sales', ['orders']),
    });

    const first = await apply();

    const [paying, orders, sales] = await Promise.all([
      posthog.named('cohorts', 'Paying'),
      posthog.named('insights', 'Orders'),
      posthog.named('dashboards', 'Sales'),
    ]);
    assert.deepEqual(['cohorts/paying.yaml', 'insights/orders.yaml', 'dashboards/sales.yaml'].map(idIn), [
      paying.id,
      orders.id,
      sales.id,
    ]);
    assert.match(orders.description, /^\[managed: acme\/orders \w+\]$/);
    assert.match(sales.description, /^\[managed: acme\/sales \w+\]$/);
    assert.deepEqual(orders.tags, ['revenue']);
    assert.equal(orders.query.source.properties[0].value, paying.id);
    assert.deepEqual(await posthog.tiles('Sales'), ['Orders']);
    assert.equal(read('posthog.config.yaml'), `workspace: acme\nproject_id: 1\nhost: ${sandbox.url}\n`);
    assert.equal(
      first.stdout.slice(first.stdout.indexOf('applied:')),
      `applied: 3, failed: 0

Sales: ${sandbox.url}/project/1/dashboard/${sales.id}

Commit what was written into the workspace:
  git add -- cohorts/paying.yaml dashboards/sales.yaml insights/orders.yaml posthog.config.yaml && git commit -m 'Record PostHog ids'
`,
    );
    const second = await apply();
    assert.deepEqual(second.writes, []);
    assert.match(second.stdout, /No changes: 3 unchanged\.\n\napplied: 0, failed: 0\n$/);
  });

  it('makes one write for one changed field, and sends only that and the marker', async (t) => {
    const { apply, rewrite, plan, idIn } = await applied(t, {
      ...trends('a', 'b'),
      'dashboards/d.yaml': board('D', ['a', 'b']),
    });
    rewrite('insights/a.yaml', trend('A', { events: [{ event: 'signed_up', math: 'dau' }] }));

    const { summary, changes, format_version } = await plan();
    assert.equal(format_version, 1);
    assert.deepEqual(summary, { create: 0, adopt: 0, update: 1, drift: 0, delete: 0, orphan: 0, unchanged: 2 });
    assert.deepEqual(changes, [
      {
        action: 'update',
        kind: 'insight',
        slug: 'a',
        posthog_id: idIn('insights/a.yaml'),
        file: 'insights/a.yaml',
        fields: [{ path: 'events[0].math', before: 'total', after: 'dau' }],
      },
    ]);
    assert.deepEqual(
      (await apply()).writes.map(({ body }) => Object.keys(body)),
      [['query', 'description']],
    );

    rewrite('dashboards/d.yaml', board('New name', ['a', 'b']));
    assert.deepEqual(
      (await apply()).writes.map(({ body }) => Object.keys(body)),
      [['name', 'description']],
    );
  });

  for (const server of ['older', 'newer'] as const) {
    it(`follows each optional field as it is set, removed and set again (${server} server)`, async (t) => {
      const full = {
        'insights/a.yaml': trend('A', {
          description: 'About A',
          tags: ['x'],
          breakdown: 'plan',
          properties: [{ key: 'plan', value: 'pro' }],
        }),
        'dashboards/d.yaml': board(
          'D',
          [{ insight: 'a', color: 'blue', filters: { date_from: '-7d' }, show_description: false }],
          { description: 'About D', tags: ['y'], pinned: true, filters: { date_from: '-90d' } },
        ),
        'cohorts/c.yaml': cohort('C', { description: 'About C' }),
      };
      const bare = {
        'insights/a.yaml': trend('A'),
        'dashboards/d.yaml': board('D', ['a']),
        'cohorts/c.yaml': cohort('C'),
      };
      const { apply, rewrite, posthog, settled } = await applied(t, full, { server });
      const held = async () => {
        const [a, d, c] = await Promise.all([
          posthog.named('insights', 'A'),
          posthog.named('dashboards', 'D'),
          posthog.named('cohorts', 'C'),
        ]);
        const [tile] = d.tiles;
        const texts = [a, d, c].map(({ description }) => description.replace(/\s*\[managed.*/, ''));
        const { breakdownFilter, properties } = a.query.source;
        return [
          ...texts,
          ...a.tags,
          ...d.tags,
          breakdownFilter?.breakdown,
          properties?.[0]?.key,
          d.pinned,
          d.filters.date_from,
          tile.color,
          tile.filters_overrides?.date_from,
          tile.show_description === false,
        ].filter(Boolean);
      };
      const everything = ['About A', 'About D', 'About C', 'x', 'y', 'plan', 'plan', true, '-90d', 'blue', '-7d', true];
      assert.deepEqual(await held(), everything);

      for (const [specs, expected] of [
        [bare, []],
        [full, everything],
      ] as const) {
        for (const [file, text] of Object.entries(specs)) rewrite(file, text);
        await apply();
        assert.deepEqual(await held(), expected);
      }
      await settled();
    });
  }

  it('settles although PostHog trims text, shuffles keys and adds its own', async (t) => {
    const { settled, changes, rewrite, posthog } = await applied(
      t,
      {
        'insights/f.yaml':
          'steps: [{ event: a }, { event: b }]\ndescription: |\n  Two lines\n  of text\nname: "F  "\nkind: funnel\n',
        'dashboards/d.yaml':
          'name: " D "\ntags: [" GTM", gtm, b]\ntiles:\n  - text: |\n      ## Hello\n  - insight: f\n',
        'cohorts/c.yaml': cohort('C', {
          conditions: [
            { value: 'pro', person: 'plan' },
            { performed: 'a', within: '30d' },
          ],
        }),
      },
      { quirks: { shuffleKeys: true } },
    );
    await settled();
    assert.match(JSON.stringify((await posthog.named('cohorts', 'C')).filters), /bytecode/);

    rewrite(
      'insights/f.yaml',
      'kind: funnel\nname: F\ndescription: "Two lines\\nof text"\nsteps: [{ event: b }, { event: a }]\n',
    );
    assert.deepEqual(await changes(), ['update insight/f: steps[0].event, steps[1].event']);
  });

  it('changes no byte of a spec but its id', async (t) => {
    const yaml = `# Ours\r\nkind: 'trends'\r\nposthog_id: null # filled in\r\nname: "A"\r\nevents: [ {event: x},   {event: 'y'} ]`;
    const json = '{\n\t"slug": "b",\n\t"posthog_id": null,\n\t"name": "B", "kind": "retention"\n}\n';
    const { read, idIn } = await applied(t, { 'insights/a.yaml': yaml, 'insights/b.json': json });

    assert.equal(read('insights/a.yaml'), yaml.replace('null', `${idIn('insights/a.yaml')}`));
    assert.equal(read('insights/b.json'), json.replace('null', `${idIn('insights/b.json')}`));
  });

  it('prints the id and the file where it cannot write one into the other, and goes on', async (t) => {
    const { apply, dir, posthog, changes } = await story(t, { ...trends('a'), 'dashboards/d.yaml': board('D', ['a']) });
    chmodSync(join(dir, 'insights/a.yaml'), 0o444);

    const { stderr } = await apply('', 1);

    const { id } = await posthog.named('insights', 'A');
    assert.match(stderr, new RegExp(`Put posthog_id: ${id} in insights/a.yaml`));
    assert.deepEqual(await posthog.tiles('D'), ['A']);
    assert.deepEqual(await changes(), ['adopt insight/a']);
  });

  it('skips only what depends on a failure, and does not confirm the project', async (t) => {
    const { apply, sandbox, names, posthog, read, settled } = await story(t, {
      'cohorts/c.yaml': cohort('C'),
      'insights/a.yaml': trend('A', { cohort: 'c' }),
      'insights/b.yaml': trend('B'),
      'dashboards/one.yaml': board('One', ['a', 'b']),
      'dashboards/two.yaml': board('Two', ['b']),
    });
    sandbox.fail({
      when: ({ method, path }) => method === 'POST' && path.includes('cohorts'),
      answer: { status: 400, body: { detail: 'No.' } },
    });

    const result = JSON.parse((await apply('--format json', 1)).stdout);

    assert.deepEqual(
      result.results.map(({ slug, status }) => `${slug} ${status}`),
      ['c failed', 'one skipped', 'two applied', 'a skipped', 'b applied'],
    );
    assert.deepEqual([result.applied, result.failed, result.ok], [2, 1, false]);
    assert.deepEqual(await names('insights'), ['B']);
    assert.equal(read('posthog.config.yaml'), 'workspace: acme\n');
    await apply();
    assert.deepEqual(await posthog.tiles('One'), ['A', 'B']);
    await settled();
  });

  it('succeeds if only the answer lacks the tags, and names them if they were not kept', async (t) => {
    const { apply, sandbox, write, changes, names } = await applied(
      t,
      { 'insights/a.yaml': trend('A', { tags: ['x'] }) },
      { quirks: { dropTags: 'response' } },
    );
    sandbox.set({ quirks: { dropTags: 'always' } });
    write('insights/b.yaml', trend('B', { tags: ['x'] }));

    assert.match((await apply('', 1)).stderr, /insight b failed: PostHog accepted the write but did not keep: tags\./);

    assert.deepEqual(await changes(), ['update insight/b: tags']);
    sandbox.set({ quirks: { dropTags: false } });
    await apply();
    assert.deepEqual(await names('insights'), ['A', 'B']);
  });

  it('finishes a create that died before its tags were saved', async (t) => {
    const files = {
      'insights/a.yaml': trend('A', { tags: ['x'] }),
      'dashboards/d.yaml': board('D', ['a'], { tags: ['y'] }),
    };
    const { posthog, settled } = await applied(t, files, { quirks: { dieBeforeTags: true } });

    assert.deepEqual(
      [(await posthog.named('insights', 'A')).tags, (await posthog.named('dashboards', 'D')).tags],
      [['x'], ['y']],
    );
    await settled();
  });

  it('refuses a new query for a static cohort', async (t) => {
    const spec = (event: string) =>
      `name: S\nquery: { kind: HogQLQuery, query: "SELECT person_id FROM events WHERE event = '${event}'" }\n`;
    const { cli, apply, rewrite, posthog } = await applied(t, { 'cohorts/s.yaml': spec('a') });
    assert.equal((await posthog.named('cohorts', 'S')).is_static, true);
    rewrite('cohorts/s.yaml', spec('b'));

    assert.match(exited(await cli('plan'), 1).stdout, /Refused: PostHog cannot redefine a static cohort/);
    assert.deepEqual((await apply('--force', 1)).writes, []);
  });

  it('with --only, writes that spec and what it needs that is missing', async (t) => {
    const { apply, names, cli, read } = await story(t, {
      ...trends('a', 'b', 'd'),
      'dashboards/d.yaml': board('D', ['a']),
    });

    assert.match(exited(await cli('plan --only d'), 1).stderr, /Say which: dashboard\/d or insight\/d/);
    assert.match(
      exited(await cli('plan --only insight/x'), 1).stderr,
      /No spec has the slug "insight\/x"\. Did you mean/,
    );
    await apply('--only dashboard/d');

    assert.deepEqual([await names('dashboards'), await names('insights')], [['D'], ['A']]);
    assert.doesNotMatch(read('posthog.config.yaml'), /project_id/);
  });

  it('with --expect, applies only the plan that was reviewed', async (t) => {
    const { apply, plan, write, names } = await story(t, trends('a'));
    const { checksum } = await plan();
    write('insights/a.yaml', trend('A', { interval: 'week' }));

    const refused = await apply(`--expect ${checksum}`, 1);
    assert.match(refused.stderr, /not the plan that was reviewed/);
    assert.deepEqual(refused.writes, []);

    write('insights/a.yaml', trend('A'));
    await apply(`--expect ${checksum}`);
    assert.deepEqual(await names('insights'), ['A']);
  });

  it('with --sandbox, keeps state between commands and touches neither specs nor config nor the real project', async (t) => {
    const { cli, read, dir, sandbox } = await story(t, { 'insights/a.yaml': `posthog_id: 999\n${trend('A')}` });

    assert.match(exited(await cli('sync --apply --sandbox'), 0).stdout, /applied: 1, failed: 0\n$/);
    exited(await cli('sync --plan --sandbox --detailed-exitcode'), 0);

    assert.equal(read('insights/a.yaml'), `posthog_id: 999\n${trend('A')}`);
    assert.equal(existsSync(join(dir, 'posthog.config.yaml')), false);
    assert.deepEqual(sandbox.requests, []);
  });

  it('takes at most 275 requests for 20 dashboards of 10 insights, and 25 to plan them', async (t) => {
    const groups = Array.from({ length: 20 }, (_, d) => Array.from({ length: 10 }, (_, i) => `i-${d}-${i}`));
    const boards = Object.fromEntries(
      groups.map((slugs, d) => [`dashboards/d-${d}.yaml`, board(`D${d}`, slugs, { tags: ['gtm'] })]),
    );
    const { apply, cli, posthog } = await story(t, {
      ...trends(...groups.flat()),
      ...boards,
      'cohorts/c.yaml': cohort('C'),
    });

    const first = await apply();
    const next = exited(await cli('plan --detailed-exitcode'), 0);

    assert.ok(first.requests.length <= 275, `${first.requests.length} requests`);
    assert.ok(next.requests.length <= 25, `${next.requests.length} requests`);
    assert.deepEqual(
      await posthog.tiles('D7'),
      groups[7].map((slug) => slug.toUpperCase()),
    );
  });
});
