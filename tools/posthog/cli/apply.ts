import type { Command } from 'commander';
import type { Workspace } from '../specs/workspace-types.js';
import { planAndApply, type ApplyingOptions } from './applying.js';
import { examples } from './examples.js';
import { note } from './output.js';
import { addPlanningOptions } from './planning.js';
import { openWorkspace } from './workspace.js';

export function addApplyOptions(command: Command): Command {
  return command
    .option('-y, --yes', 'do not ask (it asks only on a terminal)')
    .option('--delete-orphans', 'also delete objects whose spec is gone')
    .option('--overwrite-drift', 'put the spec back over edits made in PostHog')
    .option('--force', 'go ahead where the plan says that --force is needed')
    .option('--expect <checksum>', 'refuse unless this is the plan that was reviewed');
}

export function define(command: Command): void {
  addApplyOptions(addPlanningOptions(command))
    .addHelpText(
      'after',
      examples('apply --sandbox', 'apply --yes --expect 3f9a0c1d5e7b2a46', 'apply --only signups --overwrite-drift'),
    )
    .action(runApply);
}

export async function runApply(options: ApplyingOptions): Promise<void> {
  const workspace = await openWorkspace(options);
  await planAndApply(workspace, options);
  if (options.deleteOrphans) noteMissingFolders(workspace);
}

/** Git drops a folder with its last spec, and the plan then reads nothing of that kind, orphans included. */
function noteMissingFolders({ kinds, present }: Workspace): void {
  const missing = kinds.filter((kind) => kind.standard && !present.includes(kind)).map(({ folder }) => folder);
  if (present.length > 0 && missing.length > 0)
    note(`Not searched for orphans, having no folder here: ${missing.join(', ')}. \`orphans\` looks at every kind.`);
}
