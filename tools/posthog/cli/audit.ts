import { relative } from 'node:path';
import { type Command, Option } from 'commander';
import { MissingCredentials } from '../api/settings.js';
import { annotate, openSource, type SourceFile } from '../audit/annotate/index.js';
import { audit } from '../audit/index.js';
import type { Wanted } from '../audit/live/read.js';
import { type Live, withoutPostHog } from '../audit/live/types.js';
import { auditAsAnnotations } from '../audit/render/github.js';
import { auditAsMarkdown } from '../audit/render/markdown.js';
import { auditAsText } from '../audit/render/text.js';
import { scan } from '../audit/scan/index.js';
import type { Audit } from '../audit/types.js';
import { paintFor, printable } from '../render/terminal.js';
import { configPath } from '../specs/config.js';
import { tryFindWorkspace } from '../specs/locate.js';
import { gitRoot } from '../specs/paths.js';
import type { Workspace } from '../specs/workspace-types.js';
import { unique } from '../support/collections.js';
import { UserError } from '../support/errors.js';
import { addConnectionOptions, type ConnectionOptions, withConnection } from './connection.js';
import { examples } from './examples.js';
import { fail, note, print, printAside, printJson, warn } from './output.js';
import { clearProgress, progress } from './progress.js';
import { write } from './streams.js';
import { addDirOption, type DirOption, formatOption, openWorkspace } from './workspace.js';

interface Options extends ConnectionOptions, DirOption {
  format: 'text' | 'json' | 'markdown';
  failOn?: 'error' | 'warning';
  offline?: boolean;
  annotate?: string;
}

export function define(command: Command): void {
  addDirOption(command)
    .argument('[path]', "the source code (default: the config's audit.path, else the git repository)")
    .addOption(formatOption('text', 'json', 'markdown'))
    .addOption(
      new Option('--fail-on <severity>', 'exit 2 on a finding this severe, or worse').choices(['error', 'warning']),
    )
    .addOption(
      new Option('--offline', 'do not ask PostHog, even if there is a key').conflicts(['sandbox', 'environment']),
    )
    .addOption(
      new Option('--annotate <file>', 'print this source file with a comment above each call').conflicts([
        'format',
        'failOn',
      ]),
    );
  addConnectionOptions(command)
    .addHelpText(
      'after',
      examples(
        'audit --offline --fail-on error',
        'audit apps/web --format markdown',
        'audit --annotate src/Checkout.tsx',
      ),
    )
    .action(run);
}

async function run(given: string | undefined, options: Options): Promise<void> {
  if (given === '') throw new UserError('The path is empty. Name the source folder, or leave it out.');
  const dir = tryFindWorkspace(options.dir);
  const workspace = dir === undefined ? undefined : await openWorkspace({ dir });
  const path = given ?? defaultPath(workspace);
  const source = options.annotate === undefined ? undefined : openSource(options.annotate, path);
  progress(`Scanning ${path}`);
  const scanned = await scan(path, workspace?.config.scan);
  const flags = scanned.flags.length > 0 || Boolean(workspace?.entries.some(({ kind }) => kind.name === 'flag'));
  const live = await askPostHog(workspace, options, { flags, fresh: !source });

  const result = audit({ path, scanned, workspace, live });
  for (const { file, message } of result.warnings) warn(`${file}: ${message}`);
  if (source) printAnnotated(source, await annotate(source, scanned, result), live);
  else report(result, options);
  live.errors.forEach(fail);
}

function defaultPath(workspace: Workspace | undefined): string {
  const root = workspace?.root ?? process.cwd();
  const configured = workspace?.config.audit?.path;
  return relative('.', configured === undefined ? (gitRoot(root) ?? root) : configPath(root, configured)) || '.';
}

async function askPostHog(workspace: Workspace | undefined, options: Options, wanted: Wanted): Promise<Live> {
  if (options.offline) return withoutPostHog('of --offline');
  try {
    return await withConnection(workspace?.root ?? process.cwd(), workspace?.config ?? {}, options, async ({ api }) => {
      progress('Reading the last 30 days from PostHog');
      return (await import('../audit/live/read.js')).readLive(api, wanted);
    });
  } catch (error) {
    if (error instanceof MissingCredentials) return withoutPostHog(error.message.split('. ')[0] ?? '');
    throw error;
  }
}

function report(result: Audit, { format, failOn }: Options): void {
  if (format === 'json') printJson(result);
  else print(format === 'markdown' ? auditAsMarkdown(result) : auditAsText(result, paintFor(process.stdout)));
  if (process.env.GITHUB_ACTIONS === 'true') {
    const annotations = auditAsAnnotations(result, relative(process.env.GITHUB_WORKSPACE ?? '.', '.'));
    if (annotations) printAside(annotations);
  }
  const { error, warning } = result.summary;
  if (failOn && error + (failOn === 'warning' ? warning : 0) > 0) process.exitCode = 2;
}

function printAnnotated(source: SourceFile, annotated: Buffer | undefined, live: Live): void {
  const bytes = annotated ?? source.bytes;
  clearProgress();
  write('stdout', process.stdout.isTTY ? printable(bytes.toString().replaceAll('\r\n', '\n')) : bytes);
  if (!annotated) note(`The scan found no call in ${source.shownAs}. It skips tests, build output and ignored files.`);
  else for (const reason of unique(Object.values(live.missing))) note(`Live data is left out, because ${reason}.`);
}
