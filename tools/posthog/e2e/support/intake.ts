import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { apply, connect, loadWorkspace, plan, type ApplyOptions } from '../../index.js';
import { commandIn } from './command.js';
import { handMadeQuery } from './specs.js';
import { workspace } from './workspace.js';

export const inCohort = (id: number) => ({ properties: [{ type: 'cohort', key: 'id', operator: 'in', value: id }] });

export const sqlQuery = (query: string) => ({ kind: 'DataVisualizationNode', source: { kind: 'HogQLQuery', query } });

export const cohortFilters = (
  condition: object = { type: 'person', key: 'plan', operator: 'exact', value: ['pro'] },
) => ({
  properties: { type: 'OR', values: [{ type: 'AND', values: [condition] }] },
});

/** A workspace for stories about import and pull. Commands, plan and apply run in this process, which is much cheaper. */
export async function intakeScene(...setting: Parameters<typeof workspace>) {
  const scene = await workspace(...setting);
  const { dir, sandbox, posthog } = scene;
  const env = {
    POSTHOG_HOST: sandbox.url,
    POSTHOG_PERSONAL_API_KEY: sandbox.key,
    POSTHOG_PROJECT_ID: `${sandbox.projectId}`,
  };

  async function connected(environment: string | undefined, work) {
    const loaded = await loadWorkspace(dir);
    const connection = await connect(loaded, { env, environment });
    return work(loaded, connection).finally(() => connection.close());
  }

  return {
    ...scene,
    cli: commandIn(scene),
    /** The built command, in a process of its own. */
    built: scene.cli,
    async apply({ environment, ...options }: ApplyOptions & { environment?: string } = {}) {
      const result = await connected(environment, (...both: Parameters<typeof plan>) =>
        apply(both[0], both[1], options),
      );
      if (!result.ok) throw new Error(JSON.stringify(result.results));
    },
    /** The plan's changes, as `update insight/a: name, tags`. It throws if the workspace is not valid. */
    async changes(environment?: string): Promise<string[]> {
      const { changes } = await connected(environment, plan);
      return changes.map(({ action, kind, slug, fields }) => {
        const paths = action === 'create' ? '' : fields.map(({ path }) => path).join(', ');
        return `${action} ${kind}/${slug}${paths && `: ${paths}`}`;
      });
    },
    /** Every file's text by its path, but for the tool's own. */
    files(): Record<string, string> {
      const found = readdirSync(dir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
      const paths = found.map((entry) => relative(dir, join(entry.parentPath, entry.name)).replaceAll('\\', '/'));
      const own = paths.filter((path) => !path.startsWith('.posthog/')).sort();
      return Object.fromEntries(own.map((path) => [path, readFileSync(join(dir, path), 'utf8')]));
    },
    makeInsight: (name: string | null, more: object = {}) =>
      posthog.post('insights/', { name, query: handMadeQuery(), ...more }),
    makeCohort: (name: string, more: object = {}) =>
      posthog.post('cohorts/', { name, filters: cohortFilters(), ...more }),
  };
}
