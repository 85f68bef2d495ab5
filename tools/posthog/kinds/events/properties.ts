import type { SchemaProperty } from '../../api/types.js';
import { compareText, isList, isObject, objectOf, valueAt, type JsonObject } from '../../support/json.js';
import { trimmed } from '../../support/words.js';
import { withoutBlanks } from '../common.js';
import { propertiesOf, type EventProperty, type EventSpec } from './schema.js';

/** PostHog has no type for lists. `object` comes first, so that it is what an Object reads as. */
const TYPES: Record<EventProperty['type'], string> = {
  string: 'String',
  number: 'Numeric',
  boolean: 'Boolean',
  datetime: 'DateTime',
  object: 'Object',
  array: 'Object',
};

const specType = (type: string): string => Object.entries(TYPES).find(([, known]) => known === type)?.[0] ?? type;

export function toProperties(spec: EventSpec): SchemaProperty[] {
  return [...propertiesOf(spec)].map(([name, { type, required = false, description }]) => ({
    name,
    property_type: TYPES[type],
    is_required: required,
    description: trimmed(description),
  }));
}

/** What PostHog holds of the properties, by name and in the spec's terms. Their ids change with every write. */
export function normalProperties(properties: SchemaProperty[]): JsonObject {
  return Object.fromEntries(
    properties
      .toSorted((a, b) => compareText(a.name, b.name))
      .map(({ name, property_type, is_required, description }) => [
        name,
        withoutBlanks({ type: specType(property_type), required: is_required, description: trimmed(description) }),
      ]),
  );
}

/** PostHog's properties, with what only the spec knows of them: their order, their values, and which are lists. */
export function withGitOnlyParts(properties: unknown, written: unknown): JsonObject {
  const names = Object.keys(objectOf(written));
  const place = (name: string): number => (names.includes(name) ? names.indexOf(name) : names.length);
  const entries = Object.entries(objectOf(properties)).sort(([a], [b]) => place(a) - place(b));
  return Object.fromEntries(
    entries.map(([name, property]) => {
      const [own, now] = [valueAt(written, [name]), objectOf(property)];
      if (!isObject(own)) return [name, now];
      const type = own.type === 'array' && now.type === 'object' ? 'array' : now.type;
      return [name, { ...now, type, ...(type === own.type && isList(own.values) && { values: own.values }) }];
    }),
  );
}
