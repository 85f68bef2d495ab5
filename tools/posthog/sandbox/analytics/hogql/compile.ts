import { unsupported } from '../errors.js';
import { cohortTest } from '../matching/cohorts.js';
import type { Event, Scene } from '../scene.js';
import { compileCall } from './calls.js';
import { fieldReader, type Table } from './fields.js';
import { arithmetic, comparison } from './operations.js';
import { fingerprint, queryError, type Node } from './parser.js';

/** Evaluates over a group of rows. Outside an aggregate only the first is looked at, so a single row is a group too. */
export type Evaluate = (rows: readonly Event[]) => unknown;

export interface Context {
  scene: Scene;
  table: Table;
  /** A name that may stand before a column. */
  tableAlias?: string;
  aliases?: ReadonlyMap<string, Node>;
  /** The fingerprints of the GROUP BY expressions, where aggregates are allowed. */
  groupKeys?: ReadonlySet<string>;
  placeholder?: (name: string) => Evaluate;
}

/** Checks an expression and turns it into a function, so that it is refused even if no row would reach it. */
export function compile(node: Node | undefined, context: Context): Evaluate {
  if (!node) throw queryError('An expression is missing.');
  if (context.groupKeys?.has(fingerprint(node))) return compile(node, { ...context, groupKeys: undefined });
  const { calendar } = context.scene;
  const inner = (child: Node | undefined): Evaluate => compile(child, context);
  const members = node.exprs?.map(inner) ?? [];

  switch (node.node) {
    case 'Constant':
      return () => node.value ?? null;
    case 'Alias':
      return compile(node.expr, withoutAlias(context, node.alias ?? ''));
    case 'Field':
    case 'ArrayAccess':
      return compileField(chainOf(node), context);
    case 'Placeholder':
      if (!context.placeholder) throw queryError('Placeholders are not allowed here.');
      return context.placeholder(chainOf(node.expr).join('.'));
    case 'Tuple':
    case 'Array':
      return (rows) => members.map((member) => member(rows));
    case 'And':
      return (rows) => junction(members, rows, false);
    case 'Or':
      return (rows) => junction(members, rows, true);
    case 'Not':
      return inner({ node: 'Call', name: 'not', args: node.expr && [node.expr] });
    case 'BetweenExpr': {
      const [value, low, high, isAtMost] = [
        inner(node.expr),
        inner(node.low),
        inner(node.high),
        comparison(calendar, '<='),
      ];
      return (rows) =>
        Number((isAtMost(low(rows), value(rows)) && isAtMost(value(rows), high(rows))) === !node.negated);
    }
    case 'ArithmeticOperation': {
      const [left, right, operate] = [inner(node.left), inner(node.right), arithmetic(calendar, node.op ?? '')];
      return (rows) => operate(left(rows), right(rows));
    }
    case 'CompareOperation': {
      if (node.op?.endsWith('in cohort')) return inCohort(node, context);
      const [left, right, test] = [inner(node.left), inner(node.right), comparison(calendar, node.op ?? '')];
      return (rows) => Number(test(left(rows), right(rows)));
    }
    case 'Call':
      return compileCall(node, context);
    default:
      throw unsupported(node.node.startsWith('Select') ? 'subqueries' : `HogQL with a ${node.node}`);
  }
}

/** The value of an expression that reads no row. */
export function constantOf(node: Node | undefined, context: Context): unknown {
  return compile(node, { ...context, groupKeys: new Set() })([]);
}

/** AND is decided by one false member and OR by one true member; short of that, a null makes it null. */
function junction(members: Evaluate[], rows: readonly Event[], decisive: boolean): number | null {
  let isUnknown = false;
  for (const member of members) {
    const value = member(rows);
    if (value === null) isUnknown = true;
    else if (Boolean(value) === decisive) return Number(decisive);
  }
  return isUnknown ? null : Number(!decisive);
}

function chainOf(node: Node | undefined): string[] {
  if (node?.chain) return node.chain.map(String);
  if (node?.node === 'ArrayAccess' && typeof node.property?.value === 'string')
    return [...chainOf(node.array), node.property.value];
  throw unsupported('this kind of indexing');
}

function withoutAlias(context: Context, name: string): Context {
  return { ...context, aliases: new Map([...(context.aliases ?? [])].filter(([alias]) => alias !== name)) };
}

function compileField(chain: string[], context: Context): Evaluate {
  const [first = '', ...rest] = chain;
  const aliased = rest.length === 0 && context.aliases?.get(first);
  if (aliased) return compile(aliased, withoutAlias(context, first));
  const read = fieldReader(context.table, first === (context.tableAlias ?? context.table) ? rest : chain);
  if (context.groupKeys) throw queryError(`${chain.join('.')} is neither under an aggregate function nor in GROUP BY.`);
  return ([row]) => (row ? read(row) : null);
}

function inCohort(node: Node, context: Context): Evaluate {
  const { scene } = context;
  const wanted = constantOf(node.right, context);
  const named = scene.cohorts.filter((cohort) => cohort.id === wanted || cohort.name === wanted);
  if (named.length !== 1) throw queryError(`Found ${named.length} cohorts for ${JSON.stringify(wanted)}.`);
  const members = new Set<unknown>(scene.persons.filter(cohortTest(scene, named[0]?.id)).map((person) => person.id));
  const personId = compile(node.left, context);
  return (rows) => Number(members.has(personId(rows)) === (node.op === 'in cohort'));
}
