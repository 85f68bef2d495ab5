import { mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { declaredEvents } from '../kinds/events/uses.js';
import { kinds } from '../kinds/index.js';
import { withLineEndsOf, withLineFeeds } from '../specs/line-ends.js';
import { findWorkspace } from '../specs/locate.js';
import { causeOf } from '../specs/paths.js';
import type { Entry } from '../specs/workspace-types.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { createAtomically, replaceAtomically } from '../specs/write-atomically.js';
import { codeOf, UserError } from '../support/errors.js';
import { count } from '../support/words.js';
import { generateTypes, HEADER, type FlagType } from '../tracking-plan/typescript.js';
import { note, print } from './output.js';
import { reportProblems, type DirOption } from './workspace.js';

export interface TypesOptions extends DirOption {
  out?: string;
  check?: boolean;
}

const SOURCES = /^(events|flags)(\/|$)/;

export async function types({ dir, out, check }: TypesOptions): Promise<void> {
  if (out === '') throw new UserError('--out is empty. Name a file, or leave the flag out.');
  if (check && !out) throw new UserError('--check needs the file to check. Name it with --out.');
  const { root, entries, diagnostics } = await inspectWorkspace(findWorkspace(dir), kinds);
  // An insight that still uses a removed event must not keep the code from being mended first.
  const relevant = diagnostics.filter(({ file }) => SOURCES.test(file));
  reportProblems(root, relevant);
  const events = [...declaredEvents(entries).values()].map(({ spec }) => spec);
  const flags = entries.filter(({ kind, tombstone }) => kind.name === 'flag' && !tombstone).map(flagType);
  if (events.length + flags.length === 0)
    throw new UserError(`${root} has no specs in events/ or flags/. Write one, or import them.`);

  const text = generateTypes(events, flags, { wrapper: !/\.d\.[cm]?ts$/.test(out ?? '') });
  if (!out) return print(text);
  const old = contentOf(out);
  if (old !== undefined && withLineFeeds(old) === text) return print(`${out} is up to date.`);
  if (check) {
    note(`${out} is ${old === undefined ? 'missing' : 'out of date'}. Run the same command without --check.`);
    process.exitCode = 2;
    return;
  }
  await save(out, text, old);
  print(`Wrote ${count(events.length, 'event')} and ${count(flags.length, 'flag')} to ${out}.`);
}

function flagType({ identity, spec }: Entry): FlagType {
  const { variants = [] } = spec as { variants?: { key: string }[] };
  return { key: identity, description: spec.description, variants: variants.map(({ key }) => key) };
}

function contentOf(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8').replace(/^\ufeff/, '');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw new UserError(`Cannot read ${file}: ${causeOf(error)}. Name a file with --out.`);
  }
}

async function save(file: string, text: string, old: string | undefined): Promise<void> {
  if (old?.trim() && !old.includes(HEADER))
    throw new UserError(`${file} was not written by this command, so it is left as it is. Name another, or delete it.`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    if (old === undefined) await createAtomically(file, Buffer.from(text));
    else await replaceAtomically(realpathSync(file), Buffer.from(withLineEndsOf(old, text)), () => true);
  } catch (error) {
    throw new UserError(`Cannot write ${file}: ${causeOf(error)}. Check its path and its permissions.`);
  }
}
