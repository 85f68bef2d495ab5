import { Option, type Command } from 'commander';
import type { Session } from '../api/open.js';
import { describeTarget } from '../api/target.js';
import { Catalogue, describeFound, type Found } from '../intake/catalogue.js';
import { findNamed, kindsNamed } from '../intake/named.js';
import { save } from '../intake/save.js';
import { settle } from '../intake/settle.js';
import { survey, type Survey } from '../intake/survey.js';
import { kinds } from '../kinds/index.js';
import { countKinds, draftText, surveyText } from '../render/intake.js';
import { oneLine } from '../render/terminal.js';
import type { Format } from '../specs/edit.js';
import type { Workspace } from '../specs/workspace-types.js';
import { keyOf } from '../support/collections.js';
import { UserError } from '../support/errors.js';
import { addConnectionOptions, withConnection } from './connection.js';
import { examples } from './examples.js';
import { pickOne, pickSome } from './import-picker.js';
import { showRemainingProblems, withGrowingWorkspace } from './import-workspace.js';
import { DRY_RUN, dryReason, lookFor, nextSteps, showObstacles, type IntakeOptions } from './intake.js';
import { print, warn } from './output.js';
import { clearProgress, progress } from './progress.js';
import { terminal } from './prompt.js';

export interface ImportOptions extends IntakeOptions {
  all?: boolean;
  kind?: string[];
  format?: Format;
  /** False where the caller says what comes next. */
  advice?: boolean;
}

const EXAMPLES = [
  'import --all',
  'import https://us.posthog.com/project/42/dashboard/310',
  'import insight/701 cohort/12',
];

export function define(command: Command): void {
  const collect = (word: string, earlier: string[] = []): string[] => [...earlier, ...word.split(',')];
  command
    .argument('[objects...]', 'URLs, kind/id or ids; on a terminal, none gives a list to pick from')
    .option('--all', 'everything that people made and that has no spec yet')
    .option('--kind <kind>', 'only this kind, and what it depends on; may be repeated', collect)
    .addOption(new Option('--format <format>', 'of the new specs').choices(['yaml', 'json']).default('yaml'))
    .option(...DRY_RUN)
    .option('--dir <folder>', 'the workspace, made if need be (default: the nearest one, else this folder)');
  addConnectionOptions(command)
    .addHelpText('after', examples(...EXAMPLES))
    .action(runImport);
}

export async function runImport(words: string[], options: ImportOptions): Promise<void> {
  if (options.all && words.length > 0) throw new UserError('Give either --all or ids and URLs, not both.');
  if (!options.all && words.length === 0 && !terminal())
    throw new UserError(`Say what to import: --all, or ids and URLs.\n${examples(...EXAMPLES)}`);
  kindsNamed(options.kind ?? [], kinds);
  await withGrowingWorkspace(options, (workspace) =>
    withConnection(workspace.root, workspace.config, options, (session) =>
      importInto(workspace, session, words, options).finally(clearProgress),
    ),
  );
}

async function importInto(
  workspace: Workspace,
  { api, target }: Session,
  words: string[],
  options: ImportOptions,
): Promise<void> {
  const catalogue = new Catalogue(workspace, api, target);
  const place = oneLine(describeTarget(target));
  progress(`Reading ${place}…`);
  const { chosen, surveyed } = await choose(words, catalogue, options);
  const links = chosen.map(({ kind, object }) => ({ kind: kind.name, id: object.id }));
  progress(`Reading ${place}…`);
  const settled = await settle({ format: options.format ?? 'yaml', links: () => links }, catalogue);
  const dry = dryReason(options, target);
  const written = dry ? [] : await save(settled);

  const look = lookFor(workspace.root);
  const { added } = settled;
  const known = chosen.flatMap((found) => {
    const standing = catalogue.standing(found);
    if (standing.is !== 'managed' || standing.entry.tombstone) return [];
    return oneLine(
      `${describeFound(found)} has a spec already, ${look.locate(standing.entry.file)}. \`pull\` takes in its edits.`,
    );
  });
  if (added.length > 0)
    print(`${added.map((draft) => draftText('import', draft, Boolean(dry), look)).join(dry ? '\n\n' : '\n')}\n\n`);
  showObstacles(settled, new Set(options.all ? [] : links.map(({ kind, id }) => keyOf(kind, id))));
  if (!dry) showRemainingProblems(settled.after);
  const total = added.length > 0 ? `${dry ? 'Would import' : 'Imported'} ${countKinds(added)}` : 'Nothing to import';
  print([`${total} from ${place}.`, ...known, ...(surveyed ? surveyText(surveyed, settled) : [])].join('\n'));
  if (added.length === 0 || (options.advice === false && !dry)) return;
  const advice =
    'Commit the specs and run apply before editing them. It only adds the markers that tell later edits apart:';
  print(
    ['', ...(dry ? [dry] : [advice, ...nextSteps(workspace.root, written, 'Import from PostHog', options)])].join('\n'),
  );
}

async function choose(
  words: string[],
  catalogue: Catalogue,
  options: ImportOptions,
): Promise<{ chosen: Found[]; surveyed?: Survey }> {
  const wanted = options.kind ? kindsNamed(options.kind, kinds) : kinds;
  if (words.length > 0) return { chosen: await findNamed(words, wanted, catalogue, terminal() && pickOne) };
  const surveyed = await survey(wanted, catalogue, options.kind !== undefined);
  const { unreadable } = surveyed;
  if (unreadable.length > 0) warn(`Some kinds were skipped, because ${catalogue.whyUnread(unreadable)}.`);
  if (options.all || surveyed.wanted.length === 0) return { chosen: surveyed.wanted, surveyed };
  return { chosen: await pickSome(surveyed.wanted) };
}
