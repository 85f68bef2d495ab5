import { basename, join } from 'node:path';
import { US_HOST } from '../../api/host.js';
import { KEY_SECRET, PACKAGE_TARBALL, PACKAGE_VARIABLE } from '../../ci/workflows.js';
import { shellWord } from '../../render/result.js';
import { isFolder } from '../../specs/paths.js';
import { isTaken, wayTo } from '../files.js';
import { commandName, type Repository } from '../repository.js';
import { HOST, KEY, PROJECT, type Project } from './project.js';

/** How things stand when init has finished. */
export interface Standing {
  repository: Repository;
  project: Project;
  /** What the config says of the project. */
  recorded: Project;
  /** The lines that `.env` still needs. */
  unset: string[];
  hasSpecs: boolean;
  imported: boolean;
  sandbox: boolean;
  workflows: boolean;
  /** The flags that later commands need too. */
  flags: string[];
  /** What to commit, as paths from the current folder. */
  written: string[];
}

/** The next steps, each a sentence and the lines to type. */
export function adviceFor(standing: Standing): string[][] {
  const { repository, project, unset, hasSpecs, imported, sandbox, flags, written } = standing;
  const run = (words: string): string => [commandName(repository), words, ...flags].join(' ');
  const online = (words: string): string => run(sandbox ? `${words} --sandbox` : words);
  const shown = (path: string): string => wayTo(process.cwd(), path);
  const keys = `${project.host ?? US_HOST}/settings/user-api-keys`;
  const source = unset.some((line) => line.startsWith(KEY)) ? ` Keys are made at ${keys}.` : '';
  const steps = [
    unset.length > 0 && [`Put this in ${shown(join(repository.root, '.env'))}.${source}`, ...unset],
    !hasSpecs && sandbox && ['Write a first spec:', run('new trends page-views')],
    !hasSpecs &&
      !sandbox && [
        'Bring in what PostHog has, or write a first spec:',
        run('import --all'),
        run('new trends page-views'),
      ],
    [
      imported
        ? 'Apply before you edit the specs. That only adds the markers that tell later edits apart:'
        : 'See what would change, then make it so:',
      online('plan'),
      online('apply'),
    ],
    ...(standing.workflows ? [installStep(repository, shown), secretStep(standing)] : []),
    !isFolder(repository.schemas) && schemaStep(repository, shown),
    written.length > 0 && [
      'Commit:',
      ...(repository.inGit ? [] : [`git init${shown(repository.top) && ` ${shellWord(shown(repository.top))}`}`]),
      `git add -- ${[...written, ...(standing.workflows ? packageFiles(repository).map(shown) : [])].map(shellWord).join(' ')}`,
      `git commit -m 'Keep PostHog in git'`,
    ],
  ];
  return steps.filter((step) => Array.isArray(step));
}

/** What the workflows install from, once the steps before have been taken. */
function packageFiles({ dependency, top }: Repository): string[] {
  if (!dependency) return [join(top, PACKAGE_TARBALL)].filter(isTaken);
  const { folder, lockfile, inside, outside } = dependency;
  const source = outside === undefined ? inside : join(folder, 'vendor', basename(outside));
  return [join(folder, 'package.json'), ...(lockfile ? [lockfile] : []), ...(source?.endsWith('.tgz') ? [source] : [])];
}

function installStep({ dependency, top }: Repository, shown: (path: string) => string): string[] | undefined {
  if (!dependency) {
    if (isTaken(join(top, PACKAGE_TARBALL))) return undefined;
    return [
      'No package.json here has posthog-tools, and it is not on the public registry under that name. For the workflows,',
      `commit its tarball as ${shown(join(top, PACKAGE_TARBALL))},`,
      `or set the repository variable ${PACKAGE_VARIABLE} to its tarball's URL or its git URL.`,
    ];
  }
  const { folder, manager, lockfile, outside } = dependency;
  const inFolder = (command: string): string =>
    shown(folder) ? `(cd ${shellWord(shown(folder))} && ${command})` : command;
  if (outside === undefined)
    return lockfile
      ? undefined
      : ['The workflows install from a lockfile. Make one, and commit it:', inFolder(`${manager} install`)];
  const problem = `package.json takes posthog-tools from ${outside}, which CI will not have.`;
  if (!outside.endsWith('.tgz')) return [`${problem} Install it from its git URL, or from a tarball that you commit.`];
  const copy = shellWord(`./vendor/${basename(outside)}`);
  return [
    `${problem} Keep a copy, and commit it:`,
    inFolder(`mkdir -p vendor && cp ${shellWord(outside)} vendor/ && ${manager} add -D ${copy}`),
  ];
}

function schemaStep({ dependency, top, schemas }: Repository, shown: (path: string) => string): string[] {
  const fact = `Editors look for the schemas in ${shown(schemas)}`;
  if (dependency) return [`${fact}, which is not there yet.`];
  const command = `npm install --no-save --prefix ${shellWord(shown(top) || '.')} path/to/posthog-tools.tgz`;
  return [`${fact}. To put them there:`, command];
}

function secretStep({ project, recorded }: Standing): string[] {
  const variables = [
    ...(recorded.projectId === undefined ? [PROJECT] : []),
    ...(recorded.host === undefined && project.host !== US_HOST ? [HOST] : []),
  ];
  return [
    `On GitHub, add the repository secret ${KEY_SECRET}: a key with only :read scopes, query:read among them.`,
    ...(variables.length > 0
      ? [`Until an apply has recorded the project, add ${variables.join(' and ')} under Variables.`]
      : []),
    'For the weekly report, let Actions create pull requests (Settings > Actions > General).',
  ];
}
