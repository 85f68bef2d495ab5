import { defineClass, defineFunction, defineSwitch } from '../syntax/declarations.js';
import type { Argument, Expr, Field, Parameter } from '../syntax/form.js';
import { either, member, NEVER, text, UNKNOWN } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';

/** A module is declared and looked up by its full name, so aliases are expanded here. */
function moduleName(to: Lowering, written: string): string {
  const [first = '', ...rest] = written.split('.');
  const alias = to.find(`alias ${first}`)?.writes.at(-1)?.value;
  return [first === '__MODULE__' ? to.scope.cls?.name : alias?.is === 'text' ? alias.text : first, ...rest].join('.');
}

function keyword(node: Node, key: string): Node | undefined {
  return node
    .get('arguments')
    ?.get('keywords')
    ?.children.find((pair) => pair.first?.text.trim() === `${key}:`)?.last;
}

function fields(to: Lowering, node: Node): Field[] {
  if (node.type === 'keywords' || node.type === 'map_content') return node.children.flatMap((one) => fields(to, one));
  if (node.operator === '|' && node.last) return [{ value: to.lower(node.first) }, ...fields(to, node.last)];
  return [{ key: to.lower(node.first), value: to.lower(node.last) }];
}

/** Declares the names in a pattern. */
function bind(to: Lowering, pattern: Node, value: Expr, end: number): void {
  if (pattern.type === 'identifier') to.declare(pattern.text, value, undefined, end);
  else if (pattern.type === 'pair' && pattern.last)
    bind(to, pattern.last, { is: 'index', of: value, key: to.lower(pattern.first) }, end);
  else {
    const passes = /^(map|map_content|keywords)$/.test(pattern.type) || pattern.operator === '=';
    for (const part of pattern.children) bind(to, part, passes ? value : UNKNOWN, end);
  }
}

function clause(to: Lowering, node: Node, name: string | undefined, written: Node[], body: Node | undefined): Expr {
  const patterns = written.map((one) => (one.operator === '\\\\' ? (one.first ?? one) : one));
  // A function with several clauses has its defaults in a head without a body.
  const heads = to.scope.variables
    .get(name ?? '')
    ?.writes.flatMap(({ value }) => (value.is === 'function' && value.fn.abstract ? [value.fn.parameters] : []));
  const head = heads?.find(({ length }) => length === written.length);
  const parameters = written.map((one, at): Parameter => ({
    name: `#${at}`,
    fallback: one.operator === '\\\\' ? to.lower(one.last) : head?.[at]?.fallback,
  }));
  const lower = (): Expr => {
    patterns.forEach((pattern, at) => bind(to, pattern, to.name(`#${at}`, node), 0));
    // A clause whose parameter is a literal runs only for that value.
    return patterns.reduce((value, pattern, at): Expr => {
      const only = /^(atom|string)$/.test(pattern.type) ? [{ word: '', value: to.lower(pattern) }] : undefined;
      return only ? { is: 'when', subject: to.name(`#${at}`, node), patterns: only, every: only, value } : value;
    }, to.lower(body));
  };
  return defineFunction(to, node, { name, parameters, body: body && lower });
}

const define: rule.Rule = (node, to) => {
  const signature = node.get('arguments')?.first;
  const head = signature?.operator === 'when' ? signature.first : signature;
  const body = node.get('do_block') ?? keyword(node, 'do');
  const [name, written] = [(head?.get('target') ?? head)?.text, head?.get('arguments')?.children ?? []];
  const message = /^handle_(cast|call)$/.test(name ?? '') && written[0]?.type === 'tuple' ? written[0] : undefined;
  const value = clause(to, node, name, message?.children ?? written, body);
  if (value.is === 'function' && message?.first?.type === 'atom') value.fn.message = message.first.text.slice(1);
  return value;
};

const branches: rule.Rule = (node, to) => {
  to.optional(node.get('arguments')?.first);
  const block = node.get('do_block');
  const arms = [
    block?.except('else_block'),
    block?.get('else_block')?.children,
    ...['do', 'else'].map((key) => [keyword(node, key) ?? []].flat()),
  ];
  return either(...arms.map((arm) => to.within('block', () => to.sequence(arm ?? []))));
};

const MACROS = rule.table({
  'def defp': define,
  'if unless': branches,
  'with try': (node, to) =>
    to.within('block', () => {
      to.each(node.get('arguments')?.children ?? []);
      const [handlers, body] = [
        node.get('do_block')?.children.filter(({ type }) => type.endsWith('_block')) ?? [],
        node.get('do_block')?.children.filter(({ type }) => !type.endsWith('_block')) ?? [],
      ];
      return either(body.length ? to.sequence(body) : UNKNOWN, ...handlers.flatMap((one) => to.each(one.children)));
    }),
  cond: (node, to) => either(...to.each(node.get('do_block')?.children ?? [])),
  defmodule: (node, to) =>
    defineClass(to, node, {
      name: node.get('arguments')?.first?.text ?? '',
      body: node.get('do_block')?.children ?? [],
    }),
  case: (node, to) => {
    const arms = (node.get('do_block')?.children ?? []).map((arm) => ({
      patterns: arm.first?.all('atom', 'string') ?? [],
      body: [arm],
    }));
    return defineSwitch(to, node.get('arguments')?.first, arms);
  },
  alias: (node, to) => {
    const target = node.get('arguments')?.first;
    const names =
      target?.last?.type === 'tuple'
        ? target.last.children.map((one) => `${target.first?.text}.${one.text}`)
        : [target?.text ?? ''];
    for (const name of names)
      to.declare(`alias ${keyword(node, 'as')?.text ?? name.replace(/.*\./, '')}`, text(moduleName(to, name)));
    return NEVER;
  },
  import: (node, to) => {
    to.unit.wildcards.push(to.lower(node.get('arguments')?.first));
    return NEVER;
  },
  defdelegate: (node, to) => {
    const name = node.get('arguments')?.first?.get('target')?.text ?? '';
    to.declare(name, member(to.lower(keyword(node, 'to')), keyword(node, 'as')?.text.slice(1) ?? name));
    return NEVER;
  },
});

function call(node: Node, to: Lowering, piped: Argument[] = []): Expr {
  const macro = MACROS[node.first?.text ?? ''];
  if (macro && node.first?.type === 'identifier') return macro(node, to);
  const [callee, list] = [to.lower(node.first), node.get('arguments')];
  const args = [...piped, ...to.each(list?.children ?? []).map((value) => ({ value }))];
  to.optional(node.get('do_block'));
  return list || piped.length ? to.call(node, callee, args) : callee;
}

export const elixir: rule.Language = {
  name: 'elixir',
  family: 'elixir',
  grammar: 'elixir',
  implicitSelf: true,
  rules: rule.table({
    'string quoted_atom quoted_keyword': rule.string(['interpolation']),
    'atom keyword': (node) => text(node.text.replace(/^:|:\s*$/g, '')),
    identifier: (node, to) => to.name(node.text === '__MODULE__' ? moduleName(to, node.text) : node.text, node),
    alias: (node, to) => to.name(moduleName(to, node.text), node),
    nil: rule.nothing,
    'do_block body block': rule.valueBlock,
    dot: (node, to) => (node.children[1] ? member(to.lower(node.first), node.last?.text ?? '') : to.lower(node.first)),
    access_call: rule.subscript,
    tuple: rule.list,
    list: (node, to) => (node.first?.type === 'keywords' ? to.lower(node.first) : rule.list(node, to)),
    keywords: (node, to) => to.object(node, fields(to, node)),
    map: (node, to) =>
      to.object(
        node,
        node.all('map_content').flatMap((one) => fields(to, one)),
      ),
    call: (node, to) => call(node, to),
    stab_clause: (node, to) =>
      to.within('block', () => {
        to.optional(node.get('left'));
        for (const pattern of node.all('left')) bind(to, pattern, UNKNOWN, 0);
        return to.lower(node.get('right'));
      }),
    anonymous_function: (node, to) =>
      either(
        ...node.children.map((one) => clause(to, one, undefined, one.get('left')?.children ?? [], one.get('right'))),
      ),
    unary_operator: (node, to) => {
      if (!node.text.startsWith('@')) return rule.opaque(node, to);
      const [name, value] = [
        `@${(node.first?.get('target') ?? node.first)?.text}`,
        node.first?.get('arguments')?.first,
      ];
      if (value && !/^@(spec|type|typep|callback|doc|moduledoc)$/.test(name)) to.declare(name, to.lower(value));
      return to.name(name, node);
    },
    binary_operator: (node, to) => {
      const { operator, first, last } = node;
      if (operator === '|>' && last?.type === 'call') return call(last, to, [{ value: to.lower(first) }]);
      if (operator !== '=' && operator !== '<-') return rule.binary('<>')(node, to);
      const value = to.lower(last);
      if (first) bind(to, first, operator === '=' ? value : UNKNOWN, node.end);
      return value;
    },
  }),
};
