import type { Language } from '../syntax/rules.js';
import { extractSvelte, extractVue } from './components.js';
import { csharp } from './csharp.js';
import { dart } from './dart.js';
import { elixir } from './elixir.js';
import { go } from './go.js';
import { java } from './java.js';
import { javascriptRules } from './javascript.js';
import { kotlin } from './kotlin.js';
import { php } from './php.js';
import { python } from './python.js';
import { ruby } from './ruby.js';
import { swift } from './swift.js';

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
    py: python,
    go,
    rb: ruby,
    rake: ruby,
    java,
    kt: kotlin,
    swift,
    php,
    cs: csharp,
    dart,
    ex: elixir,
    exs: elixir,
  } satisfies Record<string, Language>),
);

export function languageOf(file: string): Language | undefined {
  return BY_EXTENSION.get(/\.(\w+)$/.exec(file)?.[1] ?? '');
}
