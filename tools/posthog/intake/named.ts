import { describeTarget } from '../api/target.js';
import type { Kind, Remote } from '../engine/kind.js';
import { keyOf, unique } from '../support/collections.js';
import { UserError } from '../support/errors.js';
import { valueAt } from '../support/json.js';
import { didYouMean } from '../support/words.js';
import { addressFields, isAddress, readAddress } from './addresses.js';
import { describeFound, type Catalogue, type Found } from './catalogue.js';

/** Asks which of several objects a bare id means. Undefined if nobody is there to ask. */
export type Ask = ((word: string, choices: Found[]) => Promise<Found>) | undefined;

export function kindsNamed(words: string[], kinds: Kind[]): Kind[] {
  const named = words.map((word) => {
    const kind = kinds.find(({ name, folder }) => word === name || word === folder);
    if (kind) return kind;
    const names = kinds.map(({ name }) => name);
    const hint = didYouMean(word, names) ?? `The kinds are ${names.join(', ')}.`;
    throw new UserError(`${JSON.stringify(word)} is not a kind. ${hint}`);
  });
  return unique(named);
}

/** The objects that URLs, `kind/id` and bare ids name. `kinds` are those that a bare id may belong to. */
export async function findNamed(words: string[], kinds: Kind[], catalogue: Catalogue, ask: Ask): Promise<Found[]> {
  const { workspace, target } = catalogue;
  // Every word is read before the first request, so that a mistake costs none.
  const searches = words.map((typed): (() => Promise<Found>) => {
    const word = typed.trim();
    if (isAddress(word)) {
      const { kind, field, value } = readAddress(word, workspace.kinds, target, workspace.config);
      return () => findOne(catalogue, kind, [field], value);
    }
    const [, name, value] = /^([a-z_]+)[/:](.+)$/s.exec(word) ?? [];
    const [kind] = name ? kindsNamed([name], workspace.kinds) : [];
    if (kind && value) return () => findOne(catalogue, kind, namingFields(kind), value);
    if (/^[\w-]+$/.test(word)) return () => findBare(catalogue, kinds, word, ask);
    throw new UserError(`${JSON.stringify(word)} is neither an id nor a URL. Give one such as dashboard/310.`);
  });
  const found: Found[] = [];
  for (const search of searches) found.push(await search());
  return found;
}

function namingFields(kind: Kind): string[] {
  return unique(['id', ...addressFields(kind), ...(kind.identity.unique ? [kind.identity.field] : [])]);
}

function lookUp(objects: Remote[], fields: string[], value: string): Remote | undefined {
  const by = (field: string): Remote | undefined =>
    objects.find((object) => String(valueAt(object, [field])) === value);
  return fields.map(by).find(Boolean);
}

async function findOne(catalogue: Catalogue, kind: Kind, fields: string[], value: string): Promise<Found> {
  const listed = lookUp((await catalogue.list(kind)) ?? [], fields, value);
  // Lists leave out what is unlisted or hidden, so an id is also asked for by itself.
  const id = listed?.id ?? (/^\d{1,15}$/.test(value) && fields.includes('id') ? Number(value) : undefined);
  const object = await catalogue.whole(kind, id);
  if (typeof object !== 'string') return { kind, object };
  throw new UserError(`In ${describeTarget(catalogue.target)}, ${kind.name} ${value} ${object}. Nothing was written.`);
}

async function findBare(catalogue: Catalogue, kinds: Kind[], word: string, ask: Ask): Promise<Found> {
  const lists = await Promise.all(kinds.map((kind) => catalogue.list(kind)));
  const choices = kinds.flatMap((kind, index) => {
    const object = lookUp(lists[index] ?? [], ['id', ...addressFields(kind)], word);
    return object ? [{ kind, object }] : [];
  });
  if (choices[0] && choices.length === 1) return choices[0];
  if (choices.length === 0) {
    const unread = kinds.filter((_kind, index) => !lists[index]);
    const caveat = unread.length > 0 ? ` But ${catalogue.whyUnread(unread)}.` : '';
    const place = describeTarget(catalogue.target);
    throw new UserError(`Nothing that ${place} lists has the id ${word}.${caveat} Give kind/id, or the object's URL.`);
  }
  if (ask) return ask(word, choices);
  const lines = choices.map((found) => `${keyOf(found.kind.name, word)} for ${describeFound(found)}`);
  throw new UserError([`Several objects have the id ${word}. Say which:`, ...lines].join('\n  '));
}
