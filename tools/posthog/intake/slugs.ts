import { posix } from 'node:path';
import transliterate from '@sindresorhus/transliterate';
import { oldestFirst } from '../engine/objects.js';
import { groupBy } from '../support/collections.js';
import { captionOf, type Catalogue } from './catalogue.js';
import { namesIn } from './fields.js';
import type { Newcomer } from './gather.js';

// The slug stands in the marker, which shares as few as 400 characters with the description.
const LONGEST = 48;
// Digits would be read as an id, "all" as everyone in a breakdown, and Windows keeps the others for devices.
const UNUSABLE = /^(\d+|all|con|prn|aux|nul|(com|lpt)\d)$/;

/** A name in lower-case Latin words. Empty if it has none. */
export function slugify(name: string): string {
  const latin = transliterate(name)
    .normalize('NFKD')
    .replace(/\p{M}|['’]/gu, '');
  const words = (latin.toLowerCase().match(/[a-z0-9]+/g) ?? []).join('-');
  if (words.length <= LONGEST) return words;
  const end = words.lastIndexOf('-', LONGEST);
  return words.slice(0, end > 0 ? end : LONGEST);
}

/** Among namesakes the oldest gets the plain slug and the others add their ids, so each run gives the same. */
export function assignSlugs(newcomers: Newcomer[], catalogue: Catalogue): Map<Newcomer, string> {
  const { entries, kinds } = catalogue.workspace;
  const names = [
    ...newcomers.flatMap(({ names }) => names),
    ...entries.flatMap(({ kind, spec, tombstone }) => (tombstone ? [] : namesIn(kind, spec))),
  ];
  const byKind = groupBy(newcomers, ({ kind }) => kind);
  const slugs = new Map<Newcomer, string>();
  for (const kind of kinds) {
    const own = entries.filter((entry) => entry.kind === kind);
    const files = new Set(own.map(({ file }) => posix.parse(file).name.toLowerCase()));
    const taken = new Set([
      ...own.map(({ slug }) => slug),
      ...files,
      ...catalogue.markedSlugs(kind),
      ...names.flatMap((name) => (name.kind === kind.name ? String(name.target) : [])),
    ]);
    for (const newcomer of (byKind.get(kind) ?? []).sort((a, b) => oldestFirst(a.object, b.object))) {
      const standing = catalogue.standing(newcomer);
      const slug = standing.is === 'orphan' && !files.has(standing.slug) ? standing.slug : freeSlug(newcomer, taken);
      taken.add(slug);
      slugs.set(newcomer, slug);
    }
  }
  return slugs;
}

function freeSlug(newcomer: Newcomer, taken: Set<string>): string {
  const kind = slugify(newcomer.kind.name);
  const words = slugify(captionOf(newcomer));
  const [id] = String(newcomer.object.id).split('-').slice(-1);
  const plain = UNUSABLE.test(words) ? `${kind}-${words}` : words;
  if (plain && !taken.has(plain)) return plain;
  const numbered = `${plain || kind}-${slugify(id ?? '')}`;
  let slug = numbered;
  for (let copy = 2; taken.has(slug); copy++) slug = `${numbered}-${copy}`;
  return slug;
}
