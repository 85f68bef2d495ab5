import { callSuper, defineClass, defineFunction, defineLoop, defineSwitch } from '../syntax/declarations.js';
import { routed, routeHandlers } from '../syntax/declarations.js';
import { selected } from '../syntax/effects.js';
import type { Argument, Expr, Field, Parameter } from '../syntax/form.js';
import { field, member, NEVER, text, UNKNOWN } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';
import { moduleRules, unquote } from './javascript-modules.js';
import { declaredProps } from './props.js';

/** Declares every name in a pattern. */
function bind(to: Lowering, pattern: Node | undefined, value: Expr | undefined, end: number, type?: Expr): void {
  if (!pattern) return;
  const whole = value ?? UNKNOWN;
  if (pattern.type === 'object_pattern') {
    const taken: string[] = [];
    for (const part of pattern.children) {
      const key = unquote((part.get('key', 'left') ?? part).text);
      bind(
        to,
        part.get('value') ?? part,
        part.type === 'rest_pattern' ? { is: 'rest', of: whole, taken } : member(whole, key),
        end,
      );
      taken.push(key);
    }
  } else if (pattern.type === 'array_pattern') {
    pattern.children.forEach((part, at) => bind(to, part, { is: 'index', of: whole, key: text(`${at}`) }, end));
  } else if (pattern.type.endsWith('assignment_pattern')) {
    bind(to, pattern.first, { is: 'default', value: whole, fallback: to.lower(pattern.last) }, end);
  } else if (pattern.type === 'rest_pattern') bind(to, pattern.first, value, end);
  else to.declare(pattern.text, value, type, end);
}

const callable: rule.Rule = (node, to) => {
  const written = (node.get('parameters')?.children ?? node.all('parameter')).filter(
    (one) => !/^this\b/.test(one.text),
  );
  const patterns = written.map((one) => one.get('pattern') ?? one);
  const parameters = written.map((one, at): Parameter => {
    const pattern = patterns[at] ?? one;
    const rest = pattern.type === 'rest_pattern' ? 'list' : undefined;
    const name = /^[[{]/.test(pattern.text) ? `#${at}` : pattern.text.replace('...', '');
    const isField = /\b(private|public|protected|readonly)\s/.test(node.source.slice(one.start, pattern.start));
    return { name, rest, field: isField, type: to.type(one.get('type')), fallback: to.optional(one.get('value')) };
  });
  const body = (): Expr => {
    patterns.forEach((pattern, at) => /^[[{]/.test(pattern.text) && bind(to, pattern, to.name(`#${at}`, node), 0));
    const written = node.get('body');
    if (written?.type !== 'statement_block') return to.lower(written);
    to.each(written.children);
    return NEVER;
  };
  const declares =
    /declaration|signature/.test(node.type) || (node.type === 'method_definition' && to.scope.kind === 'class');
  const name = declares ? node.get('name')?.text : undefined;
  return defineFunction(to, node, {
    name,
    parameters,
    body: node.get('body') && body,
    returnType: to.type(node.get('return_type')),
    constructs: name === 'constructor',
    getter: /\bget\s+$/.test(node.source.slice(node.start, node.get('name')?.start ?? node.start)),
  });
};

function args(to: Lowering, node: Node | undefined): Argument[] {
  if (node?.type !== 'arguments') return node ? [{ value: to.lower(node) }] : [];
  return node.children.map((one) => ({
    value: to.lower(one),
    spread: one.type === 'spread_element' ? 'list' : undefined,
  }));
}

function property(node: Node, to: Lowering): Field {
  if (node.type === 'spread_element') return { value: to.lower(node) };
  if (node.type === 'shorthand_property_identifier') return field(node.text, to.name(node.text, node));
  const key = node.get('key', 'name');
  const value = to.lower(node.get('value') ?? node);
  return key?.type === 'computed_property_name'
    ? { key: to.lower(key.first), value }
    : field(unquote(key?.text), value);
}

/** `<Feature flag="x" />` is a call with one object. */
const element: rule.Rule = (node, to) => {
  const fields = node.all('attribute').map((one): Field => {
    if (one.type !== 'jsx_attribute') return { value: to.lower(one) };
    return field(one.first?.text ?? '', to.optional(one.children[1]) ?? UNKNOWN);
  });
  const tag = node.get('name');
  return tag && /^[A-Z]|\./.test(tag.text)
    ? to.call(node, to.lower(tag), [{ value: to.object(node, fields) }])
    : UNKNOWN;
};

const classLike: rule.Rule = (node, to) => {
  const heritage = node.get('class_heritage')?.children ?? node.all('extends_type_clause');
  const value = defineClass(to, node, {
    name: node.get('name')?.text ?? 'default',
    kind: node.type === 'interface_declaration' ? 'interface' : 'class',
    bases: heritage.flatMap((clause) => clause.except('type_arguments')),
    body: () => {
      let decorators: Node[] = [];
      for (const one of node.get('body')?.children ?? []) {
        if (one.type !== 'decorator') routed(to.lower(one), decorators);
        decorators = one.type === 'decorator' ? [...decorators, one] : [];
      }
    },
  });
  return routed(value, node.all('decorator'));
};

export const javascriptRules = rule.table({
  ...moduleRules,
  'string template_string': rule.string(['template_substitution']),
  identifier: rule.name,
  this: rule.self,
  super: rule.parent,
  'null undefined': rule.nothing,
  'type_alias_declaration type_annotation function_signature ambient_declaration jsx_closing_element': rule.skip,
  'satisfies_expression non_null_expression await_expression spread_element jsx_expression': rule.first,
  'parenthesized_expression sequence_expression type_assertion': rule.last,
  as_expression: (node, to) => ({
    is: 'cast',
    value: to.lower(node.first),
    type: to.type(node.children[1]) ?? UNKNOWN,
  }),
  member_expression: rule.access('object', 'property'),
  subscript_expression: (node, to) => to.index(node, to.lower(node.get('object')), to.lower(node.get('index'))),
  ternary_expression: rule.conditional,
  binary_expression: rule.binary(),
  array: (node, to) => ({
    is: 'list',
    items: node.children.map((one) =>
      one.type === 'spread_element' ? { is: 'element', of: to.lower(one) } : to.lower(one),
    ),
  }),
  object: (node, to) =>
    to.object(
      node,
      node.children.map((one) => property(one, to)),
    ),
  'statement_block if_statement else_clause': rule.block,
  return_statement: rule.returns,
  'jsx_opening_element jsx_self_closing_element': element,
  'class class_declaration abstract_class_declaration interface_declaration': classLike,
  'arrow_function function_expression function_declaration generator_function generator_function_declaration': callable,
  'method_definition method_signature abstract_method_signature': callable,
  'call_expression new_expression': (node, to) => {
    const [callee, given] = [to.lower(node.first), args(to, node.get('arguments'))];
    const from = given[0]?.value;
    if (/^(require|import)$/.test(node.first?.text ?? '') && from?.is === 'text') {
      return { is: 'import', from: from.text, unit: to.unit };
    }
    if (callee.is === 'super') return callSuper(to, node, given);
    return (
      declaredProps(to, node, given) ??
      routeHandlers(selected(to.call(node, callee, given, to.type(node.get('type_arguments')))))
    );
  },
  'assignment_expression augmented_assignment_expression': (node, to) => {
    const value = rule.assignment(node, to);
    const exported = /^(?:module\.exports|(?:module\.)?exports\.(\w+))$/.exec(node.first?.text ?? '');
    if (exported) to.export(exported[1] ?? 'default', value);
    if (exported && !exported[1]) to.unit.wildcards.push(value);
    return value;
  },
  variable_declarator: (node, to) => {
    bind(to, node.get('name'), to.optional(node.get('value')), node.end, to.type(node.get('type')));
    return NEVER;
  },
  'public_field_definition property_signature': (node, to) => {
    to.declare(node.get('name')?.text ?? '', to.optional(node.get('value')), to.type(node.get('type')));
    return NEVER;
  },
  enum_declaration: (node, to) => {
    const cases = node.get('body')?.children ?? [];
    const fields = cases.map((one) =>
      field(
        unquote((one.first ?? one).text),
        one.last?.type.endsWith('string') || one.last?.type === 'member_expression'
          ? to.lower(one.last)
          : { is: 'implicit', name: (one.first ?? one).text },
      ),
    );
    to.declare(node.get('name')?.text ?? '', { is: 'object', fields, enum: true });
    return NEVER;
  },
  internal_module: (node, to) =>
    defineClass(to, node, { name: node.first?.text ?? '', body: node.get('body')?.children ?? [] }),
  for_in_statement: (node, to) => {
    const items = to.lower(node.get('right'));
    return defineLoop(to, node.get('left'), node.operator === 'of' ? items : UNKNOWN, node.get('body'));
  },
  switch_statement: (node, to) => {
    const arms = node.get('body')?.children ?? [];
    return defineSwitch(
      to,
      node.first,
      arms.map((arm) => ({ patterns: arm.all('value'), body: arm.all('body') })),
    );
  },
});
