import { declaredEvents, type EventEntry } from '../kinds/events/uses.js';
import { diagnoseValue } from '../specs/workspace-links.js';
import type { Entry, Workspace } from '../specs/workspace-types.js';
import { groupBy, keyOf, unique } from '../support/collections.js';
import { isList, isObject, valueAt } from '../support/json.js';
import type { Problem } from '../support/problem.js';
import { pathsFrom } from './code.js';
import type { Affected, Place } from './types.js';

type Spot = Pick<Problem, 'path' | 'offset' | 'atKey'>;

/** Kinds that describe events and insights, and do not rely on them. */
const DESCRIPTIVE = ['event', 'annotation'];
const NO_REMARK = { severity: 'warning', message: '' } as const;

/** What the workspace says about events and flags. Without a workspace, nothing. */
export class Specs {
  /** The specs that name each event. */
  readonly users: Map<string, Entry[]>;
  /** The tracking plan, by name. */
  readonly planned: Map<string, EventEntry>;
  /** By key. */
  readonly flags: Map<string, Entry>;
  readonly deletedFlags: Map<string, Entry>;
  private readonly entries: Entry[];
  private readonly referrers: Map<string, Entry[]>;
  private readonly path: (file: string) => string;

  constructor(workspace?: Workspace) {
    const all = workspace?.entries ?? [];
    const flagsByKey = (tombstone: boolean): Map<string, Entry> =>
      new Map(
        all.filter((one) => one.kind.name === 'flag' && one.tombstone === tombstone).map((one) => [one.identity, one]),
      );
    this.entries = all.filter(({ tombstone, kind }) => !tombstone && !DESCRIPTIVE.includes(kind.name));
    this.users = index(this.entries, ({ events }) => events.map(({ event }) => event));
    this.referrers = index(this.entries, ({ references }) => references.map(({ kind, target }) => keyOf(kind, target)));
    this.planned = declaredEvents(all);
    this.flags = flagsByKey(false);
    this.deletedFlags = flagsByKey(true);
    this.path = pathsFrom(workspace?.root ?? '.');
  }

  /** Where a spec says `value`, or else its start. */
  placeOf(entry: Entry, value: string): Place {
    const path = entry.events.find(({ event }) => event === value)?.path;
    const spot = path ? { path } : spotInSql(entry, value);
    return spot ? this.placeAt(entry, spot) : this.located(diagnoseValue(entry, value, NO_REMARK));
  }

  placeAt(entry: Entry, spot: Spot): Place {
    return this.located(entry.diagnose({ ...NO_REMARK, ...spot }));
  }

  referringTo({ kind, slug, id }: Entry): Entry[] {
    return [slug, ...(id === undefined ? [] : [id])].flatMap(
      (name) => this.referrers.get(keyOf(kind.name, name)) ?? [],
    );
  }

  affectedByEvents(...events: string[]): Affected {
    return this.closure(events.flatMap((event) => this.users.get(event) ?? []));
  }

  affectedByFlag(key: string): Affected {
    const own = this.flags.get(key);
    const readers = this.entries.filter(({ spec }) => {
      const texts = textsIn(spec);
      return texts.includes(`$feature/${key}`) || (texts.includes('$feature_flag') && texts.includes(key));
    });
    return this.closure([...readers, ...(own ? this.referringTo(own) : [])]);
  }

  private located({ file, line, column }: Place): Place {
    return { file: this.path(file), line, column };
  }

  private closure(direct: Entry[]): Affected {
    const reached = new Set(direct);
    for (const entry of reached) this.referringTo(entry).forEach((referrer) => reached.add(referrer));
    const [insights, dashboards, others]: [string[], string[], string[]] = [[], [], []];
    for (const { kind, slug } of reached) {
      if (kind.name === 'insight') insights.push(slug);
      else if (kind.name === 'dashboard') dashboards.push(slug);
      else others.push(keyOf(kind.name, slug));
    }
    return { insights: insights.sort(), dashboards: dashboards.sort(), other_specs: others.sort() };
  }
}

/** The literal in a spec's SQL, which may be in a file of its own. */
function spotInSql({ kind, spec }: Entry, value: string): Spot | undefined {
  const path = kind.include ? [kind.include.into] : undefined;
  const sql = path && valueAt(spec, path);
  const offset = typeof sql === 'string' ? sql.indexOf(`'${value}'`) : -1;
  return path && offset >= 0 ? { path, offset } : undefined;
}

function index(entries: Entry[], keysOf: (entry: Entry) => string[]): Map<string, Entry[]> {
  const pairs = entries.flatMap((entry) => unique(keysOf(entry)).map((key) => ({ key, entry })));
  return new Map([...groupBy(pairs, ({ key }) => key)].map(([key, group]) => [key, group.map(({ entry }) => entry)]));
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return isList(value) || isObject(value) ? Object.values(value).flatMap(textsIn) : [];
}
