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
import { either, member, NEVER, UNKNOWN } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';
import { jvmImport } from './java.js';

const TYPES = ['user_type', 'nullable_type', 'function_type'];

/** A default value is a child of a class's parameter, but follows a function's as its sibling. */
function parameters(to: Lowering, list: Node | undefined): Parameter[] {
  const nodes = list?.children ?? [];
  return nodes.flatMap((node, at): Parameter[] => {
    if (!node.type.endsWith('parameter')) return [];
    const next =
      node.type === 'parameter' ? nodes[at + 1] : node.except('modifiers', 'binding_pattern_kind', ...TYPES)[1];
    const fallback = next && !next.type.startsWith('parameter') ? to.lower(next) : undefined;
    const rest = nodes[at - 1]?.text === 'vararg' ? 'list' : undefined;
    return [{ name: node.get('simple_identifier')?.text ?? '', type: to.type(node.get(...TYPES)), fallback, rest }];
  });
}

function args(to: Lowering, node: Node | undefined): Argument[] {
  return (node?.get('value_arguments')?.children ?? []).map((one) => ({
    label: one.children[1] && one.first?.type === 'simple_identifier' ? one.first.text : undefined,
    value: to.lower(one.last),
  }));
}

/** Runs `define` inside an extension of the type that is written before the name, if there is one. */
function extending(node: Node, to: Lowering, name: Node | undefined, define: () => Expr): Expr {
  const receiver = node.all(...TYPES).find((type) => name && type.start < name.start);
  if (!receiver) return define();
  return defineClass(to, node, {
    name: /(\w+)\??(<.*)?$/s.exec(receiver.text)?.[1] ?? '',
    kind: 'extension',
    body: define,
  });
}

function property(node: Node, to: Lowering, getter = node.get('getter')): Expr {
  const variable = node.get('variable_declaration');
  const initial = node.children.find(
    (one) => one.start > (variable ?? node.get('multi_variable_declaration') ?? node).end && !/etter$/.test(one.type),
  );
  return extending(node, to, variable, () => {
    const [name, returnType] = [variable?.first?.text ?? '', to.type(variable?.get(...TYPES))];
    if (getter?.first)
      return defineFunction(to, getter, { name, parameters: [], body: getter.last, returnType, getter: true });
    to.declare(name, to.optional(initial), returnType, to.scope.fn ? node.end : 0);
    for (const part of node.get('multi_variable_declaration')?.children ?? []) to.declare(part.text, UNKNOWN);
    return NEVER;
  });
}

/** On a line of its own, a getter is the property's sibling. */
function siblings(nodes: Node[], to: Lowering): Expr[] {
  return nodes.flatMap((node, at) => {
    const next = nodes[at + 1];
    if (node.type === 'property_declaration' && next?.type === 'getter') return property(node, to, next);
    return node.type === 'getter' ? [] : to.lower(node);
  });
}

const classLike: rule.Rule = (node, to) => {
  const specifiers = node.all('delegation_specifier');
  const head = node.source.slice(
    node.get('modifiers')?.end ?? node.start,
    node.get('type_identifier')?.start ?? node.start,
  );
  const value = defineClass(to, node, {
    name: node.get('type_identifier')?.text ?? '',
    kind: node.type.startsWith('object')
      ? 'object'
      : node.get('enum_class_body')
        ? 'enum'
        : head.includes('interface')
          ? 'interface'
          : 'class',
    bases: specifiers,
    parameters: node.get('primary_constructor') && parameters(to, node.get('primary_constructor')),
    body: (cls) => {
      const call = specifiers.find((one) => one.first?.type === 'constructor_invocation');
      const base = call && cls.bases[specifiers.indexOf(call)];
      const around = to.scope;
      to.scope = cls.constructors[0]?.scope ?? around;
      if (call) callSuper(to, call, args(to, call.first), base);
      to.scope = around;
      to.optional(node.get('class_body', 'enum_class_body'));
    },
  });
  return routed(value, node.get('modifiers')?.children ?? []);
};

/** The lambda of `with`, `apply` or `run` has a receiver of its own, which is declared as `this`. */
const call: rule.Rule = (node, to) => {
  const suffix = node.get('call_suffix');
  const [callee, given] = [to.lower(node.first), args(to, suffix)];
  const isWith = callee.is === 'name' && callee.name === 'with';
  const receiver = callee.is === 'member' && /^(apply|run)$/.test(callee.name) ? callee.of : isWith && given[0]?.value;
  const lower = (): Expr[] => {
    if (receiver) to.declare('this', receiver);
    return to.each(suffix?.all('annotated_lambda') ?? []);
  };
  const lambdas = (receiver ? to.within('block', lower) : lower()).map((value) => ({ value }));
  return to.call(node, callee, [...given, ...lambdas], to.type(suffix?.get('type_arguments')));
};

export const kotlin: rule.Language = {
  name: 'kotlin',
  family: 'jvm',
  grammar: 'kotlin',
  implicitSelf: true,
  siblings,
  // The grammar needs a separator between a nested object and a brace that closes its class on the same line.
  extract: (source) => source.replace(/(\bobject\b[\w ]*\{.*\}) \}$/gm, '$1;}'),
  rules: rule.table({
    string_literal: rule.string(['interpolated_identifier', 'interpolated_expression'], /^\}|\$\{?$/g),
    'simple_identifier interpolated_identifier': rule.name,
    this_expression: (node, to) => {
      const receiver = node.text === 'this' && to.find('this');
      return receiver && receiver.scope.cls === to.scope.cls ? to.name('this', node) : to.self();
    },
    super_expression: rule.parent,
    null_literal: rule.nothing,
    'package_header modifiers': rule.skip,
    import_header: jvmImport,
    'parenthesized_expression postfix_expression as_expression property_delegate spread_expression': rule.first,
    'annotated_lambda statements': rule.last,
    control_structure_body: rule.valueBlock,
    function_body: (node, to) => (node.text.startsWith('=') ? rule.last(node, to) : rule.block(node, to)),
    callable_reference: (node, to) => to.path(node.text.replace(/::class$/, ''), node),
    'navigation_expression directly_assignable_expression': (node, to) =>
      node.children
        .slice(1)
        .reduce(
          (of, suffix) =>
            suffix.type === 'indexing_suffix'
              ? to.index(node, of, to.lower(suffix.first))
              : member(of, suffix.last?.text ?? 'class'),
          to.lower(node.first),
        ),
    indexing_expression: (node, to) => to.index(node, to.lower(node.first), to.lower(node.last?.first)),
    if_expression: rule.conditional,
    try_expression: rule.attempt('catch_block', 'finally_block'),
    catch_block: rule.valueBlock,
    'additive_expression elvis_expression': rule.binary(),
    infix_expression: (node, to) => {
      const [key, , value = UNKNOWN] = to.each(node.children);
      return node.children[1]?.text === 'to' ? to.object(node, [{ key, value }]) : UNKNOWN;
    },
    assignment: rule.assignment,
    jump_expression: (node, to) => (/^return(?!@)/.test(node.text) ? rule.returns(node, to) : rule.block(node, to)),
    call_expression: call,
    lambda_literal: (node, to) => {
      const names = node.get('lambda_parameters')?.children.map((one) => one.first?.text ?? '') ?? ['it'];
      return defineFunction(to, node, {
        parameters: names.map((name) => ({ name })),
        body: () => to.lower(node.get('statements')),
      });
    },
    'function_declaration anonymous_function': (node, to) => {
      const name = node.get('simple_identifier');
      const returnType = to.type(node.all(...TYPES).find((type) => type.start > (name?.start ?? 0)));
      const parts = { name: name?.text, parameters: parameters(to, node.get('function_value_parameters')), returnType };
      return extending(node, to, name, () =>
        routed(
          defineFunction(to, node, { ...parts, body: node.get('function_body') }),
          node.get('modifiers')?.children ?? [],
        ),
      );
    },
    secondary_constructor: (node, to) => {
      const delegation = node.get('constructor_delegation_call');
      const body = (): Expr => {
        const base = delegation?.text.startsWith('this') ? to.name(to.scope.cls?.name ?? '', node) : undefined;
        if (delegation) callSuper(to, node, args(to, delegation), base);
        return to.lower(node.get('statements'));
      };
      return defineFunction(to, node, {
        parameters: parameters(to, node.get('function_value_parameters')),
        body,
        constructs: true,
      });
    },
    property_declaration: (node, to) => property(node, to),
    'class_declaration object_declaration object_literal': classLike,
    enum_entry: (node, to) => {
      const [name, body] = [node.get('simple_identifier')?.text ?? '', node.get('class_body')];
      const own = body && defineClass(to, body, { name: '', body: [body] });
      if (own?.is === 'class' && to.scope.cls) own.cls.bases.push({ is: 'class', cls: to.scope.cls });
      return defineCase(to, name, { args: args(to, node), body: own });
    },
    for_statement: (node, to) =>
      defineLoop(to, node.first, to.lower(node.children[1]), node.get('control_structure_body')),
    when_expression: (node, to) => {
      const [subject, entries] = [node.get('when_subject')?.last, node.all('when_entry')];
      if (!subject) return either(...entries.map((entry) => rule.last(entry, to)));
      return defineSwitch(
        to,
        subject,
        entries.map((arm) => ({ patterns: arm.all('when_condition'), body: arm.except('when_condition') })),
      );
    },
  }),
};
