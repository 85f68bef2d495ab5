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
import { either, lastName, NEVER, NOTHING, text, UNKNOWN } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';
import * as rule from '../syntax/rules.js';

function parameter(to: Lowering, node: Node): Parameter {
  const [, stars, name = ''] = /^(\**)(\w*)/.exec(node.text) ?? [];
  const rest = stars === '**' ? 'object' : stars ? 'list' : undefined;
  return { name, rest, type: to.type(node.get('type')), fallback: to.optional(node.get('value')) };
}

function callable(node: Node, to: Lowering, decorators: Node[] = []): Expr {
  const has = (pattern: RegExp): boolean => decorators.some((one) => pattern.test(one.text));
  const written = node.get('parameters')?.except('keyword_separator', 'positional_separator') ?? [];
  const parameters = written.map((one) => parameter(to, one));
  const name = node.get('name')?.text;
  const self = name && to.scope.kind === 'class' && !has(/staticmethod/) ? parameters.shift() : undefined;
  const block = node.get('body');
  const body = (): Expr => {
    if (self) to.declare(self.name, to.self());
    return to.lower(block);
  };
  const isAbstract =
    has(/abstractmethod|overload/) ||
    (name !== undefined &&
      /^(\.\.\.|pass|raise NotImpl.*)$/.test(block?.last?.text ?? '') &&
      (block?.children.length ?? 0) <= 2);
  return defineFunction(to, node, {
    name,
    parameters,
    body: isAbstract ? undefined : body,
    returnType: to.type(node.get('return_type')),
    constructs: name === '__init__',
    getter: has(/property\b/),
  });
}

function argument(to: Lowering, node: Node): Argument {
  if (node.type === 'keyword_argument') return { label: node.first?.text, value: to.lower(node.last) };
  if (!node.type.endsWith('_splat')) return { value: to.lower(node) };
  return { value: to.lower(node.first), spread: node.type === 'list_splat' ? 'list' : 'object' };
}

/** A function that is handed to a thread, a task queue or an executor is as good as called. */
function callLater(to: Lowering, node: Node, callee: Expr, args: Argument[]): void {
  const name = lastName(callee);
  const labelled = (label: string): Expr | undefined => args.find((one) => one.label === label)?.value;
  const at = /^(submit|add_task|to_thread|partial|spawn|call_soon|start_soon)$/.test(name)
    ? 0
    : name === 'run_in_executor'
      ? 1
      : -1;
  const task = callee.is === 'member' && /^(delay|apply_async)$/.test(name) ? callee.of : labelled('target');
  const [list, keywords] = [labelled('args'), labelled('kwargs')];
  if (args[at]) to.call(node, args[at].value, args.slice(at + 1));
  else if (task && name === 'delay') to.call(node, task, args);
  else if (task)
    to.call(node, task, [
      { value: list ?? NOTHING, spread: 'list' },
      { value: keywords ?? NOTHING, spread: 'object' },
    ]);
}

export const python: rule.Language = {
  name: 'python',
  family: 'python',
  grammar: 'python',
  assignmentDeclares: true,
  rules: rule.table({
    string: rule.string(['interpolation']),
    concatenated_string: (node, to) => ({ is: 'join', parts: to.each(node.children) }),
    identifier: rule.name,
    none: rule.nothing,
    'parenthesized_expression await expression_statement': rule.last,
    attribute: rule.access('object', 'attribute'),
    subscript: rule.subscript,
    'list tuple set': rule.list,
    binary_operator: (node, to) => {
      if (node.operator !== '|') return rule.binary()(node, to);
      return to.object(
        node,
        to.each(node.children).map((value) => ({ value })),
      );
    },
    boolean_operator: rule.binary(),
    conditional_expression: (node, to) => either(...to.each(node.children).filter((_, at) => at !== 1)),
    dictionary: (node, to) =>
      to.object(
        node,
        node.children.map((one) => ({ key: to.optional(one.get('key')), value: to.lower(one.last) })),
      ),
    block: rule.block,
    return_statement: rule.returns,
    'function_definition lambda': (node, to) => callable(node, to),
    'augmented_assignment named_expression': (node, to) =>
      node.type === 'named_expression'
        ? to.assign(to.lower(node.first), to.lower(node.last), node.end)
        : rule.assignment(node, to),
    assignment: (node, to) => {
      const [left, type, value] = [node.first, to.type(node.get('type')), to.optional(node.get('right'))];
      const name = left?.text ?? '';
      if (to.scope.kind === 'class' && to.scope.cls?.kind === 'enum' && value) {
        return defineCase(to, name, { raw: lastName(value) === 'auto' ? text(name.toLowerCase()) : value });
      }
      if (left?.type.endsWith('pattern_list'))
        for (const one of left.children) to.assign(to.lower(one), UNKNOWN, node.end);
      else if (value) return to.assign(to.lower(left), value, node.end, type);
      else to.declare(name, undefined, type);
      return NEVER;
    },
    global_statement: (node, to) => {
      for (const { text: name } of node.children)
        to.scope.fn?.scope.variables.set(name, to.declare(name, undefined, undefined, 0, to.top));
      return NEVER;
    },
    as_pattern: (node, to) => to.assign(to.name(node.last?.text ?? '', node), to.lower(node.first), node.end),
    call: (node, to) => {
      const list = node.get('arguments');
      const args = (list?.type === 'argument_list' ? list.children : node.all('arguments')).map((one) =>
        argument(to, one),
      );
      if (/^super\(.*\)\.__init__$/.test(node.first?.text ?? '')) return callSuper(to, node, args);
      if (node.first?.text === 'super') return rule.parent(node, to);
      const callee = to.lower(node.first);
      callLater(to, node, callee, args);
      return to.call(node, callee, args);
    },
    decorated_definition: (node, to) => {
      const decorators = node.all('decorator');
      const value =
        node.last?.type === 'function_definition' ? callable(node.last, to, decorators) : to.lower(node.last);
      for (const one of decorators) {
        const decorator = to.lower(one.first);
        if (decorator.is !== 'call') to.call(one, decorator, [{ value }]);
      }
      return routed(value, decorators);
    },
    class_definition: (node, to) => {
      const bases = node.get('superclasses')?.except('keyword_argument') ?? [];
      const written = bases.map((base) => base.text).join(' ');
      const kind = /Enum\b|TextChoices/.test(written) ? 'enum' : /\bProtocol\b/.test(written) ? 'interface' : 'class';
      return defineClass(to, node, {
        name: node.get('name')?.text ?? '',
        kind,
        bases,
        body: node.get('body')?.children ?? [],
      });
    },
    for_statement: (node, to) => defineLoop(to, node.get('left'), to.lower(node.get('right')), node.get('body')),
    'list_comprehension set_comprehension dictionary_comprehension generator_expression': (node, to) => {
      const clause = node.get('for_in_clause');
      defineLoop(to, clause?.get('left'), to.lower(clause?.get('right')), node.first);
      to.each(node.children.slice(2));
      return UNKNOWN;
    },
    match_statement: (node, to) => {
      const arms = node.get('body')?.children ?? [];
      return defineSwitch(
        to,
        node.first,
        arms.map((arm) => ({ patterns: arm.all('case_pattern'), body: arm.all('consequence') })),
      );
    },
    dotted_name: (node, to) => to.path(node.text, node),
    'import_statement import_from_statement': (node, to) => {
      const from = node.get('module_name')?.text;
      if (from && node.get('wildcard_import')) to.unit.wildcards.push({ is: 'import', from, unit: to.unit });
      for (const one of node.all('name')) {
        const [path, alias] = [(one.get('name') ?? one).text, one.get('alias')?.text];
        const name = alias ? path : (path.split('.')[0] ?? '');
        to.assign(
          to.name(alias ?? name, node),
          { is: 'import', from: from ?? name, name: from && name, unit: to.unit },
          0,
        );
      }
      return NEVER;
    },
  }),
};
