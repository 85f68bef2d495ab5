import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { slugify } from '../intake/slugs.js';
import { isBuiltInEvent, isBuiltInProperty } from '../kinds/events/built-in.js';
import { checkEvent, type EventProperty, eventSchema } from '../kinds/events/schema.js';
import { formatSpec } from '../specs/format-spec.js';
import type { Workspace } from '../specs/workspace-types.js';
import { unique } from '../support/collections.js';
import { wordsOf } from './names.js';
import type { ScannedEvent } from './scan/types.js';
import { quoted } from './words.js';

const FOLDER = 'events';
const GUESSES = "# Each property's type is a guess from its name: check it, and mark the required ones.\n";
// Without `ignore`, adopting the event would wipe what colleagues have written about it in PostHog.
const HANDS_OFF = `# A draft, which leaves what PostHog has as it is. Take a field out of this list when you fill it in.
ignore: [description, tags, owner, properties]
`;
// Digits would be read as an id, and Windows keeps the others for devices.
const UNUSABLE = /^(\d*|con|prn|aux|nul|(com|lpt)\d)$/;

const TYPES: [EventProperty['type'], RegExp][] = [
  ['boolean', /^(is|has|was|can|should) |(^| )(enabled|success)$/],
  [
    'number',
    /^(num|number of) |(^| )(amount|count|total|price|revenue|quantity|duration|seconds|ms|bytes|index|length)$/,
  ],
  ['datetime', / at$|(^| )(date|timestamp)$/],
  ['array', / ids$|^tags$/],
];

export interface EventDrafts {
  /** Texts, by path in the workspace. */
  files: Map<string, string>;
  /** How many of the events have a spec already. */
  existing: number;
  /** Events that were drafted only because other specs use them. */
  unsent: string[];
  /** What no spec can hold. */
  warnings: string[];
}

function typeOf(property: string): EventProperty['type'] {
  return TYPES.find(([, form]) => form.test(wordsOf(property).join(' ')))?.[0] ?? 'string';
}

/** A spec for each event that has none, under a slug and a file name that are both free. */
export function draftEvents(events: ScannedEvent[], { root, entries }: Workspace): EventDrafts {
  const specs = entries.filter(({ kind }) => kind.folder === FOLDER);
  const declared = new Set(specs.map(({ identity }) => identity));
  const taken = new Set(specs.flatMap(({ slug, file }) => [slug, posix.parse(file).name.toLowerCase()]));
  const custom = events.filter(({ name }) => !isBuiltInEvent(name));
  const fresh = custom.filter(({ name }) => !declared.has(name));
  // The first event spec makes every other event an unknown one, so those that the specs use get a spec with it.
  const used =
    specs.length === 0 && fresh.length > 0 ? entries.flatMap((entry) => entry.events.map(({ event }) => event)) : [];
  const sent = new Set(custom.map(({ name }) => name));
  const unsent = unique(used)
    .filter((name) => !isBuiltInEvent(name) && !sent.has(name))
    .sort();
  const drafts: EventDrafts = { files: new Map(), existing: custom.length - fresh.length, unsent, warnings: [] };

  for (const { name, sites } of [...fresh, ...unsent.map((one) => ({ name: one, sites: [] }))]) {
    const [issue] = eventSchema.safeParse({ name }).error?.issues ?? [];
    if (issue) {
      drafts.warnings.push(`No spec can name the event ${quoted(name)}. ${issue.message}`);
      continue;
    }
    const properties = unique(sites.flatMap((site) => site.properties))
      .filter((property) => !isBuiltInProperty(property))
      .sort()
      .flatMap((property): [string, EventProperty][] => {
        const declaration = { type: typeOf(property) };
        const [problem] = checkEvent({ name, properties: { [property]: declaration } });
        if (problem)
          drafts.warnings.push(`Left the property ${quoted(property)} out of ${quoted(name)}. ${problem.message}`);
        return problem ? [] : [[property, declaration]];
      });
    const spec = { name, ...(properties.length > 0 && { properties: Object.fromEntries(properties) }) };
    const slug = freeSlug(name, (one) => taken.has(one) || existsSync(join(root, FOLDER, `${one}.yaml`)));
    taken.add(slug);
    drafts.files.set(
      `${FOLDER}/${slug}.yaml`,
      (properties.length > 0 ? GUESSES : '') + formatSpec(spec, 'yaml') + HANDS_OFF,
    );
  }
  return drafts;
}

function freeSlug(name: string, isTaken: (slug: string) => boolean): string {
  const words = slugify(wordsOf(name).join(' '));
  const plain = UNUSABLE.test(words) ? slugify(`event ${words}`) : words;
  let slug = plain;
  for (let copy = 2; isTaken(slug); copy++) slug = `${plain}-${copy}`;
  return slug;
}
