import type { Command } from 'commander';
import type { Session } from '../api/open.js';
import { describeTarget } from '../api/target.js';
import { withLock } from '../engine/apply/lock.js';
import { foreignIdWarnings } from '../engine/foreign-ids.js';
import type { Step } from '../engine/step.js';
import { choose, type Choice } from '../intake/pull/choose.js';
import { settlePull } from '../intake/pull/index.js';
import { save } from '../intake/save.js';
import type { Settled } from '../intake/settle.js';
import { countKinds, draftText, someOf } from '../render/intake.js';
import { oneLine } from '../render/terminal.js';
import type { Entry, Workspace } from '../specs/workspace-types.js';
import { keyOf } from '../support/collections.js';
import { addConnectionOptions, withConnection } from './connection.js';
import { examples } from './examples.js';
import { DRY_RUN, dryReason, lookFor, nextSteps, showObstacles, type IntakeOptions } from './intake.js';
import { fail, print, warn } from './output.js';
import { planWith } from './planning.js';
import { addDirOption, locator, openWorkspace } from './workspace.js';

interface Options extends IntakeOptions {
  force?: boolean;
}

export function define(command: Command): void {
  command
    .argument('[slugs...]', 'slug or kind/slug (default: all that drifted)')
    .option('--force', "overwrite a spec's changes that were never applied, where PostHog's edit is in the same field")
    .option(...DRY_RUN);
  addConnectionOptions(addDirOption(command))
    .addHelpText('after', examples('pull', 'pull dashboard/revenue --dry-run', 'pull signups --force'))
    .action(run);
}

async function run(slugs: string[], options: Options): Promise<void> {
  const workspace = await openWorkspace(options);
  const { root, config } = workspace;
  // What an apply has half written would look like somebody's edit.
  await withLock(root, () =>
    withConnection(root, config, options, (session) => pull(workspace, session, slugs, options)),
  );
}

async function pull(workspace: Workspace, session: Session, slugs: string[], options: Options): Promise<void> {
  const blueprint = await planWith(workspace, session, {});
  foreignIdWarnings(blueprint).map(oneLine).forEach(warn);
  const choice = choose(blueprint, slugs, options.force ?? false);
  const settled = await settlePull(choice, blueprint, session.api);
  const dry = dryReason(options, session.target);
  const written = dry ? [] : await save(settled);

  const look = lookFor(workspace.root);
  const { added, edited } = settled;
  const blocks = [
    ...edited.map((draft) => draftText('pull', draft, true, look)),
    ...added.map((draft) => draftText('import', draft, true, look)),
  ];
  if (blocks.length > 0) print(`${blocks.join('\n\n')}\n\n`);
  showObstacles(settled);
  const failures = showLeft(choice, settled);
  const done = `${dry ? 'Would pull' : 'Pulled'} ${countKinds(edited)}${added.length > 0 ? `, with ${countKinds(added)} new,` : ''}`;
  const total = edited.length > 0 ? done : failures > 0 ? 'Nothing was pulled' : 'Nothing to pull';
  print([...choice.idle.map(idleText), `${total} from ${oneLine(describeTarget(session.target))}.`].join('\n'));
  if (edited.length === 0) return;
  const advice = 'Commit the specs and run apply before editing them further, or those edits will show as drift:';
  print(
    ['', ...(dry ? [dry] : [advice, ...nextSteps(workspace.root, written, 'Pull edits from PostHog', options)])].join(
      '\n',
    ),
  );
}

/** Says what was not pulled. Returns how many of those are errors. */
function showLeft({ edits, deleted, refused, unmarked }: Choice, { rejected, after }: Settled): number {
  const locate = locator(after.root);
  const word = ({ kind, slug }: Entry): string => keyOf(kind.name, slug);
  if (unmarked.length > 0) {
    warn(
      `Not pulled, because they differ from objects that have no marker yet, so nothing tells which side was edited: ${someOf(unmarked.map(word))}. ` +
        "`pull <slug> --force` takes PostHog's version, and `apply` the spec's.",
    );
  }
  const errors = [
    ...refused.map(({ entry, reason, forcible }) => {
      const remedy = forcible
        ? `\`plan --only ${word(entry)}\` shows the difference, and \`pull ${word(entry)} --force\` takes PostHog's version.`
        : '`apply --overwrite-drift` brings the object back.';
      return `${locate(entry.file)} ${reason}. It was left as it is. ${remedy}`;
    }),
    ...[...edits.map(({ entry }) => entry), ...deleted]
      .filter(({ file }) => rejected.has(file))
      .map(({ kind, slug, file }) => `${locate(file)} was left as it is: ${kind.name} ${slug} ${rejected.get(file)}.`),
  ];
  errors.map(oneLine).forEach(fail);
  return errors.length;
}

function idleText({ kind, slug, action, fields }: Step): string {
  const name = `${kind.name} ${slug}`;
  if (action === 'create') return `${name} is not in PostHog.`;
  const waiting = fields.length > 0 || action === 'delete';
  return `${name} was not edited in PostHog.${waiting ? ' Its spec has changes that were never applied, and keeps them.' : ''}`;
}
