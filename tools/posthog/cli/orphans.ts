import { Option, type Command } from 'commander';
import type { Plan } from '../engine/plan-types.js';
import { publish } from '../engine/publish.js';
import { unmanagedObjects, type Unmanaged } from '../engine/unmanaged.js';
import { markdownText } from '../render/markdown.js';
import { changeText } from '../render/plan-text.js';
import { adviceOn } from '../render/plan-words.js';
import { oneLine, paintFor } from '../render/terminal.js';
import { count } from '../support/words.js';
import { planAndApply, type ApplyingOptions } from './applying.js';
import { withConnection } from './connection.js';
import { examples } from './examples.js';
import { note, print, printJson } from './output.js';
import { addPlanningOptions, planWith, showPlan, showWarnings, type Format } from './planning.js';
import { openWorkspace } from './workspace.js';

type Options = ApplyingOptions & { delete?: boolean; release?: boolean; unmanaged?: boolean };

export function define(command: Command): void {
  addPlanningOptions(command)
    .addOption(new Option('--delete', 'delete the orphans').conflicts(['release', 'unmanaged']))
    .addOption(new Option('--release', 'remove their markers and keep the objects').conflicts('unmanaged'))
    .option('--unmanaged', 'list what no workspace manages instead')
    .option('--force', 'go ahead where the list says that --force is needed')
    .option('-y, --yes', 'do not ask (it asks only on a terminal)')
    .addHelpText('after', examples('orphans', 'orphans --delete --only old-funnel', 'orphans --unmanaged'))
    .action(run);
}

async function run(options: Options): Promise<void> {
  const workspace = await openWorkspace(options);
  if (options.delete || options.release)
    return planAndApply(workspace, { ...options, orphans: options.delete ? 'delete' : 'release' });
  await withConnection(workspace.root, workspace.config, options, async (session) => {
    const blueprint = await planWith(workspace, session, { only: options.only, orphansOnly: true });
    const plan = publish(blueprint);
    const unread = workspace.kinds.filter(({ name }) => blueprint.snapshot.unreadable.has(name));
    if (unread.length > 0)
      note(
        `Not looked at, because the key may not read them or the server has none: ${unread.map(({ folder }) => folder).join(', ')}.`,
      );
    if (options.unmanaged) showUnmanaged(unmanagedObjects(blueprint, session.api), plan, options.format);
    else showOrphans(plan, options.format);
  });
}

function showOrphans(plan: Plan, format: Format): void {
  if (format !== 'text') return showPlan(plan, format);
  const total = `${plan.changes.length > 0 ? count(plan.changes.length, 'orphan') : 'No orphans'} in ${oneLine(plan.project.description)}.`;
  print(
    [
      ...plan.changes.map((change) => changeText(change, paintFor(process.stdout))),
      [total, ...adviceOn(plan)].join('\n'),
    ].join('\n\n'),
  );
  showWarnings(plan, true);
}

function showUnmanaged(objects: Unmanaged[], { project }: Plan, format: Format): void {
  if (format === 'json') return printJson({ format_version: 1, project, unmanaged: objects });
  const lines = objects.map(({ kind, posthog_id, name, created_by, copy_of, url }) => {
    const origin = [copy_of && `a copy of ${copy_of}`, created_by && `by ${created_by}`].filter(Boolean).join(', ');
    const text = `${kind} ${posthog_id} ${JSON.stringify(name)}${origin && `, ${origin}`}`;
    if (format === 'markdown') return url ? `- [${markdownText(text)}](${encodeURI(url)})` : `- ${markdownText(text)}`;
    return oneLine(`[unmanaged] ${text}${url ? `  ${url}` : ''}`);
  });
  print(
    [
      ...lines,
      ...(lines.length > 0 ? [''] : []),
      `${count(objects.length, 'unmanaged object')} in ${oneLine(project.description)}.`,
    ].join('\n'),
  );
}
