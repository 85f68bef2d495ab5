import { isWrite } from '../../../sandbox/index.js';

/** Holds every write until `release`. `reached` resolves when that many are held. */
export function holdWrites(sandbox, amount = 1) {
  let held = 0;
  let arrive, release;
  const reached = new Promise((resolve) => (arrive = resolve));
  const released = new Promise<void>((resolve) => (release = resolve));
  sandbox.intercept({
    after(request) {
      if (!isWrite(request)) return undefined;
      if (++held === amount) arrive();
      return released;
    },
  });
  return { reached, release };
}
