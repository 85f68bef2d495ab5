import {
  callSuper,
  defineCase,
  defineClass,
  defineFunction,
  defineLoop,
  defineSwitch,
} from '../syntax/declarations.js';
import type { Expr, Parameter } from '../syntax/form.js';
import { either, member, NEVER, UNKNOWN } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';

function parameters(to: Lowering, { children }: Node): Parameter[] {
  return children.flatMap((node, at): Parameter[] => {
    if (node.type !== 'parameter') return [];
    const next = children[at + 1];
    const fallback =
      next?.role === 'default_value'
        ? to.lower(next)
        : /= *nil\b/y.test(node.source.slice(node.end, node.end + 8).trim())
          ? { is: 'nothing' as const }
          : undefined;
    const rest = node.text.endsWith('...') ? 'list' : undefined;
    return [
      {
        name: node.get('name')?.text ?? '',
        label: node.get('external_name')?.text,
        type: to.type(node.last),
        fallback,
        rest,
      },
    ];
  });
}

/** `if let` and `guard let` declare their names in the current scope. */
function conditions(node: Node, to: Lowering): Expr[] {
  return node.children.flatMap((one, at) => {
    const previous = node.children[at - 1];
    if (one.role === 'bound_identifier') return [];
    const value = to.lower(one);
    const isBound =
      previous?.role === 'bound_identifier' && /^\s*=\s*$/.test(node.source.slice(previous.end, one.start));
    if (isBound) to.declare(previous.text, value, undefined, one.end);
    return /^(statements|if_statement)$/.test(one.type) ? [value] : [];
  });
}

const call: rule.Rule = (node, to) => {
  const suffix = node.last;
  const list = suffix?.get('value_arguments');
  const args = (list?.children ?? []).map((one) => ({
    label: one.get('name')?.text,
    value: to.lower(one.get('value')),
  }));
  if (node.first?.text === 'super.init') return callSuper(to, node, args);
  if (node.first?.text === 'self.init') return callSuper(to, node, args, to.name(to.scope.cls?.name ?? '', node));
  const lowered = to.lower(node.first);
  const callee = lowered.is === 'member' && lowered.name === 'init' ? lowered.of : lowered;
  if (list?.text.startsWith('[')) return to.index(node, callee, args[0]?.value ?? UNKNOWN);
  return to.call(node, callee, [...args, ...to.each(suffix?.all('lambda_literal') ?? []).map((value) => ({ value }))]);
};

export const swift: rule.Language = {
  name: 'swift',
  family: 'swift',
  grammar: 'swift',
  implicitSelf: true,
  rules: rule.table({
    'line_string_literal multi_line_string_literal': rule.string(['interpolated_expression'], /^\)|\\\($/g),
    simple_identifier: (node, to) =>
      node.text === 'Self' ? to.name(to.scope.cls?.name ?? '', node) : rule.name(node, to),
    self_expression: rule.self,
    super_expression: rule.parent,
    'import_declaration modifiers': rule.skip,
    'try_expression await_expression directly_assignable_expression computed_getter': rule.last,
    'postfix_expression as_expression': rule.first,
    tuple_expression: (node, to) => (node.children[1] ? rule.list(node, to) : rule.first(node, to)),
    'statements function_body': rule.valueBlock,
    prefix_expression: (node, to) => {
      const value = to.lower(node.last);
      if (node.text.startsWith('&')) return value;
      return node.text.startsWith('.') && value.is === 'name' ? { is: 'implicit', name: value.name } : UNKNOWN;
    },
    navigation_expression: (node, to) => member(to.lower(node.first), node.last?.last?.text ?? ''),
    array_literal: rule.list,
    dictionary_literal: (node, to) => {
      const values = node.all('value');
      return to.object(
        node,
        node
          .all('key')
          .map((key) => ({ key: to.lower(key), value: to.lower(values.find((one) => one.start > key.start)) })),
      );
    },
    ternary_expression: rule.conditional,
    'additive_expression nil_coalescing_expression': rule.binary(),
    assignment: rule.assignment,
    control_transfer_statement: (node, to) =>
      node.text.startsWith('return') ? rule.returns(node, to) : rule.block(node, to),
    if_statement: (node, to) => to.within('block', () => either(...conditions(node, to))),
    guard_statement: (node, to) => either(...conditions(node, to).map(() => NEVER)),
    call_expression: call,
    lambda_literal: (node, to) => {
      const written = node.get('type')?.get('lambda_function_type_parameters')?.children;
      const names = written?.map((one) => (one.get('name') ?? one).text) ?? ['$0', '$1'];
      return defineFunction(to, node, {
        parameters: names.map((name) => ({ name, label: '_' })),
        body: () => to.lower(node.get('statements')),
      });
    },
    'function_declaration protocol_function_declaration init_declaration': (node, to) => {
      const constructs = node.type === 'init_declaration';
      return defineFunction(to, node, {
        name: constructs ? 'init' : node.get('name')?.text,
        parameters: parameters(to, node),
        body: node.get('body'),
        returnType: to.type(node.children.findLast((one) => one.type.endsWith('_type'))),
        constructs,
      });
    },
    'property_declaration protocol_property_declaration': (node, to) => {
      const name = node.get('name')?.last?.text ?? '';
      const [type, computed] = [to.type(node.get('type_annotation')), node.get('computed_value')];
      to.each(node.all('willset_didset_block'));
      if (!computed) to.declare(name, to.optional(node.get('value')), type, to.scope.fn ? node.end : 0);
      else
        defineFunction(to, node, {
          name,
          parameters: [],
          body: () => to.each(computed.children)[0] ?? NEVER,
          returnType: type,
          getter: true,
        });
      return NEVER;
    },
    'class_declaration protocol_declaration': (node, to) => {
      const name = node.get('name');
      const keyword = /(\w+)\s*$/.exec(node.source.slice(node.start, name?.start))?.[1];
      return defineClass(to, node, {
        name: name?.text.replace(/.*\./, '') ?? '',
        kind: keyword === 'enum' || keyword === 'extension' ? keyword : keyword === 'protocol' ? 'interface' : 'class',
        bases: node.all('inheritance_specifier'),
        body: node.get('body')?.children ?? [],
      });
    },
    enum_entry: (node, to) => {
      node.children.forEach((one, at) => {
        const next = node.children[at + 1];
        if (one.role === 'name')
          defineCase(to, one.text, { raw: next?.role === 'raw_value' ? to.lower(next) : undefined });
      });
      return NEVER;
    },
    for_statement: (node, to) =>
      defineLoop(to, node.get('item'), to.lower(node.get('collection')), node.get('statements')),
    switch_statement: (node, to) =>
      defineSwitch(
        to,
        node.first,
        node.all('switch_entry').map((arm) => ({ patterns: arm.all('switch_pattern'), body: arm.all('statements') })),
      ),
  }),
};
