import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { workflowFiles } from '../../ci/workflows.js';
import { configFiles } from '../../specs/config.js';
import { CONFIG_FILES, CORE_FOLDERS } from '../../specs/folders.js';
import { isFolder } from '../../specs/paths.js';
import { InvalidSpecs } from '../../specs/diagnostic.js';
import { readInside } from '../../specs/text.js';
import type { Workspace } from '../../specs/workspace-types.js';
import { UserError } from '../../support/errors.js';
import { isTaken, wayTo, type Write } from '../files.js';
import type { Repository } from '../repository.js';
import { associations, withSchemas } from './editor-settings.js';
import { withIgnoreRules } from './ignore-rules.js';
import type { Project } from './project.js';
import { configText, envExampleText } from './texts.js';

/** What happens to one path, which is relative to the repository's root. */
export interface Step {
  file: string;
  /** Absent if it is kept as it is. */
  write?: Write;
  /** Why a kept file may not do its job. */
  remark?: string;
}

export interface Setup {
  repository: Repository;
  workspace: Workspace;
  project: Project;
  workflows: boolean;
}

/**
 * A `project_id` in the config confirms that the specs' ids belong to that project, which turns off the refusal of a
 * wrong id and turns adoption into drift. Only an apply can show that of ids which were here before, and a file that
 * cannot be read may hold one.
 */
export function mayConfirm({ entries, diagnostics }: Workspace): boolean {
  return entries.every(({ id }) => id === undefined) && !diagnostics.some(({ severity }) => severity === 'error');
}

/** The project as the config will have it. */
export function recordedProject({ workspace, project }: Setup): Project {
  const { root, config } = workspace;
  if (configFiles(root).length > 0) return { host: config.host, projectId: config.project_id };
  return { host: project.host, projectId: mayConfirm(workspace) ? project.projectId : undefined };
}

/** Everything that init does to files, but for `.env`. It writes nothing yet. */
export function stepsOf(setup: Setup): Step[] {
  const { repository, workspace, project } = setup;
  const { root, top } = repository;
  const here = (name: string): string => wayTo(top, join(root, name));
  const [config] = configFiles(root);
  const schemas = associations(repository, workspace.kinds);
  return [
    config
      ? { file: here(config) }
      : created(top, here(CONFIG_FILES[0]), configText(workspace.name, recordedProject(setup))),
    ...CORE_FOLDERS.map((folder) => keptInGit(top, here(folder))),
    created(top, here('.env.example'), envExampleText(project, workspace.kinds)),
    extended(top, '.gitignore', (text) => withIgnoreRules(text, repository)),
    extended(top, '.vscode/settings.json', (text) => withSchemas(text, schemas)),
    ...(setup.workflows ? workflows(repository) : []),
  ];
}

function workflows({ root, top, dependency }: Repository): Step[] {
  const folder = dependency?.folder ?? top;
  const options = { workspaceDir: wayTo(folder, root), packageDir: wayTo(top, folder) };
  return Object.entries(workflowFiles({ ...options, packageManager: dependency?.manager })).map(([file, text]) =>
    created(top, file, text),
  );
}

function created(top: string, file: string, text: string): Step {
  if (!isTaken(join(top, file))) return { file, write: { file, text } };
  const same = textOf(top, file)?.replaceAll('\r\n', '\n') === text;
  return same ? { file } : { file, remark: 'it differs from what init would write' };
}

function extended(top: string, file: string, extend: (text: string) => string | undefined): Step {
  const exists = isTaken(join(top, file));
  const before = exists ? textOf(top, file) : undefined;
  const text = exists && before === undefined ? undefined : extend(before ?? '');
  if (text === undefined)
    return { file, remark: 'init cannot read it, so nothing was added; mend it and run init again' };
  return text === before ? { file } : { file, write: { file, text, before } };
}

/** Git keeps no empty folder. */
function keptInGit(top: string, folder: string): Step {
  const path = join(top, folder);
  if (isTaken(path) && !isFolder(path))
    throw new UserError(`${folder} is not a folder. Move it away, or choose another place with --dir.`);
  const file = `${folder}/.gitkeep`;
  return isFolder(path) && readdirSync(path).length > 0 ? { file: `${folder}/` } : { file, write: { file, text: '' } };
}

function textOf(top: string, file: string): string | undefined {
  try {
    return readInside(top, file).text;
  } catch (error) {
    if (error instanceof InvalidSpecs) return undefined;
    throw error;
  }
}
