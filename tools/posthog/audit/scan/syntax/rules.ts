// The rules that the languages' tables are made of. A key is a child's field name or type.
import type { LanguageName } from '../types.js';
import type { Expr } from './form.js';
import { either, member, NEVER, NOTHING, text, UNKNOWN } from './form.js';
import type { Lowering } from './lowering.js';
import type { Node } from './node.js';
import type { Grammar } from './parser.js';

export type Rule = (node: Node, to: Lowering) => Expr;

/** Languages of one family can call each other. */
export type Family = 'javascript' | 'jvm' | Exclude<LanguageName, 'typescript' | 'vue' | 'svelte' | 'java' | 'kotlin'>;

export interface Language {
  name: LanguageName;
  family: Family;
  grammar: Grammar;
  /** By node type. Any other node is searched for calls, and its value is unknown. */
  rules: Record<string, Rule | undefined>;
  /** A method can use its class's members without `this`. */
  implicitSelf?: boolean;
  /** Assigning to a name makes it a variable of the enclosing function. */
  assignmentDeclares?: boolean;
  /** For a grammar that spreads one expression over several sibling nodes. */
  siblings?(nodes: Node[], to: Lowering): Expr[];
  /** Blanks out whatever is not code, keeping every offset. */
  extract?(source: string): string;
}

/** Expands `{ 'a b': rule }` to one entry per node type. */
export function table(groups: Record<string, Rule>): Language['rules'] {
  const entries = Object.entries(groups).flatMap(([types, rule]) =>
    types.split(' ').map((type) => [type, rule] as const),
  );
  // Without a prototype, so that a node or a macro named `constructor` finds nothing.
  return Object.setPrototypeOf(Object.fromEntries(entries), null) as Language['rules'];
}

export const skip: Rule = () => NEVER;
export const nothing: Rule = () => NOTHING;
export const self: Rule = (_node, to) => to.self();
export const parent: Rule = (_node, to) => ({ is: 'super', scope: to.scope });
export const name: Rule = (node, to) => to.name(node.text, node);
export const first: Rule = (node, to) => to.lower(node.first);
export const last: Rule = (node, to) => to.sequence(node.children);
export const list: Rule = (node, to) => ({ is: 'list', items: to.each(node.children) });
export const anyChild: Rule = (node, to) => either(...to.each(node.children));
export const returns: Rule = (node, to) => to.return(node.first ? to.sequence(node.children) : NEVER);

/** Statements, the last of which gives the value. */
export const valueBlock: Rule = (node, to) => to.within('block', () => to.sequence(node.children));

export const block: Rule = (node, to) => {
  valueBlock(node, to);
  return NEVER;
};

export const opaque: Rule = (node, to) => {
  to.each(node.children);
  return UNKNOWN;
};

export function access(of: string, property: string): Rule {
  return (node, to) => member(to.lower(node.get(of)), node.get(property)?.text ?? '');
}

export const subscript: Rule = (node, to) => to.index(node, to.lower(node.first), to.lower(node.children[1]));

/** `condition ? a : b`, and an `if` that has a value. */
export const conditional: Rule = (node, to) => either(...to.each(node.children).slice(1));

/** A `try` that has a value: that of its body or of a handler. */
export function attempt(handler: string, cleanup: string): Rule {
  return (node, to) => {
    const body = to.within('block', () => to.sequence(node.except(handler, cleanup)));
    const handled = to.each(node.all(handler));
    to.each(node.all(cleanup));
    return either(body, ...handled);
  };
}

export function combine(operator: string, parts: Expr[], concatenation = '+'): Expr {
  if (operator === concatenation) return { is: 'join', parts };
  if (/^(\|\||\?\?|\?:|or)$/.test(operator)) return either(...parts);
  return /^(&&|and)$/.test(operator) ? (parts[1] ?? UNKNOWN) : UNKNOWN;
}

export function binary(concatenation = '+'): Rule {
  return (node, to) => {
    const parts = to.each(node.children);
    const [template, values] = parts;
    // Python and Ruby format with `%`. A remainder has no text on its left, so it stays unknown.
    return node.operator === '%' && template && values
      ? to.call(node, member(template, '%'), [{ value: values }])
      : combine(node.operator, parts, concatenation);
  };
}

/** `a = b`, `a += b` and `a ||= b` */
export const assignment: Rule = (node, to) => {
  const [target, value] = [to.lower(node.first), to.sequence(node.children.slice(1))];
  const operator = node.operator.replace(/=.*$/s, '').replace('.', '+');
  return to.assign(target, operator ? combine(operator, [target, value]) : value, node.end);
};

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };

function unescape(written: string): string {
  return written.replace(/\\(?:u\{([\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|([ntr\W]))/gi, (...groups: string[]) => {
    const code = groups[1] ?? groups[2] ?? groups[3];
    return code ? String.fromCodePoint(parseInt(code, 16)) : (ESCAPES[groups[4] ?? ''] ?? groups[4] ?? '');
  });
}

/** A quoted string. `holes` are the types of its interpolated children; `marks` is what the grammar leaves around them. */
export function string(holes: string[] = [], marks?: RegExp): Rule {
  return (node, to) => {
    const [opening = '', prefix = '', quote = ''] = /^([\w@$#:~]*)("""|'''|["'`])/.exec(node.text) ?? [];
    if (!opening) return UNKNOWN;
    const raw = /[rR@]/.test(prefix);
    const parts: Expr[] = [];
    let from = node.start + opening.length;
    const literal = (end: number): void => {
      const written = node.source.slice(from, end);
      const bare = marks && parts.length + Number(end < closing) > 0 ? written.replace(marks, '') : written;
      parts.push(text(raw ? bare : unescape(bare)));
    };
    const closing = node.start + node.text.lastIndexOf(quote);
    for (const hole of node.all(...holes)) {
      literal(hole.start);
      const inner = hole.children.filter((child) => !/brace$/.test(child.type));
      const wraps = /interpolat|substitution/.test(hole.type) && inner.length > 0;
      parts.push(wraps ? (to.each(inner)[0] ?? UNKNOWN) : to.lower(hole));
      from = hole.end;
    }
    literal(closing);
    return parts.length === 1 && parts[0] ? parts[0] : { is: 'join', parts };
  };
}
