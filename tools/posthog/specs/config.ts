import { lstatSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { messageOf, UserError } from '../support/errors.js';
import type { Problem } from '../support/problem.js';
import { type Config, configSchema } from './config-schema.js';
import { secretsIn } from './config-secrets.js';
import { byPosition, type Diagnostic, diagnoseFile, hasErrors, InvalidSpecs } from './diagnostic.js';
import { parseDocument, type SpecDocument } from './document.js';
import { CONFIG_FILES } from './folders.js';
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

  const secrets = secretsIn(file, text, document?.value, invalid);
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
