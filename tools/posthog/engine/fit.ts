import type { Api } from '../api/index.js';
import type { Target } from '../api/target.js';
import type { Entry, Workspace } from '../specs/workspace-types.js';
import type { Snapshot } from './snapshot.js';

/** The workspace with what this project cannot take noted on each entry. The reasons go into the snapshot. */
export async function fitWorkspace(
  workspace: Workspace,
  snapshot: Snapshot,
  api: Api,
  target: Target,
): Promise<Workspace> {
  const fitted = new Map<Entry, Entry>();
  const warnings = await Promise.all(
    workspace.present.map(async (kind) => {
      const entries = workspace.entries.filter((entry) => entry.kind === kind && !entry.tombstone);
      if (!kind.fit || entries.length === 0) return [];
      const objects = [...(snapshot.objects.get(kind.name)?.values() ?? [])];
      const fitting = await kind.fit(
        entries.map(({ spec }) => spec),
        { api, target, objects },
      );
      for (const entry of entries) fitted.set(entry, { ...entry, fit: fitting.of(entry.spec) });
      return fitting.warnings;
    }),
  );
  snapshot.warnings.push(...warnings.flat());
  return { ...workspace, entries: workspace.entries.map((entry) => fitted.get(entry) ?? entry) };
}

/** The fields that the project has a place for. */
export function heldFields({ kind, fit }: Entry): string[] {
  return kind.fields.filter((field) => !fit?.unheld?.includes(field));
}
