import type { Command } from 'commander';
import { UserError } from '../support/errors.js';
import { addApplyOptions, runApply } from './apply.js';
import type { ApplyingOptions } from './applying.js';
import { examples } from './examples.js';
import { addPlanOptions, runPlan, type PlanCommandOptions } from './plan.js';
import { addPlanningOptions } from './planning.js';

export function define(command: Command): void {
  command.option('--plan', 'the same as the plan command').option('--apply', 'the same as the apply command');
  addApplyOptions(addPlanOptions(addPlanningOptions(command)))
    .addHelpText('after', examples('sync --plan', 'sync --apply --delete-orphans'))
    .action(async (options: PlanCommandOptions & ApplyingOptions & { plan?: boolean; apply?: boolean }) => {
      if (options.plan === options.apply)
        throw new UserError('Give either --plan, to see the changes, or --apply, to make them.');
      await (options.apply ? runApply(options) : runPlan(options));
    });
}
