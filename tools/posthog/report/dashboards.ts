import type { Api } from '../api/index.js';
import type { Dashboard, Tile } from '../api/types.js';
import { readMarker } from '../engine/marker.js';
import { UserError } from '../support/errors.js';
import { compareText, isObject, objectOf, type JsonObject } from '../support/json.js';
import { didYouMean } from '../support/words.js';
import { type Measure, textOf, withoutNumbers } from './recipes/recipe.js';
import { isLocal } from './runner.js';
import { withTileFilters } from './tile-filters.js';
import type { ReportRow } from './types.js';

/** Where PostHog sorts a tile that has no layout. */
const UNPLACED = 100;

/** A tile to report on: its query, or the row that says why there is none. */
export interface Entry extends Pick<ReportRow, 'insight' | 'url'> {
  name: string;
  content: { query: JsonObject } | { row: Measure };
}

export interface Board {
  name: string;
  url: string;
  entries: Entry[];
}

/** The dashboards with a tag, by name, each with its insight tiles in reading order. */
export async function readBoards(api: Api, tag: string): Promise<Board[]> {
  const all = await api.dashboards.list();
  const tagged = all.filter(({ tags }) => tags?.includes(tag));
  if (tagged.length === 0) {
    const hint = didYouMean(tag, new Set(all.flatMap(({ tags }) => tags ?? []).sort()));
    const remedy = 'Tag the dashboards to report on, or choose another tag with --tag.';
    throw new UserError([`No dashboard has the tag ${JSON.stringify(tag)}.`, hint, remedy].filter(Boolean).join(' '));
  }
  tagged.sort((a, b) => compareText(nameOf(a).toLowerCase(), nameOf(b).toLowerCase()) || a.id - b.id);
  const contents = await Promise.all(tagged.map(({ id }) => readTiles(api, id)));
  const slugs = slugsOf(contents.flatMap((content) => (typeof content === 'string' ? [] : content.tiles)));

  return tagged.map((dashboard, index) => {
    const [name, url] = [nameOf(dashboard), api.link(`/dashboard/${dashboard.id}`)];
    const read = contents[index] ?? { tiles: [], filters: {} };
    if (typeof read === 'string') {
      return { name, url, entries: [{ name, url, insight: null, content: { row: withoutNumbers('failed', read) } }] };
    }
    const entries = read.tiles.map((tile): Entry => {
      const { id, short_id: shortId, name, derived_name: derivedName } = tile.insight ?? {};
      return {
        name: textOf(name) ?? textOf(derivedName) ?? (shortId ? `Insight ${shortId}` : `Tile ${tile.id}`),
        insight: slugs.get(id) ?? shortId ?? null,
        url: shortId ? api.link(`/insights/${shortId}`) : url,
        content: contentOf(tile, read.filters),
      };
    });
    return { name, url, entries };
  });
}

const nameOf = ({ id, name }: Dashboard): string => textOf(name) ?? `Dashboard ${id}`;

/** A dashboard's filters and the tiles that show an insight or failed to, or else why they could not be read. */
async function readTiles(api: Api, id: number): Promise<{ tiles: Tile[]; filters: JsonObject } | string> {
  try {
    const dashboard = await api.dashboards.get(id);
    if (!dashboard) return 'The dashboard was deleted while the report was being made.';
    const place = (tile: Tile, axis: 'x' | 'y'): number => tile.layouts?.sm?.[axis] ?? UNPLACED;
    const tiles = (dashboard.tiles ?? [])
      .filter((tile) => !tile.deleted && (tile.insight ? !tile.insight.deleted : isBroken(tile)))
      .sort((a, b) => place(a, 'y') - place(b, 'y') || place(a, 'x') - place(b, 'x') || a.id - b.id);
    return { tiles, filters: objectOf(dashboard.filters) };
  } catch (error) {
    if (isLocal(error)) return error.message;
    throw error;
  }
}

const isBroken = (tile: Tile): boolean =>
  Boolean(objectOf(tile).error) && !tile.text && !tile.button_tile && !tile.widget;

/** The tile's own copy of the query is the one to run, since PostHog has merged filters and variables into it. */
function contentOf(tile: Tile, filters: JsonObject): Entry['content'] {
  const [{ error }, insight] = [objectOf(tile), objectOf(tile.insight)];
  if (error) {
    const detail = textOf(error) ?? textOf(objectOf(error).message) ?? JSON.stringify(error);
    return { row: withoutNumbers('failed', `PostHog could not load this tile: ${detail}`) };
  }
  if (isObject(insight.query)) {
    return { query: withTileFilters(insight.query, filters, objectOf(tile.filters_overrides)) };
  }
  const reason =
    'query' in insight || 'name' in insight
      ? 'It is stored in an old format that PostHog could not convert. Open it in PostHog and save it again.'
      : "The API key's owner may not view this insight.";
  return { row: withoutNumbers('unsupported', reason) };
}

/** Slugs by insight id. A copy made in the UI carries the marker too, so the oldest keeps the slug. */
function slugsOf(tiles: Tile[]): Map<number | undefined, string> {
  const owners = new Map<string, [number, string]>();
  for (const insight of tiles.flatMap((tile) => tile.insight ?? []).sort((a, b) => b.id - a.id)) {
    const { marker } = readMarker(insight.description);
    if (marker) owners.set(`${marker.workspace}/${marker.slug}`, [insight.id, marker.slug]);
  }
  return new Map(owners.values());
}
