import { createHash } from 'node:crypto';
import { canonical } from '../support/json.js';
import type { State } from './kind.js';

/**
 * What was last applied: a version digit, then four characters for each field (`-` for one that was not managed),
 * then `.` and the kind's coverage if it has one. Markers store this, so a change to the hash or to any normal form
 * needs a new version, with the old one still read.
 */
export interface Fingerprint {
  hashes: Map<string, string>;
  coverage: string;
}

const VERSION = '1';
const WIDTH = 4;
const SHAPE = /^1((?:-|[a-z0-9]{4})*)(?:\.([a-z0-9]+))?$/;

export function shortHash(value: unknown): string {
  const number = createHash('sha256').update(canonical(value)).digest().readUIntBE(0, 6);
  return (number % 36 ** WIDTH).toString(36).padStart(WIDTH, '0');
}

export function splitHashes(text: string): string[] {
  return text.match(/-|[a-z0-9]{4}/g) ?? [];
}

export function formatFingerprint(fields: string[], managed: string[], state: State, coverage: string): string {
  const hashes = fields.map((field) => (managed.includes(field) ? shortHash(state[field]) : '-'));
  return VERSION + hashes.join('') + (coverage ? `.${coverage}` : '');
}

/** Undefined for one that was damaged, or written by a later release. */
export function parseFingerprint(fields: string[], text: string): Fingerprint | undefined {
  const [found, body = '', coverage = ''] = SHAPE.exec(text) ?? [];
  if (!found || !body) return undefined;
  const pairs = splitHashes(body).map((hash, index): [string, string] => [fields[index] ?? '', hash]);
  return { hashes: new Map(pairs.filter(([field, hash]) => field && hash !== '-')), coverage };
}
