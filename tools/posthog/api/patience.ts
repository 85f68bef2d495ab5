import { AsyncLocalStorage } from 'node:async_hooks';

/** A write that PostHog has not taken, and that a rate limit has held back for too long to send it unchecked. */
export class StaleWrite extends Error {}

// A kind may turn one write into several requests, and need not know about this.
const scope = new AsyncLocalStorage<{ milliseconds: number }>();

/** The first write that `work` makes throws `StaleWrite` rather than go out after a longer wait for a rate limit. */
export function withPatience<T>(milliseconds: number, work: () => Promise<T>): Promise<T> {
  return scope.run({ milliseconds }, work);
}

/** How long the write that is about to be made may wait. Later ones finish what it has begun, however long they wait. */
export function takePatience(): number {
  const store = scope.getStore() ?? { milliseconds: Infinity };
  const { milliseconds } = store;
  store.milliseconds = Infinity;
  return milliseconds;
}
