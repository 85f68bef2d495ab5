import type { Kind } from '../../engine/kind.js';
import { UserError } from '../../support/errors.js';
import { count, didYouMean } from '../../support/words.js';
import { featureKit } from './feature.js';
import { INSIGHT_TYPES } from './insights.js';
import { type Recipe, RECIPES, type Setting } from './templates.js';

export interface Settings {
  name?: string;
  event?: string[];
  type?: string;
  insight?: string;
  flag?: string;
}

const TYPES = Object.keys(INSIGHT_TYPES);
const OPTIONAL: Setting[] = ['event', 'type', 'insight', 'flag'];

/** All that can follow `new`. */
export function choices(kinds: Kind[]): string[] {
  return [...kinds.map(({ name }) => name), ...TYPES, 'feature'];
}

/** The recipe for a kind, its folder's name, a type of insight or `feature`. A flag that it has no use for is refused. */
export function choose(word: string, settings: Settings, kinds: Kind[]): { recipe: Recipe; type?: string } {
  const isType = TYPES.includes(word);
  const name = isType ? 'insight' : kinds.find((kind) => kind.name === word || kind.folder === word)?.name;
  const recipe = word === 'feature' ? { takes: [], specs: featureKit } : RECIPES[name ?? ''];
  if (!recipe) throw unknown('kind', word, choices(kinds));
  const takes: Setting[] = recipe.takes.filter((setting) => !isType || setting !== 'type');
  const stray = OPTIONAL.find((setting) => settings[setting] !== undefined && !takes.includes(setting));
  if (stray) throw new UserError(`"new ${word}" has no use for --${stray}. Leave it out.`);
  if (name !== 'insight') return { recipe };

  const type = isType ? word : (settings.type ?? 'trends');
  if (!TYPES.includes(type)) throw unknown('type of insight', type, TYPES);
  const most = INSIGHT_TYPES[type]?.events ?? 0;
  if ((settings.event?.length ?? 0) <= most) return { recipe, type };
  throw new UserError(`A ${type} insight starts with ${most > 0 ? `at most ${count(most, 'event')}` : 'no --event'}.`);
}

function unknown(what: string, word: string, known: string[]): UserError {
  const sentences = [`There is no ${what} ${JSON.stringify(word)}.`, didYouMean(word, known)];
  return new UserError([...sentences, `Choose from: ${known.join(', ')}.`].filter(Boolean).join(' '));
}
