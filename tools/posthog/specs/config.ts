import { lstatSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findApiKeys } from '../support/api-keys.js';
import { messageOf, UserError } from '../support/errors.js';
import type { Problem } from '../support/problem.js';
import { type Config, configSchema } from './config-schema.js';
import { byPosition, type Diagnostic, diagnoseFile, diagnoseText, hasErrors, InvalidSpecs } from './diagnostic.js';
import { parseDocument, type SpecDocument } from './document.js';
import { CONFIG_FILES } from './folders.js';
import { MAX_PROBLEMS } from './limits.js';
import { parseWith } from './parse-with.js';
import { causeOf, gitRoot, isInside, realPath } from './paths.js';
import { readText } from './text.js';

export { type Config, configSchema } from './config-schema.js';

export interface LoadedConfig {
  /** Empty if there is no file, or if it cannot be read. */
  config: Config;
  diagnostics: Diagnostic[];
  /** For placing further problems in the file. */
  document?: SpecDocument;
}

// Old keys have no prefix to know them by, so the name they are given counts too.
const SECRET_SETTING =
  /(?<=^[ \t-]{0,40}|[{,][ \t]{0,40})["']?[\w-]{0,40}(key|token|secret|password)["']?[ \t]*[:=][ \t]*[^\s#]/gim;

export function loadConfig(root: string): LoadedConfig {
  const [file, second] = configFiles(root);
  if (file === undefined) return { config: {}, diagnostics: [] };
  if (second !== undefined) {
    const message = `There are two config files, this one and ${file}.`;
    return {
      config: {},
      diagnostics: [diagnoseFile(second, { severity: 'error', message, hint: 'Keep one of them.' })],
    };
  }

  const { text, diagnostics: unreadable } = readText(root, file);
  if (text === undefined) return { config: {}, diagnostics: unreadable };
  const { document, diagnostics: malformed } = parseDocument(file, text, { allowEmpty: true });
  const { value: config = {}, diagnostics: invalid } = document
    ? parseWith(configSchema, document)
    : { diagnostics: malformed };
  const misplaced = document ? pathProblems(root, config).map((problem) => document.diagnose(problem)) : [];

  const secrets = secretsIn(file, text, invalid);
  const others = [...invalid, ...misplaced].filter(({ line }) => !secrets.some((secret) => secret.line === line));
  return { config: secrets.length > 0 ? {} : config, diagnostics: [...secrets, ...others].sort(byPosition), document };
}

export function readConfig(root: string): Config {
  const { config, diagnostics } = loadConfig(root);
  if (hasErrors(diagnostics)) throw new InvalidSpecs(diagnostics);
  return config;
}

/** Sets those of `values` that the config does not have yet, creating the file if need be. Whether it wrote. */
export async function recordInConfig(
  root: string,
  values: Pick<Config, 'workspace' | 'project_id' | 'host'>,
): Promise<boolean> {
  const { recordUnset } = await import('./config-record.js');
  return recordUnset(root, configFiles(root)[0], readConfig(root), values);
}

/** The absolute form of a path in the config, which may leave the workspace but not its git repository. */
export function configPath(root: string, relative: string): string {
  const path = resolve(root, relative.replaceAll('\\', '/'));
  let repository, real;
  try {
    repository = gitRoot(realPath(root));
    real = realPath(path);
  } catch (error) {
    throw new UserError(`The path ${relative} cannot be followed: ${causeOf(error)}.`);
  }
  if (!isInside(repository ?? realPath(root), real)) {
    throw new UserError(`The path ${relative} leads outside the ${repository ? 'git repository' : 'workspace'}.`);
  }
  if (repository && isInside(join(repository, '.git'), real))
    throw new UserError(`The path ${relative} leads into .git.`);
  return path;
}

export function configFiles(root: string): string[] {
  return CONFIG_FILES.filter((name) => {
    try {
      return lstatSync(join(root, name), { throwIfNoEntry: false }) !== undefined;
    } catch (error) {
      throw new UserError(`Cannot read the folder ${root}: ${causeOf(error)}.`);
    }
  });
}

function pathProblems(root: string, { taxonomy, report }: Config): Problem[] {
  const settings = [
    { path: ['taxonomy'], value: taxonomy },
    { path: ['report', 'dir'], value: report?.dir },
  ];
  return settings.flatMap(({ path, value }): Problem[] => {
    try {
      if (value !== undefined) configPath(root, value);
      return [];
    } catch (error) {
      return [
        { severity: 'error', path, message: messageOf(error), hint: 'Give a path inside it, relative to this file.' },
      ];
    }
  });
}

/** One error for each line that holds a key, without the line itself. */
function secretsIn(file: string, text: string, invalid: Diagnostic[]): Diagnostic[] {
  const message = 'This looks like an API key, and the config is meant to be committed.';
  const hint =
    'Remove it, and set POSTHOG_PERSONAL_API_KEY in the environment or in .env. If it was pushed, replace the key in PostHog.';
  const at = (offset: number): Diagnostic => diagnoseText(file, text, offset, { severity: 'error', message, hint });
  const named = [...text.matchAll(SECRET_SETTING)].slice(0, MAX_PROBLEMS).map(({ index }) => at(index));
  const found = [
    ...named.filter(({ line }) => invalid.some((other) => other.line === line)),
    ...findApiKeys(text).slice(0, MAX_PROBLEMS).map(at),
  ];
  return [...new Map(found.map(({ excerpt, ...diagnostic }) => [diagnostic.line, diagnostic])).values()];
}
