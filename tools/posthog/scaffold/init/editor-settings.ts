import { posix } from 'node:path';
import { getNodeValue, type Node } from 'jsonc-parser';
import type { Kind } from '../../engine/kind.js';
import { CONFIG_FILES, CORE_FOLDERS } from '../../specs/folders.js';
import { inlineText } from '../../specs/format-spec.js';
import { valueAt } from '../../support/json.js';
import { wayTo, withLines } from '../files.js';
import type { Repository } from '../repository.js';
import { hasOnlyComments, parseObject, valueNode, withMembers } from './jsonc.js';

export interface Association {
  url: string;
  json: string[];
  yaml: string[];
}

const SETTINGS = { 'json.schemas': '[]', 'yaml.schemas': '{}' };
const json = (value: unknown): string => inlineText(value, 'json');

/** Which files each schema is for, from the repository's root. */
export function associations({ root, top, schemas }: Repository, kinds: Kind[]): Association[] {
  const inWorkspace = (glob: string): string => posix.join('/', wayTo(top, root), glob);
  const url = (name: string): string => `./${wayTo(top, schemas)}/${name}.json`;
  const ofKind = ({ name, folder }: Kind): Association => {
    // Editors try a pattern at every depth, so a deep one for actions/ would claim .github/actions/*/action.yml too.
    const deep = root !== top || CORE_FOLDERS.some((core) => core === folder);
    const globs = (...endings: string[]): string[] =>
      endings.map((ending) => inWorkspace(`${folder}/${deep ? '**/' : ''}*.${ending}`));
    return { url: url(name), json: globs('json'), yaml: globs('yaml', 'yml') };
  };
  return [{ url: url('config'), json: [], yaml: CONFIG_FILES.map(inWorkspace) }, ...kinds.map(ofKind)];
}

/** VS Code's settings with the associations that they lack. Undefined if they are not as VS Code reads them. */
export function withSchemas(source: string, wanted: Association[]): string | undefined {
  let text = hasOnlyComments(source) ? withLines(source, ['{}']) : source;
  const setting = (name: string): Node | undefined => valueNode(parseObject(text), name);
  const add = (container: Node | undefined, members: string[]): void => {
    if (container) text = withMembers(text, container, members);
  };
  const unset = Object.entries(SETTINGS).flatMap(([name, empty]) => (setting(name) ? [] : `"${name}": ${empty}`));
  add(parseObject(text), unset);
  if (setting('json.schemas')?.type !== 'array' || setting('yaml.schemas')?.type !== 'object') return undefined;

  for (const { url, json: fileMatch, yaml } of wanted) {
    const entries = itemsOf(setting('json.schemas')).filter((entry) => valueAt(entry, ['url']) === url);
    const matched = entries.flatMap((entry) => valueAt(entry, ['fileMatch']));
    if (fileMatch.some((glob) => !matched.includes(glob))) add(setting('json.schemas'), [json({ fileMatch, url })]);

    const globs = valueNode(setting('yaml.schemas'), url);
    if (!globs) add(setting('yaml.schemas'), [`${json(url)}: ${json(yaml)}`]);
    else if (globs.type === 'array') add(globs, yaml.filter((glob) => !itemsOf(globs).includes(glob)).map(json));
  }
  return text;
}

function itemsOf(list: Node | undefined): unknown[] {
  return (list?.children ?? []).map((item): unknown => getNodeValue(item));
}
