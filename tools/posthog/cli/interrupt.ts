import { note } from './output.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
// npm and nx pass a Ctrl-C on, so one press can arrive twice.
const SAME_PRESS_MS = 500;

/** While `work` runs, Ctrl-C aborts the controller instead of ending the process. A second one does end it. */
export async function interruptible<T>(controller: AbortController, work: () => Promise<T>): Promise<T> {
  let first: number | undefined;
  const interrupt = (): void => {
    if (first !== undefined && Date.now() - first > SAME_PRESS_MS) process.exit(1);
    if (first !== undefined) return;
    first = Date.now();
    note('Interrupted: finishing the writes in flight. Press Ctrl-C again to stop at once.');
    controller.abort();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work();
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
