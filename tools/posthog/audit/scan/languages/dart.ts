import {
  callSuper,
  defineCase,
  defineClass,
  defineFunction,
  defineLoop,
  defineSwitch,
} from '../syntax/declarations.js';
import type { Argument, Expr, Field, Parameter } from '../syntax/form.js';
import { member, NEVER, UNKNOWN } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';

function args(to: Lowering, node: Node | undefined): Argument[] {
  return (node?.get('arguments')?.children ?? []).map((one) => ({
    label: one.get('label')?.first?.text,
    value: to.sequence(one.except('label')),
  }));
}

function select(to: Lowering, of: Expr, selector: Node, start: Node): Expr {
  const part = selector.type === 'selector' ? selector.first : selector;
  if (!part || part.type === 'type_arguments') return of;
  if (part.type === 'argument_part') return to.call(start, of, args(to, part), to.type(part.get('type_arguments')));
  const index = part.get('index_selector');
  return index ? to.index(start, of, to.sequence(index.children)) : member(of, part.last?.text ?? '');
}

function parameters(to: Lowering, list: Node | undefined): Parameter[] {
  const nodes = (list?.children ?? []).flatMap((one) =>
    one.type === 'optional_formal_parameters' ? one.children : one,
  );
  return nodes.flatMap((node, at): Parameter[] => {
    if (node.type !== 'formal_parameter') return [];
    const rest = nodes.slice(at + 1);
    const end = rest.findIndex((one) => one.type === 'formal_parameter');
    const written = rest.slice(0, end < 0 ? undefined : end);
    const optional = list?.children.includes(node) ? undefined : { is: 'nothing' as const };
    const name = /\w+$/.exec(node.text)?.[0] ?? '';
    return [
      {
        name,
        type: to.type(node.get('type_identifier')),
        field: /^(this|super)\./.test(node.text),
        fallback: written.length ? to.sequence(written) : optional,
      },
    ];
  });
}

/** A signature, with the body that follows it as a sibling. */
function callable(to: Lowering, node: Node, block: Node | undefined): Expr {
  const signature = node.children.find((one) => one.type.endsWith('_signature')) ?? node;
  const names = signature.all('identifier').map((one) => one.text);
  const isFactory = signature.type.includes('factory');
  const constructs = signature.type.includes('constructor') && !isFactory;
  const body = (): Expr => {
    for (const entry of [...(node.get('initializers')?.children ?? []), ...node.all('redirection')]) {
      const field = entry.get('field_initializer')?.except('this');
      const base = entry.type === 'redirection' ? to.name(names[0] ?? '', entry) : undefined;
      if (field?.[0]) to.assign(member(to.self(), field[0].text), to.sequence(field.slice(1)), entry.end);
      else if (entry.get('arguments')) callSuper(to, entry, args(to, entry), base);
    }
    return to.lower(block);
  };
  const value = defineFunction(to, node, {
    name: isFactory && !names[1] ? 'new' : names.at(-1),
    parameters: parameters(to, signature.get('formal_parameter_list')),
    body: block || constructs ? body : undefined,
    returnType: to.type(isFactory ? signature.get('identifier') : signature.get('type_identifier')),
    getter: signature.type === 'getter_signature',
    constructs,
  });
  if (constructs && names[1] && to.scope.cls && value.is === 'function') {
    to.declare(names[1], { is: 'class', cls: to.scope.cls, through: value.fn });
  }
  return value;
}

/** This grammar has no node for `a.b(c)`: it is a name followed by selectors. */
function siblings(nodes: Node[], to: Lowering): Expr[] {
  const values: Expr[] = [];
  let start: Node | undefined;
  nodes.forEach((node, at) => {
    const [previous, next] = [values.at(-1), nodes[at + 1]];
    if (previous && start && node.type.endsWith('selector'))
      values[values.length - 1] = select(to, previous, node, start);
    else if (previous && start && node.type === 'cascade_section') {
      const chain = node.children.filter((one) => /selector|argument_part/.test(one.type));
      chain.reduce((of, one) => select(to, of, one, node), previous);
      to.each(node.children.filter((one) => !chain.includes(one)));
    } else if (node.type.endsWith('_signature')) callable(to, node, next?.type === 'function_body' ? next : undefined);
    else if (/^(static_final_declaration|initialized_identifier)_list$/.test(node.type)) {
      const type = to.type(nodes.slice(Math.max(0, at - 3), at).findLast((one) => one.type === 'type_identifier'));
      for (const { children } of node.children)
        to.declare(children[0]?.text ?? '', children[1] && to.sequence(children.slice(1)), type);
    } else if (node.type !== 'function_body' && !node.type.endsWith('_operator')) {
      values.push(to.lower(node));
      start = node;
    }
  });
  return values;
}

function entries(to: Lowering, node: Node): Field[] {
  if (node.type === 'if_element')
    return node.all('pair', 'spread_element', 'if_element').flatMap((one) => entries(to, one));
  const [key, value] = to.each(node.children);
  return [node.type === 'pair' && value ? { key, value } : { value: key ?? UNKNOWN }];
}

const ADJACENT = /['"]\s+r?['"]/;

export const dart: rule.Language = {
  name: 'dart',
  family: 'dart',
  grammar: 'dart',
  implicitSelf: true,
  siblings,
  rules: rule.table({
    string_literal: (node, to) =>
      (ADJACENT.test(node.text) ? rule.opaque : rule.string(['template_substitution']))(node, to),
    'identifier identifier_dollar_escaped type_identifier': rule.name,
    qualified: (node, to) => to.path(node.text, node),
    this: rule.self,
    super: rule.parent,
    null_literal: rule.nothing,
    'parenthesized_expression unary_expression await_expression assignable_expression': rule.last,
    'function_body function_expression_body': rule.last,
    type_cast_expression: (node, to) => to.sequence(node.except('type_cast')),
    list_literal: (node, to) => ({ is: 'list', items: to.each(node.except('type_arguments', 'const_builtin')) }),
    set_or_map_literal: (node, to) =>
      to.object(
        node,
        node.except('type_arguments', 'const_builtin').flatMap((one) => entries(to, one)),
      ),
    conditional_expression: rule.conditional,
    if_null_expression: rule.anyChild,
    // The grammar takes `make<T>(x)` for two comparisons.
    relational_expression: (node, to) => {
      const [head, operator, only] = node.children;
      const opens = head?.type === node.type && head.children.at(-2)?.text === '<';
      if (!opens || operator?.text !== '>' || only?.type !== 'parenthesized_expression' || node.children[3])
        return rule.opaque(node, to);
      return to.call(node, to.sequence(head.children.slice(0, -2)), [{ value: to.lower(only) }], to.type(head.last));
    },
    additive_expression: (node, to) => ({ is: 'join', parts: to.each(node.children) }),
    assignment_expression: rule.assignment,
    'block if_statement': rule.block,
    return_statement: rule.returns,
    'const_object_expression new_expression': (node, to) =>
      to.call(
        node,
        to.path(
          node
            .all('type_identifier', 'identifier')
            .map((one) => one.text)
            .join('.'),
          node,
        ),
        args(to, node),
      ),
    function_expression: (node, to) =>
      defineFunction(to, node, { parameters: parameters(to, node.get('parameters')), body: node.get('body') }),
    declaration: (node, to) =>
      node.children.some((one) => one.type.endsWith('_signature'))
        ? callable(to, node, undefined)
        : rule.last(node, to),
    initialized_variable_definition: (node, to) => {
      const name = node.get('name');
      const value = node.children.filter((one) => one.start > (name?.start ?? 0));
      to.declare(
        name?.text ?? '',
        value.length ? to.sequence(value) : undefined,
        to.type(node.get('type_identifier')),
        node.end,
      );
      return NEVER;
    },
    'class_definition mixin_declaration enum_declaration extension_declaration': (node, to) =>
      defineClass(to, node, {
        name: node.get('class', 'name', 'identifier')?.text ?? '',
        kind: node.type === 'enum_declaration' ? 'enum' : node.type === 'extension_declaration' ? 'extension' : 'class',
        bases: node
          .all('superclass', 'interfaces')
          .flatMap((one) => [one, ...one.all('mixins')])
          .flatMap((one) => one.all('type_identifier')),
        body: node.get('body', 'class_body')?.children ?? [],
      }),
    enum_constant: (node, to) =>
      defineCase(to, node.get('name')?.text ?? '', { args: args(to, node.get('argument_part')) }),
    import_specification: (node, to) => {
      const prefix = node.get('identifier')?.text;
      if (prefix) to.declare(prefix, { is: 'import', from: node.first?.text.slice(1, -1) ?? '', unit: to.unit });
      return NEVER;
    },
    for_statement: (node, to) => {
      const parts = node.get('for_loop_parts');
      return parts?.get('name')
        ? defineLoop(to, parts.get('name'), to.sequence(parts.all('value')), node.last)
        : rule.block(node, to);
    },
    'switch_statement switch_expression': (node, to) => {
      const arms = (node.get('switch_block')?.children ?? node.all('body')).map((arm) => {
        const patterns = arm.children.filter((one) => one.type.endsWith('_pattern'));
        return { patterns, body: arm.except('case_builtin').filter((one) => !patterns.includes(one)) };
      });
      return defineSwitch(to, node.first?.children.length === 1 ? node.first.first : node.first, arms);
    },
  }),
};
