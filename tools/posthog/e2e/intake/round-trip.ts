import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { createApi } from '../../api/index.js';
import { kinds } from '../../kinds/index.js';
import { flow, freshSlots } from '../../kinds/tiles/flow.js';
import { normalQuery } from '../../queries/index.js';
import { cohortSpec, filtersSpec, insightSpec } from '../../queries/testing/arbitraries.js';
import { inspectWorkspace } from '../../specs/workspace.js';
import { colleague } from '../support/colleague.js';
import { cohortFilters, intakeScene } from '../support/intake.js';
import { cohort, exited, handMadeQuery } from '../support/specs.js';

const samples = new URL('../../../../../shared/samples/', import.meta.url);
const skip = !existsSync(samples) && 'the real dashboards and queries are not here';
const load = (file: string) => JSON.parse(readFileSync(new URL(file, samples), 'utf8'));

const TWO_PROJECTS = { 'posthog.config.yaml': 'environments:\n  second: { project_id: 2 }\n' };

/** A query with the ids of cohorts and actions replaced. */
function renumbered(query: unknown, change: (kind: string, id: number) => unknown) {
  return JSON.parse(JSON.stringify(query), (_key, node) => {
    if (node?.type === 'cohort') return { ...node, value: change('cohorts', Number(node.value)) };
    return node?.kind === 'ActionsNode' ? { ...node, id: change('actions', Number(node.id)) } : node;
  });
}

describe('a round trip through import', () => {
  it('rebuilds real dashboards and queries in a second project', { skip }, async (t) => {
    const { cli, posthog, sandbox, changes, apply, files } = await intakeScene(t, TWO_PROJECTS, { projects: [{}] });
    const made = {
      cohorts: await posthog.post('cohorts/', { name: 'Named', filters: cohortFilters() }),
      actions: await posthog.post('actions/', { name: 'Named', steps: [{ event: 'clicked' }] }),
    };
    const legacy: number[] = [];
    async function addInsight({ query, filters, ...fields }, dashboards: number[] = []) {
      if (query)
        return posthog.post('insights/', { ...fields, dashboards, query: renumbered(query, (kind) => made[kind].id) });
      const [{ id }] = sandbox.seedInsights([{ ...fields, filters }]);
      legacy.push(id);
      return posthog.patch(`insights/${id}/`, { dashboards });
    }
    const { queries } = load('real-queries.json');
    for (const { id, query, filters } of queries) await addInsight({ name: `q ${id}`, query, filters });
    const dashboards = load('real-dashboards.json').dashboards.map(({ dashboard }) => dashboard);
    for (const { tiles, ...fields } of dashboards) {
      const { id } = await posthog.post('dashboards/', fields);
      for (const { insight, layouts, ...look } of tiles) {
        const tile = insight && { id: (await addInsight(insight, [id])).dashboard_tiles.at(-1)?.id };
        if (tile)
          tile.id ??= (await posthog.get(`dashboards/${id}/`)).tiles.find(
            (other) => other.insight?.id === legacy.at(-1),
          ).id;
        await posthog.patch(`dashboards/${id}/`, { tiles: [{ ...tile, ...look, ...(layouts?.sm && { layouts }) }] });
      }
    }
    const tilesIn = async (project, name: string) =>
      (await project.named('dashboards', name)).tiles.map(
        ({ insight, text, color, show_description, layouts: { sm } }) => ({
          is: insight ? insight.name : text.body.trim(),
          isLegacy: insight?.query === null,
          color: color || null,
          show_description,
          box: sm && [sm.x, sm.y, sm.w, sm.h],
        }),
      );
    const before = await Promise.all(dashboards.map(({ name }) => tilesIn(posthog, name)));

    const { stderr } = exited(await cli('import --all'), 0);

    const named = [...stderr.matchAll(/insight (\d+) .* is a legacy insight with no query/g)].map(([, id]) =>
      Number(id),
    );
    assert.deepEqual(named.sort(), legacy.sort());
    assert.equal(stderr.match(/It gets no spec/g)?.length, legacy.length);
    assert.deepEqual(
      (await changes()).filter((change) => !/^adopt \S+$/.test(change)),
      [],
    );
    await apply();
    await apply({ environment: 'second' });
    assert.deepEqual([await changes(), await changes('second')], [[], []]);

    const second = colleague(sandbox, 2);
    for (const [index, { name }] of dashboards.entries()) {
      assert.deepEqual(await tilesIn(posthog, name), before[index]);
      assert.deepEqual(
        await tilesIn(second, name),
        before[index].filter(({ isLegacy }) => !isLegacy),
      );
    }
    const meanings = async (project) => {
      const [[cohorts], [actions]] = [await project.all('cohorts'), await project.all('actions')];
      const insights = (await project.all('insights')).filter(({ query }) => query);
      const own = (kind: string, id: number) => assert.equal(id, { cohorts, actions }[kind].id) ?? 1;
      return new Map(
        insights.map(({ description, name, tags, query }) => [
          /managed: (\S+)/.exec(description)?.[1],
          { name, tags: tags.sort(), query: normalQuery(renumbered(query, own)) },
        ]),
      );
    };
    assert.deepEqual(await meanings(second), await meanings(posthog));

    const specs = Object.entries(files()).filter(([file]) => /^insights\/q-.*yaml$/.test(file));
    assert.equal(specs.length, queries.filter(({ query }) => query).length);
    const short = specs.filter(([, text]) => !/^kind: query$/m.test(text));
    t.diagnostic(`${short.length} of ${specs.length} real queries came out as shorthand`);
  });

  it('keeps the meaning of any spec, and so does pulling any edit', async (t) => {
    const { cli, dir, write, remove, files, apply, changes, posthog } = await intakeScene(t, {
      ...Object.fromEntries(
        ['paying', 'staff', '2024'].map((slug) => [`cohorts/${slug}.yaml`, cohort(slug.toUpperCase(), { slug })]),
      ),
      ...Object.fromEntries(
        ['clicked', 'bought'].map((slug) => [
          `actions/${slug}.json`,
          { name: slug.toUpperCase(), steps: [{ event: slug }] },
        ]),
      ),
    });
    const [seed, scale] = [Number(process.env.SEED ?? 2026), Number(process.env.SCALE ?? 1)];
    const sample = (arbitrary, amount: number) => fc.sample<object>(arbitrary, { seed, numRuns: amount * scale });
    const words = fc.constantFrom('', 'null', '1e3', 'a: b # c', '- x\n\n  y', '"\'', '売上 💚', 'yes');
    const common = fc.record({ name: words, description: words });
    const specsOf = (folder: string, arbitrary, amount: number) =>
      sample(fc.tuple(common, arbitrary), amount).forEach((parts, index) =>
        write(`${folder}/s${index}.json`, Object.assign({}, ...(parts as object[]))),
      );
    /** Random specs are often not valid, or name ids that the project does not have. */
    async function dropUnusable() {
      const { entries, diagnostics } = await inspectWorkspace(dir, kinds);
      const raw = entries.filter(({ references }) => references.some(({ target }) => typeof target === 'number'));
      new Set([...diagnostics.filter(({ severity }) => severity === 'error'), ...raw].map(({ file }) => file)).forEach(
        remove,
      );
    }
    specsOf('insights', insightSpec, 70);
    specsOf(
      'cohorts',
      cohortSpec.map(({ static: _static, ...spec }) => spec),
      25,
    );
    await dropUnusable();
    const insights = Object.keys(files()).flatMap((file) => /^insights\/(.*)\.json/.exec(file)?.[1] ?? []);
    const layout = fc.record(
      { w: fc.integer({ min: 1, max: 12 }), h: fc.integer({ min: 1, max: 9 }) },
      { requiredKeys: [] },
    );
    const head = fc.oneof(
      fc.record({ insight: fc.constantFrom(...insights) }),
      fc.record({ text: words.filter(Boolean) }),
    );
    const tile = fc
      .tuple(head, fc.record({ layout, color: fc.constant('blue') }, { requiredKeys: [] }))
      .map(([a, b]) => ({ ...a, ...b }));
    specsOf(
      'dashboards',
      fc.record({ pinned: fc.boolean(), filters: filtersSpec, tiles: fc.array(tile, { maxLength: 6 }) }),
      16,
    );
    await dropUnusable();
    await apply();

    const meanings = async () => {
      const { entries } = await inspectWorkspace(dir, kinds);
      const idOf = (kind: string, slug) => entries.find((entry) => entry.kind.name === kind && entry.slug === slug)?.id;
      const ids = {
        has: (kind, slug) => idOf(kind, slug) !== undefined,
        of: (kind, slug) => Number(idOf(kind, slug) ?? slug),
      };
      // Import gives sizes only where they are unusual, so tiles are compared by the places that they get.
      const placed = ({ tiles, ...state }) => ({
        ...state,
        ...(tiles && {
          tiles: tiles.map(({ layout: _layout, ...rest }) => rest),
          boxes: flow(freshSlots(tiles)).boxes,
        }),
      });
      return new Map(
        entries.map(({ kind, id, spec }) => [`${kind.name}/${id}`, placed(kind.desired(spec, ids) as never)]),
      );
    };
    const fieldChanges = async () => (await changes()).filter((change) => !/^update \S+$/.test(change));
    const before = await meanings();
    const originals = files();
    assert.ok(insights.length > 20 && before.size > insights.length + 15, `${insights.length} of ${before.size}`);
    ['insights', 'cohorts', 'dashboards', 'actions'].forEach(remove);

    assert.doesNotMatch(exited(await cli('import --all'), 0).stderr, /It gets no spec/);

    assert.deepEqual(await meanings(), before);
    assert.deepEqual(await fieldChanges(), []);

    // Back to the specs as they were spelled, and then each object gets its neighbour's content in the UI.
    ['insights', 'cohorts', 'dashboards', 'actions'].forEach(remove);
    for (const [file, text] of Object.entries(originals)) write(file, text);
    const edited = { insights: 'query', cohorts: 'filters' };
    for (const [collection, field] of Object.entries(edited)) {
      const rows = (await posthog.all(collection)).filter(({ description }) => /\/s\d+ /.test(description));
      for (const [index, { id }] of rows.entries())
        await posthog.patch(`${collection}/${id}/`, { [field]: rows.at(index - 1)[field] });
    }
    for (const { id } of await posthog.all('dashboards')) {
      const { tiles } = await posthog.get(`dashboards/${id}/`);
      const moved = tiles.map((tile, index) => ({ id: tile.id, layouts: tiles.at(index - 1).layouts }));
      await posthog.patch(`dashboards/${id}/`, { tiles: moved, filters: { date_from: '-14d' } });
    }

    exited(await cli('pull'), 0);

    assert.deepEqual(await fieldChanges(), []);
  });
});

describe('every kind', () => {
  it('of the examples is imported as it was applied, and its edits are pulled', async (t) => {
    const { cli, dir, sandbox, apply, changes, remove, files } = await intakeScene(t);
    const examples = fileURLToPath(new URL('../../../../examples/', import.meta.url));
    const shown = kinds.filter(({ folder }) => existsSync(join(examples, folder)));
    for (const { folder } of shown) cpSync(join(examples, folder), join(dir, folder), { recursive: true });
    await apply();
    const entries = async () => (await inspectWorkspace(dir, kinds)).entries.filter(({ tombstone }) => !tombstone);
    const ids = async () => (await entries()).map(({ kind, id }) => `${kind.name}/${id}`).sort();
    const fieldChanges = async () => (await changes()).filter((change) => !/^(adopt|update) \S+$/.test(change));
    const applied = await ids();
    const api = createApi({ host: sandbox.url, projectId: sandbox.projectId, key: sandbox.key }, { env: {} });
    t.after(() => api.close());
    for (const { kind, id = '' } of await entries()) {
      const text = kind.marker.read((await kind.resource(api).get(id))!);
      await kind.resource(api).update(id, kind.marker.write(`Edited. ${text}`));
    }

    exited(await cli('pull'), 0);

    assert.deepEqual(await fieldChanges(), []);
    const pulled = files();
    for (const { file, spec, kind } of await entries())
      assert.equal(pulled[file].includes('Edited.'), !spec.ignore?.includes(kind.marker.field ?? ''), file);

    await apply();
    for (const { folder } of shown) remove(folder);
    assert.doesNotMatch(exited(await cli('import --all'), 0).stderr, /It gets no spec/);
    assert.deepEqual([await ids(), await fieldChanges()], [applied, []]);
  });
});

describe('moving in', () => {
  it("from a script adopts the base format's objects by id or by name, and shows what differs", async (t) => {
    const { cli, posthog, makeInsight, write, read, changes, apply } = await intakeScene(t);
    const { id } = await posthog.post('dashboards/', { name: 'Growth', tags: ['gtm'] });
    const signups = await makeInsight('Signups', { dashboards: [id] });
    await makeInsight('Edited', { dashboards: [id], query: handMadeQuery({ interval: 'week' }) });
    await makeInsight('Added by hand', { dashboards: [id] });
    const base = (slug: string, name: string, posthog_id = null) => ({
      slug,
      posthog_id,
      name,
      kind: 'trends',
      events: [{ event: 'signed_up' }],
    });
    write('insights/signups.json', base('signups', 'Signups', signups.id));
    write('insights/edited.json', base('edited', 'Edited'));
    write('dashboards/growth.json', {
      slug: 'growth',
      posthog_id: id,
      name: 'Growth',
      tags: ['gtm'],
      tiles: [{ insight: 'signups' }, { insight: 'edited' }],
    });
    assert.deepEqual(await changes(), [
      'adopt dashboard/growth: tiles[2]',
      'adopt insight/edited: interval',
      'adopt insight/signups',
    ]);

    exited(await cli('pull growth edited --force'), 0);

    const adopted = ['dashboard/growth', 'insight/added-by-hand', 'insight/edited', 'insight/signups'];
    assert.deepEqual(
      await changes(),
      adopted.map((name) => `adopt ${name}`),
    );
    assert.equal(JSON.parse(read('insights/added-by-hand.json')).name, 'Added by hand');
    await apply();
    assert.deepEqual([await changes(), await posthog.tiles('Growth')], [[], ['Signups', 'Edited', 'Added by hand']]);
  });

  it('from Terraform keeps ids and layout, and survives a last terraform apply', async (t) => {
    const { cli, posthog, makeInsight, changes, apply, read, write } = await intakeScene(t);
    const tags = ['managed-by:terraform'];
    const { id } = await posthog.post('dashboards/', { name: 'Metrics', tags, pinned: true });
    const insight = await makeInsight(null, {
      derived_name: 'Signup count',
      description: 'Daily',
      tags,
      dashboards: [id],
    });
    const layouts = (y: number, h: number) => ({ sm: { x: 0, y, w: 12, h }, xs: { x: 0, y, w: 1, h } });
    const tiles = [
      { text: { body: '## Signups' }, layouts: layouts(0, 1) },
      { id: insight.dashboard_tiles[0].id, layouts: layouts(1, 5), show_description: false },
    ];
    await posthog.patch(`dashboards/${id}/`, { tiles });

    exited(await cli(`import dashboard/${id}`), 0);
    await apply();
    // The provider sends the configured description, which takes the marker away.
    await posthog.patch(`insights/${insight.id}/`, { description: 'Daily', dashboards: [id] });
    assert.deepEqual(await changes(), ['adopt insight/signup-count']);
    await apply();

    write('insights/signup-count.yaml', read('insights/signup-count.yaml').replace(/^tags: .*\n/m, ''));
    assert.deepEqual(await changes(), ['update insight/signup-count: tags']);
    const after = await posthog.get(`dashboards/${id}/`);
    assert.deepEqual(
      after.tiles.map((tile) => tile.layouts),
      tiles.map((tile) => tile.layouts),
    );
  });
});
