import type { Kind } from '../engine/kind.js';
import { unique } from '../support/collections.js';
import { compareText } from '../support/json.js';
import { loadConfig } from './config.js';
import { byPosition, diagnoseFile, hasErrors, InvalidSpecs, type Diagnostic, type Remark } from './diagnostic.js';
import { specFiles } from './discover.js';
import { isSpecName } from './file-names.js';
import { CONFIG_FILES } from './folders.js';
import { checkDuplicates } from './workspace-duplicates.js';
import { readSpecFile, type Drafts, type SpecFile } from './workspace-entry.js';
import { checkReferences, recordReferences } from './workspace-links.js';
import { workspaceName } from './workspace-name.js';
import { checkTaxonomy } from './workspace-taxonomy.js';
import type { Workspace } from './workspace-types.js';

/** Reads and checks every spec. If `diagnostics` has errors, `entries` is incomplete and must not be planned. */
export async function inspectWorkspace(root: string, kinds: Kind[], drafts?: Drafts): Promise<Workspace> {
  const { config, diagnostics, document } = loadConfig(root);
  const files: SpecFile[] = [];
  const present: Kind[] = [];
  for (const kind of kinds) {
    const found = specFiles(root, kind.folder);
    const drafted = [...(drafts?.keys() ?? [])].filter(
      (file) => file.startsWith(`${kind.folder}/`) && isSpecName(file),
    );
    if (found.exists || drafted.length > 0) present.push(kind);
    diagnostics.push(...found.diagnostics);
    for (const file of unique([...found.files, ...drafted])) files.push(await readSpecFile(root, kind, file, drafts));
  }
  recordReferences(files);
  const entries = files.flatMap(({ entry }) => entry ?? []);
  const atTaxonomy = (remark: Remark): Diagnostic =>
    document?.diagnose({ ...remark, path: ['taxonomy'] }) ?? diagnoseFile(CONFIG_FILES[0], remark);

  const all = [
    diagnostics,
    files.flatMap((file) => file.diagnostics),
    checkDuplicates(files),
    checkReferences(files),
    config.taxonomy ? checkTaxonomy(root, config.taxonomy, entries, atTaxonomy) : [],
    present.flatMap((kind) => kind.checkWorkspace?.(entries) ?? []),
  ].flat();
  all.sort((a, b) => compareText(a.file, b.file) || byPosition(a, b));
  return { root, name: workspaceName(root, config), config, kinds, present, entries, diagnostics: all };
}

/** The workspace, or `InvalidSpecs`. */
export async function readWorkspace(root: string, kinds: Kind[]): Promise<Workspace> {
  const workspace = await inspectWorkspace(root, kinds);
  if (hasErrors(workspace.diagnostics)) throw new InvalidSpecs(workspace.diagnostics);
  return workspace;
}
