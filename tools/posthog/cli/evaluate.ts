import { InvalidArgumentError, type Command } from 'commander';
import { describeTarget } from '../api/target.js';
import { flag } from '../kinds/flag.js';
import { evaluationText, explain, type FlagValue } from '../render/evaluation.js';
import { paintFor } from '../render/terminal.js';
import { readConfig } from '../specs/config.js';
import { tryFindWorkspace } from '../specs/locate.js';
import type { Entry } from '../specs/workspace-types.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { unique } from '../support/collections.js';
import { UserError } from '../support/errors.js';
import { compareText } from '../support/json.js';
import { didYouMean } from '../support/words.js';
import { addConnectionOptions, withConnection, type ConnectionOptions } from './connection.js';
import { examples } from './examples.js';
import { note, print, printJson } from './output.js';
import { addDirOption, formatOption, type DirOption } from './workspace.js';

interface Options extends DirOption, ConnectionOptions {
  format: 'text' | 'json';
  group?: Record<string, string>;
}

export function define(command: Command): void {
  command
    .argument('<distinct-id>', 'the person, as your code identifies them to PostHog')
    .argument('[flags...]', "flags' keys or slugs (default: every flag)")
    .option('--group <type=key>', "the person's group, for flags that roll out to groups; may be repeated", addGroup)
    .addOption(formatOption('text', 'json'));
  addConnectionOptions(addDirOption(command))
    .addHelpText('after', examples('evaluate user-42', 'evaluate user-42 new-nav short-checkout --format json'))
    .action(run);
}

function addGroup(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, type, key] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!type || !key) throw new InvalidArgumentError("Give a group's type and its key, such as company=acme.");
  return { ...earlier, [type]: key };
}

async function run(distinctId: string, words: string[], options: Options): Promise<void> {
  if (distinctId.trim() === '') throw new UserError('The distinct id is empty. Give one, such as user-42.');
  const found = tryFindWorkspace(options.dir);
  const root = found ?? process.cwd();
  const config = readConfig(root);
  // Specs only lend their slugs, so a broken one does not stand between someone and an answer.
  const specs = found ? (await inspectWorkspace(found, [flag])).entries.filter(({ tombstone }) => !tombstone) : [];
  const { answers, place } = await withConnection(root, config, options, async ({ api, target }) => ({
    answers: new Map(Object.entries(await api.evaluationReasons(distinctId, options.group))),
    place: describeTarget(target),
  }));

  const all = [...answers.keys()].sort(compareText);
  const keys = words.length > 0 ? unique(words.map((word) => keyNamed(word, all, specs, place))) : all;
  const flags = keys.flatMap((key): FlagValue[] => {
    const answer = answers.get(key);
    if (!answer) return [];
    const { reason, condition_index = null } = answer.evaluation;
    const slug = specs.find(({ identity }) => identity === key)?.slug ?? null;
    return [{ key, slug, value: answer.value, reason, condition_index, explanation: explain(answer) }];
  });
  if (options.format === 'json') printJson({ format_version: 1, distinct_id: distinctId, flags });
  else if (flags.length > 0) print(evaluationText(flags, paintFor(process.stdout)));
  else note(`There are no flags in ${place}.`);
}

/** A word that is one flag's key and another's slug means the key; `flag/<slug>` means the slug. */
function keyNamed(word: string, keys: string[], specs: Entry[], place: string): string {
  if (keys.includes(word)) return word;
  const spec = specs.find(({ slug, identity }) => [slug, `flag/${slug}`, `flags/${slug}`, identity].includes(word));
  if (spec && keys.includes(spec.identity)) return spec.identity;
  if (spec) {
    throw new UserError(
      `The flag ${JSON.stringify(spec.identity)} of ${spec.file} is not in ${place}. Run apply first.`,
    );
  }
  const hint = didYouMean(word, [...keys, ...specs.map(({ slug }) => slug)]) ?? 'Name no flag to see them all.';
  throw new UserError(`No flag in ${place} has the key or slug ${JSON.stringify(word)}. ${hint}`);
}
