export type Format = 'yaml' | 'json';

export function formatOf(file: string): Format {
  return /\.json$/i.test(file) ? 'json' : 'yaml';
}

export function isSpecName(name: string): boolean {
  return /\.(json|ya?ml)$/i.test(name);
}

/** Hidden files and folders, and what editors, archivers and `git mergetool` leave behind. */
export function isPassedOver(name: string): boolean {
  return /^[.#~]|~$|^(node_modules|__MACOSX)$|[._](BACKUP|BASE|LOCAL|REMOTE)[._]\d+\.\w+$/.test(name);
}

/** Names that were surely meant as a spec's, such as the one Notepad makes by adding `.txt`. */
export function isAlmostSpecName(name: string): boolean {
  return /\.(jsonc|json5|(json|ya?ml)(\.txt|\s+))$/i.test(name);
}
