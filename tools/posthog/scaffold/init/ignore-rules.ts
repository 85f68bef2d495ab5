import { posix } from 'node:path';
import ignoring from 'ignore';
import { PRIVATE_FOLDER } from '../../specs/folders.js';
import { wayTo, withLines } from '../files.js';
import type { Repository } from '../repository.js';

/** The repository's `.gitignore` with the rules that it lacks. A rule of its own that does the same job will do. */
export function withIgnoreRules(text: string, { root, top, dependency }: Repository): string {
  const rules = ignoring.default({ ignorecase: false }).add(text);
  const ignores = (folder: string, name: string): boolean => rules.ignores(posix.join(wayTo(top, folder), name));
  const missing = [
    ...(ignores(root, '.env') ? [] : ['.env']),
    ...(ignores(root, `${PRIVATE_FOLDER}/`) ? [] : [`${PRIVATE_FOLDER}/`]),
    ...(!dependency || ignores(dependency.folder, 'node_modules/') ? [] : ['node_modules/']),
  ];
  if (missing.length === 0) return text;
  return withLines(text, [...(text.trim() === '' ? [] : ['']), '# posthog-tools', ...missing]);
}
