import { type ApiError, serverError, unsupported } from '../http/errors.js';

export { invalid, unsupported } from '../http/errors.js';

/** Refuses the keys that would change the numbers and are not implemented, unless they are switched off. */
export function refuseKeys(node: object | null | undefined, keys: readonly string[]): void {
  for (const [key, value] of Object.entries(node ?? {})) {
    const isOff = value == null || value === false || (Array.isArray(value) && value.length === 0);
    if (keys.includes(key) && !isOff) throw unsupported(`a query with ${key}`);
  }
}

/** PostHog does not check references before it runs a query, so a dangling one is a server error. */
export function missing(kind: 'Cohort' | 'Action', id: unknown): ApiError {
  return serverError(`${kind} ${JSON.stringify(id)} does not exist.`);
}
