import type { Command } from 'commander';
import type { Session } from '../api/open.js';
import { describeTarget } from '../api/target.js';
import type { Plan } from '../engine/plan-types.js';
import { makePlan, rawIdProblems, type ReadOptions } from '../engine/plan.js';
import type { Blueprint } from '../engine/step.js';
import { planMarkdown } from '../render/plan-markdown.js';
import { planText } from '../render/plan-text.js';
import { paintFor } from '../render/terminal.js';
import type { Workspace } from '../specs/workspace-types.js';
import { addConnectionOptions, type ConnectionOptions } from './connection.js';
import { print, printJson, warn } from './output.js';
import { clearProgress, progress } from './progress.js';
import { addDirOption, formatOption, reportProblems, type DirOption } from './workspace.js';

export type Format = 'text' | 'json' | 'markdown';

export interface PlanningOptions extends DirOption, ConnectionOptions {
  format: Format;
  only?: string[];
}

/** The flags that plan, apply and orphans share. */
export function addPlanningOptions(command: Command): Command {
  const collect = (word: string, earlier: string[] = []): string[] => [...earlier, ...word.split(',')];
  return addConnectionOptions(addDirOption(command))
    .addOption(formatOption('text', 'json', 'markdown'))
    .option('--only <slug>', 'just this spec (slug or kind/slug) and what it needs; may be repeated', collect);
}

export async function planWith(
  workspace: Workspace,
  { api, target }: Session,
  options: ReadOptions,
): Promise<Blueprint> {
  reportProblems(workspace.root, rawIdProblems(workspace, target));
  progress(`Reading ${describeTarget(target)}…`);
  return makePlan(workspace, api, target, options).finally(clearProgress);
}

export function showPlan(plan: Plan, format: Format, { advice = true } = {}): void {
  if (format === 'json') printJson(plan);
  else print(format === 'markdown' ? planMarkdown(plan) : planText(plan, paintFor(process.stdout), { advice }));
  showWarnings(plan, format === 'text' && process.stdout.isTTY);
}

/** Where the plan went into a pipe, the warnings in it are repeated for whoever is watching. */
export function showWarnings({ changes, warnings }: Plan, planWasSeen: boolean): void {
  const unseen = planWasSeen
    ? []
    : changes.flatMap(({ kind, slug, warnings = [] }) => warnings.map((text) => `${kind} ${slug}: ${text}`));
  for (const text of [...unseen, ...warnings]) warn(text);
}
