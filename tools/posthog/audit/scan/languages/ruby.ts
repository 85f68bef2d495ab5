import { callSuper, defineClass, defineFunction, defineSwitch } from '../syntax/declarations.js';
import type { Argument, Expr, Field, Parameter } from '../syntax/form.js';
import { either, lastName, member, NEVER, text } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';

const callable: rule.Rule = (node, to) => {
  const written = node.get('parameters')?.except('block_parameter') ?? [];
  const parameters = written.map((one): Parameter => {
    const rest = /^\*\*/.test(one.text) ? 'object' : /^(\*|\.\.\.)/.test(one.text) ? 'list' : undefined;
    return { name: (one.get('name') ?? one).text, rest, fallback: to.optional(one.get('value')) };
  });
  const name = node.get('name')?.text;
  return defineFunction(to, node, {
    name,
    parameters,
    body: () => to.lower(node.get('body')),
    constructs: name === 'initialize',
  });
};

function pair(to: Lowering, node: Node): Field {
  if (node.type !== 'pair') return { value: to.lower(node.first) };
  return { key: to.lower(node.first), value: to.optional(node.get('value')) ?? to.name(node.first?.text ?? '', node) };
}

function argument(to: Lowering, node: Node): Argument {
  if (node.type === 'forward_argument') return { value: to.name('...', node), spread: 'list' };
  if (node.type.endsWith('splat_argument'))
    return { value: to.lower(node.first), spread: node.type === 'splat_argument' ? 'list' : 'object' };
  if (node.type !== 'pair') return { value: to.lower(node) };
  const { key, value } = pair(to, node);
  return { label: key?.is === 'text' ? key.text : '?', value };
}

const call: rule.Rule = (node, to) => {
  const [receiver, method] = [to.optional(node.get('receiver')), node.get('method')?.text ?? 'call'];
  const given = node.get('arguments')?.except('block_argument') ?? [];
  // These blocks hold methods of the class around them.
  if (!receiver && /^(class_methods|included)$/.test(method)) return to.lower(node.get('block')?.get('body'));
  const args = [...given, ...node.all('block')].map((one) => argument(to, one));
  const { cls } = to.scope;
  if (!receiver && cls && /^(include|extend|prepend)$/.test(method)) cls.bases.push(...args.map(({ value }) => value));
  if (!receiver && cls && /^attr_(reader|accessor)$/.test(method)) {
    for (const { value } of args) if (value.is === 'text') to.declare(value.text, member(to.self(), `@${value.text}`));
  }

  if (method === 'super') return callSuper(to, node, args);
  // A background job's `perform` is what its `perform_later` calls, whichever options were set before.
  if (receiver && method === 'set' && /(Job|Worker)$/.test(lastName(receiver))) return receiver;
  if (receiver && /^perform_(in|at)$/.test(method)) return to.call(node, member(receiver, 'perform'), args.slice(1));
  // In a base class without a constructor, `new` makes some subclass.
  const own = method === 'new' && node.source.includes('def initialize') ? cls?.name : undefined;
  const callee = receiver
    ? member(receiver, method.replace(/^perform_(later|async|now)$/, 'perform'))
    : to.name(own ?? method, node);
  return args.length || !/^(freeze|to_s|to_sym|to_h|dup|with_indifferent_access)$/.test(method)
    ? to.call(node, callee, args)
    : callee;
};

const symbol: rule.Rule = (node) => text(node.text.replace(/^:/, ''));

export const ruby: rule.Language = {
  name: 'ruby',
  family: 'ruby',
  grammar: 'ruby',
  implicitSelf: true,
  assignmentDeclares: true,
  rules: rule.table({
    'string delimited_symbol': rule.string(['interpolation']),
    'simple_symbol hash_key_symbol bare_string bare_symbol': symbol,
    'identifier constant global_variable': rule.name,
    'instance_variable class_variable': (node, to): Expr => member(to.self(), node.text),
    self: rule.self,
    nil: rule.nothing,
    scope_resolution: (node, to) => to.path(node.text, node),
    element_reference: rule.subscript,
    'array string_array symbol_array': rule.list,
    hash: (node, to) =>
      to.object(
        node,
        node.children.map((one) => pair(to, one)),
      ),
    binary: rule.binary(),
    'conditional if unless elsif': rule.conditional,
    'if_modifier unless_modifier': (node, to) => {
      to.lower(node.last);
      return to.within('block', () => to.lower(node.first));
    },
    'then else rescue': rule.valueBlock,
    begin: rule.attempt('rescue', 'ensure'),
    'parenthesized_statements argument_list block_body': rule.last,
    body_statement: (node, to) =>
      either(to.sequence(node.except('rescue', 'ensure')), ...to.each(node.all('rescue', 'ensure')).map(() => NEVER)),
    return: rule.returns,
    'assignment operator_assignment': rule.assignment,
    'method singleton_method block do_block': callable,
    lambda: (node, to) => {
      const parameters = (node.get('parameters')?.children ?? []).map((one) => ({
        name: (one.get('name') ?? one).text,
      }));
      return defineFunction(to, node, { parameters, body: () => to.lower(node.get('body')?.get('body')) });
    },
    call,
    'class module': (node, to) =>
      defineClass(to, node, {
        name: node.get('name')?.text.replace(/.*::/, '') ?? '',
        bases: node.get('superclass')?.children,
        body: node.all('body'),
      }),
    case: (node, to) =>
      defineSwitch(
        to,
        node.get('value'),
        node.all('when', 'else').map((arm) => ({ patterns: arm.all('pattern'), body: arm.except('pattern') })),
      ),
  }),
};
