import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import type { Parser } from 'web-tree-sitter';
import { UserError } from '../../../support/errors.js';
import packaged from './grammars.json' with { type: 'json' };

export type Grammar = Exclude<keyof typeof packaged, 'runtime'>;

/** The built package has its own copies, beside or above this chunk; a checkout has the packages they come from. */
function locate(name: keyof typeof packaged): string {
  const copies = ['./', '../'].map((up) => fileURLToPath(new URL(`${up}grammars/${name}.wasm`, import.meta.url)));
  try {
    return copies.find((path) => existsSync(path)) ?? createRequire(import.meta.url).resolve(packaged[name]);
  } catch {
    throw new UserError(`The scanner's file grammars/${name}.wasm is missing. Install posthog-tools again.`);
  }
}

let runtime: Promise<typeof import('web-tree-sitter')> | undefined;
const parsers = new Map<Grammar, Promise<Parser>>();

async function start(): Promise<typeof import('web-tree-sitter')> {
  // Optimising the Swift grammar would stall the process for seconds.
  setFlagsFromString('--liftoff-only');
  const treeSitter = await import('web-tree-sitter');
  await treeSitter.Parser.init({ locateFile: () => locate('runtime') });
  return treeSitter;
}

async function load(grammar: Grammar, before: Promise<unknown>): Promise<Parser> {
  const { Parser, Language } = await (runtime ??= start());
  // Grammars are linked into one module, which cannot take two at a time.
  await before;
  return new Parser().setLanguage(await Language.load(readFileSync(locate(grammar))));
}

export function parserFor(grammar: Grammar): Promise<Parser> {
  const parser = parsers.get(grammar) ?? load(grammar, Promise.allSettled([...parsers.values()]));
  parsers.set(grammar, parser);
  return parser;
}
