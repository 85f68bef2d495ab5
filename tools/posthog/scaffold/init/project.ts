import { normalizeHost } from '../../api/host.js';
import type { ConnectionConfig } from '../../api/settings.js';
import type { Lookup } from '../../api/variables.js';
import { CONFIG_FILES } from '../../specs/folders.js';
import { UserError } from '../../support/errors.js';

export const KEY = 'POSTHOG_PERSONAL_API_KEY';
export const PROJECT = 'POSTHOG_PROJECT_ID';
export const HOST = 'POSTHOG_HOST';

export interface Project {
  host?: string;
  projectId?: number;
}

export interface ProjectFlags {
  host?: string;
  project?: string;
  projectId?: string;
}

type Claim = Project & { source: string };

/** What the flags, the variables and the config say. Where they disagree, every later command would be refused. */
export function knownProject(flags: ProjectFlags, lookUp: Lookup, config: ConnectionConfig): Project {
  const claims: Claim[] = [];
  const hostIn = (text: string | undefined, source: string): void => {
    if (text !== undefined) claims.push({ host: parseHost(text, source), source });
  };
  const projectIn = (text: string | undefined, source: string): void => {
    if (text !== undefined) claims.push({ ...parseProject(text, source), source });
  };
  hostIn(flags.host, '--host');
  projectIn(flags.project, '--project');
  projectIn(flags.projectId, '--project-id');
  const [host, project] = [lookUp(HOST), lookUp(PROJECT)];
  if (host) claims.push({ host: normalizeHost(host.value, host.source), source: host.source });
  if (project) claims.push({ projectId: parseId(project.value, project.source), source: project.source });
  hostIn(config.host, CONFIG_FILES[0]);
  projectIn(config.project_id?.toString(), CONFIG_FILES[0]);
  return { host: agreed(claims, 'host', ''), projectId: agreed(claims, 'projectId', 'project ') };
}

/** A region's name or an address. */
export function parseHost(text: string, source: string): string {
  return normalizeHost(/^(us|eu)$/i.test(text.trim()) ? `${text.trim()}.posthog.com` : text, source);
}

/** A project's id, or the address of any page in it. */
export function parseProject(text: string, source: string): Project {
  const [, host, id] = /^(\S+?)\/project\/(\d+)(?:[/?#]|$)/.exec(text.trim()) ?? [];
  return { projectId: parseId(id ?? text.trim(), source), ...(host && { host: normalizeHost(host, source) }) };
}

function parseId(text: string, source: string): number {
  if (/^\d+$/.test(text) && Number(text) > 0 && Number.isSafeInteger(Number(text))) return Number(text);
  // The value is not quoted, because it is often a key that was pasted into the wrong place.
  throw new UserError(`${source} must be a positive whole number: the one after /project/ in PostHog's address.`);
}

function agreed<Field extends keyof Project>(claims: Claim[], field: Field, noun: string): Project[Field] {
  const [first, ...others] = claims.filter((claim) => claim[field] !== undefined);
  const other = others.find((claim) => claim[field] !== first?.[field]);
  if (!first || !other) return first?.[field];
  throw new UserError(
    `${first.source} names ${noun}${first[field]}, but ${other.source} names ${noun}${other[field]}. ` +
      'Correct or remove one of them. Nothing was written.',
  );
}
