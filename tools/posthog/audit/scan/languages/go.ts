import { defineClass, defineFunction, defineLoop, defineSwitch, routeHandlers } from '../syntax/declarations.js';
import type { Expr, Parameter } from '../syntax/form.js';
import { member, NEVER, UNKNOWN } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';

function parameters(to: Lowering, list: Node | undefined): Parameter[] {
  return (list?.children ?? []).flatMap((one) => {
    const rest = one.type.startsWith('variadic') ? 'list' : undefined;
    const names = one.get('name') ? one.all('name').map((name) => name.text) : ['_'];
    return names.map((name): Parameter => ({ name, rest, type: to.type(one.get('type')) }));
  });
}

function callable(node: Node, to: Lowering, receiver?: string): Expr {
  const result = node.get('result');
  const body = (): Expr => {
    if (receiver) to.declare(receiver, to.self());
    return to.lower(node.get('body'));
  };
  return defineFunction(to, node, {
    name: node.get('name')?.text,
    parameters: parameters(to, node.get('parameters')),
    body: node.get('body') && body,
    returnType: to.type(result?.type === 'parameter_list' ? result.first?.get('type') : result),
  });
}

/** A call with several results stands for the first, since the rest are an error or an ok. */
const declaration: rule.Rule = (node, to) => {
  const names = node.get('left')?.children ?? node.all('name');
  const values = to.each(node.get('right', 'value')?.children ?? []);
  names.forEach(({ text }, at) => {
    const value = values[at] ?? (values.length ? UNKNOWN : undefined);
    to.declare(text, value, to.type(node.get('type')), to.scope.fn ? node.end : 0);
  });
  return NEVER;
};

/** Constants that count with `iota` are the cases of an enum. */
const constants: rule.Rule = (node, to) => {
  const type = /\biota\b/.test(node.first?.text ?? '') ? node.first?.get('type') : undefined;
  const owner = type && defineClass(to, node, { name: type.text, kind: 'extension', body: [] });
  if (owner?.is !== 'class') return rule.last(node, to);
  for (const { text: name } of node.children.flatMap((one) => one.all('name')))
    to.declare(name, { is: 'case', cls: owner.cls, name, args: [] });
  return NEVER;
};

function literal(to: Lowering, node: Node, type: Node | undefined, body: Node | undefined): Expr {
  const elements = body?.children ?? [];
  if (type?.type === 'slice_type' || type?.type === 'array_type') return { is: 'list', items: to.each(elements) };
  const isMap =
    type?.type === 'map_type' ||
    /Properties$/.test(type?.text ?? '') ||
    elements.some((one) => one.type === 'keyed_element' && one.text.startsWith('"'));
  if (isMap)
    return to.object(
      node,
      elements.map((one) => ({ key: to.lower(one.first), value: to.lower(one.last) })),
    );
  const args = elements.map((one) => ({ label: one.get('key')?.text, value: to.lower(one.get('value') ?? one) }));
  if (type) return to.call(node, to.path(type.text.replace(/\[.*/s, ''), type), args);
  return to.object(
    node,
    args.map(({ label, value }) => ({ key: label ? { is: 'text', text: label } : UNKNOWN, value })),
  );
}

export const go: rule.Language = {
  name: 'go',
  family: 'go',
  grammar: 'go',
  rules: rule.table({
    'interpreted_string_literal raw_string_literal': rule.string(),
    identifier: rule.name,
    nil: rule.nothing,
    'parenthesized_expression unary_expression literal_element variadic_argument': rule.first,
    type_assertion_expression: (node, to) => ({
      is: 'cast',
      value: to.lower(node.first),
      type: to.type(node.last) ?? UNKNOWN,
    }),
    type_conversion_expression: rule.last,
    expression_list: (node, to) => to.each(node.children)[0] ?? NEVER,
    selector_expression: rule.access('operand', 'field'),
    index_expression: rule.subscript,
    binary_expression: rule.binary(),
    'block if_statement': rule.block,
    return_statement: rule.returns,
    assignment_statement: rule.assignment,
    'const_spec var_spec short_var_declaration': declaration,
    const_declaration: constants,
    'function_declaration func_literal method_elem': (node, to) => callable(node, to),
    method_declaration: (node, to) => {
      const receiver = node.get('receiver')?.first;
      const name = /\w+/.exec(receiver?.get('type')?.text ?? '')?.[0] ?? '';
      return defineClass(to, node, {
        name,
        kind: 'extension',
        body: () => callable(node, to, receiver?.get('name')?.text),
      });
    },
    composite_literal: (node, to) => literal(to, node, node.get('type'), node.get('body')),
    literal_value: (node, to) => literal(to, node, undefined, node),
    call_expression: (node, to) => {
      const given = node.get('arguments')?.children ?? [];
      if (node.first?.text === 'make' && /^map|Properties/.test(given[0]?.text ?? '')) return to.object(node, []);
      const args = given.map((one) => ({
        value: to.lower(one),
        spread: one.type === 'variadic_argument' ? ('list' as const) : undefined,
      }));
      return routeHandlers(to.call(node, to.lower(node.first), args));
    },
    'type_spec type_alias': (node, to) => {
      const type = node.get('type');
      const kind = type?.type === 'struct_type' ? 'class' : type?.type === 'interface_type' ? 'interface' : 'enum';
      const members = (kind === 'class' ? type?.first?.children : kind === 'interface' ? type?.children : []) ?? [];
      const embedded = members.filter((one) => !one.get('name'));
      return defineClass(to, node, { name: node.first?.text ?? '', kind, bases: embedded, body: members });
    },
    field_declaration: (node, to) => {
      for (const { text } of node.all('name')) to.declare(text, undefined, to.type(node.get('type')));
      return NEVER;
    },
    qualified_type: (node, to) => member(to.name(node.first?.text ?? '', node), node.last?.text ?? ''),
    for_statement: (node, to) => {
      const range = node.get('range_clause');
      if (!range) return rule.block(node, to);
      const names = range.get('left');
      return defineLoop(
        to,
        names?.children[1] ?? names,
        names?.children[1] ? to.lower(range.last) : UNKNOWN,
        node.get('body'),
      );
    },
    expression_switch_statement: (node, to) => {
      to.optional(node.get('initializer'));
      const arms = node.all('expression_case', 'default_case');
      return defineSwitch(
        to,
        node.get('value'),
        arms.map((arm) => ({ patterns: arm.get('value')?.children ?? [], body: arm.except('value') })),
      );
    },
    import_spec: (node, to) => {
      const from = node.get('path')?.text.slice(1, -1) ?? '';
      const name =
        node.get('name')?.text ?? /(\w+)(-go)?(\/v\d+|\.v\d+)?$/.exec(from.replace(/-go\b|\/v\d+$/g, ''))?.[1] ?? '';
      if (name === '.') to.unit.wildcards.push({ is: 'import', from, unit: to.unit });
      else to.import(name, from);
      return NEVER;
    },
  }),
};
