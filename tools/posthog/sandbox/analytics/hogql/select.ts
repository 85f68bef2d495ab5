import { refuseKeys, unsupported } from '../errors.js';
import { groupBy } from '../lists.js';
import type { Query } from '../nodes.js';
import type { Computed, Event, Scene } from '../scene.js';
import { hasAggregate } from './calls.js';
import { compile, constantOf, type Context, type Evaluate } from './compile.js';
import { personRow, type Table } from './fields.js';
import { distinctValues } from './functions.js';
import { Day, numberOf, order, present } from './operations.js';
import { fingerprint, queryError, type Node, parse } from './parser.js';
import { placeholderOf } from './placeholders.js';

const CLAUSES = ['select', 'distinct', 'select_from', 'where', 'group_by', 'having', 'order_by', 'limit', 'offset'];
const [DEFAULT_LIMIT, MAX_LIMIT] = [100, 50_000];

interface Selection {
  columns: string[];
  rows: unknown[][];
  /** Known only where the query has no LIMIT of its own. */
  hasMore: boolean | null;
}

export function hogql(scene: Scene, query: Query): Computed {
  refuseKeys(query, ['connectionId', 'sendRawQuery', 'explain']);
  const { columns, rows, hasMore } = selectRows(scene, query, DEFAULT_LIMIT);
  const results = rows.slice(0, MAX_LIMIT).map((row) => present(scene.calendar, row));
  const types = columns.map((name, index) => [
    name,
    typeOf(
      scene,
      rows.map((row) => row[index]),
    ),
  ]);
  return { response: { results, columns, types, hasMore, query: query.query } };
}

export function selectRows(scene: Scene, query: Query, defaultLimit: number): Selection {
  const text = query.query ?? '';
  const tree = parse('parseSelect', text);
  if (tree.node !== 'SelectQuery') throw unsupported('UNION, INTERSECT or EXCEPT');
  refuseOthers(tree, CLAUSES);
  if (tree.offset) throw queryError('OFFSET is not supported with a personal API key. Page with WHERE key > last.');
  const select = tree.select ?? [];
  const table = tableOf(tree.select_from);
  const context: Context = {
    scene,
    table,
    tableAlias: tree.select_from?.alias ?? undefined,
    aliases: new Map(select.flatMap(({ alias, expr }) => (alias && expr ? [[alias, expr]] : []))),
    placeholder: (name) => placeholderOf(scene, query, table, name),
  };
  // GROUP BY and ORDER BY can name a column by its position or its alias.
  const resolve = (node: Node): Node => {
    const column =
      node.node === 'Constant' && typeof node.value === 'number'
        ? select[node.value - 1]
        : (select.find(({ alias }) => alias && alias === node.chain?.join('.')) ?? node);
    if (!column) throw queryError(`There is no column ${JSON.stringify(node.value)}.`);
    return column;
  };

  const keys = (tree.group_by ?? []).map(resolve);
  const isGrouped = keys.length > 0 || hasAggregate([select, tree.having, tree.order_by]);
  const groupKeys = new Set(keys.map((key) => fingerprint(key.node === 'Alias' ? (key.expr ?? key) : key)));
  const output: Context = isGrouped ? { ...context, groupKeys } : context;
  const columns = select.map((node) => compile(node, output));
  const where = tree.where ? compile(tree.where, context) : () => true;
  const having = tree.having ? compile(tree.having, output) : () => true;
  const sorters = (tree.order_by ?? []).map((node) => {
    refuseOthers(node, ['expr', 'order']);
    return { read: compile(node.expr && resolve(node.expr), output), sign: node.order === 'DESC' ? -1 : 1 };
  });
  const limit = tree.limit ? numberOf(constantOf(tree.limit, context)) : defaultLimit;
  if (limit < 0) throw queryError('LIMIT cannot be negative.');

  const nothing = [personRow({ id: '', distinctIds: [], createdAt: 0, properties: {} })];
  const source = !tree.select_from ? nothing : table === 'events' ? scene.events : scene.persons.map(personRow);
  const matching = source.filter((row) => where([row]));
  const groups = isGrouped
    ? grouped(
        matching,
        keys.map((key) => compile(key, context)),
      )
    : matching.map((row) => [row]);
  const sorted = sort(
    scene,
    groups.filter((group) => having(group)),
    sorters,
  );
  const all = sorted.map((group) => columns.map((column) => column(group)));
  const rows = tree.distinct ? (distinctValues(all) as unknown[][]) : all;
  const names = select.map((node) => nameOf(node, text));
  return { columns: names, rows: rows.slice(0, limit), hasMore: tree.limit ? null : rows.length > limit };
}

function refuseOthers(node: Node, known: string[]): void {
  refuseKeys(
    node,
    Object.keys(node).filter((key) => !['node', 'start', 'end', ...known].includes(key)),
  );
}

function tableOf(from: Node | null | undefined): Table {
  if (!from) return 'events';
  if ('next_join' in from && from.next_join) throw unsupported('joins');
  refuseOthers(from, ['table', 'alias']);
  const name = from.table?.chain?.join('.');
  if (name === 'events' || name === 'persons') return name;
  throw unsupported(name ? `SQL over the table ${name}` : 'subqueries');
}

/** Without keys there is one group, even of no rows. */
function grouped(rows: Event[], keys: Evaluate[]): Event[][] {
  if (keys.length === 0) return [rows];
  return [...groupBy(rows, (row) => JSON.stringify(keys.map((key) => key([row])))).values()];
}

/** Nulls come last in either direction. */
function sort(scene: Scene, groups: Event[][], sorters: { read: Evaluate; sign: number }[]): Event[][] {
  const keyed = groups.map((group) => ({ group, values: sorters.map(({ read }) => read(group)) }));
  keyed.sort((first, second) => {
    for (const [index, { sign }] of sorters.entries()) {
      const [a, b] = [first.values[index], second.values[index]];
      const difference =
        a === null || b === null ? Number(a === null) - Number(b === null) : sign * order(scene.calendar, a, b);
      if (difference) return difference;
    }
    return 0;
  });
  return keyed.map(({ group }) => group);
}

function nameOf(node: Node, text: string): string {
  return node.alias ?? String(node.chain?.at(-1) ?? [...text].slice(node.start?.offset, node.end?.offset).join(''));
}

/** ClickHouse knows a column's type from the schema; here it is told from the values. */
function typeOf(scene: Scene, values: unknown[]): string {
  const known = values.filter((value) => value !== null);
  const [first] = known;
  let type = typeof first === 'boolean' ? 'Bool' : 'String';
  if (first instanceof Date) type = first instanceof Day ? 'Date' : `DateTime64(6, '${scene.calendar.timezone}')`;
  if (typeof first === 'number')
    type = known.every((n) => Number.isInteger(n) && Number(n) >= 0) ? 'UInt64' : 'Float64';
  return known.length < values.length ? `Nullable(${type})` : type;
}
