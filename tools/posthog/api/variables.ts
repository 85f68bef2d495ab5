import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { parse } from 'dotenv';
import { causeOf } from '../specs/paths.js';
import { decode } from '../specs/text.js';
import { UserError } from '../support/errors.js';
import type { Variables } from './http/proxy.js';

export interface Setting {
  value: string;
  /** Where it was set, as in `POSTHOG_HOST in .env`. */
  source: string;
}

export type Lookup = (name: string) => Setting | undefined;

/** Looks in the environment, then in each `.env` from the workspace up to the repository's root. Empty is unset. */
export function variablesOf(root: string, env: Variables): Lookup {
  const files = foldersFrom(resolve(root)).map((folder) => join(folder, '.env'));
  const parsed = new Map<string, Variables>();
  return (name) => {
    const inherited = env[name]?.trim();
    if (inherited) return { value: inherited, source: name };
    for (const file of files) {
      const shown = relative(process.cwd(), file);
      if (!parsed.has(file)) parsed.set(file, readEnvFile(file, shown));
      const value = parsed.get(file)?.[name]?.trim();
      if (value) return { value, source: `${name} in ${shown}` };
    }
    return undefined;
  };
}

/** Outside a repository only the workspace's own folder counts, so that a stranger's `.env` above it is never used. */
function foldersFrom(root: string): string[] {
  const folders: string[] = [];
  for (let folder = root; !folders.includes(folder); folder = dirname(folder)) {
    folders.push(folder);
    if (existsSync(join(folder, '.git'))) return folders;
  }
  // An unpacked archive has no .git, but a workspace in tools/posthog/ still shows where the root is.
  return folders[2] && relative(folders[2], root) === join('tools', 'posthog') ? folders.slice(0, 3) : [root];
}

function readEnvFile(file: string, shown: string): Variables {
  try {
    // Python's virtual environments are often folders of this name.
    if (statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? true) return {};
    return parse(textOf(readFileSync(file)));
  } catch (error) {
    throw new UserError(`Could not read ${shown}: ${causeOf(error)}.`);
  }
}

/** The decoder's own errors are not passed on, because they quote a line, and any line here may be a secret. */
function textOf(bytes: Buffer): string {
  try {
    return decode(bytes).text;
  } catch {
    if (bytes.includes(0)) throw new Error('it is not text. Save it as UTF-8');
    // Our values are ASCII, so the encoding of a comment or of another program's value does not matter.
    return bytes.toString('latin1');
  }
}
