import type { JsonObject } from '../../support/json.js';
import { characters } from '../../support/words.js';
import { forbidden, serverError } from '../http/errors.js';
import { listOf, text } from '../http/fields.js';
import { jsonList } from '../http/lists.js';
import type { Actor, Call } from '../http/route.js';
import { shuffled } from '../http/shuffle.js';
import type { Created, Guarded } from '../store/rows.js';

export function stamp({ world, user }: Actor): Created {
  return { created_at: world.now(), created_by: user?.id ?? null };
}

export function userView({ world }: Actor, id: number | null): JsonObject | null {
  const user = id === null ? undefined : world.users.get(id);
  return user ? { ...user, distinct_id: user.uuid, is_email_verified: true } : null;
}

export function createdView(call: Call, row: Created): JsonObject {
  return { created_at: row.created_at, created_by: userView(call, row.created_by) };
}

export function accessTo(call: Call, row: Guarded): 'editor' | 'viewer' | 'none' {
  const isRestricted = 'restriction_level' in row && row.restriction_level === 37;
  return row.created_by === call.user.id ? 'editor' : (row.others ?? (isRestricted ? 'viewer' : 'editor'));
}

export function requireAccess(call: Call, row: Guarded, level: 'editor' | 'viewer'): void {
  const held = accessTo(call, row);
  if (held !== 'editor' && held !== level) throw forbidden(`You do not have ${level} access to this resource.`);
}

export const tagsField = listOf(text());

/** Tags are written last, in a step of their own that can fail after the row is saved. */
export function saveTags(call: Call, row: { tags: string[] }, tags: string[] | undefined): void {
  if (tags === undefined || call.quirks.dropTags === 'always') return;
  if (call.quirks.dieBeforeTags && call.method === 'POST' && tags.length > 0) throw serverError();
  if (tags.some((tag) => characters(tag) > 255)) throw serverError();
  row.tags = [...new Set(tags.map((tag) => tag.toLowerCase()))];
}

export function tagsView(call: Call, row: { tags: string[] }): string[] {
  return call.quirks.dropTags === 'response' && call.method !== 'GET' ? [] : shuffled(row.tags, call.random);
}

/** The filter `tags=["a","b"]`: any of them. */
export function hasAnyTag(value: string): (row: { tags: string[] }) => boolean {
  const wanted = jsonList(value, 'tags');
  return (row) => row.tags.some((tag) => wanted.includes(tag));
}
