import assert from 'node:assert/strict';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { applied, exited, story, trend, trends } from '../support/specs.js';

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const NO_STACK = /^\s+at |POSTHOG_TOOLS_DEBUG/m;

describe('files as people save them', { concurrency: true }, () => {
  it('apply like clean ones, and keep every byte but the id', async (t) => {
    const steps = [{ event: 'a' }, { event: 'a' }];
    const clean = {
      'insights/marked.yaml': trend('2024'),
      'insights/wide.yaml': trend('Регистрации 登録 🦔', { description: 'One\nTwo' }),
      'insights/anchored.json': { kind: 'funnel', name: '2024-01-01', steps },
      'insights/loose.json': { kind: 'retention', name: 'Loose' },
      'dashboards/board.json': { name: 'Board', tiles: [{ insight: 'wide' }, { insight: 'loose' }] },
    };
    const events = 'events: [{ event: signed_up }]';
    const odd: Record<string, (id: string) => Buffer> = {
      'insights/marked.YAML': (id) => Buffer.from(`\ufeff---\nposthog_id: ${id}\nkind: trends\nname: 2024\n${events}`),
      'insights/登録.yml': (id) =>
        utf16(
          `slug: wide\nposthog_id: ${id}\nkind: trends\nname: Регистрации 登録 🦔\ndescription: |\n  One\n  Two\n${events}\n`.replaceAll(
            '\n',
            '\r\n',
          ),
        ),
      'insights/anchored.yaml': (id) =>
        utf16(`posthog_id: ${id}\nkind: funnel\nname: 2024-01-01\nsteps: [&step { event: a }, *step]\n`).swap16(),
      'insights/loose.JSON': (id) =>
        Buffer.from(`// Ours\r\n{\r\n\t"posthog_id": ${id}, /* set */\r\n\t"kind": "retention", "name": "Loose",\r\n}`),
      'dashboards/board.json': (id) =>
        utf16(`{ "posthog_id": ${id}, "name": "Board", "tiles": [{ "insight": "wide" }, { "insight": "loose" },] }`),
    };
    const leftovers = ['README.md', '.marked.yaml.swp', 'marked.yaml~', '#marked.yaml#', 'a.yaml.orig', '.DS_Store'];
    const [tidy, messy] = await Promise.all([
      applied(t, clean),
      story(t, {
        ...Object.fromEntries(Object.entries(odd).map(([file, bytes]) => [file, bytes('null')])),
        ...Object.fromEntries(leftovers.map((name) => [`insights/${name}`, '{{ not a spec'])),
      }),
    ]);
    const { url, key } = messy.sandbox;
    messy.write(
      '.env',
      `\ufeffexport POSTHOG_HOST = "${url}"\r\nPOSTHOG_PERSONAL_API_KEY='${key}' # mine\r\n POSTHOG_PROJECT_ID=1 `,
    );
    // The host stays in the environment as well: should .env go unread, the default one must not be called.
    const env = { POSTHOG_PERSONAL_API_KEY: undefined, POSTHOG_PROJECT_ID: undefined };

    assert.equal(exited(await messy.cli('apply --yes', { env }), 0).stderr, '');

    const held = async ({ posthog }) => {
      const insights = (await posthog.all('insights')).map(({ name, description, query }) => [
        name,
        description,
        query,
      ]);
      return [insights.sort(), await posthog.tiles('Board')];
    };
    assert.deepEqual(await held(messy), await held(tidy));
    const objects = [...(await messy.posthog.all('insights')), ...(await messy.posthog.all('dashboards'))];
    for (const [file, bytes] of Object.entries(odd)) {
      const slug = /\/([a-z]+)\./.exec(file)?.[1] ?? 'wide';
      const { id } = objects.find(({ description }) => description.includes(`acme/${slug} `));
      assert.deepEqual(readFileSync(join(messy.dir, file)), bytes(String(id)), file);
      messy.write(file, bytes(`"${id}"`));
    }
    await messy.settled();
  });

  it('that are ambiguous, too large or outside the workspace all get their message at once, in a small heap', async (t) => {
    const laughs = Array.from({ length: 30 }, (_, i) => `l${i + 1}: &l${i + 1} [${`*l${i}, `.repeat(9)}*l${i}]`);
    const sql = (file: string) => `kind: sql\nname: Q\nsql_file: ${file}\n`;
    const cases = {
      'twice.yaml': [`${trend('A')}name: B\n`, /"name".* twice/],
      'twice-too.json': ['{ "name": "A", "name": "B" }', /"name".* twice/],
      'conflict.yaml': ['<<<<<<< HEAD\nname: A\n=======\nname: B\n>>>>>>> theirs\n', /merge.conflict/i],
      'empty.yaml': ['', /empty/],
      'several.yaml': [`${trend('A')}---\n${trend('B')}`, /documents?/],
      'latin.yaml': [Buffer.from(trend('Café'), 'latin1'), /UTF-8/],
      'large.json': [`"${'x'.repeat(3 * 2 ** 20)}"`, /2 MiB/],
      'deep.json': [`{ "name": ${'['.repeat(200_000)}`, /100 levels/],
      'deeper.yaml': [`name: ${'['.repeat(100_000)}`, /100 levels/],
      'laughs.yaml': [`l0: &l0 [ha]\n${laughs.join('\n')}\n`, /alias/],
      'up.yaml': [sql('../../secret.sql'), /outside the workspace/],
      'through.yaml': [sql('link.sql'), /outside the workspace/],
      'linked.yaml': [undefined, /outside the workspace/],
    } as const;
    const { cli, write, dir } = await story(t, trends('good'));
    for (const [name, [content]] of Object.entries(cases))
      if (content !== undefined) write(`insights/${name}`, content);
    write('../secret.sql', 'SELECT classified (');
    write('../secret.yaml', 'classified: true\n');
    symlinkSync(join(dir, '../secret.sql'), join(dir, 'insights/link.sql'));
    symlinkSync(join(dir, '../secret.yaml'), join(dir, 'insights/linked.yaml'));

    const { stderr, requests } = exited(
      await cli('apply --yes', { env: { NODE_OPTIONS: '--max-old-space-size=256' } }),
      1,
    );

    for (const [name, [, cause]] of Object.entries(cases)) {
      const line = stderr.split('\n').find((it) => it.startsWith(`insights/${name}:`));
      assert.match(line ?? `nothing on ${name} in ${stderr}`, cause);
    }
    assert.doesNotMatch(stderr, NO_STACK);
    assert.doesNotMatch(stderr, /classified/);
    assert.deepEqual(requests, []);
  });
});
