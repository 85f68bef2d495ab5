import { readFileSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { isObject } from '../support/json.js';
import { type Config, MAX_WORKSPACE_NAME } from './config-schema.js';
import { decode } from './encoding.js';
import { foldersUpward, gitRoot, isFolder, realPath } from './paths.js';

/** The owner's name in markers: the config's, else the git remote's, else package.json's, else the folder's. */
export function workspaceName(root: string, config: Pick<Config, 'workspace'>): string {
  if (config.workspace !== undefined) return config.workspace;
  const folder = realPath(resolve(root));
  const repository = gitRoot(folder);
  const projects = repository ? foldersUpward(folder) : [folder, ...projectAroundTools(folder)];
  return (
    cleaned(repository && remoteName(repository)) ??
    projects.map((project) => cleaned(packageName(project))).find((name) => name !== undefined) ??
    cleaned(basename(projectAroundTools(folder)[0] ?? folder)) ??
    'workspace'
  );
}

/** Every workspace in `tools/posthog/` would be called "posthog", so the folder around that speaks for it. */
function projectAroundTools(folder: string): string[] {
  const project = resolve(folder, '..', '..');
  return join(project, 'tools', 'posthog') === folder ? [project] : [];
}

function cleaned(name: string | undefined): string | undefined {
  const words = (name ?? '').normalize('NFC').match(/[\p{L}\p{M}\p{N}._-]+/gu) ?? [];
  return [...words.join('-')].slice(0, MAX_WORKSPACE_NAME).join('') || undefined;
}

function remoteName(repository: string): string | undefined {
  const urls = new Map<string, string>();
  let remote: string | undefined;
  for (const line of contents(join(gitFolder(repository), 'config')).split('\n')) {
    if (/^\s*\[/.test(line)) remote = /^\s*\[remote\s+"(.*)"\]/i.exec(line)?.[1];
    const url = /^\s*url\s*=\s*(?:"([^"]*)"|([^#;]*))/i.exec(line);
    if (url && remote !== undefined && !urls.has(remote)) urls.set(remote, (url[1] ?? url[2] ?? '').trim());
  }
  const url = urls.get('origin') ?? [...urls.values()][0];
  // Only the path may end up in a marker: the rest of the address can hold a password.
  const path = url?.replace(/^\w[\w+.-]*:\/\/[^/]*|\?.*$/g, '').replace(/[/\\]*(\.git)?[/\\]*$/, '');
  return path?.split(/[/\\:]/).at(-1);
}

/** In a worktree or a submodule `.git` is a file that names the real folder, which may share another's config. */
function gitFolder(repository: string): string {
  const entry = join(repository, '.git');
  if (isFolder(entry)) return entry;
  const own = resolve(
    repository,
    contents(entry)
      .replace(/^gitdir:/, '')
      .trim(),
  );
  return resolve(own, contents(join(own, 'commondir')).trim());
}

function packageName(folder: string): string | undefined {
  try {
    const manifest: unknown = JSON.parse(contents(join(folder, 'package.json')));
    return isObject(manifest) && typeof manifest.name === 'string' ? manifest.name : undefined;
  } catch {
    return undefined;
  }
}

/** Empty if the file cannot be read: the next source of a name is then tried. */
function contents(path: string): string {
  try {
    return statSync(path).isFile() ? decode(readFileSync(path)).text : '';
  } catch {
    return '';
  }
}
