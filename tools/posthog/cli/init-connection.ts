import { US_HOST } from '../api/host.js';
import { createApi } from '../api/index.js';
import { resolveSettings } from '../api/settings.js';
import { variablesOf } from '../api/variables.js';
import { oneLine } from '../render/terminal.js';
import { checkAccess, type KeyReport } from '../scaffold/init/key-check.js';
import { KEY, knownProject, type Project, type ProjectFlags } from '../scaffold/init/project.js';
import { CORE_FOLDERS } from '../specs/folders.js';
import type { Workspace } from '../specs/workspace-types.js';
import { UserError } from '../support/errors.js';
import type { ConnectionOptions } from './connection.js';
import { print, warn } from './output.js';
import { clearProgress, progress } from './progress.js';

export interface Access {
  project: Project;
  /** PostHog has accepted it. */
  key?: string;
  /** It was typed in just now, so no later command will find it unless it is saved. */
  typed: boolean;
}

type Options = ProjectFlags & ConnectionOptions & { yes?: boolean };

/** Settles the project and the key, asking for what is not known, and tries them. */
export async function settleAccess(workspace: Workspace, options: Options): Promise<Access> {
  const { root, config } = workspace;
  if (options.sandbox) return { project: {}, typed: false };
  if (options.environment !== undefined) {
    const settings = resolveSettings({ root, config, environment: options.environment, env: process.env });
    await check(workspace, settings, { ...options, allowHttp: options.allowHttp || settings.allowHttp });
    return { project: {}, key: settings.key, typed: false };
  }

  const lookUp = variablesOf(root, process.env);
  const allowHttp = options.allowHttp || /^(1|true|yes|on)$/i.test(lookUp('POSTHOG_ALLOW_HTTP')?.value ?? '');
  let { host, projectId } = knownProject(options, lookUp, config);
  const found = lookUp(KEY)?.value;
  let key = found;
  if (!options.yes) {
    const { askHost, askProject, askKey } = await import('./init-questions.js');
    host ??= await askHost(allowHttp);
    projectId ??= await askProject(host);
    key ??= await askKey(host);
  }
  if (key === undefined) return { project: { host, projectId }, typed: false };
  if (projectId === undefined)
    throw new UserError("Say which project with --project-id: the number after /project/ in PostHog's address.");
  const project = { host: host ?? US_HOST, projectId };
  await check(workspace, { ...project, key }, { ...options, allowHttp });
  return { project, key, typed: found === undefined };
}

async function check(
  { kinds, present }: Workspace,
  connection: Required<Project> & { key: string },
  { allowHttp, maxWait, timeout }: ConnectionOptions,
): Promise<void> {
  const used = kinds.filter((kind) => present.includes(kind) || CORE_FOLDERS.some((core) => core === kind.folder));
  const api = createApi(connection, { allowHttp, maxWaitSeconds: maxWait, timeoutSeconds: timeout });
  progress(`Trying the key on ${api.host}…`);
  try {
    show(await checkAccess(api, kinds, used), connection);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${error.message} Nothing was written.`) : error;
  } finally {
    clearProgress();
    await api.close();
  }
}

function show({ projectName, projectRead, lacks }: KeyReport, { host, projectId }: Required<Project>): void {
  const place = `project ${projectId}${projectName ? ` (${projectName})` : ''} on ${host}`;
  if (projectRead) print(oneLine(`The key can read ${place}${lacks?.length === 0 ? ', and lacks no scope' : ''}.`));
  else warn(`The key may read nothing, so it is not known whether there is a ${place}.`);
  if (!lacks) warn('This PostHog does not say which scopes a key has. A command that misses one will name it.');
  if (!lacks?.length) return;
  const lines = lacks.map(({ scopes, purpose }) => `  ${scopes.join(', ')}: needed ${purpose}`);
  warn([`The key lacks these scopes, which you can add at ${host}/settings/user-api-keys:`, ...lines].join('\n'));
}
