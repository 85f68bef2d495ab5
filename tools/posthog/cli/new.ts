import type { Command } from 'commander';
import { slug as slugSchema } from '../kinds/common.js';
import { kinds } from '../kinds/index.js';
import { renderDiagnostics } from '../render/diagnostics.js';
import { shellWord } from '../render/result.js';
import { oneLine, paintFor } from '../render/terminal.js';
import { writeAll } from '../scaffold/files.js';
import { choices, choose, type Settings } from '../scaffold/new/choose.js';
import { draftSpecs, type Draft } from '../scaffold/new/draft.js';
import { commandName, repositoryOf } from '../scaffold/repository.js';
import { hasErrors, type Diagnostic } from '../specs/diagnostic.js';
import { findWorkspace } from '../specs/locate.js';
import type { Workspace } from '../specs/workspace-types.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { UserError } from '../support/errors.js';
import { count } from '../support/words.js';
import { examples } from './examples.js';
import { print, printAside } from './output.js';
import { addDirOption, locator, reportProblems, type DirOption } from './workspace.js';

const EXAMPLES = [
  'new dashboard revenue',
  'new funnel checkout --event checkout_started --event order_paid',
  'new alert few-signups --insight signups',
  'new feature csv-export',
];

export function define(command: Command): void {
  const collect = (word: string, earlier: string[] = []): string[] => [...earlier, word];
  addDirOption(command)
    .argument('<kind>', `${choices(kinds).join(', ')} (a flag, its events, two insights and a dashboard)`)
    .argument('<slug>', 'what other specs will call it, and the name of its file')
    .option('--name <text>', 'its name (default: made from the slug)')
    .option('--type <type>', 'for an insight: trends (the default), funnel and so on')
    .option('--event <name>', 'for an insight, an action or an experiment: an event to use; may be repeated', collect)
    .option('--insight <slug>', 'for an alert (default: one with the same slug), a dashboard or an annotation')
    .option('--flag <slug>', 'for an experiment (default: one with the same slug)')
    .addHelpText('after', examples(...EXAMPLES))
    .action(run);
}

async function run(word: string, slug: string, { dir, ...settings }: Settings & DirOption): Promise<void> {
  const { recipe, type } = choose(word, settings, kinds);
  checkSlug(slug);
  const workspace = await readableWorkspace(dir);
  const repository = repositoryOf(workspace.root);
  const draft = await draftSpecs(workspace, repository, recipe.specs, { ...settings, type, slug });
  if (hasErrors(draft.problems)) {
    show(
      workspace,
      draft.problems.filter(({ severity }) => severity === 'error'),
    );
    throw new UserError('That would leave the workspace invalid, so nothing was written.');
  }
  await writeAll(repository.top, draft.writes);

  const locate = locator(repository.top);
  const lines = draft.writes.map(
    ({ file, before }) => `[${before === undefined ? 'create' : 'add to'}] ${locate(file)}`,
  );
  print(lines.map(oneLine).join('\n'));
  show(workspace, draft.problems);
  const plan = [commandName(repository), 'plan', ...(dir === undefined ? [] : ['--dir', shellWord(dir)])].join(' ');
  print(['', ...remarks(draft), `Edit as you like, then run: ${plan}`].map(oneLine).join('\n'));
}

function checkSlug(slug: string): void {
  if (slugSchema.safeParse(slug).success) return;
  const words = slug
    .toLowerCase()
    .replace(/\.(json|ya?ml)$/, '')
    .match(/[a-z0-9]+/g);
  const example = words?.join('-').slice(0, 60) ?? 'paid-orders';
  throw new UserError(`A slug has up to 200 lower-case letters, digits and hyphens, as in ${example}.`);
}

/** A new spec can be just what mends a dangling slug. But a file that cannot be read may hold any slug or event. */
async function readableWorkspace(dir: string | undefined): Promise<Workspace> {
  const workspace = await inspectWorkspace(findWorkspace(dir), kinds);
  const read = new Set(workspace.entries.map(({ file }) => file));
  const unread = workspace.diagnostics.filter(({ severity, file }) => severity === 'error' && !read.has(file));
  reportProblems(workspace.root, unread);
  return workspace;
}

function show({ root }: Workspace, problems: Diagnostic[]): void {
  const located = problems.map((problem) => ({ ...problem, file: locator(root)(problem.file) }));
  if (located.length > 0) printAside(`${renderDiagnostics(located, paintFor(process.stderr))}\n\n`);
}

function remarks({ draftedEvents, listedEvents }: Draft): string[] {
  const drafted =
    'Now that there is an events/ folder, every event that a spec uses needs a spec there, ' +
    `so ${count(draftedEvents, 'event')} in use got a draft. Drafts leave what PostHog knows of an event as it is.`;
  const listed = `The taxonomy lacked ${listedEvents.join(', ')}. See the list at its end.`;
  return [...(draftedEvents > 0 ? [drafted] : []), ...(listedEvents.length > 0 ? [listed] : [])];
}
