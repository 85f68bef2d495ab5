import type { JsonObject } from '../../../support/json.js';
import { invalid } from '../errors.js';

export function property(properties: JsonObject, key: string): unknown {
  return Object.hasOwn(properties, key) ? (properties[key] ?? null) : null;
}

export function toText(value: unknown): string {
  return typeof value === 'string' ? value : value == null ? '' : JSON.stringify(value);
}

/** Null for what is not a number, as with HogQL's toFloat. */
export function toNumber(value: unknown): number | null {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  return typeof value === 'string' && value.trim() && Number.isFinite(Number(value)) ? Number(value) : null;
}

export function toRegex(pattern: string, flags = ''): RegExp {
  // RE2 writes "ignore case" inside the pattern.
  const ignoresCase = pattern.startsWith('(?i)');
  try {
    return new RegExp(ignoresCase ? pattern.slice(4) : pattern, ignoresCase ? 'is' : `${flags}s`);
  } catch {
    throw invalid(`Cannot compile the regular expression ${JSON.stringify(pattern)}.`);
  }
}

/** SQL's LIKE: `%` is any text, `_` any character, and a backslash escapes them. */
export function likeRegex(pattern: string, flags = ''): RegExp {
  const source = pattern.replace(/\\[%_\\]|%+|[^\p{L}\d]/gu, (token) => {
    if (token.startsWith('%')) return '.*';
    return token === '_' ? '.' : token.replace(/^\\(?=.)/, '').replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
  });
  return new RegExp(`^${source}$`, `${flags}s`);
}
