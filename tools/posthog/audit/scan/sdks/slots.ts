import type { Expanded } from '../resolve/arguments.js';
import type { Evaluator } from '../resolve/evaluator.js';
import { memberOf } from '../resolve/members.js';
import { opaque, present, textValue, type Value } from '../resolve/values.js';
import type { Slot } from './shape.js';

/** The values of the first alternative that has any. */
export function pick(evaluator: Evaluator, args: Expanded, slot: Slot): Value[] {
  let unopened: Value | undefined;
  for (const alternative of slot.split(' ')) {
    if (alternative === '*') return [opaque()];
    if (alternative.startsWith('=')) return [textValue(alternative.slice(1))];
    const [head = '', field] = alternative.split('.');
    const isPosition = /^\d+$/.test(head);
    const thunk = isPosition ? args.positional[Number(head)] : args.labelled.get(head);
    if (!thunk) unopened ??= isPosition ? args.unopened.list : args.unopened.object;
    const values = thunk?.(evaluator) ?? [];
    const found = present(
      field ? values.flatMap((value) => (value.is === 'text' ? [] : memberOf(evaluator, value, field))) : values,
    );
    if (found.length) return found;
  }
  return unopened ? [unopened] : [];
}

/** An object may be spread into itself. */
const MOST_OBJECTS = 200;

export interface Properties {
  names: Set<string>;
  complete: boolean;
}

export function propertiesOf(evaluator: Evaluator, values: Value[]): Properties {
  const found: Properties = { names: new Set(), complete: true };
  let objects = 0;
  const visit = (value: Value, without: string[]): void => {
    if (value.is !== 'object' || objects++ > MOST_OBJECTS) {
      // PHP writes an empty map as an empty list.
      found.complete &&= value.is === 'nothing' || (value.is === 'list' && !value.items.length);
      return;
    }
    if (value.open) found.complete = false;
    for (const entry of value.entries) {
      if (!entry.key) for (const inner of entry.value(evaluator)) visit(inner, [...without, ...(value.without ?? [])]);
      for (const key of entry.key?.(evaluator) ?? []) {
        if (key.is !== 'text') found.complete = false;
        else if (!without.includes(key.text)) found.names.add(key.text);
      }
    }
  };
  for (const value of values) visit(value, []);
  return found;
}
