import type { Command } from 'commander';
import { planAndApply, type ApplyingOptions } from './applying.js';
import { examples } from './examples.js';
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
  await planAndApply(await openWorkspace(options), options);
}
