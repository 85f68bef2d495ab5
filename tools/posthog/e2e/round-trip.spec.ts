import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { normalQuery } from '../queries/index.js';
import { colleague } from './support/colleague.js';
import { cohortFilters, intakeScene } from './support/intake.js';
import { exited } from './support/specs.js';

const samples = new URL('../../../../shared/samples/', import.meta.url);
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
});
