import { findApiKeys } from '../support/api-keys.js';
import { type JsonObject, valueAt } from '../support/json.js';
import { type Diagnostic, diagnoseText } from './diagnostic.js';
import { MAX_PROBLEMS } from './limits.js';

const REMARK = {
  severity: 'error',
  message: 'This looks like an API key, and the config is meant to be committed.',
  hint: 'Remove it, and set POSTHOG_PERSONAL_API_KEY in the environment or in .env. If it was pushed, replace the key in PostHog.',
} as const;

// Old keys have no prefix to know them by, so the name of the setting counts too.
const SECRET_SETTING = /(?<![\w-])[\w-]{0,40}(key|token|secret|password)["']?[ \t]{0,40}[:=][ \t]{0,40}[^\s#]/gi;

// Phoenix projects have names like phx_shop, which are fine in the settings that name code and folders.
const PLAIN_NAME = /^ph._[a-z]{1,15}([_-][a-z]{1,15})*$/;
const NAMING_SETTINGS = [['workspace'], ['taxonomy'], ['report', 'dir'], ['scan'], ['audit']];

/** One error for each line of the config that holds a key, without the line itself. `invalid` are its other errors. */
export function secretsIn(
  file: string,
  text: string,
  value: JsonObject | undefined,
  invalid: Diagnostic[],
): Diagnostic[] {
  const at = (offset: number): Diagnostic => diagnoseText(file, text, offset, REMARK);
  const names = JSON.stringify(NAMING_SETTINGS.map((path) => valueAt(value, path)));
  const prefixed = findApiKeys(text).filter(({ key }) => !(PLAIN_NAME.test(key) && names.includes(key)));
  const named = [...text.matchAll(SECRET_SETTING)].slice(0, MAX_PROBLEMS).map(({ index }) => at(index));
  const found = [
    ...named.filter(({ line }) => invalid.some((other) => other.line === line)),
    ...prefixed.slice(0, MAX_PROBLEMS).map(({ offset }) => at(offset)),
  ];
  return [...new Map(found.map(({ excerpt, ...diagnostic }) => [diagnostic.line, diagnostic])).values()];
}
