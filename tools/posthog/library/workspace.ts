import { kinds } from '../kinds/index.js';
import { findWorkspace } from '../specs/locate.js';
import { readWorkspace } from '../specs/workspace.js';

export interface Problem {
  severity: 'error' | 'warning';
  /** Relative to the workspace. */
  file: string;
  line: number;
  column: number;
  message: string;
  hint?: string;
}

export interface Spec {
  kind: string;
  slug: string;
  /** Relative to the workspace. */
  file: string;
  posthog_id: number | string | null;
  deleted: boolean;
}

/** A workspace as it was when loaded. `plan` and `apply` read its files again, so they never act on stale ones. */
export interface Workspace {
  root: string;
  /** The owner that markers name. */
  name: string;
  specs: Spec[];
  warnings: Problem[];
}

/**
 * Reads and validates the workspace in `dir`, or the nearest one at or above the current folder. If it is not valid, the
 * error has every `Problem` in its `diagnostics`.
 */
export async function loadWorkspace(dir?: string): Promise<Workspace> {
  const { root, name, entries, diagnostics } = await readWorkspace(findWorkspace(dir), kinds);
  return {
    root,
    name,
    specs: entries.map(({ kind, slug, file, id, tombstone }) => ({
      kind: kind.name,
      slug,
      file,
      posthog_id: id ?? null,
      deleted: tombstone,
    })),
    warnings: diagnostics.map(({ excerpt, ...problem }) => problem),
  };
}
