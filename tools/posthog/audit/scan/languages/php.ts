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
import type { Argument, Expr } from '../syntax/form.js';
import { either, member, NEVER, UNKNOWN } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';

const HOLES = ['variable_name', 'member_access_expression', 'subscript_expression', 'member_call_expression'];

/** A variable keeps its `$`, which a property and a named argument do not have. */
const bare = (node: Node | undefined): string => node?.text.replace(/^&?\$/, '') ?? '';

function args(to: Lowering, node: Node): Argument[] {
  return (node.get('arguments')?.children ?? []).map((one) => ({
    label: one.children[1] && one.first?.text,
    value: to.lower(one.last),
    spread: one.last?.type === 'variadic_unpacking' ? 'list' : undefined,
  }));
}

const callable: rule.Rule = (node, to) => {
  const written = node.get('parameters')?.children ?? [];
  const name = node.get('name')?.text;
  const value = defineFunction(to, node, {
    name: node.type.endsWith('function') ? undefined : name,
    parameters: written.map((one) => ({
      name: `$${bare(one.get('name'))}`,
      label: bare(one.get('name')),
      type: to.type(one.get('type')),
      fallback: to.optional(one.get('default_value')),
      rest: one.type === 'variadic_parameter' ? 'list' : undefined,
      field: one.type === 'property_promotion_parameter',
    })),
    body: node.get('body'),
    returnType: to.type(node.get('return_type')),
    constructs: name === '__construct',
  });
  // A Laravel facade hands every static call to the class that this method names.
  if (name === 'getFacadeAccessor' && value.is === 'function') to.scope.cls?.bases.push(...value.fn.returns);
  // A function is global even if it is declared under `if (!function_exists(...))`.
  if (name && node.type === 'function_definition' && to.scope !== to.top) to.declare(name, value, undefined, 0, to.top);
  return routed(value, node.all('attributes'));
};

const methodCall: rule.Rule = (node, to) => {
  const name = bare(node.all('name').at(-1));
  if (node.first?.text === 'parent' && name === '__construct') return callSuper(to, node, args(to, node));
  const of = to.lower(node.first);
  // Laravel builds a job from the arguments of its static `dispatch`.
  const builds = node.type === 'scoped_call_expression' && /^dispatch(Sync|AfterResponse|If|Unless)?$/.test(name);
  if (builds) return to.call(node, of, args(to, node).slice(/(If|Unless)$/.test(name) ? 1 : 0));
  return routeHandlers(to.call(node, member(of, name), args(to, node)));
};

export const php: rule.Language = {
  name: 'php',
  family: 'php',
  grammar: 'php',
  assignmentDeclares: true,
  rules: rule.table({
    'string encapsed_string': rule.string(HOLES, /^\}|\{$/g),
    'name qualified_name': (node, to) => to.path(node.text, node),
    variable_name: (node, to) => (node.text === '$this' ? to.self() : rule.name(node, to)),
    relative_scope: (node, to): Expr => (node.text === 'parent' ? rule.parent(node, to) : to.self()),
    null: rule.nothing,
    'parenthesized_expression variadic_unpacking cast_expression': rule.last,
    'member_access_expression nullsafe_member_access_expression class_constant_access_expression scoped_property_access_expression':
      (node, to) => member(to.lower(node.first), node.children[1] ? bare(node.last) : 'class'),
    subscript_expression: rule.subscript,
    conditional_expression: (node, to) => either(...to.each(node.children).slice(-2)),
    binary_expression: (node, to) => {
      // Of two arrays that are added, the first keeps its keys.
      if (node.operator !== '+') return rule.binary('.')(node, to);
      return to.object(
        node,
        to
          .each(node.children)
          .map((value) => ({ value }))
          .reverse(),
      );
    },
    'assignment_expression augmented_assignment_expression': rule.assignment,
    'compound_statement if_statement': rule.block,
    return_statement: rule.returns,
    array_creation_expression: (node, to) => {
      const isList = node.children.every((one) => !one.children[1] && one.first?.type !== 'variadic_unpacking');
      if (isList && node.first) return { is: 'list', items: node.children.map((one) => to.lower(one.first)) };
      return to.object(
        node,
        node.children.map((one) => ({ key: one.children[1] && to.lower(one.first), value: to.lower(one.last) })),
      );
    },
    'function_call_expression object_creation_expression': (node, to) => {
      const call = to.call(node, to.lower(node.first), args(to, node));
      const [name, value] = call.args;
      if (node.first?.text === 'define' && name?.value.is === 'text')
        to.declare(name.value.text, value?.value, undefined, 0, to.top);
      if (node.first?.text !== 'compact') return call;
      const keys = call.args.map((one) => one.value);
      return to.object(
        node,
        keys.map((key) => (key.is === 'text' ? { key, value: to.name(`$${key.text}`, node) } : { value: UNKNOWN })),
      );
    },
    'member_call_expression nullsafe_member_call_expression scoped_call_expression': methodCall,
    'function_definition method_declaration arrow_function anonymous_function': callable,
    'class_declaration interface_declaration trait_declaration enum_declaration': (node, to) => {
      const body = node.get('body');
      const bases = [...node.all('base_clause', 'class_interface_clause'), ...(body?.all('use_declaration') ?? [])];
      const value = defineClass(to, node, {
        name: node.get('name')?.text ?? '',
        kind: node.type === 'enum_declaration' ? 'enum' : node.type === 'interface_declaration' ? 'interface' : 'class',
        bases: bases.flatMap((one) => one.children),
        body: body?.children ?? [],
      });
      return routed(value, node.all('attributes'));
    },
    enum_case: (node, to) => defineCase(to, node.get('name')?.text ?? '', { raw: to.optional(node.get('value')) }),
    const_element: (node, to) => {
      to.declare(node.first?.text ?? '', to.lower(node.last));
      return NEVER;
    },
    property_declaration: (node, to) => {
      for (const one of node.all('property_element')) {
        to.declare(bare(one.first), to.optional(one.get('default_value')), to.type(node.get('type')));
      }
      return NEVER;
    },
    namespace_use_clause: (node, to) => {
      const path = node.first?.text.replace(/^\\/, '') ?? '';
      const name = path.replace(/.*\\/, '');
      to.import(node.get('alias')?.text ?? name, path.replace(/\\?\w+$/, ''), name);
      return NEVER;
    },
    foreach_statement: (node, to) => {
      const item = node.children[1];
      return defineLoop(to, item, item?.type === 'pair' ? UNKNOWN : to.lower(node.first), node.get('body'));
    },
    'match_expression switch_statement': (node, to) => {
      const arms = (node.get('body')?.children ?? []).map((arm) => ({
        patterns: arm.get('conditional_expressions')?.children ?? arm.all('value'),
        body: arm.except('conditional_expressions', 'value'),
      }));
      return defineSwitch(to, node.first?.first, arms);
    },
  }),
};
