import type { IsOurs, Kind, Remote, State } from './kind.js';
import { readMarker, type Marker } from './marker.js';

export function markerOf(kind: Kind, object: Remote): Marker | undefined {
  return readMarker(kind.marker.read(object)).marker;
}

/** The object's managed fields, whole. */
export function observe(kind: Kind, object: Remote, isOurs: IsOurs): State {
  const state = kind.observed(object, isOurs);
  const { field } = kind.marker;
  return field ? { ...state, [field]: readMarker(kind.marker.read(object)).text } : state;
}

export function covered(kind: Kind, state: State, coverage: string): State {
  return kind.partial?.covered(state, coverage) ?? state;
}

/** `insight 701 "Signups"` */
export function describeObject(kind: Kind, object: Remote): string {
  const name = kind.identity.of(object);
  return `${kind.name} ${object.id}${name ? ` ${JSON.stringify(name)}` : ''}`;
}

export function creatorOf({ created_by: person }: Remote): string | undefined {
  const name = [person?.first_name, person?.last_name].filter(Boolean).join(' ').replace(/\s+/g, ' ');
  return name && person?.email ? `${name} (${person.email})` : name || person?.email || undefined;
}

export function oldestFirst(a: Remote, b: Remote): number {
  if (typeof a.id === 'number' && typeof b.id === 'number') return a.id - b.id;
  return Date.parse(a.created_at ?? '') - Date.parse(b.created_at ?? '') || (a.id < b.id ? -1 : 1);
}
