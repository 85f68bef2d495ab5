import { UserError } from '../support/errors.js';
import type { JsonObject } from '../support/json.js';
import { type Config, configSchema } from './config-schema.js';
import { InvalidSpecs } from './diagnostic.js';
import { parseDocument } from './document.js';
import { changeFile } from './edit-files.js';
import { createFile, editedText, formatSpec, withKey } from './edit.js';
import { CONFIG_FILES } from './folders.js';

const RECORDED_KEYS = ['workspace', 'project_id', 'host'] as const;

export type Recorded = Pick<Config, (typeof RECORDED_KEYS)[number]>;

/** Writes those of `values` that `config` lacks into `file`, or into a new file if there is none. Whether it wrote. */
export async function recordUnset(
  root: string,
  file: string | undefined,
  config: Config,
  values: Recorded,
): Promise<boolean> {
  const keys = RECORDED_KEYS.filter((key) => values[key] !== undefined && config[key] === undefined);
  if (keys.length === 0) return false;
  const invalid = keys.find((key) => !configSchema.shape[key].safeParse(values[key]).success);
  if (invalid)
    throw new UserError(
      `Cannot record ${invalid} in the config: ${JSON.stringify(values[invalid])} is not valid there.`,
    );

  const filled = (start: JsonObject): JsonObject =>
    keys.reduce((object, key) => {
      const earlier = RECORDED_KEYS.slice(0, RECORDED_KEYS.indexOf(key)).reverse();
      return object[key] == null ? withKey(object, key, values[key], [...earlier, '$schema']) : object;
    }, start);

  if (file === undefined) {
    await createFile(root, CONFIG_FILES[0], formatSpec(filled({}), 'yaml'));
    return true;
  }
  return changeFile(root, file, (text) => {
    const { document, diagnostics } = parseDocument(file, text, { allowEmpty: true });
    if (!document) throw new InvalidSpecs(diagnostics);
    return editedText(text, 'yaml', filled(document.value));
  });
}
