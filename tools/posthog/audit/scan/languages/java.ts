import {
  callSuper,
  defineCase,
  defineClass,
  defineFunction,
  defineLoop,
  defineSwitch,
  routed,
} from '../syntax/declarations.js';
import type { Argument, Expr, Parameter } from '../syntax/form.js';
import { lastName, member, NEVER, UNKNOWN } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';

function parameters(to: Lowering, list: Node | undefined): Parameter[] {
  return (list?.type === 'identifier' ? [list] : (list?.children ?? [])).map((one) => ({
    name: (one.get('name', 'variable_declarator') ?? one).text,
    type: to.type(one.get('type')),
    rest: one.type === 'spread_parameter' ? 'list' : undefined,
  }));
}

function args(to: Lowering, node: Node): Argument[] {
  return to.each(node.get('arguments')?.children ?? []).map((value) => ({ value }));
}

/** `Order.builder().name(x)` gives the class and its fields. An SDK's own builders are left as calls. */
function builtBy(chain: Expr, fields: Argument[] = []): { type: Expr; fields: Argument[] } | undefined {
  if (chain.is !== 'call' || chain.callee.is !== 'member') return undefined;
  const [{ of, name }, [only, more]] = [chain.callee, chain.args];
  if (name === 'builder') return only || /^(PostHog|Immutable)/.test(lastName(of)) ? undefined : { type: of, fields };
  return only && !more ? builtBy(of, [{ label: name, value: only.value }, ...fields]) : undefined;
}

/** Kotlin writes its imports the same way. */
export const jvmImport: rule.Rule = (node, to) => {
  const [, path = '', star, alias] =
    /^import\s+(?:static\s+)?([\w.]*\w)(\.\*)?(?:\s+as\s+(\w+))?/.exec(node.text) ?? [];
  const [from, name] = [path.replace(/\.?\w+$/, ''), path.replace(/.*\./, '')];
  if (!star) to.import(alias ?? name, from, name);
  else if (/^[A-Z]/.test(name)) to.unit.wildcards.push({ is: 'import', from, name, unit: to.unit });
  return NEVER;
};

export const java: rule.Language = {
  name: 'java',
  family: 'jvm',
  grammar: 'java',
  implicitSelf: true,
  rules: rule.table({
    string_literal: rule.string(),
    identifier: rule.name,
    this: rule.self,
    super: rule.parent,
    null_literal: rule.nothing,
    package_declaration: rule.skip,
    import_declaration: jvmImport,
    'parenthesized_expression cast_expression expression_statement yield_statement array_creation_expression':
      rule.last,
    class_literal: (node, to) => to.path(node.first?.text ?? '', node),
    field_access: rule.access('object', 'field'),
    array_access: rule.subscript,
    array_initializer: rule.list,
    ternary_expression: rule.conditional,
    binary_expression: rule.binary(),
    assignment_expression: rule.assignment,
    'block constructor_body if_statement': rule.block,
    return_statement: rule.returns,
    method_invocation: (node, to) => {
      const [object, name] = [to.optional(node.get('object')), node.get('name')?.text ?? ''];
      const built = object && name === 'build' ? builtBy(object) : undefined;
      if (built) return to.call(node, built.type, built.fields);
      return to.call(node, object ? member(object, name) : to.name(name, node), args(to, node));
    },
    object_creation_expression: (node, to) => {
      const [type, body] = [node.get('type'), node.get('class_body')];
      const made = to.call(node, to.path(type?.text.replace(/<.*/s, '') ?? '', node), args(to, node));
      if (body && type) defineClass(to, body, { name: '', bases: [type], body: body.children });
      // An anonymous map fills itself in an initializer block.
      return body && /Map/.test(type?.text ?? '') ? UNKNOWN : made;
    },
    explicit_constructor_invocation: (node, to) =>
      callSuper(
        to,
        node,
        args(to, node),
        node.first?.type === 'this' ? to.name(to.scope.cls?.name ?? '', node) : undefined,
      ),
    'field_declaration constant_declaration local_variable_declaration': (node, to) => {
      for (const one of node.all('declarator')) {
        to.declare(one.first?.text ?? '', to.optional(one.get('value')), to.type(node.get('type')), one.end);
      }
      return NEVER;
    },
    'method_declaration constructor_declaration lambda_expression': (node, to) => {
      const constructs = node.type === 'constructor_declaration';
      const value = defineFunction(to, node, {
        name: node.get('name')?.text,
        parameters: parameters(to, node.get('parameters')),
        body: node.get('body'),
        returnType: to.type(node.get('type')),
        constructs,
      });
      return routed(value, node.get('modifiers')?.children ?? []);
    },
    'class_declaration interface_declaration enum_declaration record_declaration': (node, to) => {
      const value = defineClass(to, node, {
        name: node.get('name')?.text ?? '',
        kind: node.type === 'enum_declaration' ? 'enum' : node.type === 'interface_declaration' ? 'interface' : 'class',
        bases: node
          .all('superclass', 'interfaces', 'extends_interfaces')
          .flatMap((one) => one.get('type_list')?.children ?? one.children),
        parameters: node.get('parameters') ? parameters(to, node.get('parameters')) : lombokParameters(node),
        body: node.get('body')?.children ?? [],
      });
      return routed(value, node.get('modifiers')?.children ?? []);
    },
    enum_constant: (node, to) => defineCase(to, node.get('name')?.text ?? '', { args: args(to, node) }),
    enhanced_for_statement: (node, to) =>
      defineLoop(to, node.get('name'), to.lower(node.get('value')), node.get('body')),
    switch_expression: (node, to) => {
      const arms = (node.get('body')?.children ?? []).map((arm) => ({
        patterns: arm.all('switch_label').flatMap((label) => label.children),
        body: arm.except('switch_label'),
      }));
      return defineSwitch(to, node.first, arms);
    },
  }),
};

/** Lombok writes a constructor that takes each field that has no value. */
function lombokParameters(node: Node): Parameter[] | undefined {
  if (!/@(All|Required)ArgsConstructor/.test(node.get('modifiers')?.text ?? '')) return undefined;
  const body = node.get('body');
  const fields = (body?.get('enum_body_declarations') ?? body)
    ?.all('field_declaration')
    .flatMap((one) => one.all('declarator'));
  return fields?.filter((one) => !one.get('value')).map((one) => ({ name: one.text }));
}
