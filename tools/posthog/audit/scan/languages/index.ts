import type { Language } from '../syntax/rules.js';
import { extractSvelte, extractVue } from './components.js';
import { javascriptRules } from './javascript.js';

const typescript: Language = {
  name: 'typescript',
  family: 'javascript',
  grammar: 'typescript',
  rules: javascriptRules,
};
// The TSX grammar reads plain JavaScript too, and Flow's annotations mostly.
const javascript: Language = { ...typescript, name: 'javascript', grammar: 'tsx' };

const BY_EXTENSION = new Map<string, Language>(
  Object.entries({
    ts: typescript,
    mts: typescript,
    cts: typescript,
    tsx: { ...typescript, grammar: 'tsx' },
    js: javascript,
    jsx: javascript,
    mjs: javascript,
    cjs: javascript,
    vue: { ...typescript, name: 'vue', extract: extractVue },
    svelte: { ...typescript, name: 'svelte', extract: extractSvelte },
  } satisfies Record<string, Language>),
);

export function languageOf(file: string): Language | undefined {
  return BY_EXTENSION.get(/\.(\w+)$/.exec(file)?.[1] ?? '');
}
