import { randomUUID } from 'node:crypto';
import { isEmpty, isObject, type JsonObject } from '../../../support/json.js';
import { invalid } from '../../http/errors.js';
import { boolean, choice, integer, nullable, object, readFields, required, text } from '../../http/fields.js';
import type { Call } from '../../http/route.js';
import { addTile } from '../../store/create.js';
import type { Dashboard, Tile } from '../../store/rows.js';
import { stamp } from '../common.js';
import { filtersField } from './filters.js';

const DISPLAY = {
  layouts: object,
  color: nullable(text(400)),
  filters_overrides: nullable(filtersField),
  show_description: nullable(boolean),
  transparent_background: nullable(boolean),
  deleted: nullable(boolean),
};

const BUTTON = {
  url: text(2000, { blank: false }),
  text: text(200, { blank: false }),
  placement: choice('left', 'right'),
  style: choice('primary', 'secondary'),
};

/** Applies a PATCH's `tiles`, which is a list of changes. The older server keeps those before a bad one. */
export function changeTiles(call: Call, dashboard: Dashboard, entries: JsonObject[]): void {
  if (call.server === 'older') for (const entry of entries) prepare(call, dashboard, entry)();
  else for (const save of entries.map((entry) => prepare(call, dashboard, entry))) save();
}

function prepare(call: Call, dashboard: Dashboard, entry: JsonObject): () => void {
  const id = nullable(integer)(entry.id, 'tiles__id');
  const found = id === null ? undefined : call.project.tiles.get(id);
  const tile = found?.dashboard_id === dashboard.id ? found : undefined;
  const hasContent = [entry.text, entry.button_tile, entry.widget].some(isObject);
  // This is how `{ insight: { id } }` comes to be ignored.
  if (id === null && !hasContent) return () => undefined;
  const display = readFields(entry, DISPLAY, 'tiles__');
  if (id !== null && !tile) {
    if (!hasContent && (call.server === 'older' || isEmpty(display))) return () => undefined;
    throw invalid(`Tile ${id} is not on this dashboard.`, 'tiles');
  }
  const content = contentOf(call, entry, tile);
  if (display.layouts && call.server === 'newer') display.layouts = { ...tile?.layouts, ...boxesOf(display.layouts) };
  return () => (tile ? Object.assign(tile, display, content) : addTile(call, dashboard, { ...display, ...content }));
}

function contentOf(call: Call, entry: JsonObject, tile: Tile | undefined): Partial<Tile> {
  const type = (['text', 'button_tile', 'widget'] as const).find((name) => isObject(entry[name]));
  if (!type) return {};
  const sent = entry[type] as JsonObject;
  if (tile && !tile[type]) throw invalid(`Tile ${tile.id} is of another type.`, type);
  if (sent.id != null && sent.id !== tile?.[type]?.id) throw invalid('This id belongs to another tile.', type);

  if (type === 'text') {
    const { body = tile?.text?.body ?? null } = readFields(sent, { body: nullable(text(4000)) }, 'text__');
    const kept = tile?.text ?? { id: call.world.nextId(call.project, 'texts'), ...stamp(call) };
    return { text: { ...kept, body, last_modified_at: call.world.now() } };
  }
  if (type === 'widget') {
    const fields = readFields(sent, { widget_type: text(), config: object, name: nullable(text(400)) }, 'widget__');
    if (!tile) required(fields.widget_type, 'widget__widget_type');
    return { widget: { id: randomUUID(), name: null, config: {}, ...tile?.widget, ...fields } };
  }
  const fields = readFields(sent, BUTTON, 'button_tile__');
  required(fields.text, 'button_tile__text');
  if (!/^(https?:\/\/[^\s/]|\/)/.test(required(fields.url, 'button_tile__url'))) {
    throw invalid('Must be an http or https URL, or a path that starts with /.', 'button_tile__url');
  }
  return { button_tile: { id: randomUUID(), placement: 'left', style: 'primary', ...tile?.button_tile, ...fields } };
}

const BOX = { h: [1, Infinity], w: [1, 12], x: [0, 11], y: [0, Infinity] } as const;

/** The newer server wants whole boxes, and keeps nothing else. */
function boxesOf(layouts: JsonObject): JsonObject {
  if (isEmpty(layouts)) return {};
  required(layouts.sm, 'layouts__sm');
  const breakpoints = ['sm', 'xs'].filter((name) => layouts[name] !== undefined);
  return Object.fromEntries(
    breakpoints.map((name) => {
      const box = object(layouts[name], `layouts__${name}`);
      const sides = Object.entries(BOX).map(([side, [min, max]]) => {
        const attr = `layouts__${name}__${side}`;
        const value = integer(required(box[side], attr), attr);
        if (value < min) throw invalid(`Ensure this value is greater than or equal to ${min}.`, attr, 'min_value');
        if (value > max) throw invalid(`Ensure this value is less than or equal to ${max}.`, attr, 'max_value');
        return [side, value] as const;
      });
      return [name, Object.fromEntries(sides)];
    }),
  );
}
