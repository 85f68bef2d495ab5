import type { HogQLParser } from '@posthog/hogql-parser';
import { invalid } from '../errors.js';

/** A node of the parser's tree, with the keys that the sandbox reads. */
export interface Node {
  node: string;
  start?: { offset: number };
  end?: { offset: number };
  value?: unknown;
  chain?: (string | number)[];
  name?: string;
  alias?: string | null;
  op?: string;
  order?: string;
  negated?: boolean;
  distinct?: boolean | null;
  expr?: Node;
  left?: Node;
  right?: Node;
  low?: Node;
  high?: Node;
  array?: Node;
  property?: Node;
  exprs?: Node[];
  args?: Node[];
  params?: Node[] | null;
  select?: Node[];
  select_from?: Node | null;
  table?: Node;
  where?: Node | null;
  group_by?: Node[] | null;
  having?: Node | null;
  order_by?: Node[] | null;
  limit?: Node | null;
  offset?: Node | null;
}

let parser: HogQLParser | undefined;
let loading: Promise<HogQLParser> | undefined;

class ParserNeeded extends Error {}

export async function loadParser(): Promise<void> {
  loading ??= import('@posthog/hogql-parser').then((module) => module.default());
  parser = await loading;
}

/**
 * The parser is large and slow to load, and HogQL can hide anywhere, even in a cohort that a filter names.
 * So `compute`, which must have no effects, is tried without it and run again if it turns out to be needed.
 */
export async function withParser<T>(compute: () => T): Promise<T> {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof ParserNeeded)) throw error;
    await loadParser();
    return compute();
  }
}

export function parse(rule: 'parseSelect' | 'parseExpr', text: string): Node {
  if (!parser) throw new ParserNeeded();
  const tree = JSON.parse(parser[rule](text)) as Node & { error?: true; message?: string };
  if (tree.error) throw invalid(tree.message ?? 'Invalid HogQL.', null, 'hogql_syntax_error');
  return tree;
}

/** Equal for the same expression wherever it stands. */
export function fingerprint(node: Node): string {
  return JSON.stringify(node, (key, value: unknown) => (key === 'start' || key === 'end' ? undefined : value));
}

export function queryError(detail: string): Error {
  return invalid(detail, null, 'hogql_query_error');
}
