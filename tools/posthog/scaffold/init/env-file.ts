import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readForEdit } from '../../specs/edit.js';
import { causeOf } from '../../specs/paths.js';
import { readText } from '../../specs/text.js';
import { UserError } from '../../support/errors.js';
import { isTaken, withLines } from '../files.js';
import type { Repository } from '../repository.js';
import { ignoresEnv } from './ignore-rules.js';

const OWNER_ONLY = 0o600;

/** Why the workspace's `.env` is no place for a key, if it is not. Ask once the ignore rules are written. */
export function whyUnsafe(repository: Repository): string | undefined {
  const { root, top, inGit } = repository;
  const path = join(root, '.env');
  if (isTaken(path) && !lstatSync(path).isFile()) return 'it is a link or a folder';
  if (isTaken(path) && readText(root, '.env').text === undefined) return 'it cannot be read';
  // Git answers no for a tracked file, whatever the rules say.
  const status = inGit ? spawnSync('git', ['check-ignore', '-q', '.env'], { cwd: root }).status : undefined;
  if (status === 0) return undefined;
  if (status === 1) return 'git tracks it or does not ignore it';
  if (inGit) return 'git could not be asked whether it is ignored';
  const { text } = readText(top, '.gitignore');
  return text !== undefined && ignoresEnv(text, repository) ? undefined : 'git would not ignore it';
}

/** Adds variables to `.env`, which only its owner can read from before they are in it. */
export async function saveVariables(root: string, variables: Record<string, string>): Promise<void> {
  const path = join(root, '.env');
  const lines = Object.entries(variables).map(([name, value]) => `${name}=${/#/.test(value) ? `'${value}'` : value}`);
  try {
    if (!isTaken(path)) return writeFileSync(path, withLines('', lines), { flag: 'wx', mode: OWNER_ONLY });
    chmodSync(path, OWNER_ONLY);
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${causeOf(error)}.`);
  }
  const file = readForEdit(root, '.env');
  await file.save(withLines(file.text, lines));
}
