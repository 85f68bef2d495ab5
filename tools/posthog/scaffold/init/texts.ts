import { US_HOST } from '../../api/host.js';
import type { Kind } from '../../engine/kind.js';
import { CORE_FOLDERS } from '../../specs/folders.js';
import { scalarText } from '../../specs/format-scalar.js';
import { unique } from '../../support/collections.js';
import { HOST, KEY, PROJECT, type Project } from './project.js';

const yaml = (text: string): string => scalarText(text, { format: 'yaml', inFlow: false });

/** What is not known is left out, not commented out, because the first apply adds it. */
export function configText(workspace: string, { host, projectId }: Project): string {
  const lines = [
    '# Settings of posthog-tools. The API key never goes here, but in .env or the environment.',
    '',
    '# Names this workspace in the marker on each object that it manages. Keep it once you have applied.',
    `workspace: ${yaml(workspace)}`,
    ...(projectId === undefined
      ? []
      : ["# The specs' posthog_id values are trusted to belong to this project.", `project_id: ${projectId}`]),
    ...(host === undefined ? [] : [`host: ${yaml(host)}`]),
    '',
    '# The weekly report covers the dashboards that have this tag.',
    'report:',
    '  tag: gtm',
    '',
    '# Other projects that get the same specs, chosen with --environment.',
    '# environments:',
    '#   staging: { project_id: 43, key_env: POSTHOG_STAGING_KEY }',
  ];
  return `${lines.join('\n')}\n`;
}

export function envExampleText({ host, projectId }: Project, kinds: Kind[]): string {
  const isCore = ({ folder }: Kind): boolean => CORE_FOLDERS.some((core) => core === folder);
  const scopes = (some: Kind[], access = ''): string => unique(some.map(({ scope }) => scope + access)).join(', ');
  return `# Copy this file to .env, which git ignores.

# A personal API key (phx_...), from ${host ?? US_HOST}/settings/user-api-keys. Its scopes:
#   to plan, import and pull: ${scopes(kinds.filter(isCore), ':read')}
#   to apply:                 ${scopes(kinds.filter(isCore), ':write')}
#   for the report:           query:read
# Each further folder needs its own: ${scopes(kinds.filter((kind) => !isCore(kind)))}.
${KEY}=

# These two are needed only until posthog.config.yaml has project_id and host.
${PROJECT}=${projectId ?? ''}
${HOST}=${host ?? ''}
`;
}
