// A Vue or Svelte file is a function of its props, which each use of its tag calls.
import { defineFunction } from '../syntax/declarations.js';
import { type Argument, type Expr, member, NEVER } from '../syntax/form.js';
import type { Lowering } from '../syntax/lowering.js';
import type { Node } from '../syntax/node.js';

const PROPS = '#props';

function propsOf(to: Lowering, node: Node): Expr {
  if (!to.find(PROPS)) {
    defineFunction(to, node, {
      parameters: [{ name: PROPS }],
      body: (fn) => {
        fn.component = true;
        to.declare(PROPS, to.name(PROPS, node), undefined, 0, to.top);
        return NEVER;
      },
    });
  }
  return to.name(PROPS, node);
}

/** The value of Svelte's `$props()`, or of Vue's `defineProps()` or `withDefaults()`. */
export function declaredProps(to: Lowering, call: Node, args: Argument[]): Expr | undefined {
  const callee = call.first?.text ?? '';
  if (!/^(\$props|defineProps|withDefaults)$/.test(callee) || !/vue|svelte/.test(to.unit.source.language.name))
    return undefined;
  const props = propsOf(to, call);
  // A Vue template reads a prop by its bare name.
  if (callee === 'defineProps') to.unit.props = props;
  const defaults = args[1]?.value;
  if (defaults?.is !== 'object') return props;
  const fields = defaults.fields.flatMap(({ key, value }) =>
    key?.is === 'text'
      ? { key, value: { is: 'default', value: member(props, key.text), fallback: value } as const }
      : [],
  );
  to.unit.props = { is: 'object', fields: [{ value: props }, ...fields] };
  return to.unit.props;
}

/** Svelte's `export let event = 'clicked'` */
export function exportedProps(to: Lowering, declaration: Node): void {
  for (const one of declaration.children) {
    const name = one.get('name')?.text ?? '';
    const value = member(propsOf(to, declaration), name);
    to.declare(name, { is: 'default', value, fallback: to.lower(one.get('value')) }, to.type(one.get('type')));
  }
}
