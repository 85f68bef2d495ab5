import type { Family } from '../syntax/rules.js';
import type { IdentityCall, Sdk } from '../types.js';

/**
 * Where a value stands among a call's arguments: alternatives separated by spaces, each a position (`1`), a keyword
 * (`event`), or a field of one of those (`0.event`). `=text` is that text, and `*` a value that is always there.
 */
export type Slot = string;

/** One way to call an SDK. Of those that share a method, the first that fits is taken. */
export interface Shape {
  kind: 'event' | 'flag' | IdentityCall['call'];
  /** Separated by spaces. */
  methods: string;
  name?: Slot;
  properties?: Slot;
  /** Only a server SDK has a place for the person. */
  person?: Slot;
  /** The person may come from a context that was set elsewhere. */
  context?: boolean;
  /** A wrapper from the config, of which only the name's place is known. */
  unknown?: boolean;
  /** Fits only with at least this many positional arguments. */
  least?: number;
  /** Fits only if the first argument is this text. */
  command?: string;
  /** Fits only if the receiver's trail or the calling file's imports match. */
  only?: RegExp;
  /** Fits only if the receiver's trail matches, whichever SDK that names. */
  on?: RegExp;
}

export interface SdkTable {
  sdk: Sdk;
  /** Found in some file wherever the SDK is used. */
  mention: RegExp;
  /** Found in the trail of its client: the package, type or variable that it came through. */
  client: RegExp;
  shapes: Partial<Record<Family, Shape[]>>;
}

type Rest = Omit<Shape, 'kind' | 'methods' | 'name'>;

export const event = (methods: string, name: Slot, rest: Rest = {}): Shape => ({
  kind: 'event',
  methods,
  name,
  ...rest,
});
export const flag = (methods: string, name: Slot, rest: Rest = {}): Shape => ({ kind: 'flag', methods, name, ...rest });

/** Each is given as the method's name, and the slot of its properties. */
export function identity(calls: Partial<Record<IdentityCall['call'], [string, Slot?]>>, rest: Rest = {}): Shape[] {
  return (['identify', 'group', 'reset'] as const).flatMap((kind) => {
    const [methods, properties] = calls[kind] ?? [];
    return methods ? { kind, methods, properties, ...rest } : [];
  });
}
