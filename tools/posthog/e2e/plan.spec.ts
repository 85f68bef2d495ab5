import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { commands } from '../cli/commands.js';
import { applied, board, exited, story, trend, trends } from './support/specs.js';

describe('plan', () => {
  it('shows values, tiles, and SQL and text as line diffs, with no colour in a pipe', async (t) => {
    const { cli, write, rewrite, remove } = await applied(t, {
      ...trends('a', 'old'),
      'insights/s.yaml': 'kind: sql\nname: S\nsql_file: s.sql\n',
      'insights/s.sql': "SELECT count()\nFROM events\nWHERE event = 'a'\n",
      'dashboards/d.yaml': board('D', [{ text: '## Title\nOne' }, 'a', 's']),
    });
    write('insights/s.sql', "SELECT count()\nFROM events\nWHERE event = 'b'\n");
    write('insights/new.yaml', trend('New'));
    remove('insights/old.yaml');
    rewrite(
      'dashboards/d.yaml',
      board('D', [{ text: '## Title\nTwo' }, { insight: 's', color: 'blue' }, 'new'], { tags: ['gtm'] }),
    );

    const { stdout, writes } = exited(await cli('plan --detailed-exitcode', { env: { FORCE_COLOR: '1' } }), 2);

    assert.deepEqual(writes, []);
    assert.equal(
      stdout.slice(stdout.indexOf('['), stdout.indexOf('Apply leaves')).replace(/insight \d+/, 'insight 0'),
      `[update] dashboard d  dashboards/d.yaml
  ~ tags: [] -> ["gtm"]
  - tiles[1]: { insight: "a" }
  ~ tiles[0].text:
      ## Title
  -   One
  +   Two
  + tiles[1].color (s): "blue"
  + tiles[2]: { insight: "new" }

[create] insight new  insights/new.yaml
  + name: "New"
  + kind: "trends"
  + events: [{ event: "signed_up" }]

[orphan] insight old
  # In PostHog it is insight 0 "OLD".

[update] insight s  insights/s.yaml
  ~ sql:
      SELECT count()
      FROM events
  -   WHERE event = 'a'
  +   WHERE event = 'b'

Plan: 1 to create, 2 to update, 1 orphan, 1 unchanged.
`,
    );
  });

  it('exits 2 only where a flag asks for it, and not for orphans', async (t) => {
    const { cli, write, remove } = await applied(t, trends('a', 'b'));
    remove('insights/b.yaml');
    exited(await cli('plan --detailed-exitcode'), 0);
    write('insights/c.yaml', trend('C'));
    exited(await cli('plan --fail-on-drift'), 0);
    exited(await cli('sync --plan --detailed-exitcode'), 2);
    assert.match(exited(await cli('sync'), 1).stderr, /Give either --plan/);
  });

  it('fits 500 changes into a pull-request comment, with true totals and what was left out', async (t) => {
    const specs = Array.from({ length: 500 }, (_, index) => [
      `insights/${'long-slug-'.repeat(10)}${index}.yaml`,
      trend(`Insight ${index}`),
    ]);
    const { cli, apply, write, posthog } = await story(t, trends('zz'));
    await apply();
    await posthog.editInUi('insights', 'ZZ', { name: 'Edited' });
    for (const [file, text] of specs) write(file, text);

    const { stdout } = exited(await cli('plan --format markdown'), 0);

    assert.ok(stdout.length < 60_000, `${stdout.length} characters`);
    assert.match(stdout, /\*\*Plan: 500 to create, 1 drifted, 0 unchanged\.\*\*/);
    const listed = stdout.match(/^\*\*\\\[create/gm).length;
    assert.match(
      stdout,
      new RegExp(`Left out to fit a comment:\\*\\* ${500 - listed} changes \\(${500 - listed} to create\\)`),
    );
    assert.match(
      stdout,
      /drift\\\]\*\* insight `zz`\n- Edited in PostHog: name\.\n\n```diff\n! name: "Edited" -> "ZZ"\n```/,
    );
  });

  it("keeps other people's text as text in Markdown", async (t) => {
    const name = '@team <b>x</b> | [a](b)';
    const { cli, posthog, remove } = await applied(t, { ...trends('a'), 'insights/b.yaml': trend(name) });
    await posthog.editInUi('insights', 'A', {
      description: `x\n\`\`\`\n# Heading @you\n${(await posthog.named('insights', 'A')).description}`,
    });
    remove('insights/b.yaml');

    const { stdout } = exited(await cli('plan --format markdown'), 0);

    assert.ok(stdout.includes('"@&#8203;team &lt;b&gt;x&lt;/b&gt; \\| \\[a\\](b)"'), stdout);
    assert.ok(stdout.includes('````diff\n- description: |\n-   x\n-   ```\n-   # Heading @you\n````'), stdout);
  });
});

describe('--help', () => {
  it('has an example for every command', async (t) => {
    const { cli } = await story(t, {});
    for (const name of ['', ...commands.map((command) => command.name)]) {
      assert.match(
        exited(await cli(`${name} --help`), 0).stdout,
        new RegExp(`Examples?:\\n {2}\\$ posthog-tools ${name}`),
      );
    }
  });
});
