import { refuseKeys, unsupported } from '../errors.js';
import { actionTest } from '../matching/entities.js';
import { compile, constantOf, type Context, type Evaluate } from './compile.js';
import { AGGREGATES, distinctValues, lookUp, SCALARS } from './functions.js';
import { numberOf } from './operations.js';
import { fingerprint, queryError, type Node } from './parser.js';

function aggregateName(node: Node): string {
  return (node.name ?? '').replace(/If$/, '');
}

export function hasAggregate(tree: unknown): boolean {
  if (typeof tree !== 'object' || tree === null) return false;
  const node = tree as Node;
  return (
    (node.node === 'Call' && lookUp(AGGREGATES, aggregateName(node)) !== undefined) ||
    Object.values(tree).some(hasAggregate)
  );
}

export function compileCall(node: Node, context: Context): Evaluate {
  refuseKeys(node, ['filter_expr', 'order_by', 'within_group']);
  const { scene } = context;
  if (lookUp(AGGREGATES, aggregateName(node)) !== undefined) return compileAggregate(node, context);
  if (node.name === 'matchesAction') {
    const wanted = constantOf(node.args?.[0], context);
    const action = scene.actions.find(({ id, name }) => id === wanted || name === wanted);
    if (!action) throw queryError(`Could not find the action ${JSON.stringify(wanted)}.`);
    const matches = actionTest(scene, action);
    return ([row]) => Number(row !== undefined && matches(row));
  }
  const scalar = lookUp(SCALARS, node.name);
  if (!scalar) throw unsupported(`the HogQL function ${node.name}()`);
  const args = (node.args ?? []).map((arg) => compile(arg, context));
  if (args.length < scalar.arity[0] || args.length > scalar.arity[1])
    throw unsupported(`${node.name}() with ${args.length} arguments`);
  return (rows) =>
    scalar.apply(
      scene,
      args.map((arg) => arg(rows)),
    );
}

function compileAggregate(node: Node, context: Context): Evaluate {
  const name = aggregateName(node).toLowerCase();
  const aggregate = lookUp(AGGREGATES, aggregateName(node));
  if (!aggregate || !context.groupKeys) throw queryError(`The aggregate function ${node.name}() is not allowed here.`);
  const perRow = { ...context, groupKeys: undefined };
  const args = (node.args ?? []).filter((arg) => name !== 'count' || arg.chain?.join() !== '*');
  const condition = name === node.name?.toLowerCase() ? () => true : compile(args.pop(), perRow);
  if (args.length > 1) throw unsupported(`${node.name}() of several values`);
  const read = name === 'count' && args.length === 0 ? () => 1 : compile(args[0], perRow);
  const level = node.params?.[0] ? numberOf(constantOf(node.params[0], context)) : 0.5;
  // In ClickHouse the sum of no values is null if they could have been null, as a property can.
  const isNullIfEmpty = name === 'sum' && args.some((arg) => fingerprint(arg).includes('"properties"'));

  return (rows) => {
    const values = rows
      .filter((row) => condition([row]))
      .map((row) => read([row]))
      .filter((value) => value !== null);
    if (isNullIfEmpty && values.length === 0) return null;
    return aggregate(node.distinct ? distinctValues(values) : values, context.scene, level);
  };
}
