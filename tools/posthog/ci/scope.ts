import { dirname, join } from 'node:path';
import { variablesOf } from '../api/variables.js';
import { CONFIG_FILES, SPEC_FOLDERS } from '../specs/folders.js';
import type { Workspace } from '../specs/workspace-types.js';
import { UserError } from '../support/errors.js';
import { valueAt } from '../support/json.js';
import { gitIn } from './git.js';
import type { Job } from './job.js';
import { KEY_SECRET } from './workflows.js';

/**
 * Says that `what` is skipped, and gives true, if there is no API key. Only the key excuses a job: with a key, a
 * missing project id is a mistake that should fail it.
 */
export function skipWithoutKey(
  job: Job,
  what: string,
  { root, config }: Pick<Workspace, 'root' | 'config'>,
  { environment, sandbox }: { environment?: string; sandbox?: boolean },
): boolean {
  const name = (environment && config.environments?.[environment]?.key_env) || 'POSTHOG_PERSONAL_API_KEY';
  if (sandbox || variablesOf(root, job.env)(name)) return false;
  const message = `Skipped the ${what}: ${name} is empty. Forks get no secrets; elsewhere, add the secret ${KEY_SECRET}.`;
  job.annotate('notice', message);
  job.summarize(message);
  return true;
}

/** Whether the commits since `ref` touch a file that a plan depends on. */
export async function specsChanged(job: Job, { root, config, entries }: Workspace, ref: string): Promise<boolean> {
  const included = entries.flatMap(({ file, document }) => {
    const sqlFile = valueAt(document.value, ['sql_file']);
    return typeof sqlFile === 'string' ? [join(dirname(file), sqlFile)] : [];
  });
  const paths = [...CONFIG_FILES, ...SPEC_FOLDERS, ...included, ...(config.taxonomy ? [config.taxonomy] : [])];
  const words = ['diff', '--name-only', '--end-of-options', ref, 'HEAD', '--'];
  try {
    return (await gitIn(root, job.env)([...words, ...paths.map((path) => path.replaceAll('\\', '/'))])) !== '';
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    job.annotate('warning', `Cannot tell what changed since ${ref}, so the plan runs anyway. ${error.message}`);
    return true;
  }
}
