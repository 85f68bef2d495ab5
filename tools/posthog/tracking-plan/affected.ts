import type { Entry } from '../specs/workspace-types.js';
import { groupBy, keyOf } from '../support/collections.js';
import { compareText } from '../support/json.js';
import type { Change } from './changes.js';

export interface Affected {
  kind: string;
  slug: string;
  file: string;
  /** The spec, as `kind/slug`, through which it uses the event. Absent if it names the event itself. */
  through?: string;
  /** The slugs of the dashboards that show it. */
  dashboards: string[];
}

const keyFor = ({ kind, slug }: Entry): string => keyOf(kind.name, slug);

/** Makes the function that finds the specs which a breaking change affects, directly or through others. */
export function affectedFinder(entries: Entry[], changes: Change[]): (change: Change) => Affected[] {
  const links = entries.flatMap((user) =>
    user.references.map(({ kind, target }) => ({ user, to: keyOf(kind, target) })),
  );
  const byTarget = groupBy(links, ({ to }) => to);
  const usersOf = (entry: Entry): Entry[] => (byTarget.get(keyFor(entry)) ?? []).map(({ user }) => user);
  const shows = (user: Entry, entry: Entry): boolean => user.kind.members?.kind === entry.kind.name;

  return (change) => {
    const former = changes.find(({ type, event }) => type === 'event_renamed' && event === change.event)?.before;
    const names = change.type === 'event_renamed' ? [former] : [change.event, former];
    const direct = entries.filter((entry) => relies(entry, names, change));
    const reached = new Map<Entry, string | undefined>(direct.map((entry) => [entry, undefined]));
    // A Map also visits what is added to it on the way.
    for (const entry of reached.keys()) {
      for (const user of usersOf(entry))
        if (!reached.has(user) && !shows(user, entry)) reached.set(user, keyFor(entry));
    }
    return [...reached]
      .map(([entry, through]) => {
        const dashboards = usersOf(entry).flatMap((user) => (shows(user, entry) ? user.slug : []));
        return { kind: entry.kind.name, slug: entry.slug, file: entry.file, through, dashboards: dashboards.sort() };
      })
      .sort((a, b) => compareText(a.file, b.file));
  };
}

/** A new requirement concerns every use of the event; any other change to a property, only those that read it. */
function relies({ events, spec }: Entry, names: unknown[], { type, property }: Change): boolean {
  const uses = events.filter(({ event }) => names.includes(event));
  if (uses.length === 0) return false;
  if (property === undefined || type === 'required_property_added' || type === 'property_made_required') return true;
  return uses.some(({ properties }) => properties.includes(property)) || readsInSql(JSON.stringify(spec), property);
}

function readsInSql(text: string, property: string): boolean {
  const reads = text.matchAll(/\bproperties(?:\.([\w$]+)|\.`([^`]+)`|\.\\"(.+?)\\"|\['([^']+)'\])/g);
  return [...reads].some(([, ...spellings]) => spellings.includes(property));
}
