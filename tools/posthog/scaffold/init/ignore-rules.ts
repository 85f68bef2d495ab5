import { posix } from 'node:path';
import ignoring from 'ignore';
import { PRIVATE_FOLDER } from '../../specs/folders.js';
import { wayTo, withLines } from '../files.js';
import type { Repository } from '../repository.js';

/** The repository's `.gitignore` with the rules that it lacks. A rule of its own that does the same job will do. */
export function withIgnoreRules(text: string, repository: Repository): string {
  const { root, top, dependency } = repository;
  const workspace = wayTo(top, root);
  // The common `.env*` would keep the example out of git too.
  const example = `!${posix.join('/', workspace, '.env.example').replace(/[*?[\\]/g, '\\$&')}`;
  const missing = [
    !ignoresEnv(text, repository) && '.env',
    ignores(text, workspace, '.env.example') && !text.includes(example) && example,
    !ignores(text, workspace, `${PRIVATE_FOLDER}/`) && `${PRIVATE_FOLDER}/`,
    !ignores(text, wayTo(top, dependency?.folder ?? top), 'node_modules/') && 'node_modules/',
  ].filter((rule) => rule !== false);
  if (missing.length === 0) return text;
  return withLines(text, [...(text.trim() === '' ? [] : ['']), '# posthog-tools', ...missing]);
}

export function ignoresEnv(text: string, { root, top }: Repository): boolean {
  return ignores(text, wayTo(top, root), '.env');
}

function ignores(rules: string, folder: string, name: string): boolean {
  return ignoring.default({ ignorecase: false }).add(rules).ignores(posix.join(folder, name));
}
