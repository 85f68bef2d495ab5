import {
  callSuper,
  defineCase,
  defineClass,
  defineFunction,
  defineLoop,
  defineSwitch,
  routed,
  routeHandlers,
} from '../syntax/declarations.js';
import type { Argument, Expr, Field, Parameter } from '../syntax/form.js';
import { field, member, NEVER, UNKNOWN } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';

const plain = (node: Node | undefined): string => node?.text.replace(/<.*/s, '') ?? '';

function parameters(to: Lowering, list: Node | undefined): Parameter[] {
  return (list?.type === 'implicit_parameter' ? [list] : (list?.all('parameter') ?? [])).map((one) => ({
    name: (one.get('name') ?? one).text,
    type: to.type(one.get('type')),
    fallback: one.last && one.last.role !== 'name' ? to.lower(one.last) : undefined,
  }));
}

function args(to: Lowering, node: Node | undefined): Argument[] {
  return (node?.get('argument_list')?.children ?? []).map((one) => ({
    label: one.get('name')?.text,
    value: to.lower(one.last),
  }));
}

/** `["a"] = 1` and `{ "a", 1 }` */
function entry(to: Lowering, node: Node): Field {
  const key = node.first?.type === 'element_binding_expression' ? node.first.first?.last : node.first;
  return { key: to.lower(key), value: to.lower(node.last) };
}

const creation: rule.Rule = (node, to) => {
  const items = node.get('initializer_expression')?.children ?? [];
  const sets = items.filter((one) => one.type === 'assignment_expression' && one.first?.type === 'identifier');
  if (items.length && !sets.length) {
    const isMap = items.every((one) => /^(assignment|initializer)_expression$/.test(one.type));
    return isMap
      ? to.object(
          node,
          items.map((one) => entry(to, one)),
        )
      : { is: 'list', items: to.each(items) };
  }
  const given = [...args(to, node), ...sets.map((one) => ({ label: one.first?.text, value: to.lower(one.last) }))];
  return to.call(
    node,
    node.get('type') ? to.path(plain(node.get('type')), node) : { is: 'implicit', name: 'init' },
    given,
  );
};

const callable: rule.Rule = (node, to) => {
  const constructs = node.type === 'constructor_declaration';
  const list = node.get('parameters');
  const [first, ...rest] = parameters(to, list);
  const extended = /^this\s/.test(list?.first?.text ?? '') ? first : undefined;
  const body = (): Expr => {
    const initializer = node.get('constructor_initializer');
    const base =
      initializer && /^:\s*this/.test(initializer.text) ? to.name(to.scope.cls?.name ?? '', node) : undefined;
    if (initializer) callSuper(to, initializer, args(to, initializer), base);
    if (extended) to.declare(extended.name, to.self(), extended.type);
    return to.lower(node.get('body'));
  };
  const define = (): Expr =>
    defineFunction(to, node, {
      name: node.get('name')?.text,
      parameters: first && !extended ? [first, ...rest] : rest,
      body: node.get('body') && body,
      returnType: to.type(node.get('returns')),
      constructs,
    });
  if (!extended) return routed(define(), node.all('attribute_list'));
  return defineClass(to, node, { name: plain(list?.first?.get('type')), kind: 'extension', body: define });
};

export const csharp: rule.Language = {
  name: 'csharp',
  family: 'csharp',
  grammar: 'csharp',
  implicitSelf: true,
  rules: rule.table({
    'string_literal verbatim_string_literal raw_string_literal interpolated_string_expression': rule.string([
      'interpolation',
    ]),
    'identifier generic_name predefined_type': (node, to) => to.name(plain(node), node),
    null_literal: rule.nothing,
    'parenthesized_expression postfix_unary_expression await_expression cast_expression arrow_expression_clause':
      rule.last,
    'implicit_array_creation_expression array_creation_expression collection_element expression_element': rule.last,
    'collection_expression initializer_expression': rule.list,
    member_access_expression: (node, to) => {
      const of = node.get('expression');
      return member(
        of ? to.lower(of) : (node.text.startsWith('base') ? rule.parent : rule.self)(node, to),
        plain(node.get('name')),
      );
    },
    conditional_access_expression: (node, to) => member(to.lower(node.first), plain(node.last?.last)),
    element_access_expression: (node, to) => to.index(node, to.lower(node.first), to.lower(node.last?.first?.last)),
    conditional_expression: rule.conditional,
    binary_expression: rule.binary(),
    assignment_expression: rule.assignment,
    'block if_statement': rule.block,
    return_statement: rule.returns,
    invocation_expression: (node, to) => {
      const generic = (node.first?.get('name') ?? node.first)?.get('type_argument_list');
      const call = to.call(node, to.lower(node.first), args(to, node), to.type(generic));
      for (const [position, { value }] of call.args.entries())
        if (value.is === 'function') value.fn.givenTo = { call, position };
      return routeHandlers(call);
    },
    'object_creation_expression implicit_object_creation_expression': creation,
    anonymous_object_creation_expression: (node, to) => {
      const isKey = (one: Node | undefined): boolean =>
        one !== undefined && /^\s*=[^=]/.test(node.source.slice(one.end, one.end + 40));
      const fields = node.children.flatMap((one, at) => {
        const previous = node.children[at - 1];
        return isKey(one)
          ? []
          : field((isKey(previous) ? previous : one)?.text.replace(/.*\./s, '') ?? '', to.lower(one));
      });
      return to.object(node, fields);
    },
    variable_declaration: (node, to) => {
      for (const one of node.all('variable_declarator')) {
        to.declare(one.first?.text ?? '', to.optional(one.children[1]), to.type(node.get('type')), one.end);
      }
      return NEVER;
    },
    property_declaration: (node, to) => {
      const [name, returnType, value] = [node.get('name')?.text ?? '', to.type(node.get('type')), node.get('value')];
      const accessors = node.get('accessors')?.children ?? [];
      const getter =
        value?.type === 'arrow_expression_clause'
          ? value
          : accessors.find((one) => /^(\w+\s+)?get\b/.test(one.text))?.get('body');
      to.each(accessors.filter((one) => one.get('body') !== getter));
      if (getter) defineFunction(to, node, { name, parameters: [], body: getter, returnType, getter: true });
      else to.declare(name, to.optional(value), returnType);
      return NEVER;
    },
    'method_declaration constructor_declaration local_function_statement lambda_expression': callable,
    'class_declaration struct_declaration record_declaration interface_declaration enum_declaration': (node, to) => {
      const bases = node.get('base_list')?.except('argument_list') ?? [];
      const value = defineClass(to, node, {
        name: node.get('name')?.text ?? '',
        kind: node.type === 'enum_declaration' ? 'enum' : node.type === 'interface_declaration' ? 'interface' : 'class',
        bases,
        parameters: node.get('parameter_list') && parameters(to, node.get('parameter_list')),
        body: (cls) => {
          const around = to.scope;
          const call = [bases[0], node.get('base_list')].find((one) => one?.get('argument_list'));
          to.scope = cls.constructors[0]?.scope ?? around;
          if (call) callSuper(to, call, args(to, call));
          to.scope = around;
          to.each(node.get('body')?.children ?? []);
        },
      });
      return routed(value, node.all('attribute_list'));
    },
    enum_member_declaration: (node, to) => defineCase(to, node.get('name')?.text ?? '', {}),
    using_directive: (node, to) => {
      if (/\bstatic\s/.test(node.text))
        to.unit.wildcards.push(to.name(node.last?.text.replace(/.*\./, '') ?? '', node));
      return UNKNOWN;
    },
    foreach_statement: (node, to) => defineLoop(to, node.get('left'), to.lower(node.get('right')), node.get('body')),
    'switch_statement switch_expression': (node, to) => {
      const arms = (node.get('body')?.children ?? node.all('switch_expression_arm')).map(({ children }) => {
        const isPattern = (one: Node): boolean => /pattern$|^discard$|^when_clause$/.test(one.type);
        return { patterns: children.filter(isPattern), body: children.filter((one) => !isPattern(one)) };
      });
      return defineSwitch(to, node.first, arms);
    },
  }),
};
