import assert from 'node:assert/strict';
import type { TestContext } from 'node:test';
import { stringify } from 'yaml';
import { workspace, type Run } from './workspace.js';

/** A trends spec as YAML. */
export function trend(name: string, more: object = {}): string {
  return stringify({ kind: 'trends', name, events: [{ event: 'signed_up' }], ...more });
}

/** A dashboard spec as YAML. A tile given as a string is an insight's slug. */
export function board(name: string, tiles: (string | object)[], more: object = {}): string {
  return stringify({
    name,
    tiles: tiles.map((tile) => (typeof tile === 'string' ? { insight: tile } : tile)),
    ...more,
  });
}

export function cohort(name: string, more: object = {}): string {
  return stringify({ name, conditions: [{ person: 'plan', value: 'pro' }], ...more });
}

/** `insights/a.yaml` named A, and so on. */
export function trends(...slugs: string[]): Record<string, string> {
  return Object.fromEntries(slugs.map((slug) => [`insights/${slug}.yaml`, trend(slug.toUpperCase())]));
}

/** The query of `trend`, for making objects by hand. */
export function handMadeQuery(more: object = {}) {
  const source = {
    kind: 'TrendsQuery',
    series: [{ kind: 'EventsNode', event: 'signed_up' }],
    dateRange: { date_from: '-30d' },
  };
  return { kind: 'InsightVizNode', source: { ...source, ...more } };
}

export function exited(run: Run, exitCode: number): Run {
  assert.equal(run.exitCode, exitCode, `exit ${run.exitCode}\n${run.stdout}\n${run.stderr}`);
  return run;
}

/** A workspace with shorthands for the steps that most stories share. */
export async function story(
  t: Pick<TestContext, 'after'>,
  ...setting: [Parameters<typeof workspace>[1], Parameters<typeof workspace>[2]?]
) {
  const scene = await workspace(t, ...setting);
  const apply = async (flags = '', exitCode = 0) => exited(await scene.cli(`apply --yes ${flags}`), exitCode);
  const plan = async (flags = '') => JSON.parse(exited(await scene.cli(`plan --format json ${flags}`), 0).stdout);
  return {
    ...scene,
    apply,
    plan,
    /** The plan's changes, as `update insight/a: name, tags`. */
    async changes(flags = ''): Promise<string[]> {
      return (await plan(flags)).changes.map(({ action, kind, slug, fields }) => {
        const paths = action === 'create' ? '' : fields.map(({ path }) => path).join(', ');
        return `${action} ${kind}/${slug}${paths && `: ${paths}`}`;
      });
    },
    settled: async () => assert.deepEqual((await plan()).changes, []),
    idIn: (file: string) => Number(/posthog_id"?: (\d+)/.exec(scene.read(file))?.[1]),
    /** Replaces a YAML spec, keeping its recorded id. */
    rewrite(file: string, text: string): void {
      scene.write(file, `${/^posthog_id: .*\n/m.exec(scene.read(file))?.[0] ?? ''}${text}`);
    },
    names: async (collection: string) => (await scene.posthog.all(collection)).map(({ name }) => name).sort(),
  };
}

/** The story after a first apply. */
export async function applied(...setting: Parameters<typeof story>) {
  const scene = await story(...setting);
  await scene.apply();
  return scene;
}
