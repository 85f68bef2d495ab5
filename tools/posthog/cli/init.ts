import { Option, type Command } from 'commander';
import { shellWord } from '../render/result.js';
import { oneLine } from '../render/terminal.js';
import { writeAll } from '../scaffold/files.js';
import { adviceFor } from '../scaffold/init/advice.js';
import { HOST, KEY, PROJECT, type ProjectFlags } from '../scaffold/init/project.js';
import { mayConfirm, recordedProject, stepsOf, type Setup, type Step } from '../scaffold/init/setup.js';
import { repositoryOf } from '../scaffold/repository.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { unique } from '../support/collections.js';
import { messageOf, UserError } from '../support/errors.js';
import { addConnectionOptions, type ConnectionOptions } from './connection.js';
import { examples } from './examples.js';
import { settleAccess, type Access } from './init-connection.js';
import { keepVariables } from './init-variables.js';
import { withStartingWorkspace } from './init-workspace.js';
import { fail, note, print } from './output.js';
import { confirm, terminal } from './prompt.js';
import { locator, type DirOption } from './workspace.js';

interface InitOptions extends DirOption, ConnectionOptions, ProjectFlags {
  yes?: boolean;
  import?: boolean;
  workflows: boolean;
}

export function define(command: Command): void {
  const ofProject = (flags: string, description: string): Option =>
    new Option(flags, description).conflicts(['sandbox', 'environment']);
  command
    .addOption(ofProject('--host <host>', 'us, eu, or the address of your own PostHog'))
    .addOption(ofProject('--project <id>', "the project's id, or the address of any page in it"))
    .addOption(ofProject('--project-id <id>', 'the same, for use through nx, which keeps --project to itself'))
    .option('--dir <folder>', 'the workspace, made if need be (default: the nearest one, else this folder)')
    .option('-y, --yes', `ask nothing; the key, if any, comes from ${KEY} or .env`)
    .option('--import', 'import all that the project has (default: ask, or with --yes do not)')
    .option('--no-import', 'do not offer to import')
    .option('--no-workflows', 'leave out the GitHub workflows');
  addConnectionOptions(command)
    .addHelpText(
      'after',
      examples('init', 'init --yes --host eu --project 42 --dir analytics --import', 'init --sandbox'),
    )
    .action(run);
}

async function run(options: InitOptions): Promise<void> {
  if (!options.yes && !terminal())
    throw new UserError('There is no terminal to ask on. Pass --yes, with --host and --project-id or with --sandbox.');
  await withStartingWorkspace(options, async (workspace) => {
    const repository = repositoryOf(workspace.root);
    const access = await settleAccess(workspace, options);
    if (options.import && !access.key && !options.sandbox)
      throw new UserError(`--import needs a key. Set ${KEY} in the environment or in .env. Nothing was written.`);
    const setup = { repository, workspace, project: access.project, workflows: options.workflows };
    const [steps, recorded] = [stepsOf(setup), recordedProject(setup)];
    await writeAll(
      repository.top,
      steps.flatMap(({ write }) => write ?? []),
    );
    const locate = locator(repository.top);
    print(steps.map((step) => lineFor(step, locate)).join('\n'));
    const elsewhere = options.sandbox || options.environment !== undefined;
    const unset = elsewhere ? [] : await keepVariables(repository, access, recorded);
    if (!elsewhere && recorded.projectId === undefined) explainUnconfirmed(setup);
    await offerImport(access, options);

    const { entries } = await inspectWorkspace(workspace.root, workspace.kinds);
    const imported = entries.filter(({ file }) => !workspace.entries.some((entry) => entry.file === file));
    const written = [
      ...steps.flatMap(({ write }) => (write ? locate(write.file.replace(/\/\.gitkeep$/, '')) : [])),
      ...imported.map(({ kind }) => locator(workspace.root)(kind.folder)),
    ];
    const advice = adviceFor({
      ...setup,
      recorded,
      unset,
      hasSpecs: entries.length > 0,
      imported: imported.length > 0,
      sandbox: Boolean(options.sandbox),
      flags: options.dir === undefined ? [] : ['--dir', shellWord(options.dir)],
      written: unique(written),
    });
    print(
      ['', 'Next:', ...advice.map((lines, index) => `${index + 1}. ${lines.map(oneLine).join('\n     ')}`)].join('\n'),
    );
  });
}

function lineFor({ file, write, remark }: Step, locate: (file: string) => string): string {
  const action = !write ? 'keep' : write.before === undefined ? 'create' : 'add to';
  return oneLine(`[${action}] ${locate(file)}${file.endsWith('/') ? '/' : ''}${remark ? ` (${remark})` : ''}`);
}

function explainUnconfirmed({ workspace, project }: Setup): void {
  if (project.projectId === undefined || mayConfirm(workspace)) return;
  note(
    `\nThe config has no project_id yet, because ids in the specs that were here may be another project's. ` +
      `Plan checks them against project ${project.projectId}, and the first apply that succeeds records it.`,
  );
}

async function offerImport({ key, project }: Access, options: InitOptions): Promise<void> {
  const asking = options.import === undefined && !options.yes && key !== undefined;
  const question = 'Import what the project has now? That only reads PostHog.';
  if (!(asking ? await confirm(question, true) : options.import)) return;
  // What was typed in may be in no file.
  if (project.projectId !== undefined)
    Object.assign(process.env, { [KEY]: key, [PROJECT]: String(project.projectId), [HOST]: project.host });
  const { runImport } = await import('./import.js');
  print('');
  try {
    await runImport([], { ...options, all: true, advice: false });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    fail(`${messageOf(error)} The rest is set up, and "import --all" tries again.`);
  }
}
